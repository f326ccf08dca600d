"""Beyond a proof, the circuit follows from the seed and the effort, and not from the machine."""

import pytest
import stim
from busy_machine import AGES, busy
from clifford_samples import cx_in, random_circuit, random_tableau

from revsynth import optimize, synthesize_clifford
from revsynth.clifford import all_to_all, regions

TABLEAU = random_tableau(9, 0)
CIRCUIT = random_circuit(16, 60, 0)


def synthesized(**options):
    result = synthesize_clifford(TABLEAU, **options)
    assert result.to_stim_tableau() == TABLEAU
    return result.to_format("stim")


def optimized(**options):
    result = optimize(str(CIRCUIT), **options)
    assert result.finished
    assert stim.Circuit(result.to_format("stim")).to_tableau() == CIRCUIT.to_tableau()
    return result.to_format("stim")


@pytest.fixture(autouse=True)
def _less_usual_work(monkeypatch):
    monkeypatch.setattr(all_to_all, "_WIDEST_BEAM", 16)
    monkeypatch.setattr(all_to_all, "_PATIENCE", 2)


@pytest.mark.parametrize("solved", [synthesized, optimized])
def test_threads_and_the_clock_change_nothing(solved):
    idle = solved(seed=3, effort=2)
    with busy(threads=1):
        assert solved(seed=3, effort=2, timeout=AGES) == idle


@pytest.mark.parametrize("solved", [synthesized, optimized])
def test_seeds_give_other_circuits(solved):
    assert len({solved(seed=seed) for seed in range(3)}) == 3


@pytest.mark.parametrize("solved", [synthesized, optimized])
def test_effort_helps(solved):
    counts = [cx_in(stim.Circuit(solved(effort=effort))) for effort in (0.01, 1, 2, 6)]
    assert counts == sorted(counts, reverse=True)
    assert counts[0] > counts[-1]


def test_a_search_that_had_too_small_a_share_of_the_time_is_not_finished(monkeypatch):
    monkeypatch.setattr(regions, "_SEARCH_SHARE", 0)
    assert not optimize(str(CIRCUIT), timeout=AGES).finished
