"""What `synth` and `sizes` make of the files that people bring."""

import json

import pytest
from reference import DATA
from typer.testing import CliRunner

import revsynth
from revsynth import simulate
from revsynth.cli.app import app

pytestmark = pytest.mark.usefixtures("data_folder")

CASES = DATA / "cases"


def run(*words, stdin=None):
    return CliRunner().invoke(app, list(map(str, words)), input=stdin, catch_exceptions=False)


def reply_to(*words):
    return json.loads(run("synth", *words, "--json").stdout)


@pytest.mark.parametrize(
    ("name", "spec"),
    [
        ("toffoli_one_empty_cell.csv", [0, 1, 2, 7, 4, 5, 6, None]),
        ("bits_no_outputs.csv", [None] * 4),
        ("cnot_arrows_header.txt", [0, 1, 3, 2]),
        ("cnot_arrows_no_header.txt", [0, 1, 3, 2]),
        ("same_order.tfc", [0, 1, 2, 3]),
        ("indented.json", [1, 2, 3, 0]),
        ("kets.txt", [1, 2, 3, 0]),
        ("pairs_no_header.csv", [1, 2, 3, 0]),
        ("matrix4.txt", [0, 2, 3, 1]),
        ("numbers_missing_rows.csv", [1, None, 3, None]),
        ("t_f.csv", [0, 0, 0, 1]),
        ("esop.pla", [0, 1, 1, 0]),
    ],
)
def test_files_give_their_function_and_remarks_go_to_standard_error(name, spec):
    done = run("synth", CASES / name, "--json")
    reply = json.loads(done.stdout)
    assert reply["spec"] == spec
    assert done.stderr.splitlines() == [f"revsynth: {text}" for text in reply.get("remarks", [])]


def test_two_digits_an_entry():
    assert reply_to("0c05060b09000a0d030e0f0804070102")["spec"] == reply_to("PRESENT")["spec"]


def test_a_list_of_bits_has_one_output():
    reply = reply_to("0001", "--embed")
    assert (reply["wires"], reply["circuit"]) == (3, "TOF(a,b,c)")


def test_a_saved_request_brings_its_options():
    path = CASES / "request_msb.json"
    assert (
        reply_to(path)["circuit"] == reply_to(path, "--bit-order", "msb")["circuit"] == "CNOT(a,b)"
    )
    text = path.read_text()
    for spec in (text, text.encode("utf-16"), json.loads(text), str(json.loads(text))):
        assert revsynth.synthesize(spec, library="nct").circuit == "CNOT(a,b)"
    with pytest.raises(revsynth.InputError, match="'msb' in the request but 'lsb'"):
        run("synth", path, "--bit-order", "lsb")
    with pytest.raises(revsynth.InputError, match="'bitorder' is not an option"):
        revsynth.synthesize(text.replace("bit_order", "bitorder"))


@pytest.mark.parametrize("names", ["b a", "1 0", "q[0] q[1]", "a e", "a a'", "a b"])
def test_the_circuit_of_a_reply_reads_back(names):
    result = revsynth.synthesize((CASES / "names_b_a.pla").read_text().replace("b a", names))
    assert simulate(result.circuit, result.spec)["matches"]


@pytest.mark.parametrize(
    "form", [None, "text", "real", "tfc", "qc", "qasm2", "qasm3", "svg", "latex"]
)
def test_names_stay_text(form):
    shown = run("synth", CASES / "escapes_in_names.txt", *(["--format", form] if form else []))
    assert shown.stdout.replace("\n", "").isprintable()
    assert "\nProven optimal in depth" not in shown.stdout


@pytest.mark.parametrize("form", ["real", "tfc", "qc", "qasm3"])
def test_constants_and_garbage_are_written_back(form):
    text = run("synth", CASES / "constants.real", "--format", form).stdout
    circuit = revsynth.read_circuit(text)
    assert (circuit.constants, circuit.garbage) == ((None, None, 0), (True, True, False))
    assert form != "real" or ".constants --0\n.garbage 11-\n" in text


