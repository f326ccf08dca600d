"""The engine of affine classes. A descent can be checked, so what could go wrong is a lower bound:
these tests hunt for a function whose known circuit the engine misses."""

import itertools
import random
import threading
import time

import pytest
from plain_toffolis import COSTS, ROWS, generators, is_affine, plain_cost, random_function
from reference import run_gates
from small_tables import model_of, rot, sign_anew

from revsynth.engine import Control, affine
from revsynth.engine.native import HEADER_BYTES, kernel_names
from revsynth.errors import Cancelled, DamagedTable, InputError, TableError
from revsynth.tables import AffineTable, TableStore, build_table, default_store, open_table

MCT, NCT = (model_of(5, objective="toffoli", library=library) for library in ("mct", "nct"))
HARD = random_function(random.Random(0), [2] * 30)


def table_of(model, depth, threads=0):
    return AffineTable.in_memory(model, affine.Plan(depth), Control(threads=threads))


@pytest.fixture(scope="module")
def deep():
    return default_store().get_as(AffineTable, MCT)


@pytest.fixture(scope="module")
def shallow():
    return {"mct": table_of(MCT, 4), "nct": table_of(NCT, 4)}


def checked_cost(found):
    """Every descent must be made of real moves, leave an affine map, and cost the bound."""
    assert found.descents
    for function, moves in found.descents:
        left, cost = function, 0
        for flat, direction in moves:
            values = {value for value in ROWS if flat >> value & 1}
            assert {a ^ b ^ min(values) for a in values for b in values} == values
            assert direction
            assert min(values) ^ direction in values
            left = [value ^ direction * (value in values) for value in left]
            cost += {8: 1, 4: 3, 2: 5}[len(values)]
        assert is_affine(left)
        assert cost == found.lower_bound
    return found.lower_bound


def cost(table, f):
    found = table.search([f], Control())
    assert {tuple(descent.function) for descent in found.descents} == {tuple(f)}
    return checked_cost(found)


def hunt(table, recipes, count, seed=0):
    """Few linear gates between the others make the degenerate classes likely."""
    chance = random.Random(seed)
    for recipe in recipes:
        for _ in range(count):
            controls = chance.sample(recipe, len(recipe))
            f = random_function(chance, controls, between=chance.choice((0, 1, 2, 4, 12)))
            assert cost(table, f) <= sum(COSTS[count] for count in controls), f


EVEN = [[2] * tofs + [3] * wide for wide in range(3) for tofs in range(8 - 3 * wide)]
ODD = [[4, *recipe] for recipe in EVEN if sum(COSTS[count] for count in recipe) <= 5]


def test_the_classes_are_as_many_as_an_unlimited_equivalence_test_counts(deep, shallow):
    assert [level.classes for level in deep.levels()] == [1, 1, 7, 136, 8029]
    assert [level.classes for level in shallow["nct"].levels()] == [1, 1, 7, 135]
    assert [len(generators(controls)) for controls in (2, 3, 4)] == [1085, 3720, 496]


@pytest.mark.sanitized
def test_no_known_circuit_is_missed(deep):
    hunt(deep, EVEN + ODD, 8)


@pytest.mark.sanitized
@pytest.mark.parametrize("depth", [1, 2, 3, 4])
def test_no_known_circuit_is_missed_with_a_shallow_table(depth):
    hunt(table_of(NCT, depth), [[2] * count for count in range(depth + 3)], 5, seed=depth)


@pytest.mark.slow
def test_no_known_circuit_is_missed_among_many(deep):
    hunt(deep, EVEN + ODD, 150, seed=1)
    hunt(deep, [[2] * 8, [2] * 5 + [3], [2, 2, 3, 3], [4] + [2] * 6], 5)


@pytest.mark.parametrize(
    "recipe",
    [
        [2, 2],
        [2, 2, 2],
        pytest.param([3], marks=pytest.mark.slow),
        pytest.param([2, 3], marks=pytest.mark.slow),
        pytest.param([2, 2, 2, 2], marks=pytest.mark.slow),
        pytest.param([2, 2, 2, 2, 2], marks=pytest.mark.slow),
    ],
)
def test_small_costs_agree_with_a_plain_search(shallow, recipe):
    chance = random.Random(1)
    for library, between in (("mct", 1), ("nct", 12)):
        f = random_function(chance, recipe, between)
        found = cost(shallow[library], f)
        assert plain_cost(f, library) == (found if found <= 4 else None)


