"""The default search beside a release and the published method, on the same functions in one run.

    python benchmarks/engine/speed.py FOLDER [--release PYTHON] [--baseline]
        [--only NAME ...] [--count N]

FOLDER holds what build.py left there. All contenders take turns in short rounds, on one
core, so that a busy neighbour on the host slows them alike. Where their tables do not fit in memory
together, --only picks some: `--only "depth 10" "release, depth 9"`.
"""

import argparse
import contextlib
import sys
from collections import Counter
from pathlib import Path

import paper
from contender import Contender, contender

from revsynth.algebra import to_hex, unpack
from revsynth.engine import DEFAULT_MODEL
from revsynth.studies.sampling import random_functions
from revsynth.tables import table_files

SEED = 1
ROUND = 100
BYTES_WARMED_BY_A_FUNCTION = 300_000
CALLS = ("sizes", "synthesize")


def specs_of(seed: int, first: int, count: int) -> list[list[int]]:
    return [list(unpack(function)) for function in random_functions(seed, first, count).tolist()]


def warm_up(ask: Contender, table: Path) -> None:
    """Other functions, until the process has mapped and checked the whole table."""
    for first in range(0, table.stat().st_size // BYTES_WARMED_BY_A_FUNCTION, ROUND):
        ask("sizes", specs_of(SEED + 1, first, ROUND))


def race(contenders: dict[str, Contender], baseline: paper.Solver | None, count: int) -> None:
    microseconds: Counter[tuple[str, str]] = Counter()
    # One call after the other, so that no search finds its cache lines left by the last.
    for call in CALLS:
        for first in range(0, count, ROUND):
            specs, answers = specs_of(SEED, first, ROUND), {}
            for name, ask in contenders.items():
                answers[name], seconds = ask(call, specs)
                microseconds[name, call] += round(seconds * 1e6)
            if baseline and call == "sizes":
                solved = [
                    baseline(to_hex(f)) for f in random_functions(SEED, first, ROUND).tolist()
                ]
                answers["baseline"] = [size for size, _ in solved]
                microseconds["baseline", call] += round(sum(took for _, took in solved) * 1e6)
            if len({tuple(sizes) for sizes in answers.values()}) > 1:
                raise SystemExit(f"the contenders disagree: {answers}")
    print(f"{count} functions, with the same sizes from all; milliseconds a function")
    for (name, call), total in microseconds.items():
        ratios = (
            f"{other_total / total:.2f} x {other}"
            for (other, other_call), other_total in microseconds.items()
            if other_call == call and other != name and not other.startswith("depth")
        )
        print(f"{call}, {name}: {total / count / 1e3:.4f}; speed {', '.join(ratios)}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--release", metavar="PYTHON")
    parser.add_argument("--baseline", action="store_true")
    parser.add_argument("--only", nargs="+", metavar="NAME")
    parser.add_argument("--count", type=int, default=3000, help=f"a multiple of {ROUND}")
    arguments = parser.parse_args()
    installs = [("", sys.executable, arguments.folder)]
    if arguments.release:
        installs.append(("release, ", arguments.release, arguments.folder / "release"))
    with contextlib.ExitStack() as stack:
        contenders, tables = {}, {}
        for prefix, python, folder in installs:
            for depth, table in table_files(folder, DEFAULT_MODEL).items():
                name = f"{prefix}depth {depth}"
                if name in (arguments.only or [name]):
                    contenders[name] = stack.enter_context(contender(python, table))
                    tables[name] = table
        for name, ask in contenders.items():
            warm_up(ask, tables[name])
        baseline = (
            stack.enter_context(paper.solver(arguments.folder)) if arguments.baseline else None
        )
        race(contenders, baseline, arguments.count)


if __name__ == "__main__":
    main()
