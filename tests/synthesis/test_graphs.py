"""Synthesis on coupling graphs, against a plain search in the user's own numbering."""

import itertools
import random
from collections import Counter

import pytest
from reference import all_gates, dijkstra, lies_on, moved_bits, priced_moves, replay, run_gates
from small_tables import model_of, table_of

import revsynth
from revsynth import InputError, TableError
from revsynth.api import read_spec, synthesize_table
from revsynth.circuits import CouplingGraph, Gate
from revsynth.engine import DEFAULT_MODEL, Control, model_named
from revsynth.options import SynthesisOptions
from revsynth.synthesis import solver
from revsynth.synthesis.methods.four_wires import table_search
from revsynth.synthesis.methods.heuristic import on_graph
from revsynth.tables import TableStore, build_table, table_files

# None of these is numbered as its table is.
SHAPES = {
    "line": [(2, 0), (0, 3), (3, 1)],
    "star": [(3, 0), (3, 1), (3, 2)],
    "ring": [(0, 2), (2, 1), (1, 3), (3, 0)],
    "paw": [(0, 2), (0, 3), (2, 3), (1, 0)],
    "diamond": [(0, 1), (0, 2), (0, 3), (1, 3), (2, 3)],
}
BENT = [(0, 2), (2, 1)]
TREE = [(0, 3), (3, 1), (3, 4), (4, 2)]
GRID = [(0, 1), (1, 2), (3, 4), (4, 5), (0, 3), (1, 4), (2, 5)]
OBJECTIVES = [
    {},
    {"objective": "quantum_cost"},
    {"objective": "quantum_cost", "library": "peres"},
    {"objective": "depth"},
    {"library": "nct"},
    {"library": "linear"},
    {"weights": (2, 3, 4, 5)},
]


class ShallowStore(TableStore):
    """Its tables take milliseconds, and leave most of the work to the search."""

    def _build(self, model, control):
        return table_of(model, 2 * model.weights[1], filter_bits=12)


@pytest.fixture
def solved(tmp_path):
    store = ShallowStore(tmp_path)

    def solve(spec, **given):
        options = SynthesisOptions.parse(given)
        result = synthesize_table(read_spec(spec, options), options, store)
        assert result.optimal
        assert set(result.gates) <= set(
            all_gates(result.wires, result.library, given["connectivity"])
        )
        return result

    return solve


def fits(result, connectivity):
    return all(lies_on(gate.wires, connectivity, result.wires) for gate in set(result.gates))


def some_of_each_cost(costs, count):
    chance, by_cost = random.Random(1), {}
    for function, cost in costs.items():
        by_cost.setdefault(cost, []).append(function)
    return [f for own in by_cost.values() for f in chance.sample(own, min(count, len(own)))]


