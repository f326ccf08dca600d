"""Steps share the effort and the time, and a cancel reaches every one."""

import gc
import math

import pytest

from revsynth.engine import Control, native
from revsynth.errors import Cancelled


def test_a_cancel_reaches_every_step_and_no_parent():
    root = Control()
    work, other = root.step(None), root.step(None)
    steps = [work.step(60), work.step(None).step(60), work.step(None)]
    struct = work.step(None).step(None).c
    gc.collect()
    work.cancel()
    assert struct.cancelled
    for step in (*steps, steps[0].step(None)):
        with pytest.raises(Cancelled):
            step.expired()
    assert not root.expired()
    assert not other.expired()


def test_finished_steps_are_forgotten():
    root = Control()
    for _ in range(100):
        root.step(None).step(None)
    assert not root._descendants


def test_a_governor_cancels_only_the_controls_made_under_it():
    root = Control()
    with root.governing():
        inside = Control()
    outside = Control()
    root.cancel()
    assert (inside.c.cancelled, outside.c.cancelled) == (1, 0)


def test_steps_keep_the_effort_and_the_seed():
    step = Control(60, effort=3, seed=7).reserve(1).step(None).share(0.5, of_work=0.5)
    assert (step.work(10), step.seed) == (15, 7)


def test_only_a_timeout_without_an_effort_lifts_the_limit_on_work():
    assert Control(60).open_work(10) == 10
    assert Control(60, fills_time=True).share(0.5).open_work(10) == math.inf
    assert Control(60, fills_time=True).step(None).open_work(10) == 10


def test_shares_and_reserves_move_the_deadline(monkeypatch):
    monkeypatch.setattr(native, "now", lambda: 100.0)
    control = Control(8)
    steps = control.share(0.25), control.reserve(3), control.extend(3), control.reserve(9)
    assert [step.remaining() for step in steps] == [2, 5, 11, 0]
    assert Control().share(0.25).reserve(3).remaining() is None


def test_a_share_may_leave_less_or_last_longer(monkeypatch):
    monkeypatch.setattr(native, "now", lambda: 100.0)
    assert [Control(8).share(0.5, leaving=most).remaining() for most in (1, 9)] == [7, 4]
    assert [Control(left).share(0.5, at_least=1).remaining() for left in (8, -5)] == [4, 1]


def test_a_step_that_runs_out_of_time_cuts_short_the_whole_and_no_other_step():
    whole = Control(60)
    with whole.share(0.5) as other:
        pass
    with whole.share(0.5).reserve(60):
        assert not whole.was_cut_short()
    assert (whole.expired(), whole.was_cut_short(), other.was_cut_short()) == (False, True, False)


def test_more_effort_adds_restarts_and_changes_none():
    def restarts(*timeout, **settings):
        return [(each.seed, each.effort) for each in Control(*timeout, **settings).restarts()]

    assert restarts(effort=0.25, seed=5) == [(5, 0.25)]
    assert restarts(effort=3)[:2] == restarts(effort=2)
    assert restarts(-1, effort=3) == restarts() == [(0, 1)]
    assert len({*restarts(effort=3), *restarts(effort=3, seed=1)}) == 6


def test_a_budget_keeps_the_deadline_and_is_kept_by_shares():
    control = Control(60)
    budgeted = control.budgeted(1e3)
    assert (budgeted.c.deadline, budgeted.share(0.5).c.probe_budget) == (control.c.deadline, 1000)
    assert control.budgeted(math.inf).probe_budget is None
