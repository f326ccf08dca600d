"""Hard work is bounded, ends with its deadline or its client, and holds up no easy work."""

import asyncio
import contextlib
import random
import threading

import pytest
from filelock import FileLock
from held_jobs import patient_work
from live_server import ENDLESS, RD32, Server, answered, read_until_closed, refused, replay

from revsynth.engine.models import GateModel
from revsynth.options import DEFAULT_OPTIONS
from revsynth.service.http.replies import Refusal
from revsynth.service.routes.solving import Solving
from revsynth.service.routes.synthesis import FULL_BATCHES
from revsynth.service.settings import Settings
from revsynth.service.state import Service
from revsynth.service.work import request_jobs
from revsynth.service.work.lanes import MEDIUM_PROBES, Lane


@pytest.fixture(scope="module")
def narrow(shallow_folder):
    flags = ("--threads", 1, "--queue", 2, "--timeout", 600, "--max-timeout", 600)
    with Server(shallow_folder, *flags) as running:
        yield running


@contextlib.contextmanager
def endless_searches(server, count):
    with contextlib.ExitStack() as stack:
        for _ in range(count):
            stack.enter_context(server.send("/synthesize", spec=ENDLESS))
        server.wait_for_jobs("hard", count)
        yield
    server.wait_for_jobs("hard", 0)


def long_circuit(gates):
    chance = random.Random(1)
    return " ".join(f"TOF({','.join(chance.sample('abcdef', 3))})" for _ in range(gates))


def test_a_full_queue_refuses_hard_work_only(narrow):
    with endless_searches(narrow, 3):
        assert "hard work is full" in refused(narrow.synthesize(ENDLESS), 429)
        assert replay(answered(narrow.synthesize())) == RD32
        assert answered(narrow.synthesize("mperk"))["size"] == 9
        answered(narrow.post("/simulate", circuit="NOT(a)"))
        answered(narrow.get("/readyz"))


def test_hanging_up_ends_running_and_waiting_searches(narrow):
    def hang_ups():
        return narrow.metric("revsynth_requests_total", route="/synthesize", status="499")

    before = hang_ups()
    with endless_searches(narrow, 2):
        pass
    assert hang_ups() == before + 2


@pytest.mark.parametrize(
    ("path", "body", "lane"),
    [
        ("/synthesize/batch", {"specs": [ENDLESS] * 5}, "hard"),
        ("/optimize", {"circuit": long_circuit(100_000)}, "optimize"),
    ],
    ids=["batch", "optimize"],
)
def test_hanging_up_ends_other_work(narrow, path, body, lane):
    with narrow.send(path, **body):
        narrow.wait_for_jobs(lane, 1)
    narrow.wait_for_jobs(lane, 0)
    assert narrow.metric("revsynth_requests_total", route=path, status="499") == 1


def test_the_deadline_gives_the_best_circuit_and_no_claim(narrow):
    reply = answered(narrow.synthesize(ENDLESS, timeout=0.5))
    assert replay(reply) == reply["spec"]
    assert reply["optimal"] is False
    assert reply["lower_bound"] < 15 <= reply["size"]
    assert narrow.metric("revsynth_unproven_total") >= 1


def test_the_server_caps_the_timeout(shallow_folder):
    with Server(shallow_folder, "--max-timeout", 0.5) as server:
        assert answered(server.synthesize(ENDLESS, timeout=1e6))["optimal"] is False


def test_hard_entries_cannot_use_up_the_time_of_a_batch(narrow):
    specs = [ENDLESS, ENDLESS, *[RD32] * 20]
    first, _, *easy = answered(narrow.post("/synthesize/batch", specs=specs, timeout=2))["results"]
    assert first["optimal"] is False
    assert [(reply["size"], reply["optimal"]) for reply in easy] == [(4, True)] * 20


@pytest.mark.slow
def test_batches_are_bounded_by_their_specs_not_their_number(shallow_folder):
    flags = ("--timeout", 60, "--max-batch", 2)
    with Server(shallow_folder, *flags) as server, contextlib.ExitStack() as stack:
        for _ in range(2 * FULL_BATCHES):
            stack.enter_context(server.send("/synthesize/batch", specs=[ENDLESS]))
        server.wait_for_jobs("hard", 2 * FULL_BATCHES)
        assert "batches" in refused(server.post("/synthesize/batch", specs=[RD32]), 429)
        stack.close()
        server.wait_for_jobs("hard", 0)
        answered(server.post("/synthesize/batch", specs=[RD32]))


def test_optimize_returns_the_best_so_far(narrow):
    reply = answered(narrow.post("/optimize", circuit=long_circuit(5000), timeout=0.01))
    assert reply["finished"] is False
    assert reply["after"]["gates"] <= reply["before"]["gates"] == 5000


def test_a_first_use_build_holds_up_only_its_request(narrow, shallow_folder):
    model = GateModel(wires=3)
    with FileLock(shallow_folder / f".{model.name}.lock"):  # The build waits for this.
        waiting = narrow.send("/synthesize", spec=[1, 0, 3, 2, 5, 4, 7, 6])
        narrow.wait_for_jobs("table", 1)
        assert answered(narrow.synthesize())["size"] == 4
        with endless_searches(narrow, 1):
            assert answered(narrow.synthesize([0, 3, 2, 1]))["size"] == 1
    with waiting:
        assert b'"circuit":"NOT(a)"' in read_until_closed(waiting)


def test_a_job_that_ignores_its_deadline_is_abandoned(monkeypatch):
    monkeypatch.setattr(request_jobs, "START_GRACE", 0.01)
    monkeypatch.setattr(request_jobs, "FINISH_GRACE", 0.02)
    release = threading.Event()

    async def scenario():
        lane = Lane("stuck", 1, 0, MEDIUM_PROBES, bunch=1)
        with patient_work(0.5) as request:
            with pytest.raises(Refusal, match="could finish"):
                await request.run(lane, lambda _: release.wait())
            assert lane.jobs == 1, "its thread is still taken"
        release.set()
        while lane.jobs:
            await asyncio.sleep(0.01)

    asyncio.run(asyncio.wait_for(scenario(), 30))


def test_a_finished_job_does_not_wait_for_the_rest_of_its_bunch():
    release = threading.Event()

    async def scenario():
        lane = Lane("bunched", 1, 8, MEDIUM_PROBES, bunch=8)
        with patient_work(60) as request:
            calls = [lambda _: "first", *[lambda _: release.wait()] * 3]
            first, *rest = (asyncio.create_task(request.run(lane, call)) for call in calls)
            assert await first == "first"
            release.set()
            assert await asyncio.gather(*rest) == [True] * 3

    asyncio.run(asyncio.wait_for(scenario(), 30))


@pytest.mark.parametrize("ahead", [1, 1025], ids=["stalled", "full"])
def test_an_easy_spec_gets_past_the_medium_lane_after_a_run_of_dearer_ones(shallow_folder, ahead):
    release = threading.Event()

    async def scenario():
        service = Service(Settings(data=shallow_folder, threads=1))
        lanes = service.lanes
        with patient_work(60) as work:
            for _ in range(100):
                if lanes.easy_share.pays():
                    await Solving(service, work, "mperk", DEFAULT_OPTIONS).answer()
            assert not lanes.easy_share.pays()
            stuck = (work.run(lanes.medium, lambda _: release.wait()) for _ in range(ahead))
            blocked = asyncio.gather(*stuck)
            await asyncio.sleep(0)
            assert b'"size":4,' in await Solving(service, work, RD32, DEFAULT_OPTIONS).answer()
            release.set()
            await blocked

    asyncio.run(asyncio.wait_for(scenario(), 30))
