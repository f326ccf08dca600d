"""Output orders, partial specs, embeddings and tie-breaks, against brute force."""

import itertools
import operator
import random
from functools import cache

import pytest
from reference import all_gates, dijkstra, moved_bits, priced_moves, replay, run_gates, values_of
from small_tables import model_of, table_of

import revsynth
from revsynth.circuits.truth_table import TruthTable
from revsynth.engine import Pattern, count_completions, list_completions
from revsynth.engine.control import Control
from revsynth.synthesis.methods.four_wires import completions

pytestmark = pytest.mark.usefixtures("store")

_second = operator.itemgetter(1)


@cache
def _costs(wires, limit=10**9, **options):
    return dijkstra(wires, priced_moves(wires, **options), limit)


def _fits(function, table):
    return all(y & c == v for y, v, c in zip(function, table.values, table.cares, strict=True))


def _partial(chance, function, share):
    bits = len(function).bit_length() - 1
    cares = [sum((chance.random() < share) << bit for bit in range(bits)) for _ in function]
    values = [y & care for y, care in zip(function, cares, strict=True)]
    return TruthTable(bits, bits, tuple(values), tuple(cares))


def _pattern(table):
    return Pattern(*(sum(n << 4 * x for x, n in enumerate(c)) for c in (table.cares, table.values)))


@pytest.mark.parametrize("wires", [1, 2])
def test_every_narrow_function_keeps_to_its_wires(wires):
    for objective in ("gates", "toffoli", "depth", "quantum_cost"):
        for function, cost in _costs(wires, objective=objective).items():
            reply = revsynth.synthesize(list(function), objective=objective).to_dict()
            assert (reply["wires"], reply["metrics"][objective]) == (wires, cost)
            assert reply["optimal"] and replay(reply) == list(function)


@pytest.mark.parametrize("relabel", [False, True])
@pytest.mark.parametrize(
    "options",
    [{}, {"objective": "quantum_cost"}, {"objective": "toffoli"}, {"connectivity": "line"}],
)
def test_partial_specs_on_three_wires(options, relabel):
    chance = random.Random(7)
    ranked = sorted(_costs(3, **options).items(), key=_second)
    orders = list(itertools.permutations(range(3))) if relabel else [(0, 1, 2)]
    moves = [bytes(moved_bits(y, order) for y in range(8)).ljust(256) for order in orders]
    for share in (0.3, 0.5, 0.7, 1) * 2:
        table = _partial(chance, chance.sample(range(8), 8), share)
        best = next(c for f, c in ranked if any(_fits(f.translate(m), table) for m in moves))
        result = revsynth.synthesize(table, relabel_outputs=relabel, **options)
        assert result.optimal and result.metrics[result.objective] == best
        assert _fits(replay(result.to_dict()), table)


@pytest.mark.parametrize("listed_at_once", [4_000_000, 60_000])
@pytest.mark.parametrize(
    ("options", "limit", "depth"), [({}, 4, 3), ({"weights": (2, 2, 2, 3)}, 8, 6)]
)
@pytest.mark.slow
def test_matching_and_listing_agree_with_brute_force(
    options, limit, depth, listed_at_once, monkeypatch
):
    monkeypatch.setattr(completions, "_LISTED_AT_ONCE", listed_at_once)
    costs = _costs(4, limit, **options)
    ranked = sorted((c, sum(y << 4 * x for x, y in enumerate(f))) for f, c in costs.items())
    lookup = table_of(model_of(**options), depth, filtered=False, filter_bits=16)
    chance = random.Random(8)
    checked = 0
    for share in (0.1, 0.2, 0.3, 0.4, 0.45, 0.5, 0.6) * 3:
        mask, value = pattern = _pattern(_partial(chance, chance.choice(list(costs)), share))
        best = next(cost for cost, f in ranked if f & mask == value)
        if best > lookup.exact_depth and count_completions(pattern, 4) > 300_000:
            continue
        found = completions.cheapest(lookup, [pattern], Control())
        assert found.found.cost == found.lower_bound == best
        assert found.function & mask == value
        checked += 1
    assert checked > 12


@pytest.mark.sanitized
@pytest.mark.parametrize(
    ("objective", "depth"), [("gates", 6), ("toffoli", 2), ("quantum_cost", 12), ("depth", 4)]
)
def test_matching_agrees_with_listing(objective, depth):
    lookup = table_of(model_of(objective=objective), depth, filtered=False, filter_bits=16)
    chance = random.Random(9)
    matched = 0
    for _ in range(5):
        f = run_gates(chance.choices(all_gates(library="nct"), k=7))
        cares = (3,) * 8 + (7,) * 8
        pattern = _pattern(TruthTable(4, 4, tuple(map(int.__and__, f, cares)), cares))
        everything = list_completions(pattern, 4, 0, count_completions(pattern, 4))
        listed = lookup.search(everything, Control(), at_most=depth)
        for cost in range(min(listed.lower_bound, depth) + 1):
            matches, _ = lookup.mapping.match([pattern], cost, 5, Control().c)
            assert bool(matches) == (cost == listed.cost)
            assert set(matches) <= set(everything)
            matched += bool(matches)
    assert matched


@pytest.mark.sanitized
def test_free_rows_take_the_best_completion():
    spec = values_of("C56B90AD3EF84712")
    free = (1, 4, 6, 11, 15)
    filled = []
    for values in itertools.permutations(spec[row] for row in free):
        chosen = dict(zip(free, values, strict=True))
        filled.append([chosen.get(row, y) for row, y in enumerate(spec)])
    result = revsynth.synthesize([None if row in free else y for row, y in enumerate(spec)])
    reply = result.to_dict()
    assert result.optimal and result.size == revsynth.sizes(filled).min()
    assert reply["function"] == replay(reply) and reply["function"] in filled
    assert revsynth.synthesize([None] * 16).size == 0


