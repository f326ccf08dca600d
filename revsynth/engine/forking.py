"""Makes a fork wait for the locks that Python itself takes for us, which no child could free.

Those are a module's while it is imported, and before Python 3.12 a cached property's. Our own
locks are made anew in the child, each where it is defined.
"""

import functools
import importlib
import os
import sys
import threading
import time
from types import FrameType

_POLL_SECONDS = 0.002
# The import may itself be waiting for the thread that forks.
_MOST_SECONDS = 20.0
_CACHED_PROPERTY = functools.cached_property.__get__.__code__


def _holds_lock_for_us(frame: FrameType | None) -> bool:
    holds_lock = False
    while frame:
        if holds_lock and str(frame.f_globals.get("__name__")).startswith("revsynth."):
            return True
        code, frame = frame.f_code, frame.f_back
        holds_lock |= code is _CACHED_PROPERTY or code.co_filename.startswith("<frozen importlib")
    return False


def _wait_for_other_threads() -> None:
    own, deadline = threading.get_ident(), time.monotonic() + _MOST_SECONDS
    while time.monotonic() < deadline and any(
        _holds_lock_for_us(frame) for ident, frame in sys._current_frames().items() if ident != own
    ):
        time.sleep(_POLL_SECONDS)


# Hooks run in reverse order, and these modules' take locks that an import under way may need.
for _name in ("concurrent.futures.thread", "filelock", "logging"):
    importlib.import_module(_name)
os.register_at_fork(before=_wait_for_other_threads)
