"""pytket's circuits, against its own matrices."""

import random

import numpy as np
import pytest

import revsynth
from revsynth.circuits.simulators.unitary import unitary_of
from revsynth.formats import from_foreign

pytket = pytest.importorskip("pytket")
passes = pytest.importorskip("pytket.passes")
pytestmark = pytest.mark.usefixtures("data_folder")

Circuit, OpType, kinds = pytket.Circuit, pytket.OpType, pytket.circuit

# By the numbers of qubits and of angles.
GATES = {
    (1, 0): "X Y Z H S Sdg T Tdg V Vdg SX SXdg noop",
    (1, 1): "Rx Ry Rz U1 GPI GPI2",
    (1, 2): "U2 PhasedX",
    (1, 3): "U3 TK1",
    (2, 0): "CX CY CZ CH CV CVdg CSX CSXdg CS CSdg SWAP ECR ZZMax Sycamore ISWAPMax",
    (2, 1): "CRx CRy CRz CU1 ISWAP XXPhase YYPhase ZZPhase ESWAP",
    (2, 2): "FSim PhasedISWAP",
    (2, 3): "CU3 TK2 AAMS",
    (3, 0): "CCX CSWAP BRIDGE",
    (3, 1): "PhaseGadget XXPhase3",
    (3, 2): "NPhasedX",
    (4, 0): "CnX CnY CnZ",
    (4, 1): "CnRx CnRy CnRz",
}


def assert_same_matrix(circuit, judge):
    """pytket counts its first qubit as the highest bit."""
    width = circuit.n_qubits
    rows = [int(f"{row:0{width}b}"[::-1], 2) for row in range(1 << width)]
    ours = unitary_of(from_foreign(circuit).operations, width)
    assert np.allclose(ours[np.ix_(rows, rows)], judge.get_unitary()), circuit.get_commands()


def with_implicit_cycle():
    circuit = Circuit(4).CX(0, 1).SWAP(0, 1).X(0).SWAP(1, 2).CCX(2, 3, 1).SWAP(0, 3)
    circuit.replace_SWAPs()
    assert circuit.has_implicit_wireswaps
    return circuit


def test_every_gate_keeps_its_matrix():
    rng = random.Random(0)
    for (width, count), names in GATES.items():
        for name in names.split():
            angles, qubits = [rng.uniform(-4, 4) for _ in range(count)], rng.sample(range(4), width)
            circuit = Circuit(4).add_gate(getattr(OpType, name), angles, qubits)
            assert_same_matrix(circuit, circuit)


def test_boxes_phases_and_implicit_permutations():
    inner = Circuit(2).H(0).SWAP(0, 1).Rz(0.3, 0).add_phase(0.2)
    inner.replace_SWAPs()
    random_matrix = Circuit(2).TK2(0.1, 0.2, 0.3, 0, 1).Ry(0.4, 0).add_phase(0.7).get_unitary()
    for box in (
        kinds.CircBox(inner),
        kinds.QControlBox(kinds.CircBox(Circuit(1).V(0).add_phase(0.3)), 2, [False, True]),
        kinds.Unitary1qBox(np.array([[0, 1j], [1, 0]])),
        kinds.Unitary2qBox(random_matrix),
        kinds.PauliExpBox([kinds.Pauli.X, kinds.Pauli.Y], 0.3),
        kinds.DiagonalBox(np.exp(1j * np.arange(4) ** 2)),
    ):
        circuit = with_implicit_cycle().add_phase(0.1)
        circuit.add_gate(box, [3, 0, 2][: box.n_qubits])
        # pytket's matrix of a box misses the implicit swaps inside, but its compiler does not.
        opened = circuit.copy()
        passes.DecomposeBoxes().apply(opened)
        assert_same_matrix(circuit, opened)


def test_every_call_takes_a_circuit():
    circuit = with_implicit_cycle()
    function = revsynth.simulate(circuit, bit_order="msb")["spec"]
    assert function == list(abs(circuit.get_unitary()).argmax(axis=0))
    measured = revsynth.synthesize(circuit.measure_all())
    assert revsynth.simulate(measured, function, bit_order="msb")["matches"]
    assert revsynth.synthesize_clifford(Circuit(2).H(1).CZ(0, 1).CZ(0, 1).CX(0, 1)).cx == 1
    assert revsynth.optimize(Circuit(3).CCX(0, 1, 2), basis="cx").lowered.cx == 6


def test_registers_and_measurements_reach_the_text():
    circuit = Circuit()
    data, (flag,) = circuit.add_q_register("data", 2), circuit.add_q_register("flag", 1)
    (out,) = circuit.add_c_register("out", 1)
    circuit.X(data[1]).SWAP(data[1], flag).Measure(flag, out).replace_SWAPs()
    assert revsynth.optimize(circuit).text().splitlines()[2:] == [
        *("qubit[2] data;", "qubit[1] flag;", "bit[1] out;"),
        *("x data[1];", "swap flag[0],data[1];", "measure flag[0] -> out[0];"),
    ]


def test_what_could_not_be_given_back_is_refused():
    classical = Circuit(1, 1).add_c_setbits([True], [0])
    with pytest.raises(revsynth.InputError, match=r"'SetBits'.*OpenQASM"):
        revsynth.optimize(classical)
    symbol = kinds.fresh_symbol("t")
    for circuit in (Circuit(1).Rz(symbol, 0), Circuit(1).add_phase(symbol)):
        with pytest.raises(revsynth.InputError, match="assign them first"):
            revsynth.optimize(circuit)
