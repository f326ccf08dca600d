"""Tables on graphs: their counts, and their search against plain breadth-first search."""

import collections
import itertools
import random
from functools import partial

import pytest
from clifford_samples import graph_of, random_circuit, random_tableau, rows_of, table_of
from plain_cliffords import affine_rows, after_one_cx, after_one_gate, plain_costs, plane
from small_tables import open_blindly, rot, sign_anew

from revsynth.circuits import CouplingGraph, named_graph
from revsynth.clifford import proven_circuit
from revsynth.clifford.lower_bounds import least_cx
from revsynth.clifford.proofs import proven_with_order
from revsynth.clifford.rows import with_outputs_on
from revsynth.engine import Control, native
from revsynth.engine.cliffords import LONGEST_PATH, CliffordModel
from revsynth.errors import DamagedTable, ResourceError, TableError
from revsynth.tables import CliffordTable, build_table, open_table

pytestmark = pytest.mark.sanitized

# None is numbered as its shape is.
ON_FOUR = [
    "0-2,0-3,1-3",
    "0-3,1-3,2-3",
    "0-2,1-2,1-3,0-3",
    "0-3,1-3,0-1,0-2",
    "0-2,0-3,1-2,1-3,2-3",
]
ON_SIX = [
    "0-3,3-5,1-5,1-4,2-4",
    "0-5,1-5,4-5,2-4,2-3",
    "0-2,2-4,1-4,1-3,3-5,0-5",
    "0-4,1-4,2-4,3-4,4-5",
    "0-1,0-3,0-4,1-2,1-5,2-3,3-5,4-5,2-4,0-2",
]


def counts(table):
    return [level.functions for level in table.levels()]


def mean(by_cost):
    return round(sum(cx * n for cx, n in enumerate(by_cost)) / sum(by_cost), 3)


def cost(table, rows, graph=None):
    paulis, lower_bound, *_ = proven_circuit([rows], table, Control(), graph=graph)
    assert len(paulis) == lower_bound
    assert not graph or all(a == b or b in graph.neighbours[a] for a, b, _, _ in paulis)
    return lower_bound


def search_plainly(graph, linear, depth=LONGEST_PATH):
    """The costs of all elements up to the depth, and what makes rows of one."""
    if linear:
        start = tuple(2 << wire for wire in range(graph.wires))
        return plain_costs(
            start, partial(after_one_gate, graph=graph, nots=False), depth
        ), affine_rows
    start = tuple(plane(1 << 2 * q, 2 << 2 * q) for q in range(graph.wires))
    return plain_costs(start, partial(after_one_cx, graph=graph), depth), rows_of_planes


def rows_of_planes(planes):
    return [row for rows in planes for row in rows[:2]]


def test_a_line_of_four_has_the_independent_counts():
    assert counts(table_of(4, LONGEST_PATH, graph=named_graph("line", 4))) == [
        *(1, 27, 378, 3864, 31887, 217314, 1179266, 4763540, 12537873, 14272339, 3518698),
        *(31455, 157, 1),
    ]


@pytest.mark.parametrize(
    ("edges", "linear", "expected"),
    [
        ("0-1,1-2,1-3", False, 7.403),
        ("0-1,1-2,2-3,0-3", False, 6.815),
        pytest.param("0-1,1-2,2-3,3-4", True, 15.504, marks=pytest.mark.slow),
        pytest.param("0-1,1-2,1-3,3-4", True, 13.262, marks=pytest.mark.slow),
        pytest.param("0-1,1-2,2-3,3-4,0-4", True, 11.433, marks=pytest.mark.slow),
    ],
)
def test_complete_tables_have_the_independent_means(edges, linear, expected):
    graph = graph_of(edges)
    by_cost = counts(table_of(graph.wires, LONGEST_PATH, linear=linear, graph=graph))
    assert (sum(by_cost), mean(by_cost)) == (9_999_360 if linear else 36_556_800, expected)


