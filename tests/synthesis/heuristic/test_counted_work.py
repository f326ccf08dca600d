"""Without proof, the circuit depends on the effort and the seed, and on nothing else."""

import itertools
import random

import pytest
from wide_samples import shuffled

from revsynth import synthesize, synthesize_many
from revsynth.api.synthesizing import synthesize_table
from revsynth.engine import Control, native
from revsynth.formats import read_problem
from revsynth.options import DEFAULT_OPTIONS
from revsynth.synthesis.methods.heuristic import search
from revsynth.tables import default_store

pytestmark = pytest.mark.usefixtures("data_folder")

SMALL = 0.004
TWO_PARTS = [a | b << 5 for b in shuffled(3) for a in shuffled(5)]
CASES = {
    "five wires": (shuffled(5), {}),
    "free rows": ([None, None, *shuffled(5)[2:]], {}),
    "structured": ("hwb6", {"objective": "quantum_cost"}),
    "long": (shuffled(7), {}),
    "two parts": (TWO_PARTS, {}),
    "narrow oracle": ([y & 1 for y in shuffled(6)], {"oracle": True}),
    "oracle": ([y & 7 for y in shuffled(7)], {"oracle": True}),
}


def _gates(spec, threads, **options):
    (result,) = synthesize_many([spec], threads=threads, effort=SMALL, timeout=3600, **options)
    assert not result.optimal
    return result.gates


@pytest.mark.parametrize(("spec", "options"), CASES.values(), ids=CASES)
def test_threads_kernels_and_a_jumping_clock_change_nothing(spec, options, monkeypatch):
    alone, now, chance = _gates(spec, 1, **options), native.now, random.Random(0)
    jumps = itertools.accumulate(chance.choice([0, 0, 1.5]) for _ in itertools.count())
    monkeypatch.setattr(native, "now", lambda: now() + next(jumps))
    monkeypatch.setenv("REVSYNTH_KERNEL", native.kernel_names()[-1])
    assert _gates(spec, 3, **options) == alone


@pytest.mark.parametrize("name", ["five wires", "long", "oracle"])
def test_seeds_give_other_circuits(name):
    spec, options = CASES[name]
    assert _gates(spec, 2, seed=1, **options) != _gates(spec, 2, seed=2, **options)


@pytest.mark.parametrize("name", ["structured", "long", "oracle"])
def test_more_effort_is_never_worse(name):
    spec, options = CASES[name]
    results = [synthesize(spec, effort=each, **options) for each in (1e-4, 2e-3, 3e-3, 7e-3, 0.02)]
    costs = [result.metrics[result.objective] for result in results]
    assert costs == sorted(costs, reverse=True)
    assert costs[-1] < costs[0]


@pytest.mark.parametrize(
    ("limits", "advice"),
    [
        ({"effort": 1e-4}, "More effort"),
        ({"timeout": 1e-3}, "A longer timeout"),
        ({"timeout": 1e-6, "effort": 100}, "A longer timeout"),
    ],
)
def test_the_note_names_the_limit_that_ended_the_search(limits, advice):
    assert advice in synthesize("hwb6", **limits).note


def test_a_share_of_the_work_is_planned_as_a_whole_search(monkeypatch):
    """Cut from the start of a longer search, it would end in trials, with no last round."""

    def found(control):
        return synthesize_table(
            read_problem(shuffled(7)), DEFAULT_OPTIONS, default_store(), control
        )

    shared = found(Control().share(1, of_work=1 / 64))
    monkeypatch.setattr(search, "USUAL_WORK", search.USUAL_WORK / 64)
    assert shared.gates == found(Control()).gates
