"""One request's jobs: they share its deadline, and stop when its client hangs up."""

import asyncio
import time
from collections.abc import Callable
from typing import Any, Self, TypeVar

from starlette.types import Receive

from revsynth.engine import Control, NativeCall
from revsynth.options import SearchOptions

from ..http.replies import HUNG_UP, Refusal
from .jobs import Call, Destination, Job

T = TypeVar("T")

# Most requests are over by then, and never pay for a watching task.
_WATCH_AFTER = 0.1
# A job that starts just after the deadline still returns the best circuit it can find at once.
START_GRACE = 0.5
# Searches end at the deadline by themselves. This is for checking and writing out the result.
FINISH_GRACE = 10.0


class Work:
    """A context manager. Enter it once the body has been read: it listens on `receive`.

    The timeout runs from `arrival`, or else from now.
    """

    def __init__(
        self,
        receive: Receive,
        timeout: float,
        newcomers: "Newcomers",
        options: SearchOptions,
        arrival: float | None = None,
    ) -> None:
        self._receive = receive
        self._timeout = timeout
        self._options = options
        self._arrival = arrival or time.monotonic()
        self._deadline = self._arrival + timeout
        self._newcomers = newcomers
        self._jobs: set[Job] = set()
        self._stopped: tuple[int, str] | None = None
        self._watcher: asyncio.Task[None] | None = None

    def __enter__(self) -> Self:
        self._newcomers.add(self)
        return self

    def __exit__(self, *_: object) -> None:
        if self._watcher:
            self._watcher.cancel()
        else:
            self._newcomers.remove(self)

    async def run(
        self, lane: Destination, call: Callable[[Control], T], *, impatient: bool = False
    ) -> T:
        """Calls a blocking function. On its way to a slow lane, it may be called more than once."""
        control = lane.new_control(self._options, self._deadline)
        value: T = await self._wait_for(lane, call, control, impatient)
        return value

    async def run_native(
        self,
        lane: Destination,
        prepare: Callable[[Control], NativeCall[T]],
        *,
        impatient: bool = False,
    ) -> tuple[T, int]:
        """As `run`, for work that is wholly in C. Gives the probes that it took too."""
        control = lane.new_control(self._options, self._deadline)
        call = prepare(control)
        await self._wait_for(lane, call, control, impatient)
        return call.result(), control.probes

    async def _wait_for(
        self, lane: Destination, call: Call, control: Control, impatient: bool
    ) -> Any:
        if self._stopped:
            raise Refusal(*self._stopped)
        outcome: asyncio.Future[Any] = asyncio.Future()
        job = Job(
            lane, call, control, outcome, self._arrival, time.monotonic() if impatient else None
        )
        lane.submit(job)
        self._jobs.add(job)
        try:
            return await outcome
        except asyncio.CancelledError:
            lane.withdraw(job)
            control.cancel()
            raise
        finally:
            self._jobs.remove(job)

    def start_watching(self) -> None:
        self._watcher = asyncio.create_task(self._watch())

    async def _watch(self) -> None:
        late = f"the deadline of {self._timeout:g} s passed before the work could "
        if not await self._hangs_up_by(self._deadline + START_GRACE):
            self._stop(503, late + "start", running=False)
            if not await self._hangs_up_by(self._deadline + FINISH_GRACE):
                self._stop(503, late + "finish", running=True)
                return
        self._stop(HUNG_UP, "the client hung up", running=True)

    async def _hangs_up_by(self, moment: float) -> bool:
        try:
            async with asyncio.timeout(moment - time.monotonic()):
                while (await self._receive())["type"] != "http.disconnect":
                    pass
        except TimeoutError:
            return False
        return True

    def _stop(self, status: int, detail: str, *, running: bool) -> None:
        """Refuses new and waiting jobs, and with `running` those under way too."""
        self._stopped = (status, detail)
        for job in self._jobs:
            job.too_late = Refusal(status, detail)
            if not job.outcome.done() and (job.lane.withdraw(job) or running):
                job.control.cancel()
                job.outcome.set_exception(job.too_late)


class Newcomers:
    """The requests that nothing watches yet. They share one timer, as each would cost time."""

    def __init__(self) -> None:
        self._arrivals: dict[Work, float] = {}
        self._will_look = False

    def add(self, work: Work) -> None:
        self._arrivals[work] = time.monotonic()
        if not self._will_look:
            self._look()

    def remove(self, work: Work) -> None:
        del self._arrivals[work]

    def _look(self) -> None:
        overdue = time.monotonic() - _WATCH_AFTER
        for work in [work for work, arrival in self._arrivals.items() if arrival <= overdue]:
            self.remove(work)
            work.start_watching()
        self._will_look = bool(self._arrivals)
        if self._will_look:
            asyncio.get_running_loop().call_later(_WATCH_AFTER / 2, self._look)
