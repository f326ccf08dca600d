"""Where one table's search spends its time: probes beside bare reads, kernels, threads, sizes.

python benchmarks/engine/probes.py TABLE_FILE
"""

import ctypes
import itertools
import os
import subprocess
import sys
import tempfile
import time
from collections import defaultdict
from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path
from unittest import mock

import numpy as np

from revsynth.algebra import from_hex
from revsynth.engine import DEFAULT_MODEL, Control
from revsynth.engine.native import kernel_names
from revsynth.formats import NAMED
from revsynth.studies.sampling import random_functions
from revsynth.studies.sized_samples import functions_of_size
from revsynth.tables import Table, default_store

SEED = 1
ROUNDS = 10
BARE_READS = 2_000_000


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


def bare_reader(table: Table, folder: Path) -> Callable[[int], object]:
    """Makes BARE_READS random reads of the top rung."""
    library = folder / "bare_read.so"
    source = Path(__file__).with_name("bare_read.c")
    subprocess.run(["cc", "-O2", "-shared", "-fPIC", source, "-o", library], check=True)
    reads = ctypes.CDLL(str(library)).bare_reads
    reads.argtypes = [ctypes.c_uint64] * 4
    top = table.mapping.header.levels[table.depth]
    start = np.frombuffer(table.mapping.view(), np.uint8).ctypes.data + top.rung_offset
    return partial(reads, start, 8 * top.rung_words, BARE_READS)


def probes_and_threads(table: Table, bare_reads: Callable[[int], object], count: int) -> None:
    one, seconds = Control(threads=1), defaultdict[str, float](float)
    for turn in range(ROUNDS):
        some = random_functions(SEED, turn * count, count).data
        seconds["bare"] += seconds_of(partial(bare_reads, turn))
        seconds["one"] += seconds_of(partial(table.costs, some, one))
        seconds["all"] += seconds_of(partial(table.costs, some, Control()))
    top, lower, functions = one.c.probes, one.c.lower_probes, ROUNDS * count
    probe, bare = seconds["one"] / (top + lower), seconds["bare"] / (ROUNDS * BARE_READS)
    print(f"{seconds['one'] / functions * 1e3:.3f} ms a function")
    print(f"{top // functions:,} probes of the top rung, {lower // functions:,} of the others")
    print(
        f"{probe * 1e9:.1f} ns a probe, {probe / bare:.2f} times a bare read ({bare * 1e9:.1f} ns)"
    )
    print(f"all cores are {seconds['one'] / seconds['all']:.2f} times as fast as one")


def kernels(table: Table, path: Path, count: int) -> None:
    some = random_functions(SEED, 0, count).data
    for name in kernel_names()[1:]:
        other = open_warm(path, REVSYNTH_KERNEL=name)
        slow, fast = (
            seconds_of(partial(t.costs, some, Control(threads=1))) for t in (other, table)
        )
        print(f"{name} takes {slow / fast:.1f} times as long as {table.mapping.kernel}")


def by_size(table: Table) -> None:
    for size in range(4, 15):
        count = {13: 12, 14: 3}.get(size, 30)
        drawn = functions_of_size(default_store(), size, count, SEED + 1, 0)
        some = list(itertools.islice(drawn, count))
        seconds = seconds_of(partial(search_all, table, some, Control(threads=1)))
        print(f"size {size}: {seconds / count * 1e6:,.0f} us")
    hardest = [from_hex(function.spec) for function in NAMED if function.group == "size15"]
    times = [seconds_of(partial(table.search, [function], Control())) for function in hardest]
    print(f"size 15, on all cores: {min(times):.3f} to {max(times):.3f} s")


def main() -> None:
    path = Path(sys.argv[1]).resolve()
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, path.name).symlink_to(path)
        os.environ["REVSYNTH_DATA"] = folder
        table = default_store().get()
        table.verify()
        count = 30 if table.depth < 9 else 300
        probes_and_threads(table, bare_reader(table, Path(folder)), count)
        kernels(table, path, count)
        by_size(table)


if __name__ == "__main__":
    main()