def test_a_tof4_costs_3_or_four_tofs_and_a_tof5_costs_5(shallow):
    tof4, tof5 = (run_gates([(range(controls), 4)], 5) for controls in (3, 4))
    assert [cost(shallow["mct"], tof4), cost(shallow["nct"], tof4)] == [3, 4]
    assert cost(shallow["mct"], tof5) == 5
    assert not shallow["nct"].search([tof5], Control()).descents


@pytest.mark.slow
def test_two_tof5s_are_never_needed(deep):
    """Up to affine maps, two exchanges share a row, or lie in a plane, or do neither."""
    for images in ({0: 1, 1: 2, 2: 0}, {0: 1, 1: 0, 2: 3, 3: 2}, {0: 1, 1: 0, 2: 4, 4: 2}):
        assert cost(deep, [images.get(row, row) for row in ROWS]) <= 10


@pytest.mark.sanitized
def test_the_search_by_pattern_which_reads_no_table_agrees(deep):
    chance = random.Random(2)
    for recipe in [[2], [2, 2], [3], [2, 2, 2], [2, 2, 2, 2], [2] * 5]:
        f = random_function(chance, recipe)
        assert checked_cost(deep.match((f, [31] * 32), Control())) == cost(deep, f)


@pytest.mark.sanitized
def test_a_pattern_costs_as_much_as_its_cheapest_completion(deep):
    chance = random.Random(3)
    for trial in range(24):
        f = random_function(chance, [2] * (1 + trial % 3), between=3)
        completions, cares = [f], [31] * 32
        for a in chance.sample(ROWS, 4):
            # Two values that differ in one bit, which is left free in both of their rows.
            wire = chance.randrange(5) if trial % 2 else 0
            rows = f.index(a), f.index(a ^ 1 << wire)
            if all(cares[row] == 31 for row in rows):
                for row in rows:
                    cares[row] ^= 1 << wire
                swap = {a: a ^ 1 << wire, a ^ 1 << wire: a}
                completions += [[swap.get(value, value) for value in g] for g in completions]
        values = [value & care for value, care in zip(f, cares, strict=True)]
        found = deep.match((values, cares), Control())
        assert checked_cost(found) == checked_cost(deep.search(completions, Control()))
        assert all(list(descent.function) in completions for descent in found.descents)


@pytest.mark.sanitized
def test_free_rows_cost_as_much_as_their_cheapest_filling(deep):
    chance = random.Random(6)
    for trial in range(12):
        f = random_function(chance, [2] * (1 + trial % 3), between=3)
        free = chance.sample(ROWS, 4)
        completions = [
            [dict(zip(free, order, strict=True)).get(row, row) for row in ROWS]
            for order in itertools.permutations(free)
        ]
        by_table = deep.search([[f[row] for row in rows] for rows in completions], Control())
        cares = [31 * (row not in free) for row in ROWS]
        values = [value & care for value, care in zip(f, cares, strict=True)]
        assert checked_cost(deep.match((values, cares), Control())) == checked_cost(by_table)


def test_no_known_circuit_is_missed_on_half_of_the_rows(deep):
    chance = random.Random(7)
    for trial in range(20):
        tofs, care = 1 + trial % 2, chance.randrange(1, 32)
        f = random_function(chance, [2] * tofs)
        pattern = [value & care for value in f[:16]] + [0] * 16, [care] * 16 + [0] * 16
        found = deep.match(pattern, Control())
        assert checked_cost(found) <= tofs
        for descent in found.descents:
            assert [value & care for value in descent.function[:16]] == pattern[0][:16]


