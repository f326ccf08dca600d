"""`optimize` with basis cx sees through rotations whose angles have no value yet."""

import numpy as np
import pytest

from revsynth import RevsynthError, optimize
from revsynth.circuits import Gate, Opaque
from revsynth.engine import Control
from revsynth.lowering.verify import Promise, verify

pytestmark = pytest.mark.usefixtures("data_folder")

SWAP = "cx q[0], q[1]; cx q[1], q[0]; cx q[0], q[1];"
HEADER = 'OPENQASM 3.0; include "stdgates.inc"; qubit[2] q;'


def test_a_rotation_by_an_input_moves():
    result = optimize(
        f"{HEADER} input float[64] a; {SWAP} ry(2.5e-1*a + pi) q[0]; {SWAP}", basis="cx"
    )
    assert result.lowered.cx == 0
    assert "ry(2.5e-1*a + pi) q[1];" in result.text()


@pytest.mark.parametrize(
    "program",
    [
        f"float a = 0.1; {SWAP} rz(a) q[0]; {SWAP}",
        f"input float a; a = 2 * a; {SWAP} rz(a) q[0]; {SWAP}",
        f"input float a; {SWAP} pow(0.5) @ rz(a) q[0]; {SWAP}",
    ],
)
def test_a_gate_whose_angle_may_change_stays_on_its_wire(program):
    operations = optimize(f"{HEADER} {program}", basis="cx").lowered.circuit.operations
    assert [each.wires for each in operations if each.name == "gate rz"] == [(0,)]


def test_the_verifier_knows_an_unbound_rotation_by_its_axis():
    def rotation(wire, spelling="rz(a)"):
        return Opaque("gate rz", (wire,), spelling=spelling, _axis="z")

    link = Gate((0,), 1)
    assert verify([rotation(0), link], [link, rotation(0)], Promise(), Control()).check == "unitary"
    for wrong in ([link, rotation(1)], [rotation(0), link], [rotation(1, "rz(b)"), link]):
        with pytest.raises(RevsynthError, match="differs"):
            verify([rotation(1), link], wrong, Promise(), Control())


def test_qiskits_unbound_gates_are_opened_and_come_back_exactly():
    qiskit = pytest.importorskip("qiskit")
    angles, circuit = qiskit.circuit.ParameterVector("t", 5), qiskit.QuantumCircuit(4)
    for a in range(4):
        for b in range(a):
            circuit.rzz(angles[a] * b + angles[0], a, b)
    circuit.u(angles[1], 0.2, angles[4], 0)
    circuit.cp(angles[2], 0, 1)
    circuit.rx(angles[3], 1)
    result = optimize(circuit, basis="cx")
    assert result.lowered.cx == result.to_qiskit().count_ops()["cx"] < 14
    values, operator = [0.3, 1.1, -0.7, 2.0, 0.9], qiskit.quantum_info.Operator
    assert operator(result.to_qiskit().assign_parameters(values)) == operator(
        circuit.assign_parameters(values)
    )
    assert optimize(circuit).to_qiskit().count_ops() == circuit.count_ops()


def test_cirqs_symbols_move_unless_they_are_tagged():
    cirq, sympy = pytest.importorskip("cirq"), pytest.importorskip("sympy")
    (a, b), t = cirq.LineQubit.range(2), sympy.Symbol("t")
    middle = [cirq.rx(t)(a), cirq.ZZ(a, b) ** t, cirq.Y(a) ** t]
    circuit = cirq.Circuit(cirq.SWAP(a, b), middle, cirq.SWAP(a, b))
    result = optimize(circuit, basis="cx")
    assert result.lowered.cx == 2
    made, given = (
        cirq.resolve_parameters(each, {"t": 0.3}) for each in (result.to_cirq(), circuit)
    )
    assert np.allclose(cirq.unitary(made), cirq.unitary(given))
    tagged = cirq.rx(t)(a).with_tags("noisy")
    circuit = cirq.Circuit(cirq.SWAP(a, b), tagged, cirq.SWAP(a, b))
    assert tagged in optimize(circuit, basis="cx").to_cirq().all_operations()
