"""A cancel reaches every step of the work."""

import gc

import pytest

from revsynth.engine import Control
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
