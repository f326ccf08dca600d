"""The effort, seed, deadline and cancelling of one piece of work."""

import contextlib
import math
import weakref
from collections.abc import Iterator
from contextvars import ContextVar
from typing import Any

from ..errors import Cancelled, OverBudget
from . import native

_SEEDS_APART = 1_000_003  # so that the restarts of one seed are not the seeds next to it

_governor: ContextVar["Control | None"] = ContextVar("governor", default=None)
_most_threads: ContextVar[int] = ContextVar("most_threads", default=0)


@contextlib.contextmanager
def threads_limited_to(count: int) -> Iterator[None]:
    """Caps each control that this thread makes in the block, and its steps. 0 sets no cap."""
    token = _most_threads.set(count or _most_threads.get())
    try:
        yield
    finally:
        _most_threads.reset(token)


class Control:
    """Used by one thread at a time, except for `cancel` and `step`.

    A search without proof ends when it has done its `work`, which it counts, so that the result
    is the same on any machine and under any load. The deadline is only a cap.

    `threads` is the most to use; a search takes only cores that are idle, and 0 means all of them.
    With a `probe_budget`, a slow step raises OverBudget instead, and so does a search of a gate
    model on up to four wires that needs more probes; the other engines return their bound so far.
    With `fills_time`, the user gave a timeout and no effort, and a search that can go on improving
    does so until the deadline.
    """

    __slots__ = (
        "_ancestors",
        "_descendants",
        "_ran_out",
        "c",
        "effort",
        "fills_time",
        "probe_budget",
        "seed",
        "waited",
        "work_share",
    )

    def __init__(
        self,
        timeout: float | None = None,
        *,
        threads: int = 0,
        probe_budget: int | None = None,
        effort: float = 1,
        seed: int = 0,
        fills_time: bool = False,
    ) -> None:
        self.effort, self.seed, self.fills_time = effort, seed, fills_time
        self.probe_budget = probe_budget
        self.work_share = 1.0
        """The `effort` that this step has when the user's is 1. A search may plan for it."""
        self.waited = 0.0
        """Seconds in which the work, or a step of it, has waited for another's."""
        self._ran_out = False
        self._ancestors: tuple[Control, ...] = ()
        self._descendants: set[weakref.ref[Any]] = set()
        c = self.c = native.new_control()
        if timeout is not None:
            c.deadline = native.now() + timeout
        if threads:
            c.threads = min(threads, native.MAX_THREADS)
        if most := _most_threads.get():
            c.threads = min(c.threads, most)
        if probe_budget is not None:
            c.probe_budget = probe_budget
        if governor := _governor.get():
            self._follow(governor)

    def __enter__(self) -> "Control":
        return self

    def __exit__(self, *error: object) -> None:
        """After a `with` block, `was_cut_short` knows of a deadline that only C has seen."""
        if not self.c.cancelled:
            self.expired()

    @property
    def probes(self) -> int:
        """Of all searches so far."""
        return int(self.c.probes)

    @property
    def threads(self) -> int:
        return int(self.c.threads)

    def cancel(self) -> None:
        """Makes the work raise Cancelled soon. Safe from any thread."""
        native.cancel(self.c)
        for reference in self._descendants.copy():
            if (descendant := reference()) is not None:
                native.cancel(descendant)

    def remaining(self) -> float | None:
        deadline: float = self.c.deadline
        return None if deadline == math.inf else max(0.0, deadline - native.now())

    def expired(self) -> bool:
        """Whether the deadline has passed. Raises Cancelled if that has happened instead."""
        if self.c.cancelled:
            raise Cancelled("the work was cancelled")
        if native.now() < self.c.deadline:
            return False
        for control in (*self._ancestors, self):
            control._ran_out = True
        return True

    def was_cut_short(self) -> bool:
        """Whether it has expired, or any step of it has found that it had."""
        return self.expired() or self._ran_out

    def work(self, usual: float) -> int:
        """How much a search may do, in its own units, that does `usual` at effort 1."""
        return max(1, round(usual * self.effort))

    def open_work(self, usual: float) -> float:
        """As `work`, for a search that can make use of any time."""
        return math.inf if self.fills_time and self.remaining() is not None else self.work(usual)

    def restarts(self, *, filling: int = 1) -> Iterator["Control"]:
        """Steps of no more than the usual work, one for each unit of effort, while there is time.

        Only the first has this seed. More effort adds steps and changes none, so it cannot make
        the best of them worse. With `fills_time` there are `filling` of them.
        """
        for number in range(filling if self.fills_time else self.work(1)):
            if number and self.expired():
                return
            child = self.extend(0)
            child.effort, child.fills_time = min(1, self.effort), False
            child.seed += number * _SEEDS_APART
            yield child

    def share(
        self, of_time: float, *, of_work: float = 1, at_least: float = 0, leaving: float = math.inf
    ) -> "Control":
        """A step with these parts of the time that remains, and of the effort.

        It leaves no more than `leaving` seconds, and has `at_least` so many, however late it is.
        """
        child = self.reserve(min((1 - of_time) * (self.remaining() or 0), leaving))
        child.effort *= of_work
        child.work_share *= of_work
        if at_least:
            child.c.deadline = max(child.c.deadline, native.now() + at_least)
        return child

    def reserve(self, seconds: float) -> "Control":
        """A step that leaves so many seconds before the deadline, if there is one."""
        return self.extend(-seconds)

    def extend(self, seconds: float) -> "Control":
        """A step that may end so many seconds after the deadline."""
        child = self.step(None, probe_budget=self.probe_budget)
        child.c.deadline = self.c.deadline + seconds
        return child

    def budgeted(self, probes: float) -> "Control":
        """A step in which each search has so many probes, and stops at the same one on any run."""
        child = self.step(None, probe_budget=int(probes) if probes < native.NO_BUDGET else None)
        child.c.deadline = self.c.deadline
        return child

    def on_one_thread(self) -> "Control":
        """A step whose count of `probes` is the same on any run."""
        child = self.extend(0)
        child.c.threads = 1
        return child

    def allow_slow_work(self) -> None:
        if self.probe_budget is not None:
            raise OverBudget("the request needs more than a quick search")

    def step(self, timeout: float | None, *, probe_budget: int | None = None) -> "Control":
        """A control with limits of its own for the next step; cancelling this one cancels it."""
        child = Control(timeout, threads=self.c.threads, probe_budget=probe_budget)
        child.effort, child.seed, child.fills_time = self.effort, self.seed, self.fills_time
        child.work_share = self.work_share
        child._follow(self)
        return child

    @contextlib.contextmanager
    def governing(self) -> Iterator[None]:
        """Cancelling this control also cancels every one that this thread makes in the block."""
        token = _governor.set(self)
        try:
            yield
        finally:
            _governor.reset(token)

    def note_wait(self, seconds: float) -> None:
        """Raises if the work was cancelled meanwhile, or may not be slow."""
        for control in (*self._ancestors, self):
            control.waited += seconds
        self.allow_slow_work()
        self.expired()

    def _follow(self, parent: "Control") -> None:
        self._ancestors = (*parent._ancestors, parent)
        for ancestor in self._ancestors:
            # The struct, since C may still be using it when its Control is gone.
            ancestor._descendants.add(weakref.ref(self.c, ancestor._descendants.discard))
            # In this order, a cancel on another thread is either seen here or sees the struct.
            if ancestor.c.cancelled:
                native.cancel(self.c)