@pytest.mark.sanitized
@pytest.mark.parametrize("recipe", [[2] * 9, [4] + [2] * 8])
def test_the_beam_gives_real_descents(deep, recipe):
    f = random_function(random.Random(4), recipe, between=2)
    descent = deep.mapping.beam(f, 10, 20, Control().c)
    assert list(descent.function) == f
    assert checked_cost(affine.Cheapest(descent.cost, [descent])) <= 20


@pytest.mark.parametrize("kernel", kernel_names())
def test_the_file_depends_on_neither_kernel_nor_threads(shallow, kernel, monkeypatch):
    monkeypatch.setenv("REVSYNTH_KERNEL", kernel)
    table = table_of(MCT, 4, threads=1)
    assert table.mapping.view() == shallow["mct"].mapping.view()
    hunt(table, [[2] * 5, [2, 3]], 3)


def test_the_invariant_is_part_of_the_file_format(shallow):
    assert shallow["mct"].describe()["checksum"] == "c494f233c688efca"


def test_the_result_does_not_depend_on_the_threads(deep):
    f = random_function(random.Random(5), [2] * 7)
    assert deep.search([f], Control(threads=1)) == deep.search([f], Control(threads=4))


@pytest.mark.sanitized
@pytest.mark.parametrize("by_pattern", [False, True])
def test_a_search_obeys_its_control(deep, by_pattern):
    def search(control, first=0):
        if by_pattern:
            return deep.match((HARD, [31] * 32), control, range(first, 17))
        return deep.search([HARD], control, range(first, 17))

    assert search(Control(0.05), 9) == (9, [])
    assert search(Control(1e-9)) == (0, [])
    assert search(Control(probe_budget=10_000), 9) == (9, [])
    control, start = Control(60), time.monotonic()
    threading.Timer(0.05, control.cancel).start()
    with pytest.raises(Cancelled):
        search(control, 9)
    assert time.monotonic() - start < 30


@pytest.mark.sanitized
def test_a_damaged_file_is_refused_or_built_again(tmp_path, monkeypatch):
    path = build_table(NCT, tmp_path, depth=3)
    rot(path, HEADER_BYTES + 300, b"\xff\x00\xff")
    with pytest.raises(DamagedTable):
        open_table(path, NCT)
    monkeypatch.setattr(AffineTable, "first_needs", lambda model: AffineTable.needs(model, 3))
    assert cost(TableStore(tmp_path).get_as(AffineTable, NCT), run_gates([((0, 1), 2)], 5)) == 1


@pytest.mark.sanitized
def test_a_file_that_changes_in_use_proves_nothing(tmp_path):
    path = build_table(NCT, tmp_path, depth=3)
    table = open_table(path, NCT)
    with path.open("rb+") as file:
        file.truncate(HEADER_BYTES)
    with pytest.raises(DamagedTable):
        table.search([run_gates([((0, 1), 2)], 5)], Control(), range(3))


@pytest.mark.sanitized
@pytest.mark.parametrize(("offset", "value"), [(48, 6), (52, 1), (60, 0), (24704, 0), (24704, 9)])
def test_a_signed_header_that_makes_no_sense_is_refused(tmp_path, offset, value):
    path = build_table(NCT, tmp_path, depth=2)
    rot(path, offset, bytes([value]))
    path.write_bytes(sign_anew(path))
    with pytest.raises(TableError):
        open_table(path, NCT)


def test_another_model_and_another_depth_are_refused(tmp_path):
    with pytest.raises(TableError, match="another gate model"):
        open_table(build_table(NCT, tmp_path, depth=2), MCT)
    with pytest.raises(InputError, match="from 1 to 5, not 6"):
        build_table(MCT, tmp_path, depth=6)


@pytest.mark.threaded
def test_a_budget_ends_a_search_at_the_same_probe_on_any_threads(deep):
    sbox = random_function(random.Random(4), [2] * 8)
    alone = Control(threads=1)
    found = deep.search([sbox], alone)
    assert found.lower_bound > 6  # so that threads share the search
    for threads in (1, 2, 5):
        enough, too_few = (Control(threads=threads).budgeted(alone.probes - n) for n in (0, 1))
        assert deep.search([sbox], enough) == found
        assert deep.search([sbox], too_few) == (found.lower_bound, [])
