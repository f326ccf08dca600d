"""`synthesize_clifford`: its inputs and outputs, checked by Stim and Qiskit."""

import json
import subprocess
import sys

import numpy as np
import pytest
import stim
from clifford_samples import cx_in, random_circuit, random_tableau
from qiskit import QuantumCircuit, qasm2, qasm3
from qiskit.quantum_info import Clifford, random_clifford
from qiskit.synthesis import synth_clifford_bm, synth_clifford_full
from typer.testing import CliRunner

from revsynth import InputError, synthesize_clifford
from revsynth.cli.app import app
from revsynth.engine.cliffords import CliffordModel
from revsynth.tables import build_table

QASM = 'OPENQASM 2.0;\ninclude "qelib1.inc";\nqreg a[2];\nqreg b[1];\ncreg c[1];\n'


@pytest.fixture(scope="module")
def _shallow_folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("shallow")
    build_table(CliffordModel(6), folder, depth=6)
    return folder


@pytest.fixture
def shallow(_shallow_folder, monkeypatch):
    monkeypatch.setenv("REVSYNTH_DATA", str(_shallow_folder))


def qiskit_cx(circuit):
    counts = circuit.count_ops()
    return counts.get("cx", 0) + 3 * counts.get("swap", 0)


def checked(tableau, **options):
    result = synthesize_clifford(tableau, **options)
    assert result.to_stim_tableau() == tableau
    assert cx_in(result.to_stim()) == result.cx >= result.lower_bound
    return result


@pytest.mark.parametrize("qubits", [1, 2, 3, 4, 5])
def test_random_tableaux_are_proven_and_exact(qubits):
    assert all(checked(random_tableau(qubits, seed)).optimal for seed in range(20))


@pytest.mark.slow
def test_six_qubits_are_proven():
    results = [checked(random_tableau(6, seed), timeout=600) for seed in range(5)]
    assert all(result.optimal and 9 <= result.cx <= 13 for result in results)


def test_qiskits_optimal_method_agrees_on_three_qubits():
    for seed in range(30):
        clifford = random_clifford(3, seed)
        result = synthesize_clifford(clifford)
        assert result.to_qiskit_clifford() == clifford
        assert result.cx == qiskit_cx(synth_clifford_bm(clifford))


def test_qubits_end_where_they_belong():
    assert [
        checked(stim.Circuit(f"SWAP {pairs}").to_tableau()).cx for pairs in ("0 1", "0 1 1 2")
    ] == [3, 6]


def test_out_of_time_there_is_a_good_circuit_and_a_true_bound(shallow):
    for seed in range(8):
        clifford = random_clifford(6, seed)
        result = synthesize_clifford(clifford, timeout=0.001)
        assert result.to_qiskit_clifford() == clifford
        assert (
            6 < result.lower_bound < result.cx <= min(14, qiskit_cx(synth_clifford_full(clifford)))
        )
        assert not result.optimal
        assert "revsynth build --clifford 6" in result.note
        assert result.claim.startswith("Not proven optimal")


@pytest.mark.parametrize(
    ("qubits", "limit"), [(7, {"effort": 0.1}), (12, {"effort": 0.1}), (40, {"timeout": 1e-6})]
)
def test_wide_cliffords_beat_qiskit_without_a_claim(qubits, limit):
    clifford = random_clifford(qubits, 0)
    result = synthesize_clifford(clifford, **limit)
    assert result.to_qiskit_clifford() == clifford
    assert result.lower_bound == qubits - 1
    assert result.cx < qiskit_cx(synth_clifford_full(clifford))
    assert not result.optimal


def test_a_wide_circuit_never_grows_and_a_tree_is_proven():
    for seed in range(3):
        circuit = random_circuit(14, 25, seed)
        result = synthesize_clifford(circuit, effort=0.1)
        assert result.to_stim_tableau() == circuit.to_tableau()
        assert result.cx <= 25
    ghz = checked(stim.Circuit("H 0\nCX 0 1 1 2 2 3 3 4 4 5 5 6 6 7 9 8").to_tableau())
    assert (ghz.cx, ghz.optimal) == (8, True)


def test_every_kind_of_input_gives_the_same_clifford():
    clifford = random_clifford(4, 1)
    first = synthesize_clifford(clifford)
    circuit, matrix = clifford.to_circuit(), clifford.tableau.astype(int)
    assert first.to_matrix() == matrix.tolist()
    lines = "\n".join(",".join(map(str, row)) for row in matrix)
    for given in (
        *(circuit, qasm2.dumps(circuit), qasm3.dumps(circuit).encode("utf-16"), first.circuit),
        *(first.to_stim(), first.to_stim_tableau(), *first.formats.values()),
        *(matrix, matrix.tolist(), list(clifford.tableau), clifford.tableau, str(matrix)),
        lines.replace("1", "1.000000000000000000e+00"),
        *(repr(matrix), str(clifford.tableau), json.dumps(matrix.tolist()), lines),
        *(lines.replace(",", ""), lines.replace(",", ";"), "[" + lines.replace("\n", ";") + "]"),
    ):
        result = synthesize_clifford(given)
        assert (result.to_matrix(), result.cx) == (matrix.tolist(), first.cx), given
    unsigned = synthesize_clifford(clifford.symplectic_matrix).to_qiskit_clifford()
    assert (unsigned.symplectic_matrix == clifford.symplectic_matrix).all()
    assert not unsigned.phase.any()
    assert Clifford(qasm2.loads(first.formats["qasm2"])) == clifford
    assert first._repr_svg_().startswith("<svg")


