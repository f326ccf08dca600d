"""The default search beside the published method, on the same functions in the same run.

    python benchmarks/speed.py FOLDER [--count N]

FOLDER holds tables of depth 8 and 9 (either may be missing) and the baseline's table from
`benchmarks/build.py FOLDER --baseline`. All contenders take turns in short rounds, so that a busy
neighbour on the host slows them alike.
"""

import argparse
import ctypes
import itertools
import os
import statistics
import subprocess
import time
from collections import defaultdict
from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path
from unittest import mock

import numpy as np
import paper

from revsynth import synthesize
from revsynth.batch import packed_sizes
from revsynth.control import Control
from revsynth.folder import table_files
from revsynth.models import DEFAULT_MODEL
from revsynth.named import NAMED
from revsynth.native import kernel_names
from revsynth.of_size import functions_of_size
from revsynth.perm import from_hex, to_hex, unpack
from revsynth.sampling import random_functions
from revsynth.store import default_store
from revsynth.table import Table

SEED = 1
ROUND = 100
BARE_READS = 4_000_000
Baseline = Callable[[str], tuple[int, float]]


def seconds_of(work: Callable[[], object]) -> float:
    start = time.perf_counter()
    work()
    return time.perf_counter() - start


def search_all(table: Table, functions: Sequence[int], control: Control) -> list[int]:
    """Sizes, from the circuits themselves."""
    return [len(table.search([function], control).gates or ()) for function in functions]


def open_warm(path: Path, **environment: str) -> Table:
    with mock.patch.dict(os.environ, environment):
        table = Table.open(path, DEFAULT_MODEL)
    table.verify()
    return table


def bare_reader(folder: Path) -> Callable[[Table, int], tuple[float, float]]:
    """Seconds for a random read of the whole file, and of the filter that every probe reads."""
    library = folder / "bare_read.so"
    source = Path(__file__).with_name("bare_read.c")
    subprocess.run(["cc", "-O2", "-shared", "-fPIC", source, "-o", library], check=True)
    reads = ctypes.CDLL(str(library)).bare_reads
    reads.argtypes = [ctypes.c_uint64] * 4

    def read(table: Table, seed: int) -> tuple[float, float]:
        header = table.mapping.header
        first_filter_bytes = header.coarse_words * 8 or header.filter_blocks * 32
        file = np.frombuffer(table.mapping.view(), np.uint8)
        whole, first_filter = (
            seconds_of(partial(reads, part.ctypes.data, part.size, BARE_READS, seed)) / BARE_READS
            for part in (file, file[-first_filter_bytes:])
        )
        return whole, first_filter

    return read


def side_by_side(tables: dict[int, Table], baseline: Baseline, folder: Path, count: int) -> None:
    functions: list[int] = random_functions(SEED, 0, count).tolist()
    bare_read = bare_reader(folder)
    controls = {depth: Control(threads=1) for depth in tables}
    ours: dict[int, float] = defaultdict(float)
    bare: dict[int, list[tuple[float, float]]] = defaultdict(list)
    theirs = 0.0
    for first in range(0, count, ROUND):
        some = functions[first : first + ROUND]
        sizes, times = zip(*(baseline(to_hex(function)) for function in some), strict=True)
        theirs += sum(times)
        for depth, table in tables.items():
            bare[depth].append(bare_read(table, first))
            start = time.perf_counter()
            found = search_all(table, some, controls[depth])
            ours[depth] += time.perf_counter() - start
            if found != list(sizes):
                raise SystemExit(f"depth {depth} disagrees with the baseline: {found}, {sizes}")
    print(f"baseline: {theirs / count * 1e3:.1f} ms a function, over {count}")
    for depth, control in controls.items():
        probe = ours[depth] / control.probes
        whole, first_filter = map(statistics.mean, zip(*bare[depth], strict=True))
        print(
            f"depth {depth}: {ours[depth] / count * 1e3:.3f} ms, {theirs / ours[depth]:.0f} times "
            f"faster; {control.probes // count:,} probes at {probe * 1e9:.1f} ns, "
            f"{probe / whole:.2f} times a bare read of the file ({whole * 1e9:.1f} ns), "
            f"{probe / first_filter:.2f} times one of its filter ({first_filter * 1e9:.1f} ns)"
        )


def by_size(tables: dict[int, Table], baseline: Baseline) -> None:
    print("microseconds by size: baseline,", ", ".join(f"depth {depth}" for depth in tables))
    for size in range(16):
        count = {0: 1, 13: 12, 14: 3, 15: 2}.get(size, 30)
        drawn = functions_of_size(default_store(), size, count, SEED + 1, 0)
        some = list(itertools.islice(drawn, count))
        theirs = sum(baseline(to_hex(f))[1] for f in some) if size < 15 else float("nan")
        ours = [
            seconds_of(partial(search_all, t, some, Control(threads=1))) for t in tables.values()
        ]
        print(f"{size:>4}", *(f"{seconds / count * 1e6:>12,.1f}" for seconds in (theirs, *ours)))


def kernels_and_threads(depth: int, path: Path) -> None:
    tables = {name: open_warm(path, REVSYNTH_KERNEL=name) for name in kernel_names()}
    table = next(iter(tables.values()))
    totals: dict[str, float] = defaultdict(float)
    count = 40 if depth < 9 else 300
    for first in range(0, 5 * count, count):
        some = random_functions(SEED, first, count)
        for name, each in tables.items():
            totals[name] += seconds_of(partial(search_all, each, some.tolist(), Control(threads=1)))
        more = random_functions(SEED, 4 * first, 4 * count)
        for threads in (1, 2):
            totals[f"{threads}"] += seconds_of(partial(packed_sizes, table, more, threads))
    ratios = (f"{name} {totals[name] / totals[kernel_names()[0]]:.2f}" for name in tables)
    print(f"depth {depth}: relative time of {', '.join(ratios)}")
    print(f"depth {depth}: sizes on 2 threads is {totals['1'] / totals['2']:.2f} times 1 thread")
    hardest = [from_hex(function.spec) for function in NAMED if function.group == "size15"]
    times = [seconds_of(partial(table.search, [function], Control())) for function in hardest]
    print(f"depth {depth}: size 15 on all cores, {min(times):.3f} to {max(times):.3f} s")
    opening = min(seconds_of(partial(Table.open, path, DEFAULT_MODEL)) for _ in range(5))
    print(f"depth {depth}: opening takes {opening * 1e3:.2f} ms")


def python_share() -> None:
    """A whole call, less the time inside the C search, on 10-gate functions."""
    table = default_store().get()
    functions = list(itertools.islice(functions_of_size(default_store(), 10, 50, SEED, 0), 50)) * 40
    specs = [list(unpack(function)) for function in functions]
    control = Control(threads=1)
    whole = seconds_of(lambda: [synthesize(spec) for spec in specs])
    inside = seconds_of(lambda: table.costs(functions, control))
    print(f"Python's share of synthesize: at most {(whole - inside) / len(specs) * 1e6:.1f} us")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--count", type=int, default=3000)
    arguments = parser.parse_args()
    os.environ["REVSYNTH_DATA"] = str(arguments.folder)
    paths = dict(sorted(table_files(arguments.folder, DEFAULT_MODEL).items()))
    tables = {depth: open_warm(path) for depth, path in paths.items()}
    with paper.solver(arguments.folder) as baseline:
        side_by_side(tables, baseline, arguments.folder, arguments.count)
        by_size(tables, baseline)
    for depth, path in paths.items():
        kernels_and_threads(depth, path)
    python_share()


if __name__ == "__main__":
    main()
