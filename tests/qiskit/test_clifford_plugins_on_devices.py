"""The Clifford and linear plugins after layout."""

import pytest

pytest.importorskip("qiskit")
from qiskit import QuantumCircuit, transpile
from qiskit.circuit.library import LinearFunction
from qiskit.quantum_info import Clifford, random_clifford
from qiskit.synthesis.linear import random_invertible_binary_matrix
from qiskit.transpiler import CouplingMap, Target
from qiskit.transpiler.passes import HighLevelSynthesis, HLSConfig

pytestmark = pytest.mark.usefixtures("data_folder")

LINE = CouplingMap.from_line(9)


def config():
    return HLSConfig(clifford=["revsynth"], linear_function=["revsynth"])


def samples(qubits):
    return random_clifford(qubits, 0), LinearFunction(random_invertible_binary_matrix(qubits, 1))


def holding(operation, qubits):
    circuit = QuantumCircuit(9)
    circuit.append(operation, qubits)
    return circuit


def arrows(operation, qubits, physical=True, **device):
    """The CX of the checked result, on the device's qubits."""
    before = holding(operation, qubits)
    after = HighLevelSynthesis(config(), use_qubit_indices=physical, **device)(before)
    assert Clifford(after) == Clifford(before)
    pairs = [gate for gate in after.data if len(gate.qubits) > 1]
    assert {gate.name for gate in pairs} == {"cx"}
    return [tuple(after.find_bit(qubit).index for qubit in gate.qubits) for gate in pairs]


@pytest.mark.parametrize("qubits", [[5, 3, 6, 4], [8, 2, 3, 7, 5, 6, 4]])
def test_every_cx_lies_on_an_edge_in_its_direction(qubits):
    one_way = CouplingMap([(0, 1), (2, 1), (2, 3), (4, 3), (4, 5), (5, 6), (7, 6), (7, 8)])
    target = Target.from_configuration(["cx", "u"], coupling_map=one_way)
    for operation in samples(len(qubits)):
        both_ways = arrows(operation, qubits, coupling_map=LINE)
        assert set(both_ways) <= set(LINE.get_edges())
        directed = arrows(operation, qubits, target=target)
        assert set(directed) <= set(one_way.get_edges())
        assert len(directed) == len(both_ways)


def test_before_layout_any_pair_will_do():
    for operation in samples(4):
        free = arrows(operation, range(4))
        assert arrows(operation, range(4), physical=False, coupling_map=LINE) == free
        assert len(free) < len(arrows(operation, range(4), coupling_map=LINE))


def test_parts_that_are_apart_and_do_not_interact_get_no_gate_between_them():
    pair, triple = QuantumCircuit(2), QuantumCircuit(3)
    pair.swap(0, 1)
    triple.cx(0, 2)
    whole = triple.tensor(pair).tensor(QuantumCircuit(1))
    for operation in (Clifford(whole), LinearFunction(whole)):
        found = arrows(operation, [8, 0, 1, 4, 5, 6], coupling_map=LINE)
        assert set(found) <= set(LINE.get_edges())
        assert len(found) == 3 + 4


def test_a_gap_is_crossed_at_its_nearest_pair_and_left_to_the_router():
    cut = CouplingMap([edge for edge in LINE.get_edges() if 2 not in edge])
    for operation in samples(4):
        found = arrows(operation, [0, 4, 1, 3], coupling_map=LINE)
        assert {tuple(sorted(pair)) for pair in found} == {(0, 1), (1, 3), (3, 4)}
        assert arrows(operation, [0, 4, 1, 3], coupling_map=cut)


def test_transpile_ends_on_the_device():
    circuit = holding(random_clifford(4, 0), [0, 8, 3, 5])
    circuit.append(random_clifford(2, 1), [1, 7])
    done = transpile(circuit, coupling_map=LINE, hls_config=config(), optimization_level=0)
    pairs = (gate.qubits for gate in done.data if len(gate.qubits) > 1)
    assert {tuple(done.find_bit(q).index for q in pair) for pair in pairs} <= set(LINE.get_edges())
