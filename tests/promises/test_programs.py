"""A program written against a release keeps working. Never loosen these to make a change pass."""

import ast
import copy
import dataclasses
import json
import pickle
import re
import subprocess
import sys

import numpy as np
import pytest
from qiskit import QuantumCircuit
from qiskit.quantum_info import Clifford
from reference import DATA
from surface import surface

import revsynth
from revsynth.qiskit import PeepholeOptimization
from revsynth.qiskit.clifford_plugins import CliffordSynthesis
from revsynth.qiskit.truth_table_gate import TruthTableGate, TruthTableSynthesis

pytestmark = pytest.mark.usefixtures("data_folder")

SURFACES = sorted((DATA / "released").rglob("surface.txt"))
REPLY_FIELDS = {"spec", "wires", "size", "circuit", "gates", "output_wires", "wire_names"}
REPLY_FIELDS |= {"objective", "optimal", "lower_bound", "metrics"}
QASM2 = 'OPENQASM 2.0; include "qelib1.inc"; qreg q[4]; creg c[2]; measure q[0] -> c[0];'
QASM3 = 'OPENQASM 3.0; include "stdgates.inc"; qubit[4] q; bit[2] c; c[0] = measure q[0];'
OPTION_DEFAULTS = {
    "bit_order": "lsb",
    "relabel_outputs": False,
    "embed": False,
    "objective": "gates",
    "weights": None,
    "tie_break": None,
    "library": "mct",
    "connectivity": "all",
    "formats": [],
    "timeout": None,
}


def _run(*words, stdin=""):
    command = [sys.executable, "-m", "revsynth", *words]
    return subprocess.run(command, input=stdin, capture_output=True, text=True)


@pytest.fixture(scope="module")
def current(data_folder):
    return set(surface())


@pytest.fixture(params=SURFACES, ids=lambda path: path.parent.name)
def released(request):
    return set(request.param.read_text().splitlines())


def test_all_that_was_released_is_still_there(released, current):
    assert len(released) > 500
    assert sorted(released - current) == []


def test_what_is_new_is_optional(released, current):
    callables = {line.partition("(")[0] for line in released if line.startswith("python")}
    commands = {line.split()[2] for line in released if line.startswith("command")}
    for line in current - released:
        if line.endswith(", required"):
            assert line.partition("(")[0] not in callables and line.split()[2] not in commands


def _gates_from_plugin(**options):
    circuit = TruthTableSynthesis().run(TruthTableGate([0, 2, 1, 3, 4, 5, 7, 6]), **options)
    return circuit.data


TAKERS = {
    "synthesize": lambda **options: revsynth.synthesize("rd32", **options).to_dict(),
    "synthesize_many": lambda **options: revsynth.synthesize_many(["rd32"], **options)[0].to_dict(),
    "optimize": lambda **options: revsynth.optimize("CNOT(a,b) NOT(a) NOT(b)", **options).to_dict(),
    "synthesize_clifford": lambda **options: revsynth.synthesize_clifford(
        "H 0", **options
    ).to_dict(),
    "truth_table.default": _gates_from_plugin,
}


@pytest.mark.parametrize("taker", TAKERS)
def test_each_released_option_is_taken_and_its_default_changes_nothing(taker):
    text = "".join(path.read_text() for path in SURFACES)
    defaults = re.findall(rf"^option {taker} (\w+) = (.*)$", text, re.MULTILINE)
    assert len(defaults) >= 3
    plain = TAKERS[taker]()
    for name, default in defaults:
        assert TAKERS[taker](**{name: ast.literal_eval(default)}) == plain
        with pytest.raises(revsynth.InputError):
            TAKERS[taker](**{name: object()})


def test_an_unknown_keyword_raises_what_it_did():
    for taker in TAKERS.keys() - {"truth_table.default"}:
        with pytest.raises(revsynth.InputError, match="colour"):
            TAKERS[taker](colour="red")
    with pytest.raises(TypeError, match="colour"):
        revsynth.simulate("NOT(a)", colour="red")
    with pytest.raises(TypeError, match="basis"):
        PeepholeOptimization(basis="cx")


@pytest.mark.parametrize("seed", [None, 7, np.int64(7)])
def test_the_plugins_still_take_a_seed_as_those_of_qiskit_do(seed):
    assert _gates_from_plugin(seed=seed) == _gates_from_plugin()
    clifford = Clifford.from_label("XZ")
    assert Clifford(CliffordSynthesis().run(clifford, seed=seed)) == clifford


def test_any_operation_with_a_statement_moves_to_other_wires_by_replace():
    circuit = revsynth.read_circuit(
        'OPENQASM 3.0; include "stdgates.inc"; qubit[2] q; bit c; cz q[0], q[1]; barrier q[0];'
        "c = measure q[0]; reset q[0]; while (c) { h q[0]; }"
    )
    moved = [
        dataclasses.replace(
            each,
            targets=tuple(1 - wire for wire in each.targets),
            controls=tuple(1 - wire for wire in each.controls),
            negated=frozenset(1 - wire for wire in each.negated),
        )
        for each in circuit.operations
    ]
    assert [each.wires for each in moved] == [(1, 0), (1,), (1,), (1,), (1,)]
    with pytest.raises(revsynth.InputError, match="a Measurement is no gate"):
        dataclasses.replace(moved[2], controls=(0,))