@pytest.mark.parametrize(("outputs", "order"), [(".o b,a\n", (0, 1)), (".o a,b\n", (1, 0))])
def test_tfc_outputs_are_listed_against_the_inputs(outputs, order):
    text = f".v a,b\n.i b,a\n{outputs}BEGIN\nt2 a,b\nEND\n"
    circuit = revsynth.read_circuit(text)
    assert circuit.output_wires == order
    assert ".i b,a\n" + outputs in revsynth.write_circuit(circuit, "tfc")
    assert not revsynth.read_circuit(text.replace(outputs, "")).permutes_outputs


def test_the_verdict_and_repr_name_what_is_proven():
    claim = "Proven optimal in gates (4) for library mct on 4 wires"
    assert run("synth", "rd32").stdout.endswith(f"\n{claim}.\n")
    assert repr(revsynth.synthesize("rd32")).startswith(f"<Result {claim}: ")


def test_an_embedding_labels_each_output_once():
    shown = run("synth", "-", stdin="a,b,carry,sum\n0,0,0,0\n0,1,0,1\n1,0,0,1\n1,1,1,0").stdout
    assert shown.count("sum") == shown.count("carry") == 1 and "output" not in shown


@pytest.mark.parametrize(
    ("name", "flags", "form"),
    [
        ("f.real", [], "real"),
        ("f.QC", [], "qc"),
        ("f.qasm", [], "qasm2"),
        ("f.qasm3", [], "qasm3"),
        ("f", [], "text"),
        ("f.qasm", ["--format", "qasm3"], "qasm3"),
    ],
)
def test_output_goes_to_a_file(tmp_path, name, flags, form):
    done = run("synth", "rd32", "-o", tmp_path / name, *flags)
    assert (tmp_path / name).read_text() == revsynth.synthesize("rd32", formats=[form]).formats[
        form
    ]
    assert not done.stdout and "Proven optimal in gates" in done.stderr


def test_sizes_keeps_names():
    shown = run("sizes", CASES / "named_sboxes.csv").stdout
    assert shown == "BoxA,C56B90AD3EF84712\t11\nBoxB,1A4C6F392DB7508E\t10\n"
    rows = 'name,sbox\n"S1","[1, 2, 3, 0]"\nS2;1;0\n7,07694BAD8FE1C325,adder\n\x9b2J,1,0\n'
    done = run("sizes", "-", stdin=rows)
    assert done.stdout == "S1,[1, 2, 3, 0]\t2\nS2;1;0\t1\n7,07694BAD8FE1C325,adder\t4\n?2J,1,0\t1\n"
    assert done.stderr == "revsynth: Line 1 was skipped as text: 'name,sbox'.\n"


def test_only_commands_with_embed_advise_it():
    assert "embed" not in run("sizes", "-", stdin="0 0 1 2\n").stderr
    with pytest.raises(revsynth.InputError, match="option embed"):
        run("synth", "0 0 1 2")


def test_a_quantum_circuit_is_sent_to_the_commands_that_take_it(tmp_path):
    for text in ("# A ring\nH 0 1 2\nCZ 0 1 1 2 2 0\n", "H 0 1\nCX 0 1\n"):
        (tmp_path / "ring.stim").write_text(text)
        with pytest.raises(revsynth.InputError, match=r"^a Stim circuit .*`revsynth clifford`"):
            run("synth", tmp_path / "ring.stim")
    for text, cause in (
        ("H 0\nS 1", "'H' is not a whole number"),
        ("H 0 1\nCX 0 1", "a Stim circuit is not a spec"),
        ("qreg q[1]; h q;", "superposition"),
    ):
        with pytest.raises(revsynth.InputError, match=f"{cause}.*`revsynth clifford`"):
            run("synth", "-", stdin=text)
    with pytest.raises(revsynth.InputError, match=r"a power of two, not 3$"):
        run("synth", "S[1,0,2]")