def test_the_connected_graphs_on_four_wires_share_six_tables():
    pairs = list(itertools.combinations(range(4), 2))
    graphs = (edges for n in range(7) for edges in itertools.combinations(pairs, n))
    models = Counter(model_of(connectivity=own) for own in graphs if lies_on(range(4), own, 4))
    found = {model.name.split("-")[2]: (n, len(model.symmetries)) for model, n in models.items()}
    orbits = {"line": 12, "star": 4, "ring": 3, "paw": 12, "diamond": 6, "all": 1}
    assert found == {name: (count, 24 // count) for name, count in orbits.items()}
    assert model_of(connectivity=pairs) is DEFAULT_MODEL
    for model in models:
        assert model_named(model.name) == model
        flag = model.build_command.partition("--connectivity ")[2]
        assert model_of(connectivity=flag or "all") == model
    assert model_named("gates-mct-star-3") is None


@pytest.mark.parametrize("shape", SHAPES)
def test_the_fewest_gates_agree_with_a_plain_search(solved, shape):
    edges = SHAPES[shape]
    costs = dijkstra(4, priced_moves(4, connectivity=edges), 3)
    for function in some_of_each_cost(costs, 25):
        result = solved(list(function), connectivity=edges)
        assert (result.size, replay(result.to_dict())) == (costs[function], list(function))
    for function in some_of_each_cost(costs, 2):
        orders = itertools.permutations(range(4))
        relabelled = (bytes(moved_bits(y, order) for y in function) for order in orders)
        result = solved(list(function), connectivity=edges, relabel_outputs=True)
        assert result.size == min(costs.get(each, 4) for each in relabelled)
        assert replay(result.to_dict()) == list(function)
        result = solved([*function[:11], *[None] * 5], connectivity=edges)
        assert result.size == min(cost for f, cost in costs.items() if f[:11] == function[:11])


@pytest.mark.slow
@pytest.mark.parametrize("shape", SHAPES)
@pytest.mark.parametrize("options", OBJECTIVES, ids=str)
def test_other_objectives_agree_with_a_plain_search(solved, shape, options):
    limit = {"quantum_cost": 6, "depth": 3}.get(options.get("objective"), 4)
    limit = 12 if "weights" in options else limit
    costs = dijkstra(4, priced_moves(4, connectivity=SHAPES[shape], **options), limit)
    for function in some_of_each_cost(costs, 8):
        result = solved(list(function), connectivity=SHAPES[shape], **options)
        assert result.lower_bound == costs[function]
        assert replay(result.to_dict()) == list(function)


@pytest.mark.parametrize("shape", ["star", "paw"])
def test_the_graph_changes_no_toffoli_count(solved, shape):
    spec = run_gates([((0, 1), 2), ((1,), 0), ((2, 3), 1)])
    result = solved(spec, connectivity=SHAPES[shape], objective="toffoli")
    assert (result.lower_bound, replay(result.to_dict())) == (2, spec)


def test_oracles_keep_their_wires_and_embeddings_choose_them(solved):
    star = SHAPES["star"]
    assert solved("a & b", oracle=True, connectivity=BENT).size == 1
    assert solved("a & b & ~c", oracle=True, connectivity=star).size == 2
    spec = [x ^ (x & x >> 1 & 1) << 2 for x in range(16)]
    costs = dijkstra(4, priced_moves(4, connectivity=star), 3)
    assert bytes(spec) not in costs
    assert solved("a & b; 0", oracle=True, connectivity=star).size > 3
    for table in ([0, 1, 1, 1], [0, 1, 0, 0], [0, 1, 1, 2]):
        on_line = solved(table, embed=True, connectivity="line")
        assert solved(table, embed=True, connectivity=BENT).size == on_line.size


def test_the_claim_names_the_graph(solved):
    spec = run_gates([((0,), 3)])
    assert solved(spec, connectivity="ring").claim.endswith(
        "(1) for library mct on 4 wires in a ring."
    )
    assert solved(spec, connectivity=SHAPES["star"]).claim.endswith("on the graph 0-3,1-3,2-3.")


@pytest.mark.parametrize(
    ("spec", "edges", "cause"),
    [
        ("hwb4", "0-1,2-3", "does not connect wire 0 to wires 2, 3"),
        ("hwb4", "0-1,1-2", "does not connect wire 0 to wire 3"),
        ("hwb4", "0-1,1-2,2-3,3-4", "has the edge 3-4, but there is no wire 4"),
        (list(range(64)), "0-1,1-2,2-3,3-4", "does not connect wire 0 to wire 5"),
    ],
)
def test_a_graph_that_does_not_suit_the_problem_is_named(spec, edges, cause):
    with pytest.raises(InputError, match=cause):
        revsynth.synthesize(spec, connectivity=edges)
    with pytest.raises(InputError, match=f"row 0.*{cause}"):
        revsynth.synthesize_many([spec], connectivity=edges)


def test_a_gate_off_the_graph_is_withheld(solved, monkeypatch):
    monkeypatch.setattr(solver, "numbered_back", lambda *_: (Gate((0,), 1),))
    monkeypatch.setattr(solver.Task, "cost_of", lambda *_: 4)
    with pytest.raises(TableError, match="wrong answer"):
        solved(run_gates([((0,), 1)]), connectivity=SHAPES["star"])


def test_a_hard_function_gets_its_table_a_level_deeper(tmp_path, monkeypatch):
    edges = SHAPES["paw"]
    model = model_of(connectivity=edges)
    build_table(model, tmp_path, depth=4)
    monkeypatch.setattr(table_search, "_PROBES_OF_PATIENCE_ON_GRAPH", 1000)
    options, store = SynthesisOptions.parse({"connectivity": edges}), TableStore(tmp_path)
    easy, hard = (
        run_gates(random.Random(3).choices(all_gates(4, "mct", edges), k=k)) for k in (4, 9)
    )
    sizes = []
    for spec, timeout, depths in ((easy, 99, [4]), (hard, 10, [4]), (hard, 99, [5, 4])):
        result = synthesize_table(read_spec(spec, options), options, store, Control(timeout))
        assert result.optimal
        assert list(table_files(tmp_path, model)) == depths
        sizes.append(result.size)
    assert sizes[1] == sizes[2]


def test_every_gate_can_be_put_on_a_graph():
    chance = random.Random(2)
    for _ in range(12):
        order = chance.sample(range(7), 7)
        edges = [(order[at], chance.choice(order[:at])) for at in range(1, 7)]
        edges += [chance.sample(order, 2) for _ in range(chance.randrange(3))]
        for size in range(1, 7):
            *controls, target = chance.sample(order, size)
            gate = Gate(tuple(sorted(controls)), target)
            routed = on_graph((gate,), CouplingGraph.of(7, edges))
            assert run_gates(routed, 7) == run_gates([gate], 7)
            assert all(lies_on(each.wires, edges, 7) for each in routed)
            assert (len(routed) == 1) == lies_on(gate.wires, edges, 7)


@pytest.mark.parametrize(
    ("edges", "options"),
    [
        (TREE, {}),
        (TREE, {"objective": "toffoli"}),
        pytest.param(TREE, {"library": "nct", "objective": "depth"}, marks=pytest.mark.slow),
        (GRID, {"relabel_outputs": True}),
        ("ring", {"objective": "quantum_cost", "library": "peres"}),
    ],
    ids=str,
)
def test_wider_functions_fit_their_graph(store, edges, options):
    wires = 5 if edges is TREE else 6
    spec = run_gates(random.Random(5).choices(all_gates(wires, "nct"), k=6), wires)
    result = revsynth.synthesize(spec, connectivity=edges, effort=0.01, **options)
    assert replay(result.to_dict()) == spec
    assert fits(result, edges)


def test_a_wide_oracle_fits_its_graph(store):
    result = revsynth.synthesize("a & c ^ b & d & e", oracle=True, connectivity=GRID, effort=0.01)
    assert revsynth.simulate(result.circuit, "a & c ^ b & d & e", oracle=True)["matches"]
    assert fits(result, GRID)


def test_a_narrow_part_gets_the_circuit_of_its_own_shape(store):
    spec = run_gates([((0,), 1), ((0, 1), 3), ((1,), 0)], 5)
    alone = revsynth.synthesize(
        run_gates([((0,), 1), ((0, 1), 2), ((1,), 0)], 3), connectivity=BENT
    )
    result = revsynth.synthesize(spec, connectivity=TREE, effort=1e-4)
    assert result.size <= alone.size
    assert fits(result, TREE)


@pytest.mark.parametrize("edges", [TREE, pytest.param(GRID, marks=pytest.mark.slow)], ids=str)
def test_affine_maps_on_five_and_six_wires_agree_with_a_plain_search(store, edges):
    wires, options = len({*sum(edges, ())}), {"library": "linear", "connectivity": edges}
    costs = dijkstra(wires, priced_moves(wires, **options), 5 if wires == 5 else 4)
    for function in some_of_each_cost(costs, 12):
        result = revsynth.synthesize(list(function), **options)
        assert (result.optimal, result.size) == (True, costs[function])
        assert fits(result, edges)
    for function in some_of_each_cost(costs, 1):
        result = revsynth.synthesize(list(function), relabel_outputs=True, **options)
        orders = itertools.permutations(range(wires))
        relabelled = (bytes(moved_bits(y, order) for y in function) for order in orders)
        assert (result.optimal, result.size) == (True, min(costs.get(f, 9) for f in relabelled))
        assert replay(result.to_dict()) == list(function)


@pytest.mark.parametrize("relabels", [False, True])
def test_a_wider_affine_map_fits_its_graph(store, relabels):
    edges = [*GRID, (5, 6)]
    spec = run_gates(random.Random(6).choices(all_gates(7, "linear"), k=40), 7)
    options = {"library": "linear", "relabel_outputs": relabels, "effort": 0.01}
    result = revsynth.synthesize(spec, connectivity=edges, **options)
    assert replay(result.to_dict()) == spec
    assert fits(result, edges)
