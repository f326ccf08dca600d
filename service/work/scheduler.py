"""Gives each job its lane by what it costs.

Every job starts in the quick lane. One that uses up its budget there goes on in its slow lane,
without a break if that has a free thread. Otherwise it is stopped, and waits to start again.

A crowd of long jobs would fill the quick lane too, for a budget each. So while new jobs wait, a
first try gets only a glance, unless it is the newest request's. A job that was cut short like that
waits in its slow lane, and meanwhile gets a second try with the whole budget.
"""

import asyncio
import itertools
import sys
import time
from collections.abc import Iterable
from dataclasses import dataclass
from enum import Enum, auto
from operator import attrgetter

from revsynth.engine import Control, NativeCall
from revsynth.options import SearchOptions

from ..http.replies import Refusal
from .jobs import Job, queue_is_full
from .tries import Try, TryThreads

BUDGET = 0.5
"""Seconds, of a try's `cost`."""
FIRST_TRIES = 2
"""At once, and one more for a request that is newer than theirs."""
_SHORTEST_GLANCE = 0.01
_TICK_SECONDS = 0.01
# So many may wait beyond a full queue for their second try.
_DOUBTFUL_JOBS = 8
# Stopped tries free their places at once, but their threads take a moment.
_MOST_STOPPING = 16

# Each call into C costs a thread its turn at the interpreter. Beside long work in Python, the next
# turn would come only after 5 ms, and a quick job needs hundreds. Short turns cost some speed.
_NOTICEABLE_SECONDS = 0.05
_TURN_BESIDE_LONG_WORK = 1e-3
_TURN_FOR_QUICK_WORK = 5e-5

_by_arrival = attrgetter("job.arrival")
_by_number = attrgetter("number")


class _Known(Enum):
    NOTHING = auto()
    CUT_SHORT = auto()
    LONG = auto()


@dataclass(slots=True, eq=False)
class _Entry:
    job: Job
    lane: "SlowLane"
    number: int
    known: _Known = _Known.NOTHING
    attempt: Try | None = None
    """For as long as a thread has it."""


_Tries = dict[_Entry, Try]


class SlowLane:
    """Where the jobs that are given to it go on, once they have outgrown the quick lane."""

    def __init__(self, name: str, threads: int, queue: int, scheduler: "Scheduler") -> None:
        self.name = name
        self.threads = threads
        self.capacity = threads + queue
        self.running: _Tries = {}
        self.queued: set[_Entry] = set()
        self._scheduler = scheduler

    @property
    def jobs(self) -> int:
        """Waiting or running."""
        return len(self.running) + len(self.queued)

    @property
    def has_free_thread(self) -> bool:
        return len(self.running) < self.threads

    def new_control(self, options: SearchOptions, deadline: float) -> Control:
        return options.control(max(deadline - time.monotonic(), 1e-9))

    def submit(self, job: Job) -> None:
        self._scheduler.submit(job, self)

    def withdraw(self, job: Job) -> bool:
        return self._scheduler.withdraw(job)

    def has_room_for(self, entry: _Entry) -> bool:
        others = self.queued - {entry}
        if entry.known is _Known.CUT_SHORT:
            return len(self.running) + len(others) < self.capacity + _DOUBTFUL_JOBS
        ahead = sum(other.known is _Known.LONG or other.number < entry.number for other in others)
        return len(self.running) + ahead < self.capacity


