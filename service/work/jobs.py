"""One blocking call of a request, and what it needs of the lane that takes it."""

import asyncio
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, Protocol

from revsynth.engine import Control, NativeCall
from revsynth.options import SearchOptions

from ..http.replies import Refusal

Call = Callable[[Control], Any] | NativeCall[Any]


class Destination(Protocol):
    """Only the event loop calls these."""

    def new_control(self, options: SearchOptions, deadline: float) -> Control: ...

    def submit(self, job: "Job") -> None: ...

    def withdraw(self, job: "Job") -> bool:
        """Takes a job out of the queue, unless a thread has it already."""


@dataclass(slots=True, eq=False)
class Job:
    lane: Destination
    call: Call
    control: Control
    outcome: asyncio.Future[Any]
    arrival: float
    """Of its request."""
    impatient_since: float | None = None
    """Such a job raises Stalled rather than wait long for a thread."""
    too_late: Refusal | None = None
    """Its outcome, should it have to wait once more."""
    ticket: Any = None
    value: Any = None
    error: Exception | None = None

    def settle(self) -> None:
        if self.outcome.done():
            return
        if self.error:
            self.outcome.set_exception(self.error)
        else:
            self.outcome.set_result(self.value)

    def fail(self, error: Exception) -> None:
        self.error = error
        self.settle()


def queue_is_full(lane: str) -> Refusal:
    return Refusal(429, f"the queue for {lane} work is full; try again shortly")
