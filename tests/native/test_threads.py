"""Work that is large enough for several threads to share, for ThreadSanitizer to watch.

A search takes helpers only from 100,000 probes on, so smaller inputs would show nothing.
"""

import random
from concurrent.futures import ThreadPoolExecutor
from functools import cache

import pytest
from clifford_samples import random_circuit, rows_of
from every_engine import RECIPES, ZONES, Recipe, filter_plan
from five_wire_reference import WHOLE, all_gates, run_gates, thin_plan
from native_calls import CALLS, flip_table
from plain_toffolis import random_function
from small_tables import PLENTY, ladder_plan, model_of

from revsynth.circuits import Gate, simulate
from revsynth.engine import DEFAULT_MODEL, Control, affine, cliffords
from revsynth.engine.cliffords import CliffordModel
from revsynth.tables import open_table

pytestmark = [pytest.mark.threaded, pytest.mark.slow]

THREADS = 4
LARGER = {
    "filter": Recipe(DEFAULT_MODEL, filter_plan(5, coarse_bits=10, filter_bits=128)),
    "several passes": Recipe(DEFAULT_MODEL, filter_plan(5, scratch_bytes=100_000)),
    "ladder": Recipe(DEFAULT_MODEL, ladder_plan(6, 2, bits_per_class=12, zones=ZONES)),
    "ladder with a streamed rank": Recipe(DEFAULT_MODEL, ladder_plan(6, 3, bits_per_class=12)),
    "weighted": Recipe(model_of(objective="quantum_cost"), filter_plan(9)),
    "free affine": Recipe(model_of(objective="toffoli"), filter_plan(2)),
    "five wires": Recipe(model_of(5), thin_plan(4, 3, bits_per_class=32)),
    "five wires with a streamed size": Recipe(model_of(5, library="nct"), thin_plan(4, 2, "nct")),
    "affine": Recipe(model_of(5, objective="toffoli", library="nct"), affine.Plan(4)),
    "clifford": Recipe(CliffordModel(5), cliffords.Plan(6, PLENTY)),
    "linear": Recipe(CliffordModel(6, linear=True), cliffords.Plan(7, PLENTY)),
    "census": RECIPES["census"],
}


@pytest.fixture(scope="module")
def path_of(tmp_path_factory):
    """Of a file that several threads have written."""
    return cache(lambda name: LARGER[name].write(tmp_path_factory.mktemp("table"), THREADS))


@pytest.fixture
def opened(path_of):
    return lambda name: open_table(path_of(name), LARGER[name].model)


def assert_threads_change_nothing(work):
    assert work(Control(threads=THREADS)) == work(Control(threads=1))


def at_once(work, inputs):
    with ThreadPoolExecutor(THREADS) as pool:
        return list(pool.map(work, inputs))


def on_four_wires(seed, count, model=DEFAULT_MODEL):
    return simulate(random.Random(seed).choices(model.gates, k=count))


def on_five_wires(seed, count):
    return run_gates(random.Random(seed).choices(all_gates(), k=count))


@pytest.mark.parametrize("name", LARGER)
def test_builders(name, path_of):
    alone = LARGER[name].build(threads=1)
    assert path_of(name).read_bytes() == bytes(alone.mapping.view())


@pytest.mark.parametrize("plan", [filter_plan(5), ladder_plan(5, 2)], ids=["filter", "ladder"])
def test_searches_on_four_wires(plan):
    table = Recipe(DEFAULT_MODEL, plan).build()
    functions = [on_four_wires(seed, 5 + seed % 5) for seed in range(12)]
    hard = on_four_wires(0, 12)
    assert_threads_change_nothing(lambda control: table.search([hard], control, at_most=9))
    assert_threads_change_nothing(lambda control: table.costs(functions, control, at_most=7))


def test_a_descent_over_floors():
    table = Recipe(model_of(library="linear"), filter_plan(2, floors=True)).build()
    function = on_four_wires(5, 60, table.model)
    assert_threads_change_nothing(lambda control: table.search([function], control))


@pytest.mark.parametrize("cares", [WHOLE, (7,) * 32], ids=["whole", "partial"])
def test_searches_on_five_wires(cares, opened):
    table = opened("five wires")
    values = [value & cares[0] for value in on_five_wires(1, 9)]
    assert_threads_change_nothing(
        lambda control: table.search([(values, cares)], control, at_most=7)
    )


def test_searches_for_few_toffolis(opened):
    table, function = opened("affine"), random_function(random.Random(0), [2] * 7)
    gates = [Gate(*gate) for gate in all_gates("nct")]
    rules = affine.Rules(gates, [range(32)], [(function, WHOLE)])

    def solve(control):
        found = table.search([function], control)
        graph = table.mapping.graph_of(found.descents, control.c, with_ties=False)
        return found, graph.shorten(rules, 10_000, 200, control.c)

    assert_threads_change_nothing(solve)


def test_the_verifier_s_shots():
    assert_threads_change_nothing(CALLS["shots_of_the_verifier"]())


def test_windows_of_rotations():
    assert_threads_change_nothing(CALLS["windows_of_rotations"]())


def test_beams_share_a_control_and_flip_searches_a_table():
    beam, flips, control = CALLS["beam_search: whole"](), flip_table(4), Control()
    starts = [(0, random.Random(seed).sample(range(16), 16)) for seed in range(8)]

    def work(start):
        return beam(control), flips.search([start], 20, 200, control)

    assert at_once(work, starts) == list(map(work, starts))


SEARCHES = {
    "ladder": lambda table, n: table.search([on_four_wires(n, 7)], Control()),
    "five wires": lambda table, n: table.search([(on_five_wires(n, 5), WHOLE)], Control()),
    "affine": lambda table, n: table.search(
        [random_function(random.Random(n), [2] * 3)], Control()
    ),
    "clifford": lambda table, n: table.search(
        [rows_of(random_circuit(5, 7, n).to_tableau())], Control()
    ),
    "census": lambda table, n: table.count(n, 4, 8, Control()),
}


@pytest.mark.parametrize("name", SEARCHES)
def test_callers_share_a_table_that_is_checked_as_they_read_it(name, opened):
    shared, search = opened(name), SEARCHES[name]

    def work(number):
        if number % 8 == 7:
            shared.verify()
        opened(name)  # Mappings come and go beside it.
        return search(shared, number)

    assert at_once(work, range(16)) == [search(shared, number) for number in range(16)]