@pytest.mark.parametrize(
    ("words", "name", "remark"),
    [
        (["synth"], "x.PNG", "holds format text, not png. For a picture, write .svg"),
        (["synth", "--format", "svg"], "x.json", "holds format svg, not json."),
        (["optimize"], "x.pdf", "holds format text, not pdf. For a picture"),
        (["synth", "--format", "qasm3"], "x.qasm", None),
        (["synth"], "x.json", None),
        (["optimize"], "x.txt", None),
        (["clifford"], "x.stim", None),
        (["clifford"], "x.qasm3", None),
    ],
)
def test_a_name_that_promises_another_format_is_remarked_on(tmp_path, words, name, remark):
    done = run(*words, "-", "-o", tmp_path / name, stdin="wires: a b\nCNOT(a,b)")
    assert (tmp_path / name).read_text()
    assert f"{name} {remark}" in done.stderr if remark else "holds format" not in done.stderr


@pytest.mark.parametrize(
    ("flag", "value", "ending"),
    [
        ("--objective", "cx", "set basis to cx instead"),
        ("--objective", "CNOTs", "set basis to cx instead"),
        ("--objective", "t", "set basis to clifford_t instead"),
        ("--tie-break", "T-count", "set basis to clifford_t instead"),
        ("--library", "clifford_t", "set basis to clifford_t instead"),
        ("--objective", "time", "weighted"),
    ],
)
def test_a_choice_that_only_a_basis_offers(flag, value, ending):
    with pytest.raises(revsynth.InputError, match=f"choose from .*{ending}"):
        run("synth", "rd32", flag, value)


def test_the_advice_for_an_odd_oracle_works():
    options = {"oracle": True, "library": "nct", "timeout": 0.2}
    with pytest.raises(revsynth.InputError, match=r"library mct.*write `; 0`.*outputs to 2"):
        revsynth.synthesize("a&b&c", **options)
    assert revsynth.synthesize("a&b&c; 0", **options).wires == 5
    assert revsynth.synthesize([0] * 7 + [1], outputs=2, **options).wires == 5


@pytest.mark.parametrize("rows", [16, 32, 64])
def test_the_advice_for_an_odd_list_works(rows):
    odd = [*range(rows - 2), rows - 1, rows - 2]
    with pytest.raises(revsynth.InputError, match=f"again with {rows} added to each value"):
        revsynth.synthesize(odd, library="nct")
    wider = odd + [value + rows for value in odd]
    assert list(revsynth.synthesize(wider, library="nct", timeout=0.2).spec) == wider


@pytest.mark.parametrize(
    ("command", "typed", "is_advised"),
    [
        ("optimize", "CNOT(a,b) NOT(a)", True),
        ("optimize", "CNOT(a,b) " * 100, True),
        ("clifford", "H 0", True),
        ("clifford", 'include "qelib1.inc"; qreg q[1]; h q;', True),
        ("sizes", "hwb4", True),
        ("optimize", "my adder (2).qasm", False),
        ("synth", "no/such", False),
    ],
    ids=lambda value: str(value)[:20],
)
def test_gates_in_place_of_a_file_name(command, typed, is_advised):
    with pytest.raises(revsynth.InputError, match="cannot read") as fault:
        run(command, typed)
    assert ("on standard input with -" in str(fault.value)) == is_advised


def test_the_optimiser_names_the_basis_too():
    with pytest.raises(revsynth.InputError, match="set basis to cx instead"):
        run("optimize", "-", "--objective", "cx", stdin="NOT(a)")


@pytest.mark.parametrize(
    ("words", "spec"),
    [
        (["a ^ b", "a & b"], "a ^ b; a & b"),
        (["s = a ^ b", "c = a and not b"], "s = a ^ b; c = a and not b"),
        (["~a", "a|b"], "~a; a|b"),
        (["a", "and", "not", "b"], "a and not b"),
        (["a&b", "^", "c"], "a&b ^ c"),
        (["not", "a&b"], "not a&b"),
        (["a^b,", "a&b"], "a^b, a&b"),
        (["0", "1", "1", "0"], "0 1 1 0"),
    ],
)
def test_each_quoted_expression_is_an_output(words, spec):
    shown = run("synth", *words, "--oracle", "--format", "text").stdout
    assert shown.strip() == revsynth.synthesize(spec, oracle=True).to_format("text").strip()
