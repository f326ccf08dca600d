"""The C searches beyond exact reach, at fixed widths, so that no result depends on the clock."""

import random
from array import array

import pytest
from reference import inverse, is_odd, run_gates
from wide_samples import random_gates, shuffled

from revsynth.algebra import anf, truth_tables_of
from revsynth.engine import Control, native
from revsynth.engine.heuristic import (
    BeamPlan,
    OraclePlan,
    Patterns,
    beam_search,
    code_of,
    decoded,
    oracle_search,
    without_pairs,
)
from revsynth.errors import Cancelled
from revsynth.synthesis.methods.heuristic.beams import by_rows

pytestmark = pytest.mark.sanitized


def unit_prices(wires, most_controls=None):
    most = wires if most_controls is None else most_controls
    return bytes(controls.bit_count() <= most for controls in range(2**wires) for _ in range(wires))


def rows_plan(wires, width, **changes):
    score = by_rows(wires, random.Random(0))
    return BeamPlan(unit_prices(wires), 0, *score, width=width, patience=4)._replace(**changes)


def search(values, plan, cares=None, control=None):
    patterns = Patterns(
        len(values).bit_length() - 1, array("H", values), cares and array("H", cares)
    )
    return beam_search(patterns, plan, control or Control()).codes


def function_of(codes, wires):
    rows = list(range(2**wires))
    for controls, target in map(decoded, codes):
        rows = [row ^ (row & controls == controls) << target for row in rows]
    return rows


def greedy(values, score):
    """What a beam of one state must do: take the first of the best gates, while that helps."""
    wires, ends = len(values).bit_length() - 1, ([], [])
    gates = [(c, t) for c in range(2**wires) for t in range(wires) if not c >> t & 1]
    moves = [(code_of(*gate), function_of([code_of(*gate)], wires)) for gate in gates]
    while now := score(values):
        rests = [(0, code, [values[x] for x in moved]) for code, moved in moves]
        rests += [(1, code, [moved[y] for y in values]) for code, moved in moves]
        end, code, values = min(rests, key=lambda rest: score(rest[2]))
        if score(values) >= now:
            return None
        ends[end].append(code)
    return ends[0] + ends[1][::-1]


@pytest.mark.parametrize(
    ("wires", "gates"), [(3, 4), (4, 4), (5, 4), (6, 3), pytest.param(7, 3, marks=pytest.mark.slow)]
)
def test_every_gate_is_scored_as_the_definition_says(wires, gates):
    plan = rows_plan(wires, 1, monomial_cost=700, patience=1, persists=False)

    def score(values):
        classes = (((x & y), (x & ~y), (y & ~x)) for x, y in enumerate(values))
        rows = sum(
            plan.row_costs[121 * a.bit_count() + 11 * b.bit_count() + c.bit_count()]
            for a, b, c in classes
        )
        changes = [[x ^ y for x, y in enumerate(own)] for own in (values, inverse(values))]
        columns = [column for own in changes for column in truth_tables_of(own, wires)]
        return rows + 700 * sum(anf(column, wires).bit_count() for column in columns)

    solved = 0
    for seed in range(8 - wires):
        values = run_gates(random_gates(random.Random(seed), wires, gates), wires)
        codes = search(values, plan)
        assert (codes and list(codes)) == greedy(values, score)
        solved += codes is not None
    assert solved


@pytest.mark.parametrize("wires", range(3, 11))
def test_terms_undo_a_short_circuit_alike_on_every_kernel(monkeypatch, wires):
    values = run_gates(random_gates(random.Random(wires), wires, 4), wires)
    plan = BeamPlan(unit_prices(wires), monomial_cost=1, width=4, patience=4, persists=False)
    found = []
    for kernel in native.kernel_names():
        monkeypatch.setenv("REVSYNTH_KERNEL", kernel)
        found.append((search(values, plan), search(values, rows_plan(wires, 1, goal=20))))
    assert len(found[0][0]) <= 4
    assert function_of(found[0][0], wires) == values
    assert found.count(found[0]) == len(found)


@pytest.mark.parametrize("wires", range(3, 10))
def test_a_persistent_search_never_gets_stuck(wires):
    values = shuffled(wires)
    alone, narrow = (search(values, rows_plan(wires, width)) for width in (0, 2))
    assert function_of(alone, wires) == function_of(narrow, wires) == values
    assert wires < 6 or len(narrow) < len(alone)
    late = search(values, rows_plan(wires, 100), control=Control(0))
    assert function_of(late, wires) == values


def test_a_wider_beam_finds_shorter_circuits():
    sizes = [
        sum(len(search(shuffled(6, s), rows_plan(6, w))) for s in range(4)) for w in (1, 10, 100)
    ]
    assert sizes[0] > sizes[1] > sizes[2]


@pytest.mark.parametrize("seed", range(12))
def test_banned_gates_on_all_wires_come_in_pairs(seed):
    wires = 4 + seed % 3
    values = shuffled(wires, seed)
    codes = search(values, rows_plan(wires, seed % 2, prices=unit_prices(wires, wires - 2)))
    assert function_of(codes, wires) == values
    runs = "".join("01"[decoded(code)[0].bit_count() == wires - 1] for code in codes)
    assert runs.replace("11", "").count("1") == is_odd(values)


@pytest.mark.parametrize("seed", range(24))
def test_a_partial_table_is_met_where_it_matters(seed):
    chance, wires = random.Random(seed), 3 + seed % 6
    values = shuffled(wires, seed)
    cares = [chance.choice([0, chance.getrandbits(wires), 2**wires - 1]) for _ in values]
    plan = rows_plan(wires, seed % 3, monomial_cost=seed % 4 // 3)
    found = function_of(
        search([v & c for v, c in zip(values, cares, strict=True)], plan, cares), wires
    )
    assert not any((a ^ b) & care for a, b, care in zip(found, values, cares, strict=True))


@pytest.mark.parametrize("seed", range(30))
def test_an_oracle_restores_its_inputs_and_flips_its_outputs(seed):
    chance = random.Random(seed)
    inputs, outputs = 1 + seed % 8, 1 + seed % 3
    values = [chance.getrandbits(outputs) for _ in range(2**inputs)]
    cares = [chance.getrandbits(outputs) if seed % 2 else 2**outputs - 1 for _ in values]
    prices = [chance.randint(1, 1 + 3 * size) for size in range(inputs + 1)]
    plan = OraclePlan(prices, 20, seed % 3, 0.3, 1e6, seed)
    codes = oracle_search(array("H", values), array("H", cares), outputs, plan, Control()).codes
    changes = [row ^ end for row, end in enumerate(function_of(codes, inputs + outputs))]
    assert changes == changes[: 2**inputs] * 2**outputs
    for change, value, care in zip(changes, values, cares, strict=False):
        assert (change % 2**inputs, change >> inputs & care) == (0, value & care)


def test_equal_gates_cancel_only_across_gates_that_commute_with_them():
    cnot, shares_control, flips_control = code_of(1, 1), code_of(1, 2), code_of(0, 0)
    assert list(without_pairs([cnot, shares_control, cnot])) == [shares_control]
    assert len(without_pairs([cnot, flips_control, cnot])) == 3
    assert not without_pairs([cnot, flips_control, flips_control, cnot])
    assert not without_pairs([])


def test_a_search_can_be_cancelled():
    control = Control()
    control.cancel()
    with pytest.raises(Cancelled):
        search(shuffled(8), rows_plan(8, 100_000), control=control)
