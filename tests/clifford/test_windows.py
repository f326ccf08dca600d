"""Clifford windows in circuits of any kind."""

import math
import random

import pytest
import stim
from clifford_samples import cx_in, random_circuit

from revsynth import optimize, read_circuit, synthesize_clifford, write_circuit
from revsynth.circuits import Fredkin, Gate, Opaque
from revsynth.circuits.elementary import cx, gate_named, operations_of, tableau_of_gates
from revsynth.circuits.simulators.unitary import phase_between
from revsynth.clifford import count_cx, shorten_cliffords
from revsynth.clifford.controlled_paulis import controlled_paulis_of, gates_for
from revsynth.clifford.phases import phase_between_cliffords
from revsynth.engine import Control
from revsynth.tables import default_store

pytestmark = pytest.mark.sanitized


def shortened(text, timeout=None):
    circuit = read_circuit(str(text))
    operations = shorten_cliffords(circuit.operations, default_store(), Control(timeout))
    return stim.Circuit(write_circuit(circuit.with_operations(operations), "stim"))


def test_the_phase_between_circuits_is_that_of_their_matrices():
    chance = random.Random(0)
    for _ in range(60):
        gates = []
        for name in chance.choices(["h", "h", "s", "sdg", "x", "y", "z", "cx", "cx"], k=40):
            a, b = chance.sample(range(4), 2)
            gates.append(cx(a, b) if name == "cx" else gate_named(name, a))
        other = gates_for(controlled_paulis_of(gates, 4), tableau_of_gates(gates, 4))
        expected = phase_between(operations_of(gates), operations_of(other), 4)
        assert (
            abs(math.remainder(phase_between_cliffords(gates, other, 4) - expected, math.tau))
            < 1e-9
        )


def test_mixed_circuits_keep_their_matrix_with_its_phase():
    saved = 0
    for seed in range(25):
        chance, operations = random.Random(seed), []
        width = 3 + seed % 5
        for _ in range(70):
            a, b, c = chance.sample(range(width), 3)
            cliffords = [
                *[Gate((a,), b)] * 4,
                *(Opaque(name, (a,)) for name in ("h", "s", "sx", "y")),
                *(Opaque("z", (a,), (b,)), Opaque("y", (a,), (b,), frozenset({b}))),
                *(Fredkin((), (a, b)), Opaque("rz", (a,), parameters=(math.pi / 2,))),
            ]
            others = [Opaque("t", (a,)), Gate((a, b), c), Opaque("rx", (a,), parameters=(1.0,))]
            operations.append(chance.choice(others if chance.random() < 0.12 else cliffords))
        after = shorten_cliffords(operations, default_store(), Control())
        assert phase_between(operations, after, width) == 0
        assert count_cx(after) <= count_cx(operations)
        saved += count_cx(operations) - count_cx(after)
    assert saved > 250


@pytest.mark.parametrize(("qubits", "gates"), [(5, 60), (9, 19), (30, 200), (300, 1500)])
def test_wide_circuits_keep_their_tableau(qubits, gates):
    circuit = random_circuit(qubits, gates, 0)
    after = shortened(circuit + stim.Circuit("CX 0 1 1 2 0 1 1 2"))
    assert after.to_tableau() == (circuit + stim.Circuit("CX 0 2")).to_tableau()
    assert cx_in(after) <= gates + 1


@pytest.mark.parametrize(
    "fence", ["M 1", "R 0", "DEPOLARIZE1(0.1) 1", "CX rec[-1] 1", "MPP X0*Z5", "H[tag] 0 0"]
)
def test_nothing_crosses_a_measurement_reset_or_noise(fence):
    text = f"M 7\nCX 0 1\n{fence}\nCX 0 1"
    assert shortened(text) == stim.Circuit(text)


def test_other_qubits_and_annotations_are_no_fence():
    assert shortened("CX 0 1\nM 2\nTICK\nDETECTOR rec[-1]\nCX 0 1") == stim.Circuit(
        "M 2\nTICK\nDETECTOR rec[-1]"
    )


def test_blocks_are_shortened_inside_and_never_across():
    block = "CX 0 1\nREPEAT 3 {{\nCX 0 1 {}\nM 0\n}}\nCX 0 1\nH 2"
    assert shortened(block.format("1 2 1 2")) == stim.Circuit(block.format(""))


def test_an_error_correcting_circuit_keeps_its_error_model():
    circuit = stim.Circuit.generated(
        "surface_code:rotated_memory_x", distance=3, rounds=3, before_measure_flip_probability=0.01
    )
    assert shortened(circuit).detector_error_model() == circuit.detector_error_model()
    padded = str(circuit).replace("H 2 11 16 25", "H 2 11 16 25\nCX 1 2 2 3 1 2 2 3 1 3")
    after = shortened(padded)
    assert after.detector_error_model() == circuit.detector_error_model()
    assert cx_in(after.flattened()) <= cx_in(circuit.flattened())


def test_measurements_keep_their_order_and_their_flows():
    for seed in range(10):
        chance, circuit = random.Random(seed), stim.Circuit()
        for part in range(5):
            circuit += random_circuit(6, 7, 10 * seed + part)
            circuit.append(chance.choice(["M", "MX", "MR"]), [chance.randrange(6)])
        after = shortened(circuit)
        assert all(after.has_flow(flow) for flow in circuit.flow_generators())


def test_without_time_nothing_changes():
    circuit = random_circuit(4, 30, 0)
    assert cx_in(shortened(circuit, 1e-9)) == 30


def test_optimize_gives_a_stim_file_back():
    text = "CZ 5 4\nM 4\nCX 0 1 1 2 0 1\nX_ERROR(0.1) 3\nCX 1 2\nM 2\nDETECTOR rec[-1]\n"
    plain, in_cx = optimize(text), optimize(text, basis="cx")
    assert plain.text().startswith("CZ 5 4\n")
    assert "5 before and 2 after" in plain.remarks[0]
    assert in_cx.lowered.cx == in_cx.text().count("CX") == 2
    for result in (plain, in_cx):
        after = stim.Circuit(result.text())
        assert all(after.has_flow(flow) for flow in stim.Circuit(text).flow_generators())
        assert "X_ERROR(0.1) 3\n" in result.text()


def test_optimize_finds_the_fewest_cx_of_a_clifford_among_other_gates():
    clifford = random_circuit(5, 40, 1)
    fewest = synthesize_clifford(clifford).cx
    qasm = clifford.to_qasm(open_qasm_version=2).replace("q[5]", "q[7]")
    assert optimize(f"{qasm}\nt q[0];\ncx q[0],q[6];\n", basis="cx").lowered.cx <= fewest + 1
