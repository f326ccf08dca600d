"""Qiskit's and Cirq's circuits, against those libraries' own matrices."""

import numpy as np
import pytest

import revsynth
from revsynth.circuits import Gate
from revsynth.circuits.simulators.unitary import unitary_of
from revsynth.formats import from_foreign


def test_qiskit_circuits_keep_their_matrix():
    qiskit = pytest.importorskip("qiskit")
    library = qiskit.circuit.library
    inner = qiskit.QuantumCircuit(2, name="inner", global_phase=0.4)
    inner.h(0)
    inner.cx(0, 1)
    circuit = qiskit.QuantumCircuit(qiskit.QuantumRegister(3), qiskit.QuantumRegister(2))
    circuit.mcx([4, 0, 1, 3], 2, ctrl_state=0b0110)
    circuit.cswap(2, 0, 4)
    circuit.cu(0.1, 0.2, 0.3, 0.4, 1, 0)
    circuit.sxdg(3)
    circuit.ccz(0, 1, 2)
    circuit.rzz(1e-7, 1, 4)
    circuit.append(inner.to_gate().control(1, ctrl_state=0, annotated=False), [3, 1, 2])
    circuit.append(library.PermutationGate([1, 2, 0]), [0, 2, 3])
    circuit.append(library.SGate().control(2, annotated=True), [0, 2, 3])
    ours = from_foreign(circuit)
    assert np.allclose(unitary_of(ours.operations, 5), qiskit.quantum_info.Operator(circuit).data)


def test_a_qiskit_circuit_is_synthesised_and_optimised():
    qiskit = pytest.importorskip("qiskit")
    circuit = qiskit.QuantumCircuit(3)
    for pair in [(0, 1), (1, 2), (0, 1), (1, 2)]:
        circuit.cx(*pair)
    assert revsynth.optimize(circuit).to_qiskit().count_ops() == {"cx": 1}
    circuit.measure_all()
    assert revsynth.synthesize(circuit).gates == (Gate((0,), 2),)
    assert revsynth.simulate(circuit, "lambda a, b, c: a, b, a ^ c")["matches"]
    assert revsynth.optimize(circuit).text().count("measure") == 3
    with circuit.if_test((0, 1)):
        circuit.x(0)
    with pytest.raises(revsynth.InputError, match="if_else"):
        revsynth.synthesize(circuit)


def test_cirq_circuits_keep_their_matrix():
    cirq = pytest.importorskip("cirq")
    q = cirq.LineQubit.range(5)
    either = cirq.SumOfProducts([(0, 1), (1, 0)])
    circuit = cirq.Circuit(
        cirq.X(q[2]).controlled_by(q[4], q[0], q[1], control_values=[1, 0, 1]),
        cirq.Y(q[3]).controlled_by(q[0], q[1], control_values=either),
        cirq.CSWAP(q[2], q[0], q[4]),
        cirq.CCZ(*q[:3]) ** 0.3,
        cirq.ISWAP(q[1], q[3]),
        cirq.rx(np.pi)(q[0]).controlled_by(q[1]),
        cirq.MatrixGate(cirq.testing.random_unitary(2, random_state=1))(q[4]),
        cirq.CircuitOperation(cirq.FrozenCircuit(cirq.H(q[0]), cirq.CNOT(q[0], q[1])), 3),
    )
    ours = from_foreign(circuit)
    assert np.allclose(unitary_of(ours.operations, 5), circuit.unitary(qubit_order=q[::-1]))
    result = revsynth.synthesize(cirq.Circuit(cirq.CCX(q[4], q[0], q[2]), cirq.measure(q[2])))
    assert result.gates == (Gate((0, 2), 1),)
    assert "q(0), q(2), q(4)" in result.remarks[0]


@pytest.mark.parametrize(
    "call",
    [
        revsynth.optimize,
        revsynth.synthesize,
        revsynth.simulate,
        revsynth.synthesize_clifford,
        revsynth.synthesize_many,
        revsynth.read_circuit,
        lambda given: revsynth.synthesize([0, given]),
    ],
)
def test_a_refusal_names_the_type_with_its_module(call):
    stranger = type("Circuit", (), {"__module__": "other.circuits._private"})()
    with pytest.raises(revsynth.InputError, match=r"other\.circuits\.Circuit"):
        call(stranger)
