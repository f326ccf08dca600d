"""Every gate model against a plain Dijkstra search."""

import random
from collections import Counter

import pytest
from reference import all_gates, dijkstra, is_odd, packed, priced_moves, replay, run_gates
from small_tables import model_of, table_of

import revsynth
from revsynth.algebra import IDENTITY, compose
from revsynth.engine.control import Control
from revsynth.engine.models import GateModel, model_named

THREE_WIRES = [
    {},
    {"library": "linear"},
    {"connectivity": "line"},
    {"objective": "quantum_cost"},
    {"objective": "quantum_cost", "library": "peres"},
    {"objective": "quantum_cost", "library": "peres", "connectivity": "line"},
    {"objective": "toffoli"},
    {"objective": "toffoli", "connectivity": "line"},
    {"objective": "depth"},
    {"objective": "depth", "connectivity": "line"},
    {"weights": (2, 3, 7, 9)},
    {"weights": (5, 2, 1, 1)},
]

# Options, how far Dijkstra goes, and the depths of tables far shallower than that.
FOUR_WIRES = [
    ({}, 4, (1, 2, 3)),
    ({"library": "nct"}, 4, (2,)),
    ({"library": "linear"}, 6, (2, 3)),
    ({"connectivity": "line"}, 4, (1, 2, 3)),
    ({"objective": "depth"}, 3, (1, 2)),
    ({"objective": "quantum_cost"}, 6, (3, 4, 5)),
    ({"objective": "quantum_cost", "library": "peres"}, 6, (3, 4)),
    ({"weights": (2, 3, 4, 5)}, 12, (5, 6, 7)),
    ({"weights": (3, 3, 1, 3)}, 6, (2, 3, 4)),
    ({"weights": (2, 2, 2, 3)}, 8, (3, 4, 5)),
    ({"weights": (1, 2, 2, 4), "connectivity": "line"}, 9, (3, 5)),
]


def _name(value):
    return "-".join(map(str, value.values())) or "default" if isinstance(value, dict) else ""


def _check_path(model, found, target):
    product = IDENTITY
    for step in found.path:
        product = compose(step, product)
    assert product == target
    assert sum(model.generators.get(step, 0) for step in found.path) == found.cost
    assert found.proven


