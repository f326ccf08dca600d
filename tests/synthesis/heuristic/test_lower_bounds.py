"""A bound above any circuit's cost would be a false claim of optimality."""

import random

import pytest
from reference import dijkstra, moved_bits, priced_moves, run_gates, values_of, vectors
from wide_samples import random_gates, table_of

import revsynth
from revsynth.circuits import Gate
from revsynth.engine import Control
from revsynth.options import SynthesisOptions
from revsynth.synthesis import pose
from revsynth.synthesis.methods import Task
from revsynth.synthesis.methods.heuristic import lower_bound

MEASURES = [
    {},
    {"library": "nct"},
    {"objective": "toffoli"},
    {"objective": "depth"},
    {"objective": "quantum_cost"},
    {"objective": "quantum_cost", "library": "peres"},
    {"objective": "weighted", "weights": (1, 2, 7, 20)},
    {"objective": "weighted", "weights": (9, 7, 5, 1)},
]


def task_for(table, **given):
    options = SynthesisOptions.parse(given)
    return Task(pose(table, options), options, None, Control())


def bound_for(values, **given):
    return lower_bound(task_for(table_of(values, len(values).bit_length() - 1), **given))


@pytest.mark.slow
@pytest.mark.parametrize("measure", MEASURES, ids=str)
def test_against_optima_on_three_wires(measure):
    optima = list(dijkstra(3, priced_moves(3, **measure)).items())
    some = optima[:600] + optima[600::40]
    gaps = [cost - bound_for(list(function), **measure) for function, cost in some]
    assert min(gaps) == 0
    assert gaps.count(0) > 10


def test_against_fewest_gates_on_four_and_five_wires():
    four = [(values_of(row["spec"]), row["size"]) for row in vectors("named.tsv")]
    five = [([*map(int, row["spec"].split(","))], row["gates"]) for row in vectors("five.tsv")]
    for known in (four, five):
        assert min(int(size) - bound_for(values) for values, size in known) == 0


@pytest.mark.slow
@pytest.mark.parametrize("objective", ["gates", "toffoli", "depth", "quantum_cost"])
def test_against_proven_optima_on_four_wires(store, objective):
    chance, gaps = random.Random(objective), []
    for _ in range(60):
        table = table_of(run_gates(random_gates(chance, 4, chance.randint(1, 3))), 4)
        options = {"objective": objective, "relabel_outputs": chance.random() < 0.3}
        result = revsynth.synthesize(table, effort=0.01, **options)
        if result.optimal:
            gaps.append(result.lower_bound - lower_bound(task_for(table, **options)))
    assert min(gaps) == 0
    assert len(gaps) > 30


def posed_from(chance, gates, wires):
    """A problem that the gates solve: theirs, or with moved outputs, free bits or constants."""
    values, kind = run_gates(gates, wires), chance.randrange(4)
    if kind == 0:
        return table_of(values, wires), {}
    if kind == 1:
        cares = [chance.choice([2**wires - 1] * 3 + [chance.getrandbits(wires)]) for _ in values]
        return table_of(values, wires, cares), {}
    order = chance.sample(range(wires), wires)
    values = [moved_bits(value, order) for value in values]
    if kind == 2:
        return table_of(values, wires), {"relabel_outputs": True}
    half = chance.choice([values[: len(values) // 2], values[len(values) // 2 :]])
    return table_of(half, chance.choice([wires - 2, wires - 1, wires])), {"embed": True}


@pytest.mark.parametrize("measure", MEASURES, ids=str)
def test_no_short_circuit_costs_less(measure):
    """Short random circuits are mostly optimal, so many of them meet the bound."""
    chance, gaps = random.Random(str(measure)), []
    for _ in range(120):
        wires = chance.choice([5, 5, 6])
        gates = random_gates(chance, wires, chance.randint(0, 4), measure.get("library"))
        table, options = posed_from(chance, gates, wires)
        task = task_for(table, **measure, **options)
        if task.problem.wires == wires:
            gaps.append(task.cost_of(gates) - lower_bound(task))
    assert min(gaps) == 0
    assert gaps.count(0) > 25


@pytest.mark.parametrize("measure", MEASURES, ids=str)
def test_no_short_oracle_costs_less(measure):
    chance, gaps = random.Random(str(measure)), []
    for _ in range(60):
        inputs, outputs = chance.randint(4, 5), chance.randint(1, 2)
        frame = random_gates(chance, inputs, chance.randint(0, 1), "nct")
        products = random_gates(chance, inputs + 1, chance.randint(1, 3), measure.get("library"))
        middle = [
            Gate(tuple(range(len(gate.controls)))[chance.randrange(2) :], inputs + at % outputs)
            for at, gate in enumerate(products)
        ]
        gates = (*frame, *middle, *frame)
        values = [row >> inputs for row in run_gates(gates, inputs + outputs)[: 2**inputs]]
        cares = chance.choice([None, [chance.getrandbits(outputs) for _ in values]])
        task = task_for(table_of(values, outputs, cares), oracle=True, **measure)
        gaps.append(task.cost_of(gates) - lower_bound(task))
    assert min(gaps) == 0


def test_each_argument_adds_something():
    cnot_twice = run_gates([((0,), 2), ((1,), 2)], 6)
    assert bound_for(cnot_twice) == 2
    two_products = run_gates([((0, 1), 4), ((2, 3), 5)], 6)
    assert bound_for(two_products, objective="toffoli") == 2
    degree_four = run_gates([((0, 1, 2, 3), 4)], 6)
    assert bound_for(degree_four, objective="toffoli") == 3
    odd = run_gates([((0, 1, 2, 3, 4), 5)], 6)
    assert bound_for(odd, objective="quantum_cost") == 61
    three_toffolis = run_gates([((0, 1), 2), ((2, 3), 4), ((4, 5), 0)], 6)
    assert bound_for(three_toffolis, objective="depth") == 2
