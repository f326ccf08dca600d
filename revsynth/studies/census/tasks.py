"""What a census counts, how it falls into tasks, and the work of one."""

import hashlib
import time
from collections.abc import Sequence
from functools import cache
from typing import NamedTuple

from ...algebra import to_hex
from ...engine import Control
from ...engine.census import FIRST_REACH, CensusModel, Counted
from ...errors import ResourceError
from ...tables import CensusTable, TableStore, default_store
from ..classes import class_members

_TASKS = {3: 8, 4: 65_536}
_HARDEST_SIZE = {3: 8, 4: 15}
_LAST_REACHED = 13
"""Nearly everything is within reach of 14 gates, so that foretells nothing."""


class Census(NamedTuple):
    """With a seed, its tasks come in a random order, so that the first few are a sample."""

    wires: int
    to: int
    seed: int | None = None

    @property
    def task_count(self) -> int:
        return _TASKS[self.wires]

    @property
    def hardest_size(self) -> int:
        return _HARDEST_SIZE[self.wires]

    def order(self) -> Sequence[int]:
        tasks, seed = range(self.task_count), self.seed
        if seed is None:
            return tasks
        return sorted(tasks, key=lambda task: hashlib.sha256(f"{seed} {task}".encode()).digest())

    def columns(self) -> list[str]:
        """The numbers that a task gives. Those of a smaller `to` are among them."""
        zeros = [0] * (self.to + 1)
        return list(self.row_of(Counted(0, zeros, zeros, [[0, 0]] * len(zeros), {})))

    def row_of(self, counted: Counted) -> dict[str, int]:
        row = {"covered": counted.covered}
        for size in range(self.to + 1):
            row[f"size {size}"] = counted.functions[size]
            row[f"fixed {size}"] = counted.fixed[size]
            if self.wires == 4 and size >= FIRST_REACH:
                for more in range(1, _LAST_REACHED - size + 1):
                    row[f"reach {size}+{more}"] = counted.reach[size][more - 1]
        return row


class Batch(NamedTuple):
    census: Census
    tasks: dict[int, int]
    """By their places in the census's order."""


class Tally(NamedTuple):
    """Of one task."""

    place: int
    numbering: str
    row: dict[str, int]
    hardest: set[str]
    core_seconds: float


def census_table(census: Census, control: Control | None = None) -> CensusTable:
    """This process's, built if need be."""
    store = default_store()
    return store.get_as(CensusTable, _model_in(store, census), control).checked()


@cache
def _model_in(store: TableStore, census: Census) -> CensusModel:
    """Chosen once, so that a change in free memory starts no second build."""
    return CensusTable.model_for(census.wires, census.to, store.is_built)


def count_batch(batch: Batch, control: Control | None = None) -> list[Tally]:
    census, tallies = batch.census, []
    table = census_table(census)
    for place, task in batch.tasks.items():
        start = time.thread_time()
        counted = table.count(
            task, census.task_count, census.to, control or Control(), census.hardest_size
        )
        if census.to >= census.hardest_size and sum(counted.functions) != counted.covered:
            raise ResourceError(f"Task {task} has left some functions without a size.")
        hardest = {to_hex(f, census.wires) for f in class_members(counted.listed, census.wires)}
        row, seconds = census.row_of(counted), time.thread_time() - start
        tallies.append(Tally(place, table.mapping.numbering, row, hardest, seconds))
    return tallies
