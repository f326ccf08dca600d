"""Deadlines, budgets and cancellation for one piece of work."""

import contextlib
import math
import weakref
from collections.abc import Iterator
from contextvars import ContextVar
from typing import Any

from ..errors import Cancelled, OverBudget
from . import native

_governor: ContextVar["Control | None"] = ContextVar("governor", default=None)


class Control:
    """Used by one thread at a time, except for `cancel` and `step`.

    `threads` is the most to use; a search takes only cores that are idle, and 0 means all of them.
    With a `probe_budget`, any search that needs more probes, and any other slow step, raises
    OverBudget instead.
    """

    __slots__ = ("_ancestors", "_descendants", "c", "probe_budget", "waited")

    def __init__(
        self, timeout: float | None = None, *, threads: int = 0, probe_budget: int | None = None
    ) -> None:
        self.probe_budget = probe_budget
        self.waited = 0.0
        """Seconds in which the work, or a step of it, has waited for another's."""
        self._ancestors: tuple[Control, ...] = ()
        self._descendants: set[weakref.ref[Any]] = set()
        c = self.c = native.new_control()
        if timeout is not None:
            c.deadline = native.now() + timeout
        if threads:
            c.threads = min(threads, native.MAX_THREADS)
        if probe_budget is not None:
            c.probe_budget = probe_budget
        if governor := _governor.get():
            self._follow(governor)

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
        return bool(native.now() >= self.c.deadline)

    def shifted(self, seconds: float) -> "Control":
        """A step that ends so much later than this control's own deadline, if it has one."""
        child = self.step(None)
        child.c.deadline = self.c.deadline + seconds
        return child

    def counted_step(self, timeout: float | None, probe_budget: int | None = None) -> "Control":
        """A step on one thread, so that it counts the same probes on every run."""
        child = self.step(timeout, probe_budget=probe_budget)
        child.c.threads = 1
        return child

    def allow_slow_work(self) -> None:
        if self.probe_budget is not None:
            raise OverBudget("the request needs more than a quick search")

    def step(self, timeout: float | None, *, probe_budget: int | None = None) -> "Control":
        """A control with limits of its own for the next step; cancelling this one cancels it."""
        child = Control(timeout, threads=self.c.threads, probe_budget=probe_budget)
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
