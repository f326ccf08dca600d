"""Stim's format, against Stim itself."""

import random
from pathlib import Path

import pytest
import stim

from revsynth import (
    InputError,
    optimize,
    read_circuit,
    simulate,
    synthesize,
    synthesize_clifford,
    write_circuit,
)

CASES = Path(__file__).parents[2] / "data" / "cases"
UNITARY = [
    (alias, gate)
    for gate in stim.gate_data().values()
    if gate.is_unitary and not gate.takes_pauli_targets
    for alias in gate.aliases
]


def rewritten(text):
    return stim.Circuit(write_circuit(read_circuit(text), "stim"))


@pytest.mark.parametrize(("name", "gate"), UNITARY, ids=[name for name, _ in UNITARY])
def test_every_gate_acts_as_in_stim(name, gate):
    text = f"{name.lower()} 1 0"
    assert synthesize_clifford(text).to_stim_tableau() == stim.Circuit(text).to_tableau()
    assert rewritten(text) == stim.Circuit(text)
    as_qasm = write_circuit(read_circuit(text), "qasm2")
    assert synthesize_clifford(as_qasm).to_stim_tableau() == stim.Circuit(text).to_tableau()


@pytest.mark.parametrize(
    "text",
    [
        "SPP X0*Y2 * Z1 !Y1",
        "SPP X0*Z1*X0 X1*X1 X0*Z0*X1*Z1 Z0*X0*X1*Z1*Y2 X0*Y0*Z0*X1*Y1",
        "REPEAT 2 {REPEAT[a{#}] 03{ S 0\n}} CX 0 1\nREPEAT 2 {}",
        "SPP_DAG !X0*!Y1 !Z2*X0",
        "QUBIT_COORDS(1, 2) 3\nREPEAT 2 {\nS 0\nTICK\nREPEAT 3{ # so\nCXSWAP 0 1\n}\n}",
    ],
)
def test_products_and_blocks(text):
    assert synthesize_clifford(text).to_stim_tableau() == stim.Circuit(text).to_tableau()
    assert rewritten(text) == stim.Circuit(text)


def test_every_other_instruction_is_known():
    for gate in stim.gate_data().values():
        for name in () if gate.is_unitary or gate.name == "REPEAT" else gate.aliases:
            assert read_circuit(f"H 0\n{name} 1").operations[1].statement == f"{name} 1"


@pytest.mark.parametrize("task", ["surface_code:unrotated_memory_z", "color_code:memory_xyz"])
def test_generated_circuits_come_back_the_same(task):
    circuit = stim.Circuit.generated(task, distance=3, rounds=4, after_clifford_depolarization=0.01)
    assert rewritten(str(circuit)) == circuit


def test_an_empty_stim_circuit_is_the_identity():
    assert synthesize_clifford(stim.Circuit()).cx == 0


def test_a_named_list_stays_a_spec():
    assert synthesize("x 0 1 2 3\nS 0 1 3 2").size == 1


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("H 0\nT 0", "line 2: 'T' is not an instruction"),
        ("CX 0 1 2", "pairs"),
        ("CX 1 1", "twice"),
        ("H 0 -1", "not a target"),
        ("H !1", "plain qubits"),
        ("H(0.5) 1", "no arguments"),
        ("H 10000", "limit"),
        ("SPP X0*Z0", "not Hermitian"),
        ("SPP X0*", "products"),
        ("H 0\n}", "closes no"),
        ("REPEAT 2 {\nH 0", "line 1: .* never closed"),
        ("REPEAT 0 {\n}", "positive count"),
    ],
)
def test_faults_are_named(text, cause):
    with pytest.raises(InputError, match=cause):
        read_circuit(text)


def test_what_stim_cannot_hold_is_refused():
    for text in ("TOF(a,b,c)", "OPENQASM 2.0; qreg q[1]; t q[0];"):
        with pytest.raises(InputError, match="stim cannot express"):
            write_circuit(read_circuit(text), "stim")


def test_any_layout_is_read_or_refused_as_stim_does():
    pieces = ["REPEAT 2 {", "repeat[t] 3{", "}", "}", "H 0", "CX 0 1", "TICK", "M(0.1) 1", "# c {"]
    accepted = 0
    for seed in range(3000):
        chance = random.Random(seed)
        parts = chance.choices(pieces, k=chance.randrange(2, 7))
        text = "S 1\n" + "".join(
            part + chance.choice(["\n", "\n", " ", "", "\t"]) for part in parts
        )
        try:
            expected = stim.Circuit(text)
        except ValueError:
            with pytest.raises(InputError):
                read_circuit(text)
        else:
            assert rewritten(text) == expected, text
            accepted += "REPEAT" in str(expected)
    assert accepted > 100


def test_a_block_may_start_on_the_line_of_its_count():
    text = (CASES / "repeat_layout.stim").read_text()
    assert optimize(text).text() == "REPEAT 2 {\n    H 0\n}\n"


@pytest.mark.parametrize("basis", [None, "cx"])
def test_comments_keep_their_place_through_optimize(basis):
    text = (CASES / "comments.stim").read_text()
    assert optimize(text, basis=basis).text() == text
    lines = ["# a; qubit[2] q;", "TICK", "#!pragma MARKX(0) 1", "REPEAT 2 {", "    # open {"]
    lines += ["    CX 0 1{}", "    E(0.1) X0", "    # or", "    ELSE_CORRELATED_ERROR(0.1) X1", "}"]
    text = "\n".join([*lines, "# why", "M 0", "# end", ""])
    given = text.replace("{}", " 1 0 1 0").replace("# why\nM 0", "M 0 # why")
    assert optimize(given, basis=basis).text() == text.replace("{}", "")


def test_comments_are_no_operations():
    commented = read_circuit("# first\nCX 0 1 # second")
    assert commented == read_circuit("CX 0 1")
    assert simulate(commented)["spec"] == [0, 3, 2, 1]
    assert optimize("CX 0 1\n# between\nCX 0 1").after["gates"] == 0
