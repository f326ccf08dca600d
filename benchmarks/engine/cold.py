"""The first searches after a table has left the page cache, and a table on 4 KB pages.

    python benchmarks/engine/cold.py TABLE_FILE

Nothing else may have the file mapped, or the system will keep its pages.
"""

import os
import sys
from functools import partial
from pathlib import Path
from unittest import mock

from contender import on_huge_pages
from probes import SEED, open_warm, search_all, seconds_of

from revsynth.engine.control import Control
from revsynth.engine.models import DEFAULT_MODEL
from revsynth.studies.sampling import random_functions
from revsynth.tables.engines.four_wires import Table


def evict(path: Path) -> None:
    with path.open("rb") as file:
        os.posix_fadvise(file.fileno(), 0, 0, os.POSIX_FADV_DONTNEED)


def mean_milliseconds(table: Table, functions: list[int]) -> float:
    seconds = seconds_of(partial(search_all, table, functions, Control(threads=1)))
    return seconds / len(functions) * 1e3


def main() -> None:
    path = Path(sys.argv[1])
    functions: list[int] = random_functions(SEED, 0, 500).tolist()
    evict(path)
    with mock.patch.dict(os.environ, REVSYNTH_HUGE_PAGES="0"):
        table = Table.open(path, DEFAULT_MODEL)
    table.verify()
    print(f"small pages: {mean_milliseconds(table, functions):.2f} ms ({on_huge_pages()})")
    del table

    evict(path)
    table = Table.open(path, DEFAULT_MODEL)
    first = [mean_milliseconds(table, [function]) for function in functions[:5]]
    print("cold, one by one:", ", ".join(f"{time:.1f}" for time in first), "ms")
    print(f"the next hundred: {mean_milliseconds(table, functions[5:105]):.2f} ms each")
    del table
    table = open_warm(path)
    print(f"warm: {mean_milliseconds(table, functions):.2f} ms ({on_huge_pages()})")


if __name__ == "__main__":
    main()
