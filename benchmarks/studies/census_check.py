"""Checks tasks of the census against `revsynth.sizes`, member by member.

    python benchmarks/studies/census_check.py TASK ... [--cosets N]

A task has some ten million members, so this wants a deep default table.
"""

import argparse
from collections import Counter
from typing import Any

import numpy as np
from numpy.typing import NDArray

import revsynth
from revsynth.engine import Control
from revsynth.studies.census.tasks import Census, census_table

CENSUS = Census(4, 15)


def members_of(coset: int) -> tuple[NDArray[Any], NDArray[Any]]:
    """A coset's packed functions, and the sizes that the census gives them."""
    table = census_table(CENSUS)
    stride = table.mapping.representatives
    listed = table.count(coset, stride, CENSUS.to, Control(), listed_from=0).listed
    return np.fromiter(listed, np.uint64), np.fromiter(listed.values(), np.uint8)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("tasks", type=int, nargs="+")
    parser.add_argument("--cosets", type=int, help="only the first so many of each task")
    parser.add_argument("--threads", type=int, default=0)
    arguments = parser.parse_args()
    representatives = range(census_table(CENSUS).mapping.representatives)
    # All at first, since the two tables may not fit in memory together.
    tasks = {
        task: [
            members_of(coset)
            for coset in representatives[task :: CENSUS.task_count][: arguments.cosets]
        ]
        for task in arguments.tasks
    }
    wrong = 0
    for task, cosets in tasks.items():
        seen: Counter[int] = Counter()
        for functions, sizes in cosets:
            rows = functions[:, None] >> np.arange(0, 64, 4, dtype=np.uint64) & np.uint64(15)
            wrong += int((revsynth.sizes(rows, threads=arguments.threads) != sizes).sum())
            seen.update(sizes.tolist())
        print(f"task {task}: {seen.total():,} members, by size {dict(sorted(seen.items()))}")
        print(f"{wrong} differ so far", flush=True)
    raise SystemExit(bool(wrong))


if __name__ == "__main__":
    main()
