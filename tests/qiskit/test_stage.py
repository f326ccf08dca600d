"""`init_method="revsynth"`, against Qiskit's own `Operator` and its default stage."""

import random

import numpy as np
import pytest

pytest.importorskip("qiskit")

from qiskit import QuantumCircuit, transpile
from qiskit.circuit import Gate, Parameter
from qiskit.circuit import library as gates
from qiskit.quantum_info import Operator, Statevector, random_clifford
from qiskit.transpiler import CouplingMap, PassManagerConfig
from qiskit.transpiler.preset_passmanagers.plugin import list_stage_plugins

from revsynth.engine import Control
from revsynth.errors import InputError
from revsynth.qiskit import TruthTableGate
from revsynth.qiskit.lowering import lowered_for_qiskit

pytestmark = pytest.mark.usefixtures("data_folder")

FORMULA = "(a | b | ~c) & (~a | c | d) & (b | ~d) & (~b | ~c | a)"
EXACTLY = {"qubits_initially_zero": False, "routing_method": "none"}


def holding(gate, width=None):
    circuit = QuantumCircuit(width or gate.num_qubits, global_phase=0.3)
    circuit.append(gate, range(gate.num_qubits))
    return circuit


def grover():
    step = gates.grover_operator(holding(gates.PhaseOracleGate(FORMULA))).to_gate()
    circuit = QuantumCircuit(4)
    circuit.h(range(4))
    for _ in range(2):
        circuit.append(step, range(4))
    return circuit


def both(circuit, **options):
    """Ours, and the CX that it saves."""
    options = {"basis_gates": ["u", "cx"], "seed_transpiler": 1} | options
    ours = transpile(circuit, init_method="revsynth", **options)
    theirs = transpile(circuit, **options)
    return ours, theirs.count_ops().get("cx", 0) - ours.count_ops().get("cx", 0)


def slow(*values):
    return pytest.param(*values, marks=pytest.mark.slow)


@pytest.mark.parametrize(
    ("make", "gains"),
    [
        (lambda: holding(gates.FullAdderGate(2)), True),
        slow(lambda: holding(gates.HalfAdderGate(3)), False),
        slow(lambda: holding(gates.ModularAdderGate(3)), False),
        slow(lambda: holding(gates.IntegerComparatorGate(4, 5)), True),
        slow(lambda: holding(gates.BitFlipOracleGate(FORMULA)), True),
        slow(lambda: holding(TruthTableGate("PRESENT").inverse(), 5), True),
        slow(lambda: holding(random_clifford(3, seed=1)), False),
        (lambda: holding(gates.QFTGate(3)), False),
        (grover, True),
    ],
)
def test_the_unitary_is_kept_with_its_phase_and_no_more_cx(make, gains):
    circuit = make()
    ours, saved = both(circuit, optimization_level=3, **EXACTLY)
    is_clifford = circuit.data[0].name == "clifford"  # Which has no global phase.
    assert Operator(ours).equiv(circuit) if is_clifford else Operator(ours) == Operator(circuit)
    assert saved >= gains


@pytest.mark.slow
def test_a_multiplier():
    """Qiskit's synthesis has other phases than its definition, unless the product starts at 0."""
    circuit = holding(gates.MultiplierGate(2))
    ours, saved = both(circuit, **EXACTLY)
    assert Operator(ours) == Operator(transpile(circuit, basis_gates=["u", "cx"], **EXACTLY))
    assert np.allclose(Operator(ours).data[:, :16], Operator(circuit).data[:, :16])
    assert saved >= 0


def test_the_stage_is_found_by_its_entry_point():
    assert "revsynth" in list_stage_plugins("init")


@pytest.mark.parametrize("level", [0, slow(1), slow(2), slow(3)])
def test_no_more_cx_after_routing(level):
    circuit = grover()
    ours, saved = both(circuit, coupling_map=CouplingMap.from_line(4), optimization_level=level)
    assert Operator.from_circuit(ours).equiv(circuit)
    assert saved >= 0


@pytest.mark.slow
def test_idle_qubits_are_clean_only_if_qiskit_is_told_so():
    circuit = QuantumCircuit(7)
    circuit.h(range(5))
    circuit.mcx(list(range(5)), 5)
    assert Statevector(both(circuit)[0]) == Statevector(circuit)
    assert Operator(both(circuit, **EXACTLY)[0]) == Operator(circuit)


def test_parameters_measurements_and_control_flow_are_kept():
    angle = Parameter("angle")
    circuit = QuantumCircuit(4, 1)
    circuit.mcx([0, 1, 2], 3)
    circuit.rz(angle, 3)
    circuit.cu(1, 2, 3, 4, 0, 1)
    circuit.rccx(1, 0, 2)
    circuit.mcx([0, 1, 2], 3)
    circuit.cswap(0, 1, 2)
    circuit.ccx(0, 2, 1)
    ours, saved = both(circuit, **EXACTLY)
    assert saved > 0
    assert Operator(ours.assign_parameters([0.7])) == Operator(circuit.assign_parameters([0.7]))

    circuit.measure(0, 0)
    with circuit.if_test((circuit.clbits[0], 1)):
        circuit.x(3)
    ours, saved = both(circuit, basis_gates=["u", "cx", "if_else"])
    assert saved > 0
    assert [each.name for each in ours.data if each.clbits] == ["measure", "if_else"]


def test_a_gate_that_is_only_named_like_an_oracle_keeps_its_own_meaning():
    gate = Gate("Phase Oracle", 3, [])
    gate.definition = holding(gates.QFTGate(3))
    assert Operator(both(holding(gate), **EXACTLY)[0]) == Operator(holding(gate))


def test_a_discrete_basis_is_left_to_qiskit():
    options = {"basis_gates": ["h", "s", "sdg", "t", "tdg", "cx"], "seed_transpiler": 1}
    circuit = holding(gates.FullAdderGate(1))
    assert transpile(circuit, init_method="revsynth", **options) == transpile(circuit, **options)


@pytest.mark.slow
def test_a_wide_truth_table_gate():
    values = random.Random(0).sample(range(64), 64)
    gate = TruthTableGate(values)
    ours, saved = both(holding(gate), optimization_level=1, **EXACTLY)
    assert np.allclose(Operator(ours).data, np.exp(0.3j) * gate.to_matrix())
    assert saved > 0


def test_a_truth_table_gate_stops_at_ten_qubits():
    assert TruthTableGate(list(range(1024))).num_qubits == 10
    with pytest.raises(InputError, match="limit is 10"):
        TruthTableGate(list(range(2048)))


def test_a_last_measurement_stays_last_though_its_qubit_is_borrowed():
    circuit = QuantumCircuit(8, 1)
    circuit.h(range(8))
    circuit.measure(0, 0)
    circuit.mcx(list(range(1, 7)), 7)
    ours = lowered_for_qiskit(circuit, PassManagerConfig(), Control()).circuit
    on_first = [each.name for each in ours.data if ours.qubits[0] in each.qubits]
    assert "cx" in on_first
    assert on_first[-1] == "measure"