@pytest.mark.parametrize(
    ("edges", "linear"), [("0-2,1-2", False), ("0-2,1-2", True), *((e, True) for e in ON_FOUR)]
)
def test_a_shallow_table_agrees_with_plain_search_in_place_and_in_any_order(edges, linear):
    """So shallow that the floors and the memory of visits do the work."""
    graph = graph_of(edges)
    table = table_of(graph.wires, 2, linear=linear, graph=graph)
    costs, rows_for = search_plainly(graph, linear)
    elements = list(costs)
    for element in elements[:: len(elements) // 120] + elements[-3:]:
        assert cost(table, rows_for(element), graph) == costs[element]
        assert least_cx(rows_for(element), graph, linear, False, Control()) <= costs[element]
    for element in elements[:: len(elements) // 20] + elements[-1:]:
        least = min(costs[moved] for moved in itertools.permutations(element))
        found = proven_with_order(rows_for(element), table, Control(), graph, True, None)
        paulis, bound, _, wires = found
        moved = tuple(element[wires.index(wire)] for wire in range(graph.wires))
        assert len(paulis) == bound == least == costs[moved]
        assert moved == element or costs[element] > least
        assert least_cx(rows_for(element), graph, linear, True, Control()) <= least


@pytest.mark.parametrize("edges", ON_SIX)
@pytest.mark.parametrize("linear", [False, True])
def test_the_first_costs_on_six_qubits_are_those_of_plain_search(edges, linear):
    graph = graph_of(edges)
    depth = 2 + linear + (linear and len(graph.edges) < 8)
    costs, rows_for = search_plainly(graph, linear, depth)
    table = table_of(6, depth + 1, linear=linear, graph=graph)
    assert counts(table) == list(collections.Counter(costs.values()).values())
    for element in list(costs)[::29]:
        assert cost(table, rows_for(element), graph) == costs[element]


@pytest.mark.parametrize("depth", [1, LONGEST_PATH])
def test_affine_maps_on_a_line_cost_what_plain_search_says(depth):
    graph = graph_of("0-1,0-2")
    table = table_of(3, depth, linear=True, graph=graph)
    for rows, gates in list(plain_costs((2, 4, 8), partial(after_one_gate, graph=graph)).items())[
        ::3
    ]:
        assert cost(table, affine_rows(rows), graph) == gates


@pytest.mark.parametrize("edges", [*ON_FOUR, "0-1,0-2,0-3,1-2,1-3,2-3"])
def test_floors_and_remembered_classes_change_no_cost(edges):
    """The counts of a complete table come from neither. Permutations have the most symmetry."""
    graph = graph_of(edges)
    shallow, complete = (table_of(4, depth, graph=graph) for depth in (3, LONGEST_PATH))
    identity = [1 << bit for bit in range(8)]
    targets = [with_outputs_on(identity, order) for order in itertools.permutations(range(4))][::3]
    for rows in targets + [rows_of(random_tableau(4, seed)) for seed in range(6)]:
        assert cost(shallow, rows, graph) == cost(complete, rows, graph)


@pytest.mark.parametrize("linear", [False, True])
def test_far_above_the_rungs_one_cx_changes_the_cost_by_one_at_most(linear):
    """A floor that is too high would show as a jump, or as a cost above the walk's length."""
    graph, chance = graph_of(ON_SIX[0]), random.Random(1)
    table = table_of(6, 7, linear=linear, graph=graph)
    (element,), rows_for = search_plainly(graph, linear, 0)
    after = partial(after_one_gate, nots=False) if linear else after_one_cx
    reached = 0
    while reached < (24 if linear else 18):
        further = chance.choice(list(after(element, graph)))
        cx = cost(table, rows_for(further), graph)
        assert abs(cx - reached) <= 1
        assert least_cx(rows_for(further), graph, linear, False, Control()) <= cx
        if cx >= reached or not chance.randrange(4):
            element, reached = further, cx


@pytest.mark.parametrize(
    "edges",
    [
        "0-1,1-2,2-3,3-4,4-5,5-6,6-7,7-8",
        "0-7,7-2,2-5,5-0,5-1,1-8,8-3,8-4,2-6",
        "0-1,0-2,0-3,3-4,3-5,4-6,5-6,6-7,7-8,5-8",
    ],
)
def test_no_bound_without_search_exceeds_a_circuit_on_the_graph(edges):
    graph, chance, met = graph_of(edges), random.Random(0), 0
    for seed in range(150):
        cx = seed % 25
        rows = rows_of(random_circuit(9, cx, seed, graph).to_tableau())
        bound = least_cx(rows, graph, False, False, Control())
        moved = with_outputs_on(rows, chance.sample(range(9), 9))
        assert max(bound, least_cx(moved, graph, False, True, Control())) <= cx
        met += bound == cx > 4
    assert met


def test_reversing_a_line_has_a_quadratic_bound():
    rows = with_outputs_on([1 << bit for bit in range(60)], range(29, -1, -1))
    bounds = [
        least_cx(rows, named_graph("line", 30), linear, relabels, Control())
        for linear, relabels in ((True, False), (False, False), (False, True))
    ]
    assert bounds == [30 * 29, 4 * (30 * 29 // 2) // 3, 0]


@pytest.mark.parametrize("linear", [False, True])
def test_the_file_depends_on_neither_kernel_nor_threads(monkeypatch, linear):
    tables = []
    for threads, kernel in enumerate([*native.kernel_names(), "portable"], 1):
        monkeypatch.setenv("REVSYNTH_KERNEL", kernel)
        tables.append(table_of(5, 6, linear=linear, threads=threads, graph=named_graph("ring", 5)))
    assert len({bytes(table.mapping.view()) for table in tables}) == 1


def test_each_shape_has_one_name_which_gives_it_back():
    pairs = list(itertools.combinations(range(4), 2))
    graphs = (
        CouplingGraph.of(4, some) for n in range(7) for some in itertools.combinations(pairs, n)
    )
    models = {CliffordModel.on(graph) for graph in graphs if graph.connects(range(4))}
    assert len(models) == 6
    assert {"clifford-4", "clifford-4-line", "clifford-4-ring"} < {model.name for model in models}
    assert all(CliffordTable.model_named(model.name) == model for model in models)
    for name in ("clifford-4-01_23", "clifford-4-01_12_23", "clifford-3-ring", "linear-4-01_12_25"):
        assert CliffordTable.model_named(name) is None


def test_a_table_that_cannot_fit_is_refused_before_it_is_begun(tmp_path):
    with pytest.raises(ResourceError, match="smaller --depth"):
        build_table(CliffordModel.on(named_graph("line", 6)), tmp_path, depth=18)


def test_another_graph_and_damaged_floors_are_refused(tmp_path, monkeypatch):
    model = CliffordModel.on(named_graph("line", 4))
    path = build_table(model, tmp_path, depth=3)
    for other in (CliffordModel(4), CliffordModel.on(named_graph("ring", 4))):
        with pytest.raises(TableError, match="another gate model"):
            open_table(path, other)
    sound = path.read_bytes()
    rot(path, open_table(path, model).mapping.header.floors_offset + 5, b"\x20")
    open_blindly(monkeypatch)
    with pytest.raises(DamagedTable, match="build --clifford 4 --connectivity line"):
        open_table(path, model).search([rows_of(random_tableau(4, 0))], Control())
    for gaps in (b"\x3f\x00", b"\x00\x01"):  # No edge, and a pair past the qubits.
        path.write_bytes(sound)
        rot(path, native.HEADER_BYTES - 8064 + 2, gaps)
        path.write_bytes(sign_anew(path))
        with pytest.raises(DamagedTable):
            open_table(path, model)
