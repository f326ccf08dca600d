"""The service's start-up time, throughput, fairness and memory, on loopback.

    python benchmarks/service/load.py [start] [easy] [random] [flood] [mixed]

Needs Linux, wrk, and a table of depth 8 in REVSYNTH_DATA. Exits 1 if a target is missed. `random`
takes a minute or two.
"""

import argparse
import asyncio
import contextlib
import csv
import json
import random
import statistics
import sys
import time
from collections import Counter
from collections.abc import Callable
from http.client import HTTPConnection
from pathlib import Path
from typing import Any, NamedTuple

from clients import (
    ECHO,
    HOST,
    SERVE,
    Connection,
    Running,
    connected,
    post_once_each,
    running,
    wrk,
)

import revsynth
from revsynth.algebra import unpack
from revsynth.circuits import simulate
from revsynth.engine.models import DEFAULT_MODEL
from revsynth.formats import NAMED

ROUNDS = 3
CONNECTIONS = 32
RANDOM_SPECS = 2_000
RANDOM_ROUNDS = 5
TURN_SPECS = 400
TURNS = 50
FLOOD_SECONDS = 20
EASY_PER_SECOND = 200
MIXED_REQUESTS = 100_000

HARDEST = [function.spec for function in NAMED if function.group == "size15"]

Spec = list[int]


def easy_specs(count: int) -> list[Spec]:
    """Functions of size 10 or less: those of random circuits of 1 to 10 gates."""
    chance = random.Random(1)
    circuits = (chance.choices(DEFAULT_MODEL.gates, k=1 + at % 10) for at in range(count))
    return [list(unpack(simulate(circuit))) for circuit in circuits]


def computes(reply: Any, spec: Spec, size: int) -> bool:
    """Replays the gates without the product's simulator."""
    states = list(range(16))
    for gate in reply["gates"]:
        mask, flip = sum(1 << wire for wire in gate["controls"]), 1 << gate["target"]
        states = [state ^ flip if state & mask == mask else state for state in states]
    return states == spec and len(reply["gates"]) == size and reply["optimal"] is True


def report(text: str, met: bool) -> bool:
    print(f"{'met   ' if met else 'MISSED'} {text}", flush=True)
    return met


def start_up() -> bool:
    async def first_answer(port: int) -> None:
        async with connected(port) as connection:
            status, reply = await connection.post("/synthesize", {"spec": "hwb4"})
        if status != 200:
            sys.exit(f"the first answer was {reply}")

    times = []
    for _ in range(5):
        started = time.perf_counter()
        with running(SERVE) as server:
            asyncio.run(first_answer(server.port))
            times.append(time.perf_counter() - started)
    median = statistics.median(times)
    text = f"start to first answer: median {median:.2f} s, worst {max(times):.2f} s (under 1.5 s)"
    return report(text, median < 1.5)


def easy_throughput() -> bool:
    bodies = [{"spec": spec} for spec in easy_specs(20_000)]
    with running(SERVE) as server, running(ECHO) as echo:
        routes = ((server.port, "/synthesize"), (echo.port, "/parsed"), (echo.port, "/raw"))
        rounds = [[wrk(*route, bodies, CONNECTIONS, 3) for route in routes] for _ in range(ROUNDS)]
    ours, parsed, raw = map(statistics.median, zip(*rounds, strict=True))
    text = (
        f"size 10 or less: {ours:,.0f}/s, {ours / parsed:.0%} of an echo's {parsed:,.0f}/s (60%); "
        f"{ours / raw:.0%} of the {raw:,.0f}/s of an echo that parses nothing"
    )
    return report(text, ours >= 0.6 * parsed)


class Round(NamedTuple):
    """Rates a second, and milliseconds of CPU for each function."""

    served: float
    direct: float
    share: float
    search: float
    beside: float
    client: float


