"""Cliffords and linear maps on coupling graphs, without proof. Stim checks each result."""

import itertools
import random

import pytest
import stim
from clifford_samples import ONE_QUBIT, cx_in, random_circuit, random_tableau, rows_of

from revsynth import InputError, optimize, read_circuit, write_circuit
from revsynth.algebra import X, Y, Z
from revsynth.circuits import CouplingGraph, named_graph
from revsynth.circuits.elementary import cx, gate_named
from revsynth.clifford import count_cx, fewest_controlled_paulis, shorten_cliffords
from revsynth.clifford.controlled_paulis import controlled_paulis_of
from revsynth.clifford.on_graphs import good_circuit_on, quick_circuit_on
from revsynth.engine import Control
from revsynth.engine.architecture import ROUTING_WAYS, Architecture, EliminationPlan, Reduction
from revsynth.engine.cliffords import Placed, blocks_of
from revsynth.errors import Cancelled
from revsynth.tables import default_store

pytestmark = pytest.mark.sanitized


def grid(height, width):
    cells = range(height * width)
    across = [(cell, cell + 1) for cell in cells if (cell + 1) % width]
    return CouplingGraph.of(len(cells), [*across, *zip(cells, cells[width:], strict=False)])


def random_graph(wires, extra_edges, chance):
    order = chance.sample(range(wires), wires)
    tree = [(order[at], chance.choice(order[:at])) for at in range(1, wires)]
    return CouplingGraph.of(wires, tree + [chance.sample(order, 2) for _ in range(extra_edges)])


def circuit_of(paulis, qubits):
    gates = [f"{' XZY'[p]}C{' XZY'[q]} {a} {b}" for a, b, p, q in paulis]
    return stim.Circuit("\n".join([f"I {qubits - 1}", *gates]))


def random_paulis(pairs, chance, linear=False):
    axes = (lambda: chance.sample((X, Z), 2)) if linear else lambda: chance.choices((1, 2, 3), k=2)
    return [(*pair, *axes()) for pair in pairs]


def rows_after(paulis, qubits):
    return rows_of(circuit_of(paulis, qubits).to_tableau())


def random_rows(qubits, linear, chance):
    pairs = [chance.sample(range(qubits), 2) for _ in range(20 * qubits)]
    return rows_after(random_paulis(pairs, chance, linear), qubits)


def checked(found, rows, graph, linear=False, relabels=False):
    """The count, if it is on the graph and equals the rows but for one-qubit gates."""
    paulis, output_wires = found
    assert all(b in graph.neighbours[a] for a, b, _, _ in paulis)
    assert (sorted(output_wires) if relabels else list(output_wires)) == list(range(graph.wires))
    reached = rows_after(paulis, graph.wires)
    for output, wire in enumerate(output_wires):
        (x, z), wanted = reached[2 * wire : 2 * wire + 2], rows[2 * output : 2 * output + 2]
        assert [x, z] == wanted if linear else {x, z, x ^ z} > set(wanted)
    assert not linear or all({p, q} == {X, Z} for _, _, p, q in paulis)
    return len(paulis)


def count(rows, graph, linear=False, relabels=False, known=None, **limits):
    control = Control(**{"effort": 0.02} | limits)
    found = good_circuit_on(rows, graph, linear, relabels, default_store(), control, known)
    return checked(found, rows, graph, linear, relabels)


@pytest.mark.parametrize("linear", [False, True])
def test_any_connected_graph_gets_a_circuit_and_relabelling_never_lengthens_it(linear):
    chance = random.Random(0)
    for wires in (2, 3, 4, 5, 7, 9, 12, 17):
        for extra_edges in (0, 3, 2 * wires):
            graph = random_graph(wires, extra_edges, chance)
            few = random_paulis([chance.sample(range(wires), 2) for _ in range(4)], chance, linear)
            for rows in (random_rows(wires, linear, chance), rows_after(few, wires)):
                assert count(rows, graph, linear, True) <= count(rows, graph, linear)
                quick = quick_circuit_on(rows, graph, linear, True, Control(effort=0.1))
                checked(quick, rows, graph, linear, True)


@pytest.mark.parametrize("graph", [grid(8, 8), named_graph("ring", 65), grid(16, 16)])
def test_a_circuit_is_finished_however_late_it_is(graph):
    rows = random_rows(graph.wires, False, random.Random(1))
    assert count(rows, graph, relabels=graph.wires < 100, timeout=0) < 1.3 * graph.wires**2


def test_cancelling_ends_it():
    control = Control()
    control.cancel()
    with pytest.raises(Cancelled):
        quick_circuit_on(rows_of(random_tableau(9, 0)), grid(3, 3), False, False, control)


