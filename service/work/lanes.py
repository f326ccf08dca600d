"""A worker's lanes, and the two cheap ones among them, whose budgets are in probes."""

import asyncio
import contextlib
import os
import sys
import threading
import time
from collections.abc import Iterator

from revsynth.engine import Control, JobQueue, NativeCall, new_ticket
from revsynth.errors import OverBudget
from revsynth.formats import interruptible
from revsynth.options import SearchOptions

from .jobs import Job, queue_is_full
from .scheduler import Scheduler, SlowLane

# At depth 8 these cover the functions of up to 10 gates, and nearly all of up to 14.
EASY_PROBES = 1_000
MEDIUM_PROBES = 6_000_000
# Cheap jobs leave a queue quickly, so their queues can be longer.
_CHEAP_QUEUE = 1024
_STOP_SECONDS = 5.0
_TICK_SECONDS = 0.01
_PATIENCE_SECONDS = 0.05
# A lane is jammed if jobs wait, and its threads have not done so many each in so long.
_BRISK_JOBS, _JAM_SECONDS = 5, 0.1
_RECENT_SPECS = 32


class Stalled(Exception):
    """A job left the queue without being run: it was impatient, or the lane is jammed."""


class Lane:
    """Threads behind a bounded queue. Only the event loop calls the public methods.

    Waking a thread costs more than an easy search does, and a longer search empties the processor's
    caches. So threads are woken once the loop has queued all it has, and while more jobs wait, the
    loop collects outcomes a `bunch` or a tick at a time.
    """

    def __init__(self, name: str, threads: int, queue: int, probe_budget: int, bunch: int) -> None:
        self.name = name
        self.threads = threads
        self._probe_budget = probe_budget
        self._capacity = threads + queue
        # The loop must have time to fill the queue again before the other threads run dry.
        self._queue = JobQueue[Job](bunch, reserve=2 * (threads - 1))
        self._will_wake = False
        self._listener: asyncio.AbstractEventLoop | None = None
        self._tick: asyncio.TimerHandle | None = None
        self._started: list[threading.Thread] = []
        self._done, self._brisk_at = 0, 0.0

    @property
    def jobs(self) -> int:
        """Waiting or running."""
        return len(self._queue)

    def new_control(self, options: SearchOptions, deadline: float) -> Control:
        """An easy search is over before a clock could matter, and reading one costs time."""
        budget = self._probe_budget
        timeout = None if budget == EASY_PROBES else max(deadline - time.monotonic(), 1e-9)
        return options.control(timeout, threads=1, probe_budget=budget)

    def submit(self, job: Job) -> None:
        jobs = self.jobs
        if jobs >= self._capacity:
            raise queue_is_full(self.name)
        if len(self._started) <= jobs < self.threads:
            thread = threading.Thread(target=self._serve_blocking, name=self.name, daemon=True)
            thread.start()
            self._started.append(thread)
        job.ticket = job.call.ticket if isinstance(job.call, NativeCall) else new_ticket()
        self._queue.add(job.ticket, job)
        if not self._will_wake:
            self._will_wake = True
            loop = job.outcome.get_loop()
            loop.call_soon(self._wake, loop)

    def withdraw(self, job: Job) -> bool:
        """Takes a job out of the queue, unless a thread has it already."""
        return self._queue.withdraw(job.ticket)

    def stop_blocking(self, deadline: float) -> None:
        self._queue.stop()
        for thread in self._started:
            thread.join(max(0, deadline - time.monotonic()))

    def _wake(self, loop: asyncio.AbstractEventLoop) -> None:
        self._will_wake = False
        if loop is not self._listener:
            self._listener = loop
            loop.add_reader(self._queue.bell, self._collect)
        if not self._tick:
            self._done, self._brisk_at = 0, time.monotonic()
            self._tick = loop.call_later(_TICK_SECONDS, self._collect)
        self._queue.release()

    def _serve_blocking(self) -> None:
        if self._probe_budget == MEDIUM_PROBES:
            _never_preempt()
        with interruptible(_refuse_long_reading):
            for job in self._queue.serve():
                assert not isinstance(job.call, NativeCall)
                try:
                    job.value = job.call(job.control)
                except Exception as error:
                    job.error = error
                del job  # It may hold a large body, and the next job may be long in coming.

    def _collect(self) -> None:
        done = self._queue.collect()
        for job in done:
            job.settle()
        if self._tick:
            self._turn_away_stalled(len(done))
            self._tick.cancel()  # A tick soon after this bunch would only split the next.
            loop = asyncio.get_running_loop()
            self._tick = loop.call_later(_TICK_SECONDS, self._collect) if self.jobs else None

    def _turn_away_stalled(self, newly_done: int) -> None:
        now = time.monotonic()
        self._done += newly_done
        if self._done >= _BRISK_JOBS * self.threads or self.jobs <= self.threads:
            self._done, self._brisk_at = 0, now
        is_jammed = self._probe_budget == MEDIUM_PROBES and now - self._brisk_at > _JAM_SECONDS
        overdue = now - _PATIENCE_SECONDS
        for job in list(self._queue.jobs()):
            since = job.impatient_since
            if (is_jammed or (since is not None and since < overdue)) and self.withdraw(job):
                job.fail(Stalled())


def _refuse_long_reading() -> bool:
    """A reader first asks after about a thousand steps."""
    raise OverBudget("the spec needs more than a quick reading")


def _never_preempt() -> None:
    """Otherwise this thread takes the loop's core each time the loop lets go of the interpreter."""
    if sys.platform == "linux":
        with contextlib.suppress(OSError):  # A sandbox may forbid it.
            os.sched_setscheduler(0, os.SCHED_BATCH, os.sched_param(0))


class EasyShare:
    """Tells whether a first try in the easy lane is likely to pay, from the recent specs."""

    def __init__(self) -> None:
        self._share = 1.0

    def pays(self) -> bool:
        return self._share >= 0.5

    def note(self, was_easy: bool) -> None:
        self._share += (was_easy - self._share) / _RECENT_SPECS

    def reset(self) -> None:
        self._share = 1.0


class Lanes:
    """The lanes of one worker process."""

    def __init__(self, threads: int, queue: int) -> None:
        cheap_queue = max(queue, _CHEAP_QUEUE)
        # Easy work is mostly Python, and more threads would only fight over the interpreter.
        self.easy = Lane("easy", 1, cheap_queue, EASY_PROBES, bunch=32)
        self.medium = Lane("medium", threads, cheap_queue, MEDIUM_PROBES, bunch=16)
        self.quick = Scheduler(cheap_queue)
        self.hard = self.quick.add_lane("hard", threads, queue)
        self.table = self.quick.add_lane("table", 2, queue)
        self.file = self.quick.add_lane("file", 2, queue)
        self.optimize = self.quick.add_lane("optimize", 2, queue)
        self.easy_share = EasyShare()

    def __iter__(self) -> Iterator[Lane | Scheduler | SlowLane]:
        yield from (self.easy, self.medium, self.quick)
        yield from (self.hard, self.table, self.file, self.optimize)

    def stop_blocking(self) -> None:
        """Waits for cancelled searches to end, so that none outlives its table's mapping."""
        deadline = time.monotonic() + _STOP_SECONDS
        for lane in (self.easy, self.medium, self.quick):
            lane.stop_blocking(deadline)
