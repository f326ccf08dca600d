"""On every route, what is quick is answered while all slow lanes are full, and long work stops."""

import asyncio
import contextlib
import threading
import time

import httpx
import pytest
from held_jobs import fill, patient_work, play, until
from live_server import RD32, answered, refused

from revsynth.formats import limits
from revsynth.service.app import create_app
from revsynth.service.routes import batches
from revsynth.service.settings import Settings

FIVE, SIX = ([x ^ (x & 1) << wires - 1 for x in range(1 << wires)] for wires in (5, 6))
QUICK = [
    ("/synthesize", {"spec": FIVE}),
    ("/synthesize", {"spec": SIX, "objective": "depth"}),
    ("/synthesize", {"spec": [0, 1, 3, 2], "objective": "toffoli"}),
    ("/synthesize", {"spec": [0, 1, 3, 2], "basis": "cx"}),
    ("/synthesize", {"spec": "a & b ^ c & d", "oracle": True}),
    ("/synthesize/file", {"file": b".i 1\n.o 1\n0 1\n1 0\n"}),
    ("/synthesize/batch", {"specs": [RD32, FIVE, SIX]}),
    ("/synthesize/clifford", {"circuit": "ISWAP 0 1"}),
    ("/optimize", {"circuit": "NOT(a) NOT(a)"}),
    ("/simulate", {"circuit": "NOT(a)" + " " * 20_000}),
    ("/stats/distribution?wires=2", None),
    ("/benchmarks?group=other", None),
    ("/database", None),
]
LOOP = "OPENQASM 3; qubit[2] q; for int i in [1:150000] { x q[0]; }"
LONG_TO_READ = [
    ("/synthesize", {"spec": LOOP}),
    ("/synthesize/file", {"file": LOOP.encode()}),
    ("/synthesize/batch", {"specs": [LOOP]}),
    ("/synthesize/clifford", {"circuit": LOOP}),
    ("/synthesize/clifford", {"circuit": "REPEAT 150000 {\nX 0\n}"}),
    ("/optimize", {"circuit": LOOP}),
    ("/simulate", {"circuit": LOOP}),
    ("/simulate", {"circuit": "NOT(a)", "spec": LOOP}),
]


@contextlib.asynccontextmanager
async def serving(folder, **settings):
    app = create_app(Settings(data=folder, build=False, **{"timeout": 60, **settings}))
    service = app.gateway._service
    service.store.get()
    earlier_tasks = asyncio.all_tasks()
    async with httpx.AsyncClient(transport=httpx.ASGITransport(app), base_url="http://t") as client:

        def ask(path, body):
            if body is None:
                return client.get(path)
            return client.post(path, **{"files" if "file" in body else "json": body})

        try:
            yield service, ask
        finally:
            for task in asyncio.all_tasks() - earlier_tasks:
                task.cancel()
            await asyncio.to_thread(service.lanes.stop_blocking)


def test_quick_requests_get_the_same_replies_while_every_slow_lane_is_full(data_folder):
    async def scenario():
        async with serving(data_folder, threads=1, queue=1) as (service, ask):
            for _ in range(2):  # The first round opens tables, which /database lists.
                idle = [answered(await ask(*request)) for request in QUICK]
            lanes = service.lanes
            for lane in (lanes.hard, lanes.table, lanes.file, lanes.optimize):
                await fill(lane, lane.capacity)
            assert [answered(await ask(*request)) for request in QUICK] == idle
            assert "hard work is full" in refused(await ask("/synthesize", {"spec": "hwb6"}), 429)

    play(scenario())


def test_a_small_table_is_built_while_the_table_lane_is_full(tmp_path, data_folder):
    for table in data_folder.glob("gates-mct-all-4.*.table"):
        (tmp_path / table.name).symlink_to(table)

    async def scenario():
        async with serving(tmp_path, queue=0) as (service, ask):
            await fill(service.lanes.table, service.lanes.table.capacity)
            assert answered(await ask("/synthesize", {"spec": [0, 1, 3, 2]}))["size"] == 1

    play(scenario())


def test_a_spec_gets_past_a_medium_lane_that_long_searches_jam(data_folder):
    release = threading.Event()

    async def scenario():
        async with serving(data_folder, threads=1) as (service, ask):
            idle = answered(await ask("/synthesize", {"spec": "oc8"}))
            with patient_work() as work:
                jam = asyncio.create_task(work.run(service.lanes.medium, lambda _: release.wait()))
                assert answered(await ask("/synthesize", {"spec": "oc8"})) == idle
                release.set()
                await jam

    play(scenario())