def _depth_once_verified(port: int) -> int:
    """Until then, the service spends CPU on checking its table."""
    with contextlib.closing(HTTPConnection(HOST, port)) as connection:
        while True:
            connection.request("GET", "/database")
            reply = json.load(connection.getresponse())
            if "depth" not in reply:
                sys.exit(reply["detail"])
            if reply["verified"]:
                return int(reply["depth"])
            time.sleep(0.1)


def random_throughput() -> bool:
    chance = random.Random(2)

    def measure(server: Running, count: int) -> Round:
        """Fresh functions in each round, as the few dearest take much of the time."""
        specs = [chance.sample(range(16), 16) for _ in range(count)]
        wall, cpu = time.perf_counter(), time.process_time()
        revsynth.sizes(specs)
        wall, cpu = time.perf_counter() - wall, time.process_time() - cpu
        spent = post_once_each(server, "/synthesize", [{"spec": s} for s in specs], CONNECTIONS)
        each = (1000 * total / count for total in (cpu, spent.server_cpu - cpu, spent.client_cpu))
        return Round(count / spent.wall, count / wall, wall / spent.wall, *each)

    with running((*SERVE, "--no-build")) as server:
        depth = _depth_once_verified(server.port)
        measure(server, TURN_SPECS)  # Maps the table's pages.
        rounds = [measure(server, RANDOM_SPECS) for _ in range(RANDOM_ROUNDS)]
        # The CPU beside the search is a small difference of two large times. In long rounds, the
        # drift of the memory's speed between the two would swamp it.
        turns = [measure(server, TURN_SPECS) for _ in range(TURNS)]
    rates = Round(*map(statistics.median, zip(*rounds, strict=True)))
    cpu = Round(*map(statistics.mean, zip(*turns, strict=True)))
    error = statistics.stdev(turn.beside for turn in turns) / TURNS**0.5
    text = (
        f"random, table depth {depth}: {rates.served:,.0f}/s, "
        f"{rates.share:.0%} of revsynth.sizes' {rates.direct:,.0f}/s (70%); "
        f"{cpu.beside:.3f} ms of CPU (standard error {error:.3f}) beside the search's "
        f"{cpu.search:.2f} ms, and {cpu.client:.2f} ms in the client"
    )
    return report(text, rates.share >= 0.7)


async def _flood(port: int) -> bool:
    hard: Counter[str] = Counter()

    async def post_hard(spec: str) -> None:
        async with connected(port) as connection:
            while True:
                status, reply = await connection.post("/synthesize", {"spec": spec})
                hard["proven" if reply.get("optimal") else f"unproven, {status}"] += 1

    async def post_easy(spec: Spec, due: float) -> float:
        """Timed from when it was due, so that a slow reply cannot thin out the sample."""
        async with connected(port) as connection:
            status, _ = await connection.post("/synthesize", {"spec": spec})
        return time.perf_counter() - due if status == 200 else float("inf")

    specs = easy_specs(FLOOD_SECONDS * EASY_PER_SECOND)
    flood = [asyncio.create_task(post_hard(HARDEST[at % len(HARDEST)])) for at in range(32)]
    started, easy = time.perf_counter(), []
    for at, spec in enumerate(specs):
        due = started + at / EASY_PER_SECOND
        await asyncio.sleep(due - time.perf_counter())
        easy.append(asyncio.create_task(post_easy(spec, due)))
    times = sorted(await asyncio.gather(*easy))
    if any(task.done() for task in flood):
        sys.exit("a client of the flood failed")
    share = sum(seconds <= 0.1 for seconds in times) / len(times)
    text = (
        f"easy during a flood: {share:.2%} of {len(times):,} within 100 ms (99%); 99th percentile "
        f"{times[len(times) * 99 // 100] * 1000:.1f} ms; hard replies {dict(hard)}"
    )
    return report(text, share >= 0.99)


def flood() -> bool:
    with running(SERVE) as server:
        return asyncio.run(_flood(server.port))


