"""The windows of Pauli rotations, against a plain simulator and against proven counts."""

import itertools

import pytest
from reference import vectors
from rotation_samples import assert_same_action, pairs_in, random_elementary

from revsynth import RevsynthError, optimize, synthesize, synthesize_clifford
from revsynth.circuits import Opaque, named_graph
from revsynth.circuits.elementary import cx, cx_count, hadamard, kept, phase
from revsynth.circuits.elementary.euler_axes import with_fewest_rotations
from revsynth.circuits.elementary.one_qubit import gates_for_matrix, matrix_of
from revsynth.engine import Control, WindowPlan, rewrite_windows
from revsynth.lowering.cx_count import rotation_windows
from revsynth.lowering.gatewise.gate_lists import as_written
from revsynth.options.connectivity import Graph

pytestmark = pytest.mark.usefixtures("data_folder")

GRAPHS = [
    "0-1",
    "0-2,1-2",
    "0-1,1-2,0-2",
    "2-0,0-3,3-1",
    "0-1,0-2,0-3",
    "0-1,1-2,2-3,0-3",
    "0-1,1-2,0-2,2-3",
    "0-1,1-2,2-3,0-3,0-2",
    "0-1,1-2,2-3,3-4,4-5,2-6,0-6",
    "0-1,1-2,4-5",
]


def graph_of(text):
    return Graph().check("connectivity", text)


def rewritten(gates, graph=None, rounds=6, threads=0, **freedom):
    plan = WindowPlan(rounds, rounds, 12, graph, **freedom)
    return rewrite_windows(gates, plan, Control(threads=threads))


@pytest.mark.sanitized
@pytest.mark.parametrize("edges", GRAPHS)
@pytest.mark.parametrize("holes", [False, True])
def test_the_circuit_stays_the_same_on_its_graph_with_fewer_cx(edges, holes):
    graph = graph_of(edges)
    gates = random_elementary(edges, graph.edges, 250, holes=holes)
    found = rewritten(gates, graph)
    assert_same_action(gates, found.gates, graph.wires)
    assert pairs_in(found.gates) <= set(graph.edges)
    assert cx_count(found.gates) < cx_count(gates)
    assert not found.input_wires and not found.output_wires


def test_unknown_operations_keep_their_wires_and_their_order():
    gates = random_elementary(1, named_graph("all", 5).edges, 400, holes=True)

    def unknown(some):
        return [gate for gate in some if gate.operation and not gate.operation._axis]

    assert unknown(rewritten(gates).gates) == unknown(gates) != []


@pytest.mark.sanitized
def test_qubits_may_start_and_end_elsewhere_if_that_is_allowed():
    graph, moved = named_graph("line", 6), set()
    for seed, (inputs, outputs) in enumerate(4 * [(False, True), (True, False), (True, True)]):
        gates = random_elementary(seed, graph.edges, 15 + 20 * seed, holes=seed % 2)
        found = rewritten(gates, graph, frees_inputs=inputs, frees_outputs=outputs)
        assert_same_action(gates, found.gates, 6, found.input_wires, found.output_wires)
        assert (inputs or not found.input_wires) and (outputs or not found.output_wires)
        moved |= {side for side in (1, 2) if found[side]}
    assert moved == {1, 2}


def test_a_last_swap_is_free():
    gates = [cx(1, 2), phase(1, 0.3), cx(0, 1), cx(1, 0), cx(0, 1)]
    found = rewritten(gates, named_graph("line", 3), rounds=20, frees_outputs=True)
    assert (cx_count(found.gates), found.output_wires) == (1, {0: 1, 1: 0})


def test_a_clifford_on_four_qubits_comes_down_to_its_proven_count():
    cases = [case for case in vectors("graphs.tsv") if case["library"] == "clifford"][::4]
    for case in cases:
        graph, matrix = (
            graph_of(case["edges"]),
            [list(map(int, row)) for row in case["rows"].split(",")],
        )
        circuit = synthesize_clifford(matrix, connectivity=case["edges"]).circuit
        a, b = graph.edges[0]
        gates = [cx(a, b), cx(b, a)] * 3 + as_written(circuit.operations)
        assert cx_count(rewritten(gates, graph, rounds=30).gates) == int(case["cx"])
    assert len(cases) > 10


def test_rotations_about_one_axis_meet_across_more_than_four_wires():
    ladder = [cx(wire, wire + 1) for wire in range(6)]
    star = [cx(wire, 0) for wire in range(1, 7)]
    gates = [*ladder, phase(6, 0.3), *ladder[::-1], *star, phase(0, -0.3), *star]
    assert cx_count(rewritten(gates).gates) == 0


def test_an_unbound_rotation_moves_to_another_wire():
    rotation = kept(Opaque("gate 0", (0,), _axis="z"))
    swap = [cx(0, 1), cx(1, 0), cx(0, 1)]
    found = rewritten([*swap, rotation, *swap]).gates
    assert [gate.wires for gate in found if gate.kind in ("cx", "keep")] == [(1,)]


def test_threads_and_instruction_sets_change_nothing(monkeypatch):
    gates = random_elementary(2, named_graph("ring", 8).edges, 600)
    found = rewritten(gates, threads=1)
    assert rewritten(gates, threads=4) == found
    monkeypatch.setenv("REVSYNTH_KERNEL", "portable")
    assert rewritten(gates) == found


def test_past_the_deadline_the_circuit_is_whole():
    gates = random_elementary(3, named_graph("line", 5).edges, 300)
    found = rewrite_windows(gates, WindowPlan(10**6, 10**6, 12), Control(0.01))
    assert_same_action(gates, found.gates, 5)


@pytest.mark.parametrize(("first", "second"), list(itertools.permutations(range(3), 2)))
def test_a_merged_gate_gives_back_its_two_rotations(first, second):
    changes = [[], [hadamard(0)], [hadamard(0), phase(0, 0.5), hadamard(0)]]
    run = []
    for axis, angle in ((first, 0.25), (second, 0.1)):
        run += [*changes[axis], phase(0, angle), *3 * changes[axis]]
    merged = gates_for_matrix(matrix_of(run), 0)
    found = with_fewest_rotations(merged)
    assert_same_action(merged, found, 1)
    assert sum(gate.kind == "p" and gate.angle % 0.5 != 0 for gate in found) == 2


def test_a_window_that_fails_its_check_is_an_error(monkeypatch):
    monkeypatch.setattr(rotation_windows, "rewrite_windows", lambda *_: None)
    with pytest.raises(RevsynthError, match="differs from its source"):
        optimize("TOF(a,b,c)", basis="cx")


def test_present_takes_at_most_17_cx():
    assert synthesize("PRESENT", basis="cx").lowered.cx <= 17
