"""Multi-controlled gates: right at every width, and as plain QASM no dearer than Qiskit's."""

import pytest
from lowered import assert_computes, values_of

from revsynth import Circuit, Gate, Lowered, read_circuit, write_circuit
from revsynth.circuits import Fredkin
from revsynth.circuits.elementary import cx_count, operations_of, t_count
from revsynth.formats.circuits.qasm import mcx_definitions, released_gates
from revsynth.lowering.gatewise.checks import check_decomposition
from revsynth.mcx import exact_mcx

SPARES = [(0, False, False), (1, False, False), (3, False, False), (1, True, False)]
SPARES += [(1, False, True), (3, False, True), (1, True, True)]


def circuit_of(operations, width):
    return Circuit(tuple(f"q[{wire}]" for wire in range(width)), tuple(operations))


@pytest.mark.parametrize("controls", [3, 4, 6, 8])
def test_every_construction_by_simulation(controls):
    for spare, clean, for_t in SPARES:
        decomposition = exact_mcx(controls, spare, clean, for_t)
        lowered = Lowered(
            circuit_of(operations_of(decomposition.elementary), decomposition.width),
            cx_count(decomposition.elementary),
            0,
            0,
        )
        ones, dirt = (
            (1 << controls) - 1,
            0 if clean else (5 << controls + 1) % (1 << decomposition.width),
        )
        inputs = [0, ones, 2 * ones + 1 + dirt, *(ones ^ 1 << at | dirt for at in range(controls))]
        assert_computes(lowered, values_of(decomposition.gates, decomposition.width), inputs=inputs)
        assert not for_t or t_count(decomposition.elementary) is not None


@pytest.mark.parametrize("controls", [9, 17, 32, pytest.param(80, marks=pytest.mark.slow)])
def test_every_construction_by_its_argument(controls):
    for way in SPARES:
        check_decomposition(exact_mcx(controls, *way))


@pytest.mark.parametrize("wires", range(4, mcx_definitions.MAX_WIRES + 1))
def test_plain_qasm_is_no_dearer_than_qiskit_without_ancillas(wires):
    qiskit = pytest.importorskip("qiskit")
    gate = Gate(tuple(range(wires - 1)), wires - 1)
    ours = qiskit.qasm2.loads(write_circuit(circuit_of([gate], wires), "qasm2"))
    theirs = qiskit.QuantumCircuit(wires)
    theirs.mcx(list(gate.controls), gate.target)
    best = qiskit.transpile(theirs, basis_gates=["u", "cx"], qubits_initially_zero=False)
    assert ours.decompose().count_ops()["cx"] <= best.count_ops()["cx"]
    if wires < 8:
        assert qiskit.quantum_info.Operator(ours) == qiskit.quantum_info.Operator(theirs)


@pytest.mark.parametrize("source", [mcx_definitions, released_gates])
@pytest.mark.parametrize("wires", [4, 9, 33])
def test_our_definitions_are_read_back_and_so_are_the_release_s(source, wires):
    *controls, first, second = range(wires)
    operands = ",".join(f"q[{wire}]" for wire in range(wires))
    for body, gate in (
        (source.toffoli_body(wires), Gate((*controls, first), second)),
        (source.fredkin_body(wires), Fredkin(tuple(controls), (first, second))),
    ):
        own = mcx_definitions.definition("own", wires, body)
        text = f'OPENQASM 2.0; include "qelib1.inc"; {own} qreg q[{wires}]; own {operands};'
        assert read_circuit(text).operations == (gate,)


@pytest.mark.slow
def test_halving_by_simulation():
    decomposition = exact_mcx(12)
    lowered = Lowered(
        circuit_of(operations_of(decomposition.elementary), 13),
        cx_count(decomposition.elementary),
        0,
        0,
    )
    inputs = [0, 4095, 8191, *(4095 ^ 1 << at for at in range(12))]
    assert_computes(lowered, values_of(decomposition.gates, 13), inputs=inputs)