def test_lines_take_far_fewer_cx_than_qiskits_methods_for_them():
    qiskit = pytest.importorskip("qiskit")
    line = named_graph("line", 20)
    clifford = qiskit.quantum_info.random_clifford(20, 0)
    theirs = qiskit.synthesis.synth_clifford_depth_lnn(clifford).decompose()
    tableau = stim.Tableau.from_conjugated_generators(
        xs=[stim.PauliString(label[:0:-1]) for label in clifford.to_labels(mode="D")],
        zs=[stim.PauliString(label[:0:-1]) for label in clifford.to_labels(mode="S")],
    )
    assert count(rows_of(tableau), line) < 0.4 * theirs.count_ops()["cx"]
    matrix = qiskit.synthesis.linear.random_invertible_binary_matrix(20, 0)
    theirs = qiskit.synthesis.synth_cnot_depth_line_kms(matrix)
    cnots = [(*(theirs.find_bit(each).index for each in gate.qubits), Z, X) for gate in theirs]
    assert count(rows_after(cnots, 20), line, linear=True) < 0.7 * len(cnots)


@pytest.mark.parametrize("graph", [named_graph("line", 90), grid(9, 10)])
@pytest.mark.parametrize("linear", [False, True])
def test_a_shallow_circuit_is_found_again_from_its_matrix(graph, linear):
    chance = random.Random(2)
    paulis = random_paulis(chance.choices(graph.edges, k=120), chance, linear)
    assert count(rows_after(paulis, graph.wires), graph, linear, effort=0.1) <= len(paulis)


@pytest.mark.parametrize(("graph", "distance"), [(named_graph("line", 70), 69), (grid(7, 7), 12)])
def test_a_distant_cx_takes_four_for_each_qubit_between(graph, distance):
    for known in ([(0, graph.wires - 1, Z, X)], [(0, graph.wires - 1, X, Z)]):
        rows = rows_after(known, graph.wires)
        assert count(rows, graph, linear=True) == 4 * (distance - 1)
        assert count(rows, graph, linear=True, known=known, timeout=0) == 4 * (distance - 1)
    assert count(rows, graph, linear=True, relabels=True) <= 3 * (distance - 1) + 1


@pytest.mark.parametrize("axes", [(Z, X), (X, Z), (Z, Z), (Y, X)])
def test_gates_that_share_a_qubit_share_a_tree(axes):
    graph, is_linear = random_graph(60, 5, random.Random(7)), set(axes) == {X, Z}
    rows = rows_after([(0, other, *axes) for other in range(1, 60)], 60)
    assert count(rows, graph, is_linear) <= 2 * 59 - len(graph.neighbours[0])


@pytest.mark.parametrize("axes", [(Z, X), (Y, Z)])
def test_gates_between_two_blocks_pass_each_other_at_four_cx_a_pair(axes):
    rows = rows_after([(wire, 12 + wire, *axes) for wire in range(12)], 24)
    assert count(rows, named_graph("line", 24), axes == (Z, X)) <= 4 * 66 + 12


def test_every_routing_of_a_circuit_is_right():
    chance = random.Random(8)
    for seed in range(40):
        graph, is_linear = random_graph(12, seed % 5, chance), seed % 3 == 0
        pairs = [(chance.randrange(2), chance.randrange(2, 12)) for _ in range(25)]
        paulis = random_paulis(pairs, chance, is_linear)
        paulis += [
            (0, other, Z, X if is_linear else chance.choice((X, Y, Z))) for _, other in pairs
        ]
        order = tuple(chance.sample(range(12), 12))
        in_order = rows_after(paulis, 12)
        rows = [in_order[2 * wire + axis] for wire in order for axis in (0, 1)]
        for way, relabels in itertools.product(ROUTING_WAYS, (False, True)):
            problem = Placed(paulis, order), way, is_linear, relabels, [seed]
            found = Architecture(graph).routed(*problem, 5000, Control().c)
            size = checked(found, rows, graph, is_linear, relabels)
            assert Architecture(graph).routed(*problem, size - 1, Control().c) is None


def test_a_permutation_takes_no_more_than_its_swaps_and_nothing_if_relabelled():
    order = random.Random(3).sample(range(25), 25)
    rows = [1 << 2 * source + axis for source in order for axis in (0, 1)]
    inversions = sum(a > b for a, b in itertools.combinations(order, 2))
    assert count(rows, named_graph("line", 25), linear=True) < 3 * inversions
    moves = sum(grid(5, 5).distances_from(wire)[source] for wire, source in enumerate(order))
    assert count(rows, grid(5, 5), linear=True) < 2 * moves
    for graph in (grid(5, 5), named_graph("all", 25)):
        assert count(rows, graph, linear=True, relabels=True) == 0


@pytest.mark.parametrize("timeout", [None, 0])
def test_a_given_circuit_that_fits_or_nearly_does_is_not_lengthened(timeout):
    chance, graph = random.Random(4), grid(7, 7)
    known = random_paulis(chance.choices(graph.edges, k=450), chance)
    assert count(rows_after(known, 49), graph, timeout=timeout) > 500
    assert count(rows_after(known, 49), graph, known=known, timeout=timeout) <= 450
    known.insert(200, (0, 2, Z, X))
    assert count(rows_after(known, 49), graph, known=known, timeout=timeout) <= 454


