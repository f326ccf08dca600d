"""Two-qubit gates, and gates with unbound angles, come down to CX and one-qubit gates."""

import numpy as np
import pytest

pytest.importorskip("qiskit")

from qiskit import QuantumCircuit
from qiskit.circuit import Gate, ParameterVector
from qiskit.circuit import library as gates
from qiskit.quantum_info import Operator, SparsePauliOp, random_unitary
from qiskit.transpiler import PassManagerConfig

from revsynth.engine import Control
from revsynth.qiskit.lowering import lowered_for_qiskit

pytestmark = pytest.mark.usefixtures("data_folder")

STANDARD = {
    name: gate
    for name, gate in gates.get_standard_gate_name_mapping().items()
    if isinstance(gate, Gate)
}
ANGLES = ParameterVector("angle", 4)
VALUES = dict(zip(ANGLES, (0.3, -1.1, 2.5, 0.7), strict=True))


def lowered(circuit, basis=("u", "cx")):
    config = PassManagerConfig(
        basis_gates=basis, routing_method="none", qubits_initially_zero=False
    )
    found = lowered_for_qiskit(circuit, config, Control())
    return found and found.circuit


def between_cx(gate):
    circuit = QuantumCircuit(max(2, gate.num_qubits), global_phase=ANGLES[3] / 2)
    circuit.cx(0, 1)
    circuit.append(gate, range(gate.num_qubits)[::-1])
    circuit.cx(1, 0)
    return circuit


def assert_is_opened(circuit):
    result = lowered(circuit)
    assert result.parameters == circuit.parameters
    for each in result.data:
        assert each.name == "cx" or len(each.qubits) == 1
        assert not each.is_parameterized() or each.name in ("p", "rx", "ry", "rz")
    ours, given = (Operator(c.assign_parameters(VALUES, strict=False)) for c in (result, circuit))
    assert np.abs(ours.data - given.data).max() < 1e-9


@pytest.mark.parametrize("name", STANDARD)
def test_each_standard_gate(name):
    kind, count = STANDARD[name].base_class, len(STANDARD[name].params)
    values = list(VALUES.values())
    for angles in {tuple(each[:count]) for each in (values, ANGLES, [2 * ANGLES[0], *values])}:
        assert_is_opened(between_cx(kind(*angles)))


def users_own():
    circuit = QuantumCircuit(2, global_phase=ANGLES[1])
    circuit.cry(ANGLES[0], 0, 1, ctrl_state=0)
    circuit.cx(1, 0)
    return circuit.to_gate()


@pytest.mark.parametrize(
    "make",
    [
        lambda: gates.UnitaryGate(random_unitary(2, seed=0)),
        lambda: gates.UnitaryGate(random_unitary(4, seed=0)),
        lambda: gates.UnitaryGate(random_unitary(8, seed=0)),
        lambda: gates.MCPhaseGate(ANGLES[0], 3, ctrl_state=5),
        lambda: gates.RYGate(ANGLES[0]).control(2, annotated=True),
        lambda: gates.PauliEvolutionGate(SparsePauliOp(["XYZ", "III"]), ANGLES[2]),
        users_own,
        lambda: users_own().control(annotated=False),
    ],
)
def test_other_gates(make):
    circuit = between_cx(make())
    assert_is_opened(circuit)
    assert_is_opened(circuit.assign_parameters(VALUES, strict=False))


def test_labelled_gates_and_the_targets_own_pass_through():
    own = Gate("own", 2, [])
    own.definition = QuantumCircuit(2)
    kept = [gates.RZZGate(0.3, label="noisy"), gates.CRXGate(ANGLES[0], label="noisy"), own]
    for gate in kept:
        result = lowered(between_cx(gate), ["u", "cx", "own"])
        assert [each.operation for each in result.data if each.name != "cx"] == [gate]
        assert result.data[1].label == gate.label


def test_one_gate_between_qubits_is_nothing_to_lower():
    circuit = QuantumCircuit(2)
    circuit.h(0)
    circuit.cz(0, 1)
    circuit.measure_all()
    assert lowered(circuit) is None


def test_nothing_but_what_passes_through():
    circuit = QuantumCircuit(3, global_phase=0.5)
    circuit.cx(0, 1, label="noisy")
    circuit.cz(1, 2, label="noisy")
    assert lowered(circuit) == circuit
