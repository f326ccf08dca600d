"""The optimiser's result follows from the seed and the effort, and not from the machine."""

import pytest
from busy_machine import AGES, busy
from sample_circuits import circuit_of, function_of, random_gates

import revsynth

pytestmark = pytest.mark.usefixtures("data_folder")

CIRCUIT = circuit_of(5, random_gates(4, range(5), 200))


def shortened(**options):
    result = revsynth.optimize(CIRCUIT, **options)
    assert result.finished
    assert function_of(result.circuit) == function_of(CIRCUIT)
    return tuple(result.circuit.operations)


def test_threads_and_the_clock_change_nothing():
    idle = shortened(seed=3, effort=2)
    for threads in (1, 3):
        with busy(threads):
            assert shortened(seed=3, effort=2, timeout=AGES) == idle


def test_seeds_give_other_circuits():
    assert len({shortened(seed=seed) for seed in range(3)}) == 3


def test_effort_helps():
    sizes = [len(shortened(effort=effort)) for effort in (0.01, 1, 2, 5)]
    assert sizes == sorted(sizes, reverse=True)
    assert sizes[0] > sizes[1] > sizes[-1]
