"""Deadlines, budgets and cancellation for one piece of work."""

import math

from ..errors import Cancelled, OverBudget
from . import native


class Control:
    """Used by one thread at a time, except for `cancel`.

    `threads` is the most to use; a search takes only cores that are idle, and 0 means all of them.
    With a `probe_budget`, any search that needs more probes, and any other slow step, raises
    OverBudget instead.
    """

    __slots__ = ("_child", "c", "probe_budget")

    def __init__(
        self, timeout: float | None = None, *, threads: int = 0, probe_budget: int | None = None
    ) -> None:
        self.probe_budget = probe_budget
        self._child: Control | None = None
        c = self.c = native.new_control()
        if timeout is not None:
            c.deadline = native.now() + timeout
        if threads:
            c.threads = min(threads, native.MAX_THREADS)
        if probe_budget is not None:
            c.probe_budget = probe_budget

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
        if child := self._child:
            child.cancel()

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
        child = self._child = Control(timeout, threads=self.c.threads, probe_budget=probe_budget)
        if self.c.cancelled:
            child.cancel()
        return child
