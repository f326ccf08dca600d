"""A job's lane follows from what it has cost."""

import asyncio
import sys
import time

import pytest
from held_jobs import Held, fill, patient_work, play, until

from revsynth.engine import Control
from revsynth.pacing import look_at_clock
from revsynth.service.http.replies import Refusal
from revsynth.service.work import request_jobs, scheduler, tries
from revsynth.service.work.scheduler import BUDGET, FIRST_TRIES, Scheduler

GLIMPSE = BUDGET / 10


@pytest.fixture
def quick():
    made = Scheduler(1024)
    yield made
    made.stop_blocking(time.monotonic() + 30)


@pytest.fixture
def lane(quick):
    return quick.add_lane("slow", 1, 1)


async def run(lane, call):
    with patient_work() as work:
        return await work.run(lane, call)


def test_a_job_that_outgrows_its_budget_goes_on_without_a_break(quick, lane):
    async def scenario():
        (job,) = await fill(lane, 1)
        assert (quick.jobs, job.is_running) == (0, True)
        assert await job.release() == "done"
        assert (job.tries, lane.jobs) == (1, 0)
        assert job.control.remaining() > 500, "a try has the request's whole time"

    play(scenario())


def test_processor_time_is_cost(lane, monkeypatch):
    monkeypatch.setattr(scheduler, "BUDGET", 0.01)

    def spin(control):
        while not lane.jobs:
            control.expired()
        return "moved"

    assert play(run(lane, spin)) == "moved"


def test_behind_a_busy_thread_it_stops_and_starts_again(lane):
    async def scenario():
        first, second = await fill(lane, 2)
        await until(lambda: not second.is_running)
        assert second.tries == 1
        await first.release()
        assert await second.release() == "done"
        assert second.tries == 2

    play(scenario())


def test_what_a_stopped_try_returns_is_not_the_answer(lane):
    answers = iter(["hurried", "whole"])

    def call(control):
        if (answer := next(answers)) == "hurried":
            control.note_wait(BUDGET)
            while not control.c.cancelled:
                time.sleep(0.002)
        return answer

    async def scenario():
        (first,) = await fill(lane, 1)
        request = asyncio.create_task(run(lane, call))
        await until(lambda: lane.jobs == 2)
        await first.release()
        return await request

    assert play(scenario()) == "whole"


def test_a_full_lane_refuses_a_job_only_after_its_budget(lane):
    async def scenario():
        held = await fill(lane, 2)
        assert await run(lane, lambda control: control.note_wait(BUDGET / 2)) is None
        refused = Held(lane)
        with pytest.raises(Refusal, match="slow work is full"):
            await refused.task
        await until(lambda: not refused.is_running)
        assert (refused.tries, lane.jobs, len(held)) == (1, 2, 2)

    play(scenario())


def test_a_newcomer_passes_a_crowd_that_has_not_been_tried(quick, lane):
    async def scenario():
        await fill(lane, 1)
        crowd = [Held(lane, cost=0) for _ in range(50)]
        await until(lambda: sum(job.is_running for job in crowd) == FIRST_TRIES + 1)
        newcomer = asyncio.create_task(run(lane, lambda _: "answered"))
        await asyncio.sleep(0)
        crowd[0].control.note_wait(GLIMPSE)
        assert await newcomer == "answered"
        assert quick.jobs == 49

        for job in crowd:
            job.cost = GLIMPSE
            if job.is_running:
                job.control.waited += GLIMPSE
        await until(lambda: quick.jobs <= FIRST_TRIES)
        assert lane.jobs <= lane.capacity + scheduler._DOUBTFUL_JOBS
        await until(lambda: sum(job.task.done() for job in crowd) >= 38)
        assert {job.task.exception().status for job in crowd if job.task.done()} == {429}

    play(scenario())


def test_a_job_that_was_cut_short_gets_its_whole_budget_later(lane):
    async def scenario():
        await fill(lane, 2)
        oldest, *others = [Held(lane, cost=GLIMPSE) for _ in range(FIRST_TRIES + 1)]
        await until(lambda: oldest.tries == 2)
        assert await oldest.release() == "done"
        assert [job.tries for job in others] == [1] * FIRST_TRIES

    play(scenario())


def test_a_deadline_that_passes_in_the_queue_is_503(lane, monkeypatch):
    monkeypatch.setattr(request_jobs, "START_GRACE", 0)

    async def scenario():
        await fill(lane, 1)
        with pytest.raises(Refusal, match="could start") as caught:
            await Held(lane, timeout=0.05).task
        assert (caught.value.status, lane.jobs) == (503, 1)

    play(scenario())


def test_a_job_whose_deadline_passes_in_its_try_does_not_queue(lane, monkeypatch):
    monkeypatch.setattr(request_jobs, "START_GRACE", 0)

    def call(control):
        while not work._stopped:
            time.sleep(0.002)
        control.note_wait(BUDGET)
        while True:
            time.sleep(0.002)
            control.expired()

    async def scenario():
        await fill(lane, 1)
        with work, pytest.raises(Refusal, match="could start"):
            await work.run(lane, call)
        assert lane.jobs == 1

    work = patient_work(0.01)
    play(scenario())


def test_abandoning_a_job_stops_work_under_a_control_of_its_own(quick, lane):
    started = []

    def call(_):
        started.append(own := Control())
        while True:
            time.sleep(0.002)
            own.expired()

    async def scenario():
        request = asyncio.create_task(run(lane, call))
        await until(lambda: started)
        request.cancel()
        await until(lambda: not quick.jobs and not lane.jobs)
        assert started[0].c.cancelled

    play(scenario())


def test_long_work_in_python_gives_way_only_beside_a_first_try(lane, monkeypatch):
    pauses, usual, sleep = [], sys.getswitchinterval(), time.sleep
    monkeypatch.setattr(tries.time, "sleep", pauses.append)

    def read(control):
        control.note_wait(BUDGET)
        while not pauses:
            sleep(0.002)
            look_at_clock()

    async def scenario():
        reading = asyncio.create_task(run(lane, read))
        await until(lambda: lane.jobs)
        await asyncio.sleep(0.02)
        assert not pauses
        beside_long_work = sys.getswitchinterval()
        newcomer = Held(lane, cost=0)
        await asyncio.sleep(0)
        assert sys.getswitchinterval() < beside_long_work < usual
        await reading
        await newcomer.release()
        assert sys.getswitchinterval() == usual

    play(scenario())
