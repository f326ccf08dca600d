"""Runs a block as on another machine, with other threads and another clock."""

import contextlib
import itertools

import pytest

from revsynth.engine import native

AGES = 1e9
"""A timeout that the jumping clock does not come near."""


@contextlib.contextmanager
def busy(threads):
    """With so many threads, and a clock that jumps ahead by minutes whenever Python reads it."""
    now, jumps, unlimited = native.now, itertools.count(step=100), native.new_control()
    unlimited.threads = threads
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(native, "now", lambda: now() + next(jumps))
        patch.setattr(native, "_unlimited", lambda: unlimited[0])
        yield