class Scheduler:
    """The quick lane, and the slow ones behind it. Only the event loop calls its methods."""

    name = "quick"

    def __init__(self, queue: int) -> None:
        self._queue = queue
        self._lanes: list[SlowLane] = []
        self._threads = TryThreads()
        self._numbers = itertools.count()
        self._untried: set[_Entry] = set()
        self._first: _Tries = {}
        self._second: _Tries = {}
        self._stopping: _Tries = {}
        self._turns = itertools.cycle((max, min))
        self._glance = _SHORTEST_GLANCE
        self._tick: asyncio.TimerHandle | None = None
        self._usual_turn = sys.getswitchinterval()

    @property
    def jobs(self) -> int:
        """Waiting for their first try, or in it."""
        return len(self._untried) + len(self._first)

    def add_lane(self, name: str, threads: int, queue: int) -> SlowLane:
        self._lanes.append(SlowLane(name, threads, queue, self))
        return self._lanes[-1]

    def submit(self, job: Job, lane: SlowLane) -> None:
        if len(self._untried) >= self._queue:
            raise queue_is_full(self.name)
        job.ticket = _Entry(job, lane, next(self._numbers))
        self._untried.add(job.ticket)
        self._arrange()

    def withdraw(self, job: Job) -> bool:
        entry: _Entry | None = job.ticket
        if entry is None or (entry.attempt and not entry.attempt.is_stopped):
            return False
        self._dismiss(entry)
        return True

    def stop_blocking(self, deadline: float) -> None:
        self._threads.stop_blocking(deadline)
        sys.setswitchinterval(self._usual_turn)

    def _arrange(self) -> None:
        for entry, attempt in (self._first | self._second).items():
            if attempt.cost() >= BUDGET:
                self._move_on(entry, _Known.LONG)
        for lane in self._lanes:
            self._fill(lane, lane.queued)
        self._start_first_tries()
        if self._is_crowded():
            for lane in self._lanes:
                self._fill(lane, (entry for entry in self._untried if entry.lane is lane))
            self._make_way()
        else:
            self._glance = _SHORTEST_GLANCE
        self._start_second_try()
        self._keep_watch()

    def _fill(self, lane: SlowLane, waiting: Iterable[_Entry]) -> None:
        if lane.has_free_thread:
            ready = sorted((entry for entry in waiting if not entry.attempt), key=_by_number)
            for entry in ready[: lane.threads - len(lane.running)]:
                lane.queued.discard(entry)
                self._start(entry, lane.running)

    def _start_first_tries(self) -> None:
        """The newest and the oldest by turns: no crowd holds up a newcomer, and nobody starves."""
        while self._untried and len(self._first) < FIRST_TRIES:
            self._start(next(self._turns)(self._untried, key=_by_arrival), self._first)
        if self._untried and len(self._first) == FIRST_TRIES:
            newest = max(self._untried, key=_by_arrival)
            if _by_arrival(newest) > max(map(_by_arrival, self._first)):
                self._start(newest, self._first)

    def _is_crowded(self) -> bool:
        return bool(self._untried) or len(self._first) > FIRST_TRIES

    def _make_way(self) -> None:
        for entry in sorted(self._first, key=_by_arrival)[:-1]:
            if self._is_crowded() and self._first[entry].cost() >= self._glance:
                self._glance = max(_SHORTEST_GLANCE, self._glance / 2)
                self._move_on(entry, _Known.CUT_SHORT)
                self._start_first_tries()

    def _start_second_try(self) -> None:
        if not self._second:
            queued = (entry for lane in self._lanes for entry in lane.queued)
            if ready := [e for e in queued if e.known is _Known.CUT_SHORT and not e.attempt]:
                self._start(max(ready, key=_by_arrival), self._second)

    def _start(self, entry: _Entry, place: _Tries) -> None:
        job = entry.job
        assert not isinstance(job.call, NativeCall)
        self._untried.discard(entry)
        attempt = Try(job.call, job.control)
        try:
            self._threads.start(attempt, lambda: self._finish(entry, attempt))
        except RuntimeError:
            self._dismiss(entry)
            job.fail(Refusal(503, "the system allows this service no more threads"))
        else:
            place[entry] = entry.attempt = attempt

    def _move_on(self, entry: _Entry, known: _Known) -> None:
        """Out of the quick lane."""
        job, lane = entry.job, entry.lane
        if not lane.has_free_thread and len(self._stopping) >= _MOST_STOPPING:
            return
        attempt = self._first.pop(entry, None) or self._second.pop(entry)
        entry.known = known
        if lane.has_free_thread:
            lane.queued.discard(entry)
            lane.running[entry] = attempt
            return
        attempt.stop()
        self._stopping[entry] = attempt
        if job.outcome.done() or job.too_late or not lane.has_room_for(entry):
            self._dismiss(entry)
            job.fail(job.too_late or queue_is_full(lane.name))
        else:
            lane.queued.add(entry)

    def _finish(self, entry: _Entry, attempt: Try) -> None:
        for place in (self._first, self._second, self._stopping, entry.lane.running):
            place.pop(entry, None)
        entry.attempt = None
        # What a stopped try gives may be less than its time allowed.
        if not attempt.is_stopped:
            self._dismiss(entry)
            entry.job.value, entry.job.error = attempt.value, attempt.error
            entry.job.settle()
            # In a crowd of quick jobs, to cut one short would only waste its work.
            if (cost := attempt.cost()) < BUDGET / 2:
                self._glance = max(self._glance, 2 * cost)
        attempt.value = attempt.error = None  # A traceback leads back to the try, in a cycle.
        self._arrange()

    def _dismiss(self, entry: _Entry) -> None:
        self._untried.discard(entry)
        entry.lane.queued.discard(entry)
        entry.job.ticket = None

    def _keep_watch(self) -> None:
        places = (self._first, self._second, self._stopping, *(x.running for x in self._lanes))
        latest = max(self._first, key=_by_arrival, default=None)
        newest = latest and self._first[latest]
        spent = {
            # A long batch is many short jobs, so what tells is its lead over the newest request.
            attempt: max(attempt.cost(), _by_arrival(latest or entry) - _by_arrival(entry))
            for place in places
            for entry, attempt in place.items()
        }
        dear = [a for a, cost in spent.items() if cost >= _NOTICEABLE_SECONDS and a is not newest]
        for attempt in spent:  # Together, they leave half of the interpreter to the newest.
            attempt.rest = 2 * len(dear) - 1 if newest and attempt in dear else 0
        costs = spent.values()
        turn = self._usual_turn
        if self._first and len(costs) > 1 and sum(costs) >= BUDGET / 2:
            turn = _TURN_FOR_QUICK_WORK
        elif max(costs, default=0) >= _NOTICEABLE_SECONDS:
            turn = _TURN_BESIDE_LONG_WORK
        sys.setswitchinterval(turn)
        if self._tick:
            self._tick.cancel()
        loop = asyncio.get_running_loop()
        self._tick = loop.call_later(_TICK_SECONDS, self._arrange) if costs else None