@pytest.mark.parametrize("options", THREE_WIRES, ids=_name)
def test_all_functions_on_three_wires(options):
    expected = dijkstra(3, priced_moves(3, **options))
    assert len(expected) == (1344 if options.get("library") == "linear" else 40320)
    model = model_of(3, **options)
    targets = [packed(function) for function in expected]
    greatest = max(expected.values())

    whole = table_of(model, 255)
    assert whole.complete and whole.depth == greatest
    assert {rank: n for rank, _, n in whole.levels() if n} == Counter(expected.values())
    for table in (whole, table_of(model, greatest * 3 // 4, filter_bits=12)):
        assert list(table.costs(targets, Control())) == list(expected.values())

    allowed = all_gates(3, options.get("library"), options.get("connectivity", "all"))
    for function in random.Random(3).sample(sorted(expected), 10):
        result = revsynth.synthesize(list(function), **options)
        assert result.optimal
        assert result.metrics[result.objective] == result.lower_bound == expected[function]
        assert replay(result.to_dict()) == list(function)
        assert set(result.gates) <= set(allowed)


@pytest.mark.parametrize(("options", "limit", "depths"), FOUR_WIRES, ids=_name)
@pytest.mark.slow
def test_meeting_in_the_middle_on_four_wires(options, limit, depths):
    moves = priced_moves(4, **options)
    expected = dijkstra(4, moves, limit)
    chance = random.Random(4)
    by_kind = {}
    for function in chance.sample(list(expected), min(len(expected), 30000)):
        by_kind.setdefault((expected[function], is_odd(function)), []).append(function)
    chosen = [f for kind in sorted(by_kind, reverse=True) for f in by_kind[kind][:30]]
    model = model_of(**options)
    beyond = [bytes(run_gates(chance.choices(model.gates, k=limit + 2))) for _ in range(20)]

    for depth in depths:
        for filtered in (False, True):
            table = table_of(model, depth, filtered=filtered)
            for function in chosen + beyond:
                found = table.search([packed(function)], Control(), at_most=limit)
                assert found.cost == expected.get(function)
                if found.cost is None:
                    assert found.lower_bound == limit + 1
                else:
                    _check_path(model, found, packed(function))
            for _ in range(10):
                some = chance.sample(chosen[:60], 5)
                found = table.search([packed(function) for function in some], Control())
                assert found.cost == min(expected[f] for f in some) == expected[some[found.target]]


def test_toffoli_counts_on_four_wires():
    """With NOT and CNOT free, Dijkstra runs over functions modulo affine maps of the outputs."""

    def coset(values):
        columns = [sum((y >> bit & 1) << x for x, y in enumerate(values)) for bit in range(4)]
        span = {0, 0xFFFF}
        for column in columns:
            span |= {column ^ member for member in span}
        return frozenset(span)

    def conjugates(gate):
        known = [bytes(run_gates([gate]))]
        for f in known:
            for linear in (run_gates([g]) for g in all_gates(library="linear")):
                conjugate = bytes(linear[f[linear[x]]] for x in range(16))
                known += [conjugate] * (conjugate not in known)
        return known

    toffolis, tof4s = conjugates(((0, 1), 2)), conjugates(((0, 1, 2), 3))
    assert (len(toffolis), len(tof4s)) == (420, 120)
    levels = [{coset(range(16)): bytes(range(16))}]
    seen = set(levels[0])
    for _ in range(2):
        longer = (g.translate(f.ljust(256)) for f in levels[-1].values() for g in toffolis)
        levels.append({key: f for f in longer if (key := coset(f)) not in seen})
        seen |= set(levels[-1])

    chance = random.Random(5)
    expected = {
        f: n for n, level in enumerate(levels) for f in list(level.values())[:: 1 + 10 * n**7]
    }
    for f in chance.sample(list(levels[2].values()), 30):
        longer = chance.choice(toffolis).translate(f.ljust(256))
        if coset(longer) not in seen:
            expected[longer] = 3
    # An odd function needs a TOF4, which leaves one Toffoli within a count of 4.
    expected |= dict.fromkeys(tof4s[:20], 3)
    affine_swaps = {coset(f) for f in tof4s}
    for f in chance.sample(toffolis, 15):
        longer = chance.choice(tof4s).translate(f.ljust(256))
        expected[longer] = 3 if coset(longer) in affine_swaps else 4

    model = model_of(objective="toffoli")
    for depth, filtered in ((1, True), (1, False), (2, True)):
        table = table_of(model, depth, filtered=filtered, filter_bits=16)
        for function, cost in expected.items():
            found = table.search([packed(function)], Control())
            assert found.cost == cost
            _check_path(model, found, packed(function))
    counted = table_of(model_of(objective="toffoli", library="nct"), 2).levels()
    assert [level.classes for level in counted] == [len(level) for level in levels]


@pytest.mark.parametrize(
    "options", [{"objective": "quantum_cost"}, {"weights": (1, 1, 2, 4)}], ids=_name
)
@pytest.mark.sanitized
def test_the_odd_discount_changes_no_answer(options, monkeypatch):
    """On circuits beyond Dijkstra's reach, with up to three TOF4s."""
    model = model_of(**options)
    chance = random.Random(6)
    cheap, dear = model.gates[:16], model.gates[-4:]
    targets = []
    for tof4s, others in [(0, 7), (1, 4), (1, 6), (2, 1), (2, 2), (3, 0)] * 6:
        gates = chance.choices(dear, k=tof4s) + chance.choices(cheap, k=others)
        targets.append(packed(run_gates(chance.sample(gates, len(gates)))))
    depth = 12 if "objective" in options else 5
    limit = 2 * depth - 2
    assert model.odd_discount
    discounted = table_of(model, depth, filter_bits=12).costs(targets, Control(), at_most=limit)
    monkeypatch.setattr(GateModel, "odd_discount", 0)
    plain = table_of(model, depth, filter_bits=12).costs(targets, Control(), at_most=limit)
    assert discounted == plain
    assert sum(cost > depth for cost in plain) > 10


@pytest.mark.parametrize("options", THREE_WIRES, ids=_name)
def test_a_model_is_found_by_its_name(options):
    model = model_of(**options)
    assert model_named(model.name) == model
    assert model_named(f"{model.name}0") is None
