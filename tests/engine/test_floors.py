"""Tables with floors, whose search drops most prefixes, against searches that drop none."""

import random
from functools import cache

import pytest
from reference import coset_number, dijkstra, is_odd, packed, priced_moves, run_gates
from small_tables import model_of, rot, table_of

from revsynth.circuits import simulate
from revsynth.engine.control import Control
from revsynth.errors import OverBudget, TableError
from revsynth.tables.building import build_table
from revsynth.tables.engines.four_wires import Table

COSETS = 64_864_800
QUANTUM = (("objective", "quantum_cost"),)
PERES = (*QUANTUM, ("library", "peres"))
LIGHT = (("weights", (1, 1, 2, 4)),)
CAPPED = (("weights", (49, 50, 100, 99)),)  # Most of its floors would be above 255.


@cache
def _floored(options, depth):
    return table_of(model_of(**dict(options)), depth, floors=True, filter_bits=12)


@pytest.fixture(scope="module", autouse=True)
def _free_the_tables():
    yield
    _floored.cache_clear()


@pytest.mark.parametrize(
    "options",
    [QUANTUM, PERES, (*PERES, ("connectivity", "line")), (("weights", (2, 3, 7, 9)),)],
    ids=str,
)
def test_all_functions_on_three_wires(options):
    expected = dijkstra(3, priced_moves(3, **dict(options)))
    table = table_of(model_of(3, **dict(options)), max(expected.values()) * 3 // 4, floors=True)
    assert list(table.costs(list(map(packed, expected)), Control())) == list(expected.values())


@pytest.mark.parametrize(("options", "depth", "limit"), [(QUANTUM, 4, 7), (LIGHT, 2, 5)], ids=str)
@pytest.mark.slow
def test_floors_and_costs_equal_dijkstras(options, depth, limit):
    expected = dijkstra(4, priced_moves(4, **dict(options)), limit)
    table = _floored(options, depth)
    floors = table.mapping.view()[table.mapping.header.floors_offset :][:COSETS]
    chosen = random.Random(7).sample(list(expected), 3000)
    assert list(table.costs(list(map(packed, chosen)), Control())) == [expected[f] for f in chosen]

    least = {}
    for function, cost in expected.items():
        if function[0] == 0 or cost <= limit - 2:
            number = coset_number(function)
            least[number] = min(cost, least.get(number, cost))
    assert all(floors[number] <= cost for number, cost in least.items())
    cheap = {number: cost for number, cost in least.items() if cost <= limit - 2}
    assert {number: floors[number] for number in cheap} == cheap
    counts = [bytes(floors).count(cost) for cost in range(limit - 1)]
    assert sum(counts) == len(cheap) > 10


@pytest.mark.parametrize(
    ("options", "depth", "plain_depth", "limit"),
    [(QUANTUM, 4, 14, 21), (PERES, 9, 11, 18), (LIGHT, 2, 7, 10), (CAPPED, 100, 255, 400)],
    ids=str,
)
@pytest.mark.slow
def test_long_circuits_cost_what_a_plain_scan_says(options, depth, plain_depth, limit):
    model = model_of(**dict(options))
    chance = random.Random(8)
    kinds = model.gates[:16], model.gates[16:28], model.gates[28:]
    targets = []
    for counts in [(8, 1, 0), (6, 2, 0), (3, 3, 0), (1, 4, 0), (5, 1, 1), (2, 2, 1), (1, 0, 2)] * 8:
        gates = [
            g for kind, n in zip(kinds, counts, strict=True) for g in chance.choices(kind, k=n)
        ]
        targets.append(run_gates(chance.sample(gates, len(gates))))
    packed_targets = list(map(packed, targets))
    plain = table_of(model, plain_depth, filter_bits=12)
    expected = plain.costs(packed_targets, Control(), at_most=limit)
    table = _floored(options, depth)
    assert table.costs(packed_targets, Control(), at_most=limit) == expected
    beyond = [f for f, cost in zip(targets, expected, strict=True) if cost > plain_depth]
    assert len(beyond) > 10 and {is_odd(f) for f in beyond} == {False, True}

    found = table.search(packed_targets * 6, Control())
    assert found.cost == min(cost for cost in expected if cost >= 0)
    assert simulate(found.gates) == (packed_targets * 6)[found.target]


@pytest.mark.slow
def test_a_circuit_that_a_wrong_floor_hid_condemns_the_table(tmp_path):
    model = model_of(**dict(QUANTUM))
    build_table(model, tmp_path, depth=5)
    (path,) = tmp_path.glob("*.table")
    spec = [0, 1, 10, 15, 4, 5, 14, 11, 8, 9, 2, 6, 13, 12, 7, 3]
    sound = Table.open(path, model)
    cost = sound.search([packed(spec)], Control()).cost
    # After the table has been checked, so that only the search's own alarm can notice.
    rot(path, sound.mapping.header.floors_offset + coset_number(spec), bytes([cost + 1]))
    with pytest.raises(TableError):
        sound.search([packed(spec)], Control())


@pytest.mark.sanitized
@pytest.mark.slow
def test_threads_change_no_circuit_and_limits_hold():
    table = _floored(QUANTUM, 4)
    hwb4 = packed([0, 2, 4, 12, 8, 5, 9, 11, 1, 6, 10, 13, 3, 14, 7, 15])
    alone = Control(threads=1)
    found = table.search([hwb4], alone)
    assert alone.probes > 200_000, "too few for a second thread"
    assert found.proven and simulate(found.gates) == hwb4
    assert table.search([hwb4], Control(threads=4)) == found
    with pytest.raises(OverBudget):
        table.search([hwb4], Control(probe_budget=5000))
    late = table.search([hwb4], Control(1e-9))
    assert late.cost is None and late.lower_bound <= found.cost
