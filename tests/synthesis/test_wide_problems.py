"""Posing and checking on five wires and more, whichever method finds the gates."""

import itertools
import random

import pytest

import revsynth
from revsynth.circuits import Gate, TruthTable, oracle_truth_tables, permutation_of_gates, weight_of
from revsynth.errors import InputError, TableError
from revsynth.formats import read_problem
from revsynth.options import SynthesisOptions
from revsynth.synthesis import pose, solver
from revsynth.synthesis.methods import Method, Solution
from revsynth.synthesis.placements import RowPattern, completion


def run(gates, row):
    for controls, target in gates:
        row ^= all(row >> control & 1 for control in controls) << target
    return row


def random_gates(chance, wires, count):
    picks = (chance.sample(range(wires), chance.randint(1, wires)) for _ in range(count))
    return tuple(Gate(tuple(sorted(pick[1:])), pick[0]) for pick in picks)


def answer(monkeypatch, gates, bound, spec, **options):
    method = Method(lambda *_: True, lambda task: Solution(tuple(gates), bound), range(5, 25))
    monkeypatch.setattr(solver, "METHODS", (method,))
    return revsynth.synthesize(spec, **options)


@pytest.mark.parametrize("wires", [5, 7, 10])
def test_a_permutation_is_checked_on_every_input(monkeypatch, wires):
    gates = random_gates(random.Random(wires), wires, 12)
    spec = [run(gates, row) for row in range(1 << wires)]
    result = answer(monkeypatch, gates, 3, spec)
    assert (result.function, result.optimal, result.lower_bound) == (spec, False, 3)
    assert revsynth.simulate(result.circuit, spec)["matches"]
    assert answer(monkeypatch, gates, 12, spec).optimal
    two_rows_off = (*gates, Gate(tuple(range(1, wires)), 0))
    for wrong, bound, options in [
        (two_rows_off, 3, {}),
        (gates, 13, {}),
        (gates, 3, {"library": "nct"}),
        (gates, 3, {"connectivity": "line"}),
    ]:
        with pytest.raises(TableError, match="withheld"):
            answer(monkeypatch, wrong, bound, spec, **options)


def test_outputs_move_only_when_allowed(monkeypatch):
    rotated = [row >> 1 | (row & 1) << 5 for row in range(64)]
    result = answer(monkeypatch, (), 0, rotated, relabel_outputs=True)
    assert result.output_wires == [1, 2, 3, 4, 5, 0]
    with pytest.raises(TableError):
        answer(monkeypatch, (), 0, rotated)


def test_an_embedding_finds_its_constant_and_its_output(monkeypatch):
    nand = [int(row != 31) for row in range(32)]
    result = answer(monkeypatch, [Gate((0, 1, 2, 3, 4), 5)], 1, nand, embed=True)
    assert result.embedding[5] == {"wire": 5, "input": None, "constant": 1, "output": "y0"}
    assert revsynth.simulate(result, nand)["matches"]
    assert len(list(result._problem.row_patterns())) == 12


def test_a_completion_is_found_whenever_one_exists():
    chance = random.Random(1)
    for _ in range(400):
        cares = tuple(chance.randrange(4) for _ in range(4))
        pattern = RowPattern(tuple(chance.randrange(4) & care for care in cares), cares)
        fitting = [
            perm
            for perm in itertools.permutations(range(4))
            if all(p & care == value for p, value, care in zip(perm, *pattern, strict=True))
        ]
        assert completion(pattern) in (fitting or [None])


def test_the_oracle_check_agrees_with_listing_every_row():
    chance, verdicts = random.Random(2), set()
    for _ in range(300):
        around = random_gates(chance, 5, chance.randrange(3))
        gates = (*around, *random_gates(chance, 5, 1), *around[::-1])
        rows = permutation_of_gates(gates, 5)
        flips = [rows[row] ^ row for row in range(32)]
        is_oracle = flips == flips[:8] * 4 and not any(flip & 7 for flip in flips)
        columns = [sum((flips[x] >> wire & 1) << x for x in range(8)) for wire in (3, 4)]
        assert oracle_truth_tables(gates, 3, 2) == (columns if is_oracle else None)
        verdicts.add(is_oracle)
    assert verdicts == {True, False}


def test_the_widest_oracle_is_not_expanded(monkeypatch):
    table = TruthTable(12, 12, tuple(range(4096)), (4095,) * 4096)
    copies = [Gate((wire,), wire + 12) for wire in range(12)]
    reply = answer(monkeypatch, copies, 12, table, oracle=True).to_dict()
    assert (reply["wires"], reply["oracle"]) == (24, {"inputs": 12, "outputs": 12})
    with pytest.raises(TableError):
        answer(monkeypatch, [Gate((12,), 13), *copies], 12, table, oracle=True)


@pytest.mark.parametrize("objective", ["gates", "toffoli", "quantum_cost", "depth"])
def test_a_small_oracle_takes_the_best_filling_of_its_free_rows(objective):
    def best(values, cares):
        table = TruthTable(2, 2, values, cares)
        return revsynth.synthesize(table, oracle=True, objective=objective)

    result = best((1, 2, 1, 0), (3, 3, 3, 0))
    costs = [best((1, 2, 1, last), (3,) * 4).metrics[objective] for last in range(4)]
    assert result.optimal
    assert result.metrics[objective] == min(costs) < costs[0]
    assert oracle_truth_tables(result.gates, 2, 2) is not None


def test_too_wide_names_the_limit():
    for spec in (list(range(2048)), [0] * 1023 + [1]):
        with pytest.raises(InputError, match=r"the limit is 10.*oracle"):
            pose(read_problem(spec, embed=True), SynthesisOptions.parse({"embed": True}))


def test_weights_of_wide_gates_continue_the_named_objectives():
    assert [weight_of(controls, (1, 1, 5, 13)) for controls in (3, 4, 5)] == [13, 29, 61]
    assert weight_of(6, (1, 1, 1, 1)) == weight_of(6, (1, 1, 9, 1)) == 1