@pytest.mark.parametrize("linear", [False, True])
def test_a_given_circuit_loses_its_swaps_if_outputs_may_end_anywhere(linear):
    chance, graph, gates = random.Random(9), grid(6, 6), []
    wires = list(range(36))
    for a, b in chance.choices(graph.edges, k=300):
        gates += [gate_named(name, wires[a]) for name in chance.choices("hs", k=2 * (not linear))]
        gates.append(cx(wires[a], wires[b]))
        if chance.random() < 0.2:
            c, d = chance.sample(range(36), 2)
            gates += [cx(wires[c], wires[d]), cx(wires[d], wires[c]), cx(wires[c], wires[d])]
            wires[c], wires[d] = wires[d], wires[c]
    known = controlled_paulis_of(gates, 36)
    for own in (graph, named_graph("all", 36)):
        assert count(rows_after(known, 36), own, linear, True, known, timeout=0) <= 300


@pytest.mark.parametrize("linear", [False, True])
def test_sorting_pivots_beats_elimination_on_a_line_in_any_numbering(linear):
    chance = random.Random(10)
    order, rows = chance.sample(range(40), 40), random_rows(40, linear, chance)
    graph = CouplingGraph.of(40, itertools.pairwise(order))
    start = Reduction(Architecture(graph), blocks_of(rows), linear, False)
    eliminated = start.eliminated(EliminationPlan(2, 2, 2, 3), 0, Control().c).circuit()
    assert count(rows, graph, linear) < 0.92 * checked(eliminated, rows, graph, linear)
    assert count(rows, named_graph("ring", 40), linear, True) < 0.92 * eliminated.size()


def test_more_effort_is_never_worse_and_a_seed_fixes_the_circuit():
    rows, graph = rows_of(random_tableau(7, 0)), named_graph("line", 7)
    assert count(rows, graph, effort=3) <= count(rows, graph, effort=1)
    first, again, other = (
        quick_circuit_on(rows, graph, False, False, Control(seed=seed)) for seed in (5, 5, 6)
    )
    assert first == again != other


@pytest.mark.parametrize("linear", [False, True])
def test_relabelling_gains_on_the_search_among_all_pairs(linear):
    rows = random_rows(12, linear, random.Random(5))
    in_place = fewest_controlled_paulis(rows, linear, default_store(), Control(effort=0.02))
    assert count(rows, named_graph("all", 12), linear, relabels=True) < len(in_place.paulis)


def local_circuit(graph, gates, chance):
    lines = [f"I {graph.wires - 1}"]
    for a, b in chance.choices(graph.edges, k=gates):
        lines += [f"{chance.choice(ONE_QUBIT)} {a}", f"CX {a} {b}"]
    return stim.Circuit("\n".join(lines))


def pairs_in(circuit):
    steps = (step for step in circuit if step.name == "CX")
    return [tuple(sorted(t.value for t in pair)) for step in steps for pair in step.target_groups()]


@pytest.mark.parametrize("wires", [9, 300])
def test_regions_gain_only_gates_on_edges_and_keep_those_that_are_not(wires):
    chance = random.Random(6)
    graph = CouplingGraph.of(wires, [edge for edge in grid(wires // 3, 3).edges if 4 not in edge])
    halves = [local_circuit(graph, 2 * wires + 60, chance) for _ in range(2)]
    before = halves[0] + stim.Circuit(f"CX 0 4 0 8 1 {wires} 1 {wires}") + halves[1]
    circuit = read_circuit(str(before))
    operations = shorten_cliffords(circuit.operations, default_store(), Control(effort=0.1), graph)
    after = stim.Circuit(write_circuit(circuit.with_operations(operations), "stim"))
    assert after.to_tableau() == before.to_tableau()
    assert count_cx(operations) < 0.9 * cx_in(before)
    off_graph = sorted(pair for pair in pairs_in(after) if pair not in graph.edges)
    assert off_graph == [(0, 4), (0, 8), (1, wires), (1, wires)]


def test_a_stim_circuit_is_optimised_on_its_graph():
    ladder = "CX 0 1 1 2 0 1 1 2\nM 2"
    assert pairs_in(stim.Circuit(optimize(ladder).to_format("stim"))) == [(0, 2)]
    after = stim.Circuit(optimize(f"CX 1 0 1 0\n{ladder}", connectivity="line").to_format("stim"))
    assert sorted(pairs_in(after)) == [(0, 1), (0, 1), (1, 2), (1, 2)]
    with pytest.raises(InputError, match="does not fit connectivity"):
        optimize(str(random_circuit(5, 9, 0)), connectivity="line")