def test_results_equal_their_copies():
    labelled = QuantumCircuit(1)
    labelled.x(0, label="passed through")
    for result in (
        revsynth.optimize(labelled),
        revsynth.optimize(QASM2, basis="cx"),
        revsynth.synthesize_clifford("H 0"),
    ):
        for twin in (copy.deepcopy(result), pickle.loads(pickle.dumps(result))):
            assert twin == result and hash(twin.circuit) == hash(result.circuit)


@pytest.mark.parametrize(
    ("text", "old", "new"),
    [
        (QASM2, "c[0]", "c[1]"),
        (f"{QASM2} if(c==1) ccx q[0],q[1],q[2];", "c==1", "c==2"),
        (f"{QASM3} while (c[0]) {{ ccx q[0],q[1],q[2]; }}", "(c[0])", "(c[1])"),
        ("M 0 1\nCX rec[-1] 2", "-1", "-2"),
    ],
)
def test_an_edited_statement_never_falls_back_to_what_it_said(text, old, new):
    circuit = revsynth.read_circuit(text)
    *others, last = circuit.operations
    edited = dataclasses.replace(last, statement=last.statement.replace(old, new))
    result = revsynth.optimize(circuit.with_operations([*others, edited]), basis="cx")
    assert new in result.text() and old not in result.text()
    with pytest.raises(revsynth.InputError):
        result.to_qiskit()


@pytest.mark.parametrize(
    ("kind", "names"),
    [
        (
            revsynth.Circuit,
            "wire_names operations output_wires constants garbage input_labels output_labels "
            "registers source_format declarations remarks",
        ),
        (
            revsynth.Optimized,
            "circuit objective library before after finished optimal check note unopened remarks "
            "lowered",
        ),
        (revsynth.CliffordResult, "circuit cx lower_bound library note"),
    ],
)
def test_the_released_fields_come_first(kind, names):
    assert " ".join(field.name for field in dataclasses.fields(kind)).startswith(names)


def test_a_callable_takes_its_number_of_inputs():
    assert revsynth.synthesize(lambda x: x ^ 1, inputs=2).circuit == "NOT(a)"
    assert revsynth.synthesize_many([lambda x: x ^ 2], inputs=2)[0].circuit == "NOT(b)"


def test_a_lowered_circuit_is_a_named_tuple_of_four():
    lowered = revsynth.synthesize("a & b", oracle=True, basis="clifford_t").lowered
    circuit, cx, t, t_depth = lowered
    assert (circuit, cx, t, t_depth) == lowered == revsynth.Lowered(circuit, cx, t, t_depth)
    assert lowered._asdict() == {"circuit": circuit, "cx": cx, "t": t, "t_depth": t_depth}
    assert (circuit, cx, t) == (lowered.circuit, lowered.cx, 7) and t_depth == lowered.t_depth
    assert revsynth.Lowered._make(lowered) == lowered == pickle.loads(pickle.dumps(lowered))
    assert lowered._replace(cx=0).to_dict().items() >= {"wires": 3, "cx": 0, "t": 7}.items()
    match lowered:
        case revsynth.Lowered(_, _, 7, _):
            pass
        case _:
            pytest.fail("its fields no longer match by position")


def test_the_options_keep_their_names_and_defaults():
    plain = revsynth.synthesize("rd32").to_dict()
    assert revsynth.synthesize("rd32", **OPTION_DEFAULTS).to_dict() == plain
    assert plain.keys() >= REPLY_FIELDS
    assert plain["metrics"].keys() >= {"gates", "toffoli", "quantum_cost", "depth"}
    assert plain["gates"][0].keys() >= {"name", "controls", "target"}
    twice = "CNOT(a,b) CNOT(a,b)"
    spelt_out = revsynth.optimize(twice, objective="gates", library="mct", allow_tof4=False)
    assert spelt_out.to_dict() == revsynth.optimize(twice).to_dict()


def test_commands_print_what_scripts_read():
    assert json.loads(_run("synth", "rd32", "--json").stdout).keys() >= REPLY_FIELDS
    assert _run("sizes", "-", stdin="rd32\n").stdout == "rd32\t4\n"
    rows = json.loads(_run("stats", "--json").stdout)["rows"]
    assert [row["source"] for row in rows[:9]] == ["counted"] * 9
    assert rows[8].items() >= {"size": 8, "functions": 10804681959, "classes": 225242556}.items()


@pytest.mark.parametrize(
    ("words", "stdin", "code"),
    [
        (["--version"], "", 0),
        (["synth", "0,1,2,2"], "", 2),
        (["synth", "rd32", "--no-such-flag"], "", 2),
        (["sizes", "-"], "rd32\n0,0\n", 2),
        (["optimize", "-"], "CNOT(a,b) CNOT(a,b)", 0),
        (["optimize", "-", "--format", ""], "CNOT(a,b)", 0),
        (["optimize", "-"], "CNOT(a,a)", 2),
    ],
)
def test_exit_codes(words, stdin, code):
    assert _run(*words, stdin=stdin).returncode == code


def test_a_missing_or_damaged_table_exits_with_1(tmp_path, monkeypatch):
    monkeypatch.setenv("REVSYNTH_DATA", str(tmp_path))
    assert _run("verify").returncode == 1
    (tmp_path / "gates-mct-all-4.depth4.table").write_bytes(b"REVSYNTH")
    assert _run("verify").returncode == 1