@pytest.mark.sanitized
def test_completions_are_counted_and_listed_in_parts():
    pattern = _pattern(_partial(random.Random(10), [3, 6, 0, 1, 7, 2, 5, 4], 0.3))
    expected = {
        f
        for values in itertools.permutations(range(8))
        if (f := sum(y << 4 * x for x, y in enumerate(values))) & pattern.mask == pattern.value
    }
    assert count_completions(pattern, 3) == len(expected) > 20
    parts = [list_completions(pattern, 3, first, 7) for first in range(0, len(expected) + 7, 7)]
    assert sorted(f & 0xFFFFFFFF for part in parts for f in part) == sorted(expected)


@pytest.mark.parametrize("connectivity", ["all", "line"])
def test_two_input_functions_get_their_best_embedding(connectivity):
    for values in [(0, 0, 0, 1), (1, 1, 0, 1), (0, 1, 1, 1), (1, 0, 0, 1), (0, 0, 1, 1)]:
        table = TruthTable(2, 1, values, (1,) * 4)
        result = revsynth.synthesize(table, connectivity=connectivity)
        wires = 2 if sum(values) == 2 else 3
        starts = [
            [moved_bits(x | constant, order) for x in range(4)]
            for order in itertools.permutations(range(wires))
            for constant in range(0, 2**wires, 4)
        ]
        best = next(
            cost
            for f, cost in sorted(_costs(wires, 5, connectivity=connectivity).items(), key=_second)
            for rows, output in itertools.product(starts, range(wires))
            if tuple(f[row] >> output & 1 for row in rows) == values
        )
        assert (result.wires, result.size, result.optimal) == (wires, best, True)
        assert _embedded_outputs(result, ["x0", "x1"], ["y0"]) == list(values)


def _embedded_outputs(result, inputs, outputs):
    computed = run_gates(result.gates, result.wires)
    rows = []
    for x in range(2 ** len(inputs)):
        start = sum(
            (role["constant"] if role["input"] is None else x >> inputs.index(role["input"]) & 1)
            << role["wire"]
            for role in result.embedding
        )
        rows.append(
            sum(
                (computed[start] >> role["wire"] & 1) << outputs.index(role["output"])
                for role in result.embedding
                if role["output"]
            )
        )
    return rows


def test_the_full_adder_takes_four_gates():
    sums = tuple(x.bit_count() for x in range(8))
    result = revsynth.synthesize(TruthTable(3, 2, sums, (3,) * 8, ("d", "b", "c"), ("s", "co")))
    assert (result.wires, result.size, result.optimal) == (4, 4, True)
    assert _embedded_outputs(result, ["d", "b", "c"], ["s", "co"]) == list(sums)
    assert result.wire_names == ["d", "b", "c", "a"]


def test_a_function_that_needs_too_many_wires_says_why():
    with pytest.raises(revsynth.InputError, match="11 wires: 1023 inputs share one output value"):
        revsynth.synthesize(TruthTable(10, 1, (0,) * 1023 + (1,), (1,) * 1024))


@pytest.mark.parametrize("library", ["mct", "peres"])
def test_the_tie_break_is_the_cheapest_of_the_shortest(library):
    moves = priced_moves(3, "quantum_cost", library)
    expected = dijkstra(3, [(1000 * len(gates) + cost, gates) for cost, gates in moves])
    chance = random.Random(11)
    for function in chance.sample(sorted(expected), 120):
        result = revsynth.synthesize(list(function), tie_break="quantum_cost", library=library)
        assert result.optimal
        assert 1000 * result.size + result.metrics["quantum_cost"] == expected[function]
    for _ in range(10):
        table = _partial(chance, chance.sample(range(8), 8), 0.5)
        result = revsynth.synthesize(table, tie_break="quantum_cost", library=library)
        best = min(cost for f, cost in expected.items() if _fits(f, table))
        assert 1000 * result.size + result.metrics["quantum_cost"] == best


def test_the_tie_break_on_present():
    metrics = revsynth.synthesize("PRESENT", tie_break="quantum_cost").metrics
    assert (metrics["gates"], metrics["quantum_cost"]) == (11, 27)


@pytest.mark.sanitized
def test_the_toffoli_objective_keeps_other_gates_few():
    result = revsynth.synthesize(run_gates([((0, 1), 2), ((2,), 3)]), objective="toffoli")
    assert (result.metrics["toffoli"], result.size) == (1, 2)
    present = revsynth.synthesize("PRESENT", objective="toffoli", connectivity="line")
    assert present.optimal and present.metrics["toffoli"] == 4
    assert set(present.gates) <= set(all_gates(connectivity="line"))
    assert replay(present.to_dict()) == values_of("C56B90AD3EF84712")


@pytest.mark.parametrize("connectivity", ["all", "line"])
def test_least_depth_circuits_hold_no_gates_that_cancel(store, connectivity):
    chance = random.Random(5)
    options = {"objective": "depth", "connectivity": connectivity}
    for _ in range(25):
        spec = run_gates(chance.choices(all_gates(connectivity=connectivity), k=12))
        result = revsynth.synthesize(spec, **options)
        assert result.optimal and run_gates(result.gates) == spec
        for pair in itertools.combinations(range(result.size), 2):
            assert run_gates([g for at, g in enumerate(result.gates) if at not in pair]) != spec
