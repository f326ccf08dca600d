"""The stage finds a permutation however it was written, and changes nothing that is not one."""

import math

import numpy as np
import pytest

pytest.importorskip("qiskit")

from qiskit import QuantumCircuit, transpile
from qiskit.circuit import (
    AnnotatedOperation,
    ControlledGate,
    ControlModifier,
    InverseModifier,
    PowerModifier,
)
from qiskit.circuit import library as gates
from qiskit.quantum_info import Operator, random_clifford
from qiskit.transpiler import PassManagerConfig

from revsynth.engine import Control
from revsynth.lowering.with_global_phase import lower_permutation
from revsynth.qiskit import TruthTableGate
from revsynth.qiskit.control_flow import two_qubit_gates
from revsynth.qiskit.lowering import lowered_for_qiskit

pytestmark = pytest.mark.usefixtures("data_folder")

CYCLE = [3, 6, 1, 0, 7, 2, 5, 4]
SMALL = [2, 0, 3, 1]


def after_h(*operations):
    circuit = QuantumCircuit(operations[0].num_qubits, global_phase=0.3)
    circuit.h(0)
    for operation in operations:
        circuit.append(operation, circuit.qubits)
    return circuit


def lowered(circuit):
    """Without the trials, which would hide a poor result behind Qiskit's."""
    config = PassManagerConfig(basis_gates=["u", "cx"], qubits_initially_zero=False)
    result = lowered_for_qiskit(circuit, config, Control()).circuit
    assert np.abs(Operator(result).data - Operator(circuit).data).max() < 1e-9
    return result


def cx_of(circuit):
    result = lowered(circuit)
    assert all(each.name == "cx" or len(each.qubits) == 1 for each in result.data)
    return two_qubit_gates(result)


def cx_of_table(values):
    return sum(len(each.wires) == 2 for each in lower_permutation(values, Control()))


def matrix_of(values):
    return TruthTableGate(values).to_matrix()


def users_own(operation):
    inner = QuantumCircuit(operation.num_qubits, global_phase=1.1)
    inner.append(operation, inner.qubits)
    outer = QuantumCircuit(operation.num_qubits)
    outer.append(inner.to_gate(), outer.qubits)
    return outer.to_gate(label="mine")


def modified(*modifiers):
    return lambda gate: AnnotatedOperation(gate, list(modifiers))


def decomposed(gate):
    alone = QuantumCircuit(gate.num_qubits)
    alone.append(gate, alone.qubits)
    return transpile(alone, basis_gates=["u", "cx"], optimization_level=0).to_gate()


def as_unitary(gate):
    return gates.UnitaryGate(Operator(gate))


WAYS = {
    "unitary": (CYCLE, as_unitary),
    "unitary with a phase": (CYCLE, lambda gate: gates.UnitaryGate(1j * gate.to_matrix())),
    "own gate": (CYCLE, lambda gate: users_own(as_unitary(gate))),
    "gates": (CYCLE, lambda gate: gate.definition.to_gate()),
    "decomposed": (CYCLE, decomposed),
    "power": (CYCLE, lambda gate: gate.power(2)),
    "annotated power": (CYCLE, lambda gate: gate.power(7, annotated=True)),
    "negative power": (CYCLE, modified(PowerModifier(-2))),
    "repeated": (CYCLE, lambda gate: gate.repeat(5)),
    "inverse": (CYCLE, modified(InverseModifier())),
    "control": (SMALL, lambda gate: gate.control(annotated=False)),
    "control on 0": (SMALL, lambda gate: gate.control(ctrl_state=0, annotated=False)),
    "annotated control": (SMALL, lambda gate: gate.control(ctrl_state=0, annotated=True)),
    "inverse control": (SMALL, lambda gate: gate.control(annotated=False).inverse()),
    "own control": (SMALL, lambda gate: users_own(gate.control(annotated=False))),
    "controlled unitary": (SMALL, lambda gate: as_unitary(gate).control(annotated=False)),
    "controlled decomposition": (SMALL, lambda gate: decomposed(gate).control(annotated=False)),
    "controlled power": (SMALL, modified(PowerModifier(3), ControlModifier(1), InverseModifier())),
}


@pytest.mark.parametrize("way", WAYS)
def test_it_takes_no_more_than_its_table(way):
    values, written = WAYS[way]
    gate = written(TruthTableGate(values))
    assert cx_of(after_h(gate)) <= cx_of_table(np.abs(Operator(gate).data).argmax(axis=0).tolist())


