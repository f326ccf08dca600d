"""Runs a call on a thread, where the event loop can see what it has cost, and stop it."""

import asyncio
import contextlib
import queue
import sys
import threading
import time
from collections.abc import Callable
from functools import partial
from typing import Any

from revsynth.engine import Control
from revsynth.pacing import interruptible, pausable

_LONGEST_PAUSE = 0.05


class Try:
    """It has the job's whole time, so that its answer does not depend on its lane."""

    def __init__(self, call: Callable[[Control], Any], job_control: Control) -> None:
        self.value: Any = None
        self.error: Exception | None = None
        self.is_stopped = False
        self.rest = 0.0
        """How many times as long as it has worked in Python it then pauses."""
        self._rested_at = 0.0
        self._call = call
        self._control = job_control.extend(0)
        self._busy: Callable[[], float] = lambda: 0.0

    def cost(self) -> float:
        """Its thread's processor time, which no load can raise, and any wait for a table."""
        return self._busy() + self._control.waited

    def stop(self) -> None:
        self.is_stopped = True
        self._control.cancel()

    def run_blocking(self) -> None:
        clock, control = _own_clock(), self._control
        start = clock()
        self._busy = lambda: clock() - start
        try:
            with (
                control.governing(),
                pausable(self._pause_blocking),
                interruptible(control.expired),
            ):
                self.value = self._call(control)
        except Exception as error:
            self.error = error
        spent = clock() - start
        self._busy = lambda: spent

    def _pause_blocking(self) -> None:
        worked = time.thread_time() - self._rested_at
        self._rested_at += worked
        if self.rest and not self.is_stopped:
            time.sleep(min(self.rest * worked, _LONGEST_PAUSE))


def _own_clock() -> Callable[[], float]:
    """The calling thread's, for any thread to read. Only Linux is sure to have one."""
    if sys.platform == "linux":
        return partial(time.clock_gettime, time.pthread_getcpuclockid(threading.get_ident()))
    return time.monotonic


class TryThreads:
    """As many as there have been tries at once. They belong to no lane, so a try can move."""

    def __init__(self) -> None:
        self._tasks: queue.SimpleQueue[Callable[[], None] | None] = queue.SimpleQueue()
        self._threads: list[threading.Thread] = []
        self._idle = 0

    def start(self, attempt: Try, when_over: Callable[[], None]) -> None:
        """Called on the event loop, as `when_over` will be."""
        loop = asyncio.get_running_loop()

        def finish() -> None:
            self._idle += 1
            when_over()

        def run_blocking() -> None:
            attempt.run_blocking()
            with contextlib.suppress(RuntimeError):  # The loop may have closed.
                loop.call_soon_threadsafe(finish)

        if self._idle:
            self._idle -= 1
        else:
            thread = threading.Thread(target=self._serve_blocking, name="work", daemon=True)
            thread.start()
            self._threads.append(thread)
        self._tasks.put(run_blocking)

    def stop_blocking(self, deadline: float) -> None:
        for _ in self._threads:
            self._tasks.put(None)
        for thread in self._threads:
            thread.join(max(0, deadline - time.monotonic()))

    def _serve_blocking(self) -> None:
        while task := self._tasks.get():
            task()
            del task  # It may hold a large body, and the next may be long in coming.
