"""Jobs for the service's lanes whose cost and end a test decides, with no clock."""

import asyncio
import threading

from revsynth.options import DEFAULT_OPTIONS
from revsynth.service.work import request_jobs
from revsynth.service.work.scheduler import BUDGET


def patient_work(timeout=600):
    """Its client never hangs up."""
    return request_jobs.Work(
        asyncio.Event().wait, timeout, request_jobs.Newcomers(), DEFAULT_OPTIONS
    )


def play(scenario):
    """The limit only keeps a failing test from hanging."""
    return asyncio.run(asyncio.wait_for(scenario, 60))


async def until(condition):
    while not condition():
        await asyncio.sleep(0.002)


class Held:
    """A request whose job costs so much at once, and then runs until it is released or stopped."""

    def __init__(self, lane, cost=BUDGET, timeout=600):
        self.cost, self.tries, self.is_running = cost, 0, False
        self._released = threading.Event()
        self.work = patient_work(timeout)
        self.task = asyncio.create_task(self._request(lane))
        self.task.add_done_callback(lambda task: task.cancelled() or task.exception())

    async def release(self):
        self._released.set()
        return await self.task

    async def _request(self, lane):
        with self.work:
            return await self.work.run(lane, self._run_blocking)

    def _run_blocking(self, control):
        self.control, self.tries, self.is_running = control, self.tries + 1, True
        try:
            control.note_wait(self.cost)
            while not self._released.wait(0.01):
                control.expired()
        finally:
            self.is_running = False
        return "done"


async def fill(lane, count):
    """Long jobs, each of which has moved to the lane before the next one comes."""
    held = []
    for _ in range(count):
        goal = lane.jobs + 1
        held.append(Held(lane))
        await until(lambda goal=goal: lane.jobs == goal)
    return held