@pytest.mark.parametrize(
    "gate",
    [
        modified(ControlModifier(1, 0), ControlModifier(2, 1))(TruthTableGate([1, 0])),
        gates.HGate().control(2, ctrl_state=1, annotated=False),
        gates.CUGate(1, 2, 3, 4).control(annotated=False),
        gates.QFTGate(2).control(annotated=True),
        users_own(gates.SwapGate()).control(ctrl_state=0, annotated=True),
        users_own(gates.RZZGate(0.4)).control(annotated=False),
        AnnotatedOperation(random_clifford(2, seed=3), ControlModifier(1)),
    ],
    ids=["states", "h", "cu", "qft", "phase", "rzz", "clifford"],
)
def test_controls_keep_their_order_and_bring_out_the_phase(gate):
    cx_of(after_h(gate))


def test_a_controlled_gate_is_its_definition_whatever_its_base_says():
    definition = after_h(gates.CCXGate())
    for base in (TruthTableGate(SMALL), users_own(gates.CZGate())):
        cx_of(after_h(ControlledGate("odd", 3, base.params, definition=definition, base_gate=base)))


@pytest.mark.parametrize("values", [SMALL, CYCLE])
@pytest.mark.parametrize("angle", [1e-7, 1e-5, 1e-3])
def test_what_is_nearly_a_permutation_stays_so(values, angle):
    rest = np.eye(len(values) // 2)
    for slight in (gates.RYGate(angle), gates.PhaseGate(angle)):
        lowered(after_h(gates.UnitaryGate(matrix_of(values) @ np.kron(rest, slight.to_matrix()))))


@pytest.mark.parametrize("values", [SMALL, CYCLE])
def test_a_permutation_keeps_its_phases(values):
    chance = np.random.default_rng(0)
    for angles in (chance.random(len(values)), math.pi * (np.arange(len(values)) == 2)):
        gate = gates.UnitaryGate(matrix_of(values) * np.exp(1j * angles))
        assert cx_of(after_h(gate)) <= cx_of_table(values) + len(values) - 2
        cx_of(after_h(gate.control(annotated=True)))


def test_swaps_are_left_to_qiskit_and_part_nothing():
    circuit = after_h(gates.CCXGate())
    circuit.swap(0, 2)
    circuit.swap(0, 1)
    circuit.ccx(0, 2, 1)
    assert lowered(circuit).count_ops().keys() - {"u", "h"} == {"swap"}


@pytest.mark.parametrize("seed", [None, 7])
def test_decomposed_toffoli_gates_are_recognised(seed):
    times_7 = QuantumCircuit(4)
    for qubit in range(3):
        times_7.swap(qubit, qubit + 1)
    times_7.x(range(4))
    circuit = QuantumCircuit(6)
    circuit.h([0, 1])
    for control in (0, 1, 1):
        circuit.append(times_7.to_gate().control(annotated=False), [control, 2, 3, 4, 5])
    flat = transpile(circuit, basis_gates=["h", "t", "tdg", "cx", "u"], optimization_level=0)
    options = {"basis_gates": ["u", "cx"], "optimization_level": 3, "routing_method": "none"}
    ours = transpile(flat, init_method="revsynth", seed_transpiler=seed, **options)
    assert Operator(ours) == Operator(circuit)
    assert two_qubit_gates(ours) <= 31


@pytest.mark.slow
@pytest.mark.parametrize(
    ("written", "most"),
    [
        (as_unitary, 19),
        (lambda gate: gate.definition.to_gate(), 19),
        (decomposed, 20),
        (lambda gate: gate.control(annotated=False), 49),
        (lambda gate: gate.control(ctrl_state=0, annotated=True), 52),
        (lambda gate: gate.power(2), 25),
        (lambda gate: gate.power(2, annotated=True), 25),
    ],
)
def test_an_s_box_through_the_whole_transpiler(written, most):
    circuit = after_h(written(TruthTableGate("PRESENT")))
    ours = transpile(circuit, basis_gates=["u", "cx"], optimization_level=3, init_method="revsynth")
    assert Operator.from_circuit(ours) == Operator(circuit)
    assert two_qubit_gates(ours) <= most


@pytest.mark.slow
def test_a_wide_table_with_a_pattern_follows_it():
    assert cx_of(after_h(gates.UnitaryGate(np.roll(np.eye(64), 1, axis=0)))) < 100
