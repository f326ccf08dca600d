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