@pytest.fixture
def endless_reading(monkeypatch):
    """Holds a reader at its first look at the clock, until that ends it. Lists the readers held."""
    held, look = [], limits.look_at_clock

    def look_for_ever():
        look()
        held.append(threading.current_thread().name)
        try:
            while True:
                look()
        finally:
            held.pop()

    monkeypatch.setattr(limits, "look_at_clock", look_for_ever)
    monkeypatch.setattr("revsynth.pacing.GRACE_SECONDS", 0.005)
    return held


@pytest.mark.parametrize(("path", "body"), LONG_TO_READ)
def test_reading_ends_with_the_timeout(data_folder, endless_reading, path, body):
    async def scenario():
        async with serving(data_folder, timeout=0.02) as (_, ask):
            assert "while the input was being read" in (await ask(path, body)).text

    play(scenario())


@pytest.mark.parametrize(("path", "body"), LONG_TO_READ)
def test_reading_ends_with_its_request(data_folder, endless_reading, path, body):
    async def scenario():
        async with serving(data_folder, timeout=600, max_timeout=600) as (_, ask):
            request = asyncio.create_task(ask(path, body))
            await until(lambda: endless_reading)
            assert answered(await ask("/synthesize", {"spec": RD32}))["size"] == 4
            request.cancel()
            await until(lambda: not endless_reading)

    play(scenario())


def test_a_short_text_that_is_long_to_read_leaves_the_cheap_lanes(
    data_folder, endless_reading, monkeypatch
):
    monkeypatch.setattr("revsynth.service.routes.solving._is_file", lambda _: False)

    async def scenario():
        async with serving(data_folder) as (_, ask):
            request = asyncio.create_task(ask("/synthesize", {"spec": LOOP}))
            await until(lambda: endless_reading)
            assert (endless_reading, request.done()) == (["work"], False)

    play(scenario())


def test_parsing_a_large_body_counts_against_the_timeout(data_folder, monkeypatch):
    moments = []

    async def scenario():
        async with serving(data_folder) as (service, ask):
            parse, work = service.bodies.parse_object, service.work

            def noted_parse(body):
                moments.append(time.monotonic())
                return parse(body)

            def noted_work(*arguments):
                moments.append(made := work(*arguments))
                return made

            service.bodies.parse_object, service.work = noted_parse, noted_work
            answered(await ask("/synthesize", {"spec": "NOT(a)" + " " * 20_000, "timeout": 30}))

    play(scenario())
    _, parsed_at, work = moments
    assert work._deadline < parsed_at + 30


def test_a_batch_holds_few_rows_for_the_entries_that_wait(data_folder, monkeypatch):
    waiting = []

    def note_rows(batch, at):
        waiting.append(sum(solving.rows for solving in batch._hard.values()))
        return answer_hard(batch, at)

    answer_hard = batches.Batch._answer_hard
    monkeypatch.setattr(batches.Batch, "_answer_hard", note_rows)
    specs = [f"lambda a, b, c, d, e, f, g, h, i, j, k, l: {name}" for name in "abcdef"]

    async def scenario():
        async with serving(data_folder) as (_, ask):
            return answered(await ask("/synthesize/batch", {"specs": specs, "oracle": True}))

    results = play(scenario())["results"]
    assert [reply["gates"][0]["controls"] for reply in results] == [[at] for at in range(6)]
    assert max(waiting) == 4096


def test_the_replies_of_batches_share_a_bounded_room(data_folder, monkeypatch):
    async def scenario():
        async with serving(data_folder) as (service, ask):
            size = len((await ask("/synthesize", {"spec": RD32})).content)
            monkeypatch.setattr(batches, "REPLY_BYTES_PER_SPEC", 0)
            monkeypatch.setattr(batches, "LEAST_REPLY_BYTES", 3 * size)

            async def statuses(count):
                reply = answered(await ask("/synthesize/batch", {"specs": [RD32] * count}))
                return sorted(one.get("error", {}).get("status", 200) for one in reply["results"])

            assert await statuses(5) == [200, 200, 200, 413, 413]
            assert await statuses(3) == [200] * 3
            assert await statuses(0) == []
            service.batched_bytes += size
            assert await statuses(3) == [200, 200, 429]

    play(scenario())
