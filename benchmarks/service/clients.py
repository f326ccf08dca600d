"""Servers on loopback, and clients light enough to share two cores with them."""

import asyncio
import contextlib
import ctypes
import json
import os
import re
import resource
import socket
import subprocess
import sys
import tempfile
import time
from collections.abc import AsyncIterator, Iterator, Sequence
from pathlib import Path
from typing import Any, NamedTuple

HOST = "127.0.0.1"
SERVE = (str(Path(sys.executable).with_name("revsynth")), "serve")
ECHO = (
    *(sys.executable, "-m", "uvicorn", "echo:app", "--no-access-log", "--no-server-header"),
    *("--app-dir", str(Path(__file__).parent)),
)

_WRK_SCRIPT = """
local requests, at = {}, 0
function init(args)
  for body in io.lines(args[1]) do
    requests[#requests + 1] = wrk.format("POST", nil, {["Content-Type"] = "application/json"}, body)
  end
end
function request()
  at = at % #requests + 1
  return requests[at]
end
"""
# wrk itself stops only by the clock.
_WRK_ONCE_EACH = """
local sent, answered = 0, 0
function delay()
  sent = sent + 1
  return sent > #requests and 1e6 or 0
end
function response(status)
  answered = answered + 1
  if status ~= 200 then os.exit(1) elseif answered == #requests then os.exit(0) end
end
"""


class Running(NamedTuple):
    port: int
    pid: int

    def cpu_seconds(self) -> float:
        """By the process's own clock, as /proc counts only in steps of 10 ms."""
        clock = ctypes.c_int()
        if error := ctypes.CDLL(None).clock_getcpuclockid(self.pid, ctypes.byref(clock)):
            raise OSError(error, os.strerror(error))
        return time.clock_gettime(clock.value)


class Spent(NamedTuple):
    """Seconds."""

    wall: float
    server_cpu: float
    client_cpu: float


@contextlib.contextmanager
def running(command: Sequence[str]) -> Iterator[Running]:
    """Yields as soon as the server takes connections."""
    with socket.create_server((HOST, 0)) as probe:
        port = probe.getsockname()[1]
    flags = ("--host", HOST, "--port", str(port))
    with subprocess.Popen([*command, *flags], stderr=subprocess.DEVNULL) as process:
        try:
            deadline = time.monotonic() + 300
            while not _listens(port):
                if process.poll() is not None or time.monotonic() > deadline:
                    sys.exit(f"{' '.join(command)} did not start")
                time.sleep(0.005)
            yield Running(port, process.pid)
        finally:
            process.terminate()


def _listens(port: int) -> bool:
    with socket.socket() as connection:
        return connection.connect_ex((HOST, port)) == 0


def _run_wrk(
    lua: str, port: int, path: str, bodies: Sequence[Any], connections: int, seconds: int
) -> tuple[str, float]:
    """Its report, and the seconds that it ran."""
    with tempfile.TemporaryDirectory() as folder:
        script, lines = Path(folder, "post.lua"), Path(folder, "bodies")
        script.write_text(lua)
        lines.write_text("".join(json.dumps(body) + "\n" for body in bodies))
        load = ("-t1", f"-c{connections}", f"-d{seconds}", "--timeout", "30")
        command = ["wrk", *load, "-s", str(script), f"http://{HOST}:{port}{path}", "--", str(lines)]
        started = time.perf_counter()
        report = subprocess.run(command, capture_output=True, text=True, check=True).stdout
        return report, time.perf_counter() - started


def post_once_each(server: Running, path: str, bodies: Sequence[Any], connections: int) -> Spent:
    """Searches differ so much in cost that only the very same ones can be compared."""

    def client_cpu() -> float:
        return sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2])

    server_before, client_before = server.cpu_seconds(), client_cpu()
    lua = _WRK_SCRIPT + _WRK_ONCE_EACH
    report, wall = _run_wrk(lua, server.port, path, bodies, connections, 120)
    if "Requests/sec" in report:
        sys.exit(f"not every request was answered:\n{report}")
    return Spent(wall, server.cpu_seconds() - server_before, client_cpu() - client_before)


def wrk(port: int, path: str, bodies: Sequence[Any], connections: int, seconds: int) -> float:
    """Requests a second, posting the bodies in turn. Any failed request ends the benchmark."""
    report, _ = _run_wrk(_WRK_SCRIPT, port, path, bodies, connections, seconds)
    rate = re.search(r"Requests/sec:\s+([\d.]+)", report)
    if not rate or "Non-2xx" in report or "Socket errors" in report:
        sys.exit(f"requests failed:\n{report}")
    return float(rate[1])


class Connection(NamedTuple):
    reader: asyncio.StreamReader
    writer: asyncio.StreamWriter

    def send(self, path: str, body: Any) -> None:
        text = json.dumps(body)
        head = f"POST {path} HTTP/1.1\r\nhost: {HOST}\r\ncontent-length: {len(text)}\r\n\r\n"
        self.writer.write((head + text).encode())

    async def post(self, path: str, body: Any) -> tuple[int, Any]:
        self.send(path, body)
        async with asyncio.timeout(90):
            head = await self.reader.readuntil(b"\r\n\r\n")
            length = int(head.partition(b"content-length:")[2].split()[0])
            return int(head.split()[1]), json.loads(await self.reader.readexactly(length))


@contextlib.asynccontextmanager
async def connected(port: int) -> AsyncIterator[Connection]:
    connection = Connection(*await asyncio.open_connection(HOST, port))
    try:
        yield connection
    finally:
        connection.writer.close()
