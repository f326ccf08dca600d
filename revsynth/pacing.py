"""Lets a caller's deadline, or its cancelling, stop the reading and simulating of a circuit."""

import contextlib
import time
from collections.abc import Callable, Iterable, Iterator
from contextvars import ContextVar
from itertools import chain, islice
from typing import TypeVar

from .errors import ResourceError

T = TypeVar("T")

# Processor time past the deadline, so that a small file is read under any timeout and any load.
GRACE_SECONDS = 0.1
# A wait without an end would miss a signal that the system gave to another thread.
SIGNAL_SECONDS = 0.1
ITEMS_PER_LOOK = 512

_look: ContextVar[Callable[[], None] | None] = ContextVar("look", default=None)
_pause: ContextVar[Callable[[], None] | None] = ContextVar("pause", default=None)


class Stopwatch:
    """Times finished work, to tell how long to reserve for work that takes a multiple of that."""

    def __init__(self) -> None:
        self._started, self._started_working = time.monotonic(), time.thread_time()

    def seconds(self) -> float:
        return time.monotonic() - self._started

    def processor_seconds(self) -> float:
        return time.thread_time() - self._started_working


@contextlib.contextmanager
def interruptible(expired: Callable[[], bool]) -> Iterator[None]:
    """Inside, long work asks `expired` now and then, which may also raise an error of its own.

    Shortly after it first says yes, the work ends with a ResourceError.
    """
    late_since: float | None = None

    def look() -> None:
        nonlocal late_since
        if pause := _pause.get():
            pause()
        if not expired():
            return
        if late_since is None:
            late_since = time.thread_time()
        if time.thread_time() - late_since >= GRACE_SECONDS:
            raise ResourceError("the timeout passed while the input was being read; allow more")

    token = _look.set(look)
    try:
        yield
    finally:
        _look.reset(token)


class _OutOfTime(Exception):
    pass


@contextlib.contextmanager
def left_when(is_too_late: Callable[[], bool]) -> Iterator[None]:
    """The block is left, without an error, when paced work in it finds that it is too late."""

    def leave_if_late() -> bool:
        if is_too_late():
            raise _OutOfTime
        return False

    with contextlib.suppress(_OutOfTime), interruptible(leave_if_late):
        yield


@contextlib.contextmanager
def pausable(pause: Callable[[], None]) -> Iterator[None]:
    """Inside, interruptible work calls `pause` too, which may leave the interpreter to others."""
    token = _pause.set(pause)
    try:
        yield
    finally:
        _pause.reset(token)


def look_at_clock() -> None:
    if look := _look.get():
        look()


def paced(
    items: Iterable[T], look: Callable[[], None] = look_at_clock, every: int = ITEMS_PER_LOOK
) -> Iterator[T]:
    """The items, with a call of `look` between each so many and the next."""

    def batches(source: Iterator[T]) -> Iterator[list[T]]:
        yield list(islice(source, every))
        while batch := list(islice(source, every)):
            look()
            yield batch

    return chain.from_iterable(batches(iter(items)))
