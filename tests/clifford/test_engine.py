"""The tables' counts, and the search against plain breadth-first search."""

import collections
import math
import random

import pytest
import stim
from clifford_samples import random_circuit, random_tableau, rows_of, table_of
from plain_cliffords import affine_rows, after_one_cx, after_one_gate, plain_costs, plane
from small_tables import open_blindly, rot, sign_anew

from revsynth import synthesize
from revsynth.engine import Control, native
from revsynth.engine.cliffords import CliffordModel
from revsynth.errors import Cancelled, DamagedTable, TableError
from revsynth.tables import CliffordTable, TableStore, build_table, open_table

pytestmark = pytest.mark.sanitized


def counts(table):
    return [level.functions for level in table.levels()]


def cost(table, rows):
    paulis, lower_bound, _ = table.search([rows], Control())
    assert len(paulis) == lower_bound
    return lower_bound


def test_three_qubits_have_the_published_counts():
    assert counts(table_of(3, 31)) == [1, 27, 432, 2784, 3042, 432, 2]


def test_four_qubits_have_the_published_mean_and_fill_the_group():
    by_cost = counts(table_of(4, 31))
    order = 2**16 * math.prod(4**j - 1 for j in range(1, 5))
    assert sum(by_cost) * 6**4 == order
    assert round(sum(cx * n for cx, n in enumerate(by_cost)) / sum(by_cost), 3) == 5.859


def test_five_wires_have_the_published_counts():
    assert counts(table_of(5, 31, linear=True)) == [
        *(1, 20, 260, 2570, 19680, 117860, 540470, 1769710, 3571175, 3225310, 736540, 15740, 24)
    ]


def test_the_first_counts_on_six_qubits_are_those_of_plain_search():
    start = tuple(plane(1 << 2 * q, 2 << 2 * q) for q in range(6))
    plain = collections.Counter(plain_costs(start, after_one_cx, 2).values())
    assert counts(table_of(6, 3)) == [plain[0], plain[1], plain[2]]


@pytest.mark.parametrize(("qubits", "depth"), [(3, 31), (3, 4), (3, 2)])
def test_every_three_qubit_clifford_costs_what_plain_search_says(qubits, depth):
    table = table_of(qubits, depth)
    start = tuple(plane(1 << 2 * q, 2 << 2 * q) for q in range(3))
    costs = list(plain_costs(start, after_one_cx).items())
    for planes, expected in costs if depth > 2 else costs[::7] + costs[-2:]:
        assert cost(table, [row for rows in planes for row in rows[:2]]) == expected


def test_a_wider_table_keeps_to_the_targets_qubits():
    own, wider = table_of(3, 31), table_of(5, 4)
    for seed in range(40):
        rows = rows_of(random_tableau(3, seed))
        paulis = wider.search([rows], Control()).paulis
        assert len(paulis) == cost(own, rows)
        assert all(max(pauli[:2]) < 3 for pauli in paulis)


def test_the_depth_changes_no_cost():
    for qubits, depths in ((4, (4, 6, 31)), (5, (6, 7))):
        tables = [table_of(qubits, depth) for depth in depths]
        for seed in range(25):
            rows = rows_of(random_tableau(qubits, seed))
            assert len({cost(table, rows) for table in tables}) == 1


def test_no_bound_exceeds_a_known_circuit_and_symmetries_keep_the_cost():
    table, chance = table_of(6, 6), random.Random(0)
    for seed in range(150):
        gates = seed % 9
        tableau = random_circuit(6, gates, seed).to_tableau()
        least = cost(table, rows_of(tableau))
        assert least <= gates
        renamed = stim.Tableau(6)
        renamed.append(tableau.inverse(), chance.sample(range(6), 6))
        local = random_circuit(6, 0, seed).to_tableau()
        assert cost(table, rows_of(local * renamed * local)) == least


@pytest.mark.parametrize("depth", [2, 31])
def test_every_affine_map_on_three_wires_costs_what_plain_search_says(depth):
    table = table_of(3, depth, linear=True)
    for rows, expected in plain_costs((2, 4, 8), after_one_gate).items():
        assert cost(table, affine_rows(rows)) == expected


def test_long_searches_for_a_constant_agree_with_the_four_wire_table():
    """The table is so shallow that the search comes to rely on its memory of visited maps."""
    table, chance, rows = table_of(4, 3, linear=True), random.Random(0), (4, 8, 16, 3)
    for _ in range(40):
        values = [
            sum((row & (2 * x + 1)).bit_count() % 2 << wire for wire, row in enumerate(rows))
            for x in range(16)
        ]
        assert cost(table, affine_rows(rows)) == synthesize(values, library="linear").size
        for _ in range(5):
            rows = chance.choice(list(after_one_gate(rows)))


def test_affine_maps_on_five_wires_cost_what_meeting_in_the_middle_says():
    table, chance = table_of(5, 5, linear=True), random.Random(0)
    near = plain_costs((2, 4, 8, 16, 32), after_one_gate, 4)
    hard = [(3, 5, 9, 17, 33), (4, 2, 9, 17, 33)]
    for _ in range(25):
        rows = chance.choice([rows for rows, gates in near.items() if gates == 4][::50])
        for _ in range(4):
            rows = chance.choice(list(after_one_gate(rows)))
        hard.append(rows)
    for rows in hard:
        back = plain_costs(rows, after_one_gate, 3)
        met = [gates + near[other] for other, gates in back.items() if other in near]
        assert cost(table, affine_rows(rows)) == min(met, default=8)


@pytest.mark.parametrize("linear", [False, True])
def test_the_file_depends_on_neither_kernel_nor_threads(monkeypatch, linear):
    tables = []
    for threads, kernel in enumerate([*native.kernel_names(), "portable"], 1):
        monkeypatch.setenv("REVSYNTH_KERNEL", kernel)
        tables.append(table_of(6, 6, linear=linear, threads=threads))
    assert len({bytes(table.mapping.view()) for table in tables}) == 1


def test_a_search_stops_for_its_deadline_budget_and_cancelling():
    table, rows = table_of(6, 3), rows_of(random_tableau(6, 0))
    paulis, lower_bound, _ = table.search([rows], Control(0.02))
    assert paulis is None
    assert 3 < lower_bound < 10
    assert table.search([rows], Control(probe_budget=1000))[:2] == (None, 5)
    control = Control()
    control.cancel()
    with pytest.raises(Cancelled):
        table.search([rows], control)


def test_a_lost_rung_gives_an_error_or_a_rebuild_but_no_bound(tmp_path, monkeypatch):
    open_blindly(monkeypatch)
    model, rows = CliffordModel(4), rows_of(random_tableau(4, 0))
    path = build_table(model, tmp_path)
    table = open_table(path, model)
    expected = cost(table, rows)
    level = table.mapping.header.levels[expected]
    rot(path, level.rung_offset, bytes(8 * level.rung_words))
    with pytest.raises(DamagedTable, match="build --clifford 4"):
        open_table(path, model).search([rows], Control())
    assert cost(TableStore(tmp_path).get_as(CliffordTable, model), rows) == expected


def test_a_table_of_another_model_is_refused(tmp_path):
    path = build_table(CliffordModel(3), tmp_path)
    for other in (CliffordModel(4), CliffordModel(3, linear=True)):
        with pytest.raises(TableError, match="another gate model"):
            open_table(path, other)
    rot(path, native.HEADER_BYTES - 8064, b"\x07")
    path.write_bytes(sign_anew(path))
    with pytest.raises(DamagedTable):
        open_table(path, CliffordModel(3))
