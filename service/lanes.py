"""Bounded pools of threads, one for each cost of work, so that dear work delays no cheap work."""

import asyncio
import threading
import time
from collections import deque
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from queue import SimpleQueue
from typing import Any

from revsynth.control import Control

from .replies import Refusal

# At depth 8 these cover the functions of up to 10 and 13 gates: about 15 us and 70 ms of probes.
EASY_PROBES = 1_000
MEDIUM_PROBES = 6_000_000
# Cheap jobs leave a queue quickly, so their queues can be longer.
_CHEAP_QUEUE = 1024
_STOP_SECONDS = 5.0


@dataclass(slots=True, eq=False)
class Job:
    lane: "Lane"
    call: Callable[[Control], Any]
    control: Control
    outcome: asyncio.Future[Any]


_Outcome = tuple[Job, Any, Exception | None]


class Lane:
    """Threads behind a bounded queue. Only the event loop calls the public methods.

    Passing the interpreter between threads costs more than an easy search does. So threads are
    woken once the loop has queued all it has, and report up to `bunch` outcomes at a time.
    """

    def __init__(
        self, name: str, threads: int, queue: int, probe_budget: int | None = None, bunch: int = 1
    ) -> None:
        self.name = name
        self.threads = threads
        self.jobs = 0  # Waiting or running.
        self._probe_budget = probe_budget
        self._capacity = threads + queue
        self._bunch = bunch
        self._waiting: deque[Job] = deque()
        self._wake_ups: SimpleQueue[bool] = SimpleQueue()
        self._will_wake = False
        self._started: list[threading.Thread] = []

    def new_control(self, deadline: float) -> Control:
        """An easy search is over before a clock could matter, and reading one costs time."""
        budget = self._probe_budget
        timeout = None if budget == EASY_PROBES else max(deadline - time.monotonic(), 1e-9)
        return Control(timeout, threads=0 if budget is None else 1, probe_budget=budget)

    def submit(self, job: Job) -> None:
        if self.jobs >= self._capacity:
            raise Refusal(429, f"the queue for {self.name} work is full; try again shortly")
        if len(self._started) <= self.jobs < self.threads:
            thread = threading.Thread(target=self._serve_blocking, name=self.name, daemon=True)
            thread.start()
            self._started.append(thread)
        self.jobs += 1
        self._waiting.append(job)
        if not self._will_wake:
            self._will_wake = True
            job.outcome.get_loop().call_soon(self._wake)

    def withdraw(self, job: Job) -> bool:
        """Takes a job out of the queue, unless a thread has it already."""
        try:
            self._waiting.remove(job)
        except ValueError:
            return False
        self.jobs -= 1
        return True

    def stop_blocking(self, deadline: float) -> None:
        for _ in self._started:
            self._wake_ups.put(False)
        for thread in self._started:
            thread.join(max(0, deadline - time.monotonic()))

    def _wake(self) -> None:
        self._will_wake = False
        for _ in range(min(len(self._waiting), self.threads) - self._wake_ups.qsize()):
            self._wake_ups.put(True)

    def _serve_blocking(self) -> None:
        while self._wake_ups.get():
            while self._waiting:
                self._run_bunch_blocking()

    def _run_bunch_blocking(self) -> None:
        outcomes: list[_Outcome] = []
        while len(outcomes) < self._bunch:
            try:
                job = self._waiting.popleft()
            except IndexError:
                break
            try:
                outcomes.append((job, job.call(job.control), None))
            except Exception as error:
                outcomes.append((job, None, error))
        if outcomes:
            job.outcome.get_loop().call_soon_threadsafe(self._finish, outcomes)

    def _finish(self, outcomes: list[_Outcome]) -> None:
        self.jobs -= len(outcomes)
        for job, value, error in outcomes:
            if job.outcome.done():
                continue
            if error is None:
                job.outcome.set_result(value)
            else:
                job.outcome.set_exception(error)


class Lanes:
    """The lanes of one worker process."""

    def __init__(self, threads: int, queue: int) -> None:
        cheap_queue = max(queue, _CHEAP_QUEUE)
        # Easy work is mostly Python, and more threads would only fight over the interpreter.
        self.easy = Lane("easy", 1, cheap_queue, EASY_PROBES, bunch=32)
        self.medium = Lane("medium", threads, cheap_queue, MEDIUM_PROBES)
        self.hard = Lane("hard", threads, queue)
        self.table = Lane("table", 2, queue)
        self.file = Lane("file", 2, queue)
        self.optimize = Lane("optimize", 2, queue)

    def __iter__(self) -> Iterator[Lane]:
        return iter((self.easy, self.medium, self.hard, self.table, self.file, self.optimize))

    def stop_blocking(self) -> None:
        """Waits for cancelled searches to end, so that none outlives its table's mapping."""
        deadline = time.monotonic() + _STOP_SECONDS
        for lane in self:
            lane.stop_blocking(deadline)