def test_gates_are_known_by_their_action():
    circuit = QuantumCircuit(3)
    circuit.rz(np.pi / 2, 0), circuit.u(np.pi / 2, 0, np.pi, 1), circuit.rzz(np.pi / 2, 0, 2)
    circuit.ecr(2, 1), circuit.iswap(0, 1), circuit.cy(1, 2), circuit.sxdg(2), circuit.barrier()
    circuit.ry(-np.pi / 2, 0), circuit.dcx(0, 2), circuit.cp(np.pi, 1, 0)
    for given in (circuit, qasm2.dumps(circuit), qasm3.dumps(circuit)):
        assert synthesize_clifford(given).to_qiskit_clifford() == Clifford(circuit)


def test_a_files_order_of_outputs_is_kept_and_named():
    result = synthesize_clifford(QASM + "// revsynth output_wires: 1 0 2\nswap a[0],a[1];")
    assert (result.cx, result.circuit.output_wires) == (3, (1, 0, 2))
    assert result.claim.endswith("with the outputs on the file's wires.")
    assert result.formats["stim"].startswith("# revsynth output_wires: 1 0 2\n")


def test_registers_are_kept():
    text = synthesize_clifford(QASM + "cx a[1],b[0]; cx a[0],a[1]; cx a[0],a[1];").formats["qasm2"]
    assert text.endswith("cx a[1],b[0];\n")


@pytest.mark.parametrize(
    ("given", "cause"),
    [
        (QASM + "t a[1];", r"'t' on a\[1\], which is not a Clifford"),
        (QASM + "rz(1.57) b[0];", r"'rz\(1.57\)' on b\[0\]"),
        (QASM + "ch a[0],a[1];", "'ch' on"),
        (QASM + "ccx a[0],a[1],b[0];", "'TOF' on"),
        (QASM + "measure b[0] -> c[0];", "'measure b"),
        ("H 0\nM 0", "'M 0'"),
        ("H 0\nREPEAT 9999999999 {\nX_ERROR(0.1) 0\n}", "X_ERROR"),
        ("REPEAT 9999999999 {\nH 0\n}", "limit"),
        ("S[T] 0", r"S\[T\]"),
        ("H 256", "257 qubits"),
        ([[1, 0], [1, 0]], r"row 1 \(the image of Z0\) must anticommute with row 0"),
        ([[0, 0], [1, 0]], "row 0 .* is the identity"),
        ([[1, 0], [2, 1]], "row 1 .* holds 2"),
        ("1 0\n0 x", "row 1 .* holds 'x'"),
        ("#N/A,1\n1,0", "row 0 .* holds '#N/A'"),
        ("0 1\nTableau\n1 0", "row 1 .* holds 'Tableau'"),
        ([[1, 0], [1]], "row 1 .* has 1 column"),
        (np.eye(3), "3 rows and 3 columns"),
        (np.zeros((2, 2, 2)), "shape"),
        ([], "empty"),
        (7, "not int"),
    ],
)
def test_what_is_no_clifford_is_named(given, cause):
    with pytest.raises(InputError, match=cause):
        synthesize_clifford(given)


@pytest.mark.parametrize(
    "options",
    [{"library": "mct"}, {"formats": "stim"}, {"formats": ["real"]}, {"timeout": 0}, {"x": 1}],
)
def test_bad_options_are_refused(options):
    with pytest.raises(InputError, match=next(iter(options))):
        synthesize_clifford("H 0", **options)


def test_text_needs_neither_stim_nor_qiskit():
    texts = ("ISWAP 0 1", QASM + "cz a[0],b[0];")
    code = (
        "import sys; sys.modules.update(stim=None, qiskit=None); import revsynth;"
        f"print([revsynth.synthesize_clifford(text).cx for text in {texts!r}])"
    )
    assert subprocess.check_output([sys.executable, "-c", code], text=True) == "[2, 1]\n"


def test_the_command_gives_the_librarys_answer(tmp_path):
    circuit, path = random_circuit(3, 12, 0), tmp_path / "in.stim"
    path.write_text(f"{circuit}\n")
    expected = synthesize_clifford(circuit)

    def run(*words):
        ran = CliRunner().invoke(app, ["clifford", str(path), *map(str, words)])
        assert ran.exit_code == 0
        return ran.stdout

    assert json.loads(run("--json")) == expected.to_dict()
    assert run("--format", "qasm3") == expected.formats["qasm3"]
    assert run().endswith(f"{expected.claim}\n")
    run("-o", tmp_path / "out.stim")
    assert stim.Circuit.from_file(tmp_path / "out.stim") == expected.to_stim()


def test_a_skipped_title_is_reported(tmp_path):
    text = "My favourite circuit\nCNOT(a,b)\n"
    (remark,) = synthesize_clifford(text).to_dict()["remarks"]
    assert "My favourite circuit" in remark
    (path := tmp_path / "titled.txt").write_text(text)
    assert remark in CliRunner().invoke(app, ["clifford", str(path)]).stderr


def test_build_and_verify_know_the_tables(tmp_path, monkeypatch):
    monkeypatch.setenv("REVSYNTH_DATA", str(tmp_path))
    built = CliRunner().invoke(app, ["build", "--clifford", "3"])
    assert "6,720 functions" in built.stdout
    CliRunner().invoke(app, ["build", "--library", "linear", "--wires", "6", "--depth", "3"])
    verified = CliRunner().invoke(app, ["verify"]).stdout
    assert "clifford-3.depth6.table: ok" in verified
    assert "linear-6.depth3.table: ok" in verified
    for words in (["--clifford", "3", "--library", "nct"], ["--wires", "6"]):
        assert isinstance(CliRunner().invoke(app, ["build", *words]).exception, InputError)
