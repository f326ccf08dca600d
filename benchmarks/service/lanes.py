"""Whether quick requests stay quick beside long ones, and how soon abandoned work stops.

    python benchmarks/service/lanes.py [LOAD ...]

Needs Linux, and a table of depth 8 in REVSYNTH_DATA. Exits 1 if a target is missed. A load is some
long requests. It times every quick one beside them, and then hangs up on them.
"""

import argparse
import contextlib
import json
import random
import sys
import time
from collections.abc import Iterator
from http.client import HTTPConnection
from typing import Any

from clients import HOST, SERVE, Running, running

Request = tuple[str, Any]

TARGET_SECONDS = 1.0
_SETTLING_SECONDS = 1.0
_IDLE_STEP = 0.05


def _toffolis(gates: int, wires: str) -> str:
    chance = random.Random(1)
    return " ".join(f"TOF({','.join(chance.sample(wires, 3))})" for _ in range(gates))


def _qasm(gates: int) -> str:
    chance = random.Random(2)
    lines = (
        "rz({}) q[{}]; cx q[{}],q[{}];".format(at, *chance.sample(range(6), 3))
        for at in range(gates // 2)
    )
    return 'OPENQASM 2.0; include "qelib1.inc"; qreg q[6];\n' + "\n".join(lines)


def _cnot_on(wires: int) -> list[int]:
    return [x ^ (x & 1) << wires - 1 for x in range(1 << wires)]


def _long(path: str, **body: Any) -> Request:
    return path, {**body, "timeout": 60}


QUICK: dict[str, Request] = {
    "four wires": ("/synthesize", {"spec": "rd32"}),
    "13 gates": ("/synthesize", {"spec": "oc8"}),
    "five wires": ("/synthesize", {"spec": _cnot_on(5)}),
    "ten wires": ("/synthesize", {"spec": _cnot_on(10)}),
    "toffoli": ("/synthesize", {"spec": "rd32", "objective": "toffoli"}),
    "oracle": ("/synthesize", {"spec": "a & b ^ c & d", "oracle": True}),
    "cx": ("/synthesize", {"spec": [0, 1, 3, 2], "basis": "cx"}),
    "clifford_t": ("/synthesize", {"spec": "TOF(a,b,c)", "basis": "clifford_t"}),
    "upload": ("/synthesize/file", b".i 1\n.o 1\n0 1\n1 0\n"),
    "batch": ("/synthesize/batch", {"specs": ["rd32", _cnot_on(5), _cnot_on(6)] * 3}),
    "clifford": ("/synthesize/clifford", {"circuit": "CX 0 1 1 2 2 3 3 4 4 5 5 6 6 7"}),
    "optimize": ("/optimize", {"circuit": "NOT(a) NOT(a)"}),
    "simulate": ("/simulate", {"circuit": _toffolis(2000, "abcdef")}),
    "stats": ("/stats/distribution?wires=3", None),
    "benchmarks": ("/benchmarks?group=sbox", None),
}
_SEARCH = _long("/synthesize", spec="hwb6")
_OPTIMIZE = _long("/optimize", circuit=_toffolis(100_000, "abcdefgh"))
_LOWER = _long("/optimize", circuit=_toffolis(20_000, "abcdefgh"), basis="clifford_t")
_FILE = _long("/synthesize", spec=_qasm(190_000))
_ORACLE = ", ".join(f"{a} & {b}" for a, b in zip("abcdefghijkl", "bcdefghijkla", strict=True))
LOADS: dict[str, list[Request]] = {
    "searches": [_SEARCH] * 2,
    "crowd": [_SEARCH] * 80,
    "size15": [_long("/synthesize", spec="4b15g_1", tie_break="quantum_cost")] * 32,
    "optimize": [_OPTIMIZE] * 3,
    "lowering": [_LOWER] * 3,
    "files": [_FILE] * 6,
    "batch": [_long("/synthesize/batch", specs=[_ORACLE] * 2000, oracle=True)] * 2,
    "all": [_SEARCH, _LOWER, _FILE] * 3,
}


def send(port: int, path: str, body: Any) -> HTTPConnection:
    connection, headers = HTTPConnection(HOST, port, timeout=90), {}
    if isinstance(body, bytes):
        headers["content-type"] = "multipart/form-data; boundary=edge"
        head = b'--edge\r\ncontent-disposition: form-data; name="file"; filename="f.pla"\r\n\r\n'
        body = head + body + b"\r\n--edge--\r\n"
    elif body is not None:
        body = json.dumps(body)
    connection.request("GET" if body is None else "POST", path, body, headers)
    return connection


def seconds_for(port: int, request: Request) -> float:
    """Infinite unless it is answered."""
    started = time.perf_counter()
    with contextlib.closing(send(port, *request)) as connection:
        response = connection.getresponse()
        is_answered = b'"error"' not in response.read() and response.status == 200
    return time.perf_counter() - started if is_answered else float("inf")


@contextlib.contextmanager
def under_way(port: int, requests: list[Request]) -> Iterator[None]:
    with contextlib.ExitStack() as stack:
        for request in requests:
            stack.enter_context(contextlib.closing(send(port, *request)))
        yield


def cpu_until_idle(server: Running) -> float:
    first = last = server.cpu_seconds()
    while True:
        time.sleep(_IDLE_STEP)
        before, last = last, server.cpu_seconds()
        if last - before < _IDLE_STEP / 20:
            return last - first


def measure(server: Running, load: str) -> bool:
    times: dict[str, float] = {}
    with under_way(server.port, LOADS[load]):
        for _ in range(2):  # While the long ones are still on trial, and once they have settled.
            for name, request in QUICK.items():
                times[name] = max(times.get(name, 0), seconds_for(server.port, request))
            time.sleep(_SETTLING_SECONDS)
    wasted = cpu_until_idle(server)
    slowest = sorted(times, key=lambda name: -times[name])[:3]
    met = max(times[slowest[0]], wasted) <= TARGET_SECONDS
    print(
        f"{'met   ' if met else 'MISSED'} {load}, {len(LOADS[load])} requests: slowest "
        f"{', '.join(f'{name} {times[name]:.2f} s' for name in slowest)}; "
        f"{wasted:.2f} s of CPU after hanging up ({TARGET_SECONDS:g} s each)",
        flush=True,
    )
    return met


def main(loads: list[str]) -> bool:
    with running((*SERVE, "--no-build")) as server:
        for _ in range(2):  # The first round builds tables.
            idle = {name: seconds_for(server.port, request) for name, request in QUICK.items()}
        print("idle:", ", ".join(f"{name} {1000 * s:.0f} ms" for name, s in idle.items()))
        cpu_until_idle(server)
        outcomes = [measure(server, load) for load in loads]
    return all(outcomes)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("loads", nargs="*", help=f"any of {', '.join(LOADS)}; by default all")
    chosen = parser.parse_args().loads or list(LOADS)
    if unknown := set(chosen) - set(LOADS):
        parser.error(f"no such load: {', '.join(unknown)}")
    sys.exit(not main(chosen))