class Mixture:
    """Makes requests of every kind, and checks each reply."""

    def __init__(self, port: int) -> None:
        self._port = port
        self._chance = random.Random(3)
        specs = easy_specs(20_000)
        self._easy = list(zip(specs, revsynth.sizes(specs).tolist(), strict=True))
        lines = (Path(__file__).parents[2] / "tests/data/random.tsv").read_text().splitlines()
        self._known = [
            ([int(digit, 16) for digit in row["spec"]], int(row["size"]))
            for row in csv.DictReader(lines[1:], delimiter="\t")
        ]

    def _draw(self) -> tuple[str, Any, int, Callable[[Any], bool]]:
        """A path, a body, the status to expect, and a check of the reply."""
        draw = self._chance.random()
        spec, size = self._chance.choice(self._known if draw < 0.05 else self._easy)
        if draw < 0.8:
            body = {"spec": spec, "formats": ["qasm3", "svg"] if draw > 0.77 else []}
            return "/synthesize", body, 200, lambda reply: computes(reply, spec, size)
        if draw < 0.9:
            body = {"spec": [spec[1], *spec[1:]]}
            return "/synthesize", body, 422, lambda reply: "positions 0 and 1" in reply["detail"]
        if draw < 0.95:
            return (
                "/synthesize/batch",
                {"specs": [spec, [2, 0]]},
                200,
                lambda r: computes(r["results"][0], spec, size) and "error" in r["results"][1],
            )
        circuit = {"circuit": "CNOT(a,b) TOF(a,c,e) CNOT(a,b)"}
        if draw < 0.96:
            return "/optimize", circuit, 200, lambda reply: reply["after"]["gates"] == 1
        table = [x ^ 16 * (x & 5 == 5) for x in range(32)]
        return "/simulate", circuit, 200, lambda reply: reply["spec"] == table

    async def is_right(self, connection: Connection) -> bool:
        if self._chance.random() < 0.001:
            async with connected(self._port) as impatient:
                impatient.send("/synthesize", {"spec": HARDEST[0]})
                await asyncio.sleep(0.01)
        path, body, expected, check = self._draw()
        status, reply = await connection.post(path, body)
        if not (right := status == expected and check(reply)):
            print(f"{path} {body} gave {status} {reply}")
        return right

    async def count_wrong(self, requests: int) -> int:
        remaining = iter(range(requests))

        async def client() -> int:
            async with connected(self._port) as connection:
                return sum([not await self.is_right(connection) for _ in remaining])

        return sum(await asyncio.gather(*(client() for _ in range(CONNECTIONS))))


def mixed() -> bool:
    wrong, megabytes = 0, []
    with running(SERVE) as server:
        mixture = Mixture(server.port)
        for _ in range(10):
            wrong += asyncio.run(mixture.count_wrong(MIXED_REQUESTS // 10))
            words = Path(f"/proc/{server.pid}/status").read_text().split()
            megabytes.append(int(words[words.index("RssAnon:") + 1]) / 1024)
    text = (
        f"{MIXED_REQUESTS:,} mixed: {wrong} wrong or failed (0); private MiB after each tenth: "
        f"{' '.join(f'{size:.1f}' for size in megabytes)} (within 5% from the second)"
    )
    return report(text, not wrong and megabytes[-1] <= 1.05 * megabytes[1])


PARTS: dict[str, Callable[[], bool]] = {
    "start": start_up,
    "easy": easy_throughput,
    "random": random_throughput,
    "flood": flood,
    "mixed": mixed,
}

if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*", help=f"any of {', '.join(PARTS)}; by default all")
    chosen = parser.parse_args().parts or list(PARTS)
    if unknown := set(chosen) - set(PARTS):
        parser.error(f"no such part: {', '.join(unknown)}")
    outcomes = [PARTS[name]() for name in chosen]
    sys.exit(not all(outcomes))
