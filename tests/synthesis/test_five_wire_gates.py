"""The fewest gates on five wires, as users ask for them."""

import itertools
import json
import random

import pytest
from busy_machine import AGES
from five_wire_reference import all_gates, plain_size, run_gates, thin_plan
from reference import vectors
from typer.testing import CliRunner

from revsynth import synthesize
from revsynth.api import synthesize_table
from revsynth.circuits import TruthTable
from revsynth.cli.app import app
from revsynth.engine import Control, GateModel
from revsynth.errors import InputError
from revsynth.options import DEFAULT_OPTIONS, SynthesisOptions
from revsynth.synthesis.methods import five_wires
from revsynth.tables import FiveWireTable, TableStore, building, default_store, sizing

MODEL = GateModel(wires=5)
VECTORS = [(list(map(int, r["spec"].split(","))), int(r["gates"])) for r in vectors("five.tsv")]


def _of_size(size):
    return next(f for f, own in VECTORS if own == size)


def _table(values, outputs=5):
    inputs = len(values).bit_length() - 1
    return TruthTable(inputs, outputs, tuple(values), ((1 << outputs) - 1,) * len(values))


@pytest.fixture
def shallow_store(tmp_path):
    building.publish(MODEL, sizing.Needs(thin_plan(3, 3), 0), tmp_path, Control(), None)
    return TableStore(tmp_path)


@pytest.mark.parametrize("sizes", [range(10), pytest.param([10], marks=pytest.mark.slow)])
def test_the_vectors_are_proven(sizes):
    for f, size in VECTORS:
        if size in sizes:
            result = synthesize(f)
            assert (result.size, result.optimal) == (size, True)
            assert list(run_gates(result.gates)) == f


@pytest.mark.parametrize("effort", [1e-9, 1e-5, 1e-3])
def test_a_search_that_runs_out_of_effort_claims_no_more_than_is_true(effort):
    results = [(synthesize(f, effort=effort, timeout=AGES), size) for f, size in VECTORS[::4]]
    assert all(result.lower_bound <= size <= result.size for result, size in results)
    assert any(result.lower_bound == size < result.size for result, size in results)


def test_an_oracle_is_proven():
    f = next(f for f, size in VECTORS if size == 7 and [y % 16 for y in f[:16]] == [*range(16)])
    result = synthesize([y >> 4 for y in f[:16]], oracle=True)
    assert (result.size, result.optimal) == (7, True)


def test_relabelling_finds_the_best_order_of_outputs():
    f = run_gates(random.Random(2).choices(all_gates(), k=4))
    orders = itertools.permutations(range(5))
    moved = [[sum((y >> w & 1) << to for w, to in enumerate(o)) for y in f] for o in orders]
    result = synthesize(moved[77], relabel_outputs=True)
    assert (result.size, result.optimal) == (plain_size(f), True) == (4, True)


def test_free_rows_are_filled_as_is_best():
    f = list(run_gates([((0, 1), 2), ((2,), 4), ((0, 1, 2, 3), 4)]))
    differing = [x for x in range(32) if f[x] != run_gates([((0, 1), 2), ((2,), 4)])[x]]
    assert synthesize(f).size == 3
    result = synthesize([None if x in differing else y for x, y in enumerate(f)])
    assert (result.size, result.optimal) == (2, True)


def test_an_irreversible_table_is_embedded_with_proof():
    multiple_of_5 = _table([int(x % 5 == 0) for x in range(16)], outputs=1)
    result = synthesize_table(
        multiple_of_5, SynthesisOptions.parse({"embed": True}), default_store()
    )
    assert (result.wires, result.size, result.optimal) == (5, 5, True)


def test_an_oracle_with_too_many_fillings_to_list_is_still_solved():
    table = TruthTable(3, 2, (0,) * 7 + (1,), (1,) + (0,) * 6 + (1,))
    result = synthesize_table(table, SynthesisOptions.parse({"oracle": True}), default_store())
    assert (result.size, result.optimal) == (1, True)


def test_library_nct_uses_no_wider_gate_and_refuses_an_odd_function(tmp_path):
    model = GateModel(library="nct", wires=5)
    building.build_table(model, tmp_path, depth=3)
    store, options = TableStore(tmp_path), SynthesisOptions.parse({"library": "nct"})
    f = run_gates([((0, 1, 2), 3)])
    result = synthesize_table(_table(f), options, store)
    assert (result.size, result.optimal) == (plain_size(f, "nct"), True) == (4, True)
    with pytest.raises(InputError, match="odd"):
        synthesize_table(_table([*range(30), 31, 30]), options, store)


def test_a_function_beyond_reach_gets_a_circuit_and_a_bound():
    f = random.Random(3).sample(range(32), 32)
    result = synthesize(f, effort=0.01)
    assert not result.optimal
    assert result.lower_bound <= 11 < result.size
    assert list(run_gates(result.gates)) == f


@pytest.mark.parametrize("spare", [0, 2])
def test_a_circuit_in_hand_limits_the_sizes_that_are_searched(spare, shallow_store, monkeypatch):
    f = _of_size(6)
    gates = synthesize(f).gates
    searched, search = [], FiveWireTable.search

    def watched(table, patterns, control, *, at_least, at_most):
        searched.append(at_most)
        limit = at_most if len(searched) > 1 else 4  # As if the first turn had run out.
        return search(table, patterns, control, at_least=at_least, at_most=limit)

    monkeypatch.setattr(FiveWireTable, "search", watched)
    monkeypatch.setattr(five_wires.heuristic, "best_circuit", lambda *_: gates + gates[:1] * spare)
    result = synthesize_table(_table(f), DEFAULT_OPTIONS, shallow_store, Control(600))
    assert (result.size, result.optimal) == (6, True)
    assert searched[1:] == [5 + spare]


def test_the_note_names_a_deeper_table(shallow_store, monkeypatch):
    f = _of_size(9)
    gates = synthesize(f, timeout=600).gates
    monkeypatch.setattr(five_wires.heuristic, "best_circuit", lambda *_: gates)
    monkeypatch.setattr(FiveWireTable, "search", lambda *_, **__: (None, 8))
    result = synthesize_table(_table(f), DEFAULT_OPTIONS, shallow_store, Control(600))
    assert (result.optimal, result.lower_bound) == (False, 8)
    assert "more effort, or build a deeper table with `revsynth build --wires 5 --depth 4`" in (
        result.note
    )


def test_a_tie_break_is_not_claimed():
    result = synthesize(_of_size(7), tie_break="quantum_cost")
    assert (result.size, result.lower_bound, result.optimal) == (7, 7, False)


def test_equal_weights_are_proven_as_gates_are():
    result = synthesize(_of_size(7), weights=[3, 3, 3, 3], timeout=600)
    assert (result.metrics["weighted"], result.lower_bound, result.optimal) == (21, 21, True)


def test_stats_gives_the_counted_sizes():
    reply = json.loads(CliRunner().invoke(app, ["stats", "--wires", "5", "--json"]).output)
    rows = [(row["classes"], row["functions"]) for row in reply["rows"]]
    assert rows[1:5] == [(5, 80), (63, 5080), (1691, 290_440), (70_124, 15_572_750)]
    assert rows[5][0] == 3_384_825
