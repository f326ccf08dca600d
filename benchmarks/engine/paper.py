"""Runs baseline/paper.c, the published method, at depth 8."""

import contextlib
import re
import subprocess
from collections.abc import Callable, Iterator
from pathlib import Path

Solver = Callable[[str], tuple[int, float]]

_SOURCE = Path(__file__).parents[1] / "baseline" / "paper.c"
_TABLE = "paper8.baseline"


def _command(folder: Path) -> list[str]:
    program = folder / "paper"
    subprocess.run(["cc", "-O3", "-march=native", "-o", program, _SOURCE], check=True)
    return [str(program), "8", str(folder / _TABLE)]


def build_seconds(folder: Path) -> float:
    (folder / _TABLE).unlink(missing_ok=True)
    run = subprocess.run(_command(folder), input="", capture_output=True, text=True, check=True)
    return float(re.findall(r"build ([\d.]+) s", run.stderr)[0])


@contextlib.contextmanager
def solver(folder: Path) -> Iterator[Solver]:
    """Gives a spec's size (-1 out of reach) and the seconds that the baseline itself reports."""
    command = ["stdbuf", "-oL", *_command(folder)]
    with subprocess.Popen(
        command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True
    ) as child:

        def solve(spec: str) -> tuple[int, float]:
            assert child.stdin and child.stdout
            print(spec, file=child.stdin, flush=True)
            _, size, seconds = child.stdout.readline().split()
            return int(size), float(seconds)

        yield solve
