"""When a deeper default table will repay its building."""

import shutil
from pathlib import Path

from ..engine import DEFAULT_MODEL, available_memory
from ..errors import ResourceError
from . import sizing
from .engines.four_wires import Table

# Each build takes about as long as this many probes, and spares the searches fifteen in sixteen.
_PROBES_PER_BUILD = {8: 1.5e9, 9: 1.5e10}
_FEWER_PROBES_PER_LEVEL = 16
_SEARCHES_THAT_PREDICT = 16
# Unasked, a table deeper than the usual one takes at most this share of memory and of disk.
_MODEST_SHARE = 0.5


class Workload:
    """The searches done in one table, and those announced."""

    def __init__(self, table: Table) -> None:
        self._mapping = table.mapping
        self._depth = table.depth
        self._price = _PROBES_PER_BUILD[table.depth + 1]
        self._announced = 0

    @staticmethod
    def applies_to(table: Table) -> bool:
        is_free = table.model == DEFAULT_MODEL and table.path is not None and not table.pinned
        return is_free and table.depth + 1 in _PROBES_PER_BUILD

    @property
    def searches_ahead(self) -> int:
        return max(0, self._announced - self._mapping.searches)

    def announce(self, searches: int) -> None:
        self._announced = max(self._announced, self._mapping.searches + searches)

    def depth_repaid(self, probes_ahead: float = 0) -> int | None:
        """Work done counts too: without foresight, that never costs more than twice the best."""
        probes: float = self._mapping.probes
        if self._announced and (done := self._mapping.searches) >= _SEARCHES_THAT_PREDICT:
            probes *= max(1, self._announced / done)
        probes += probes_ahead
        if probes < self._price:
            return None
        depth = self._depth + 1
        if probes / _FEWER_PROBES_PER_LEVEL >= _PROBES_PER_BUILD.get(depth + 1, float("inf")):
            return depth + 1
        return depth


def roomy_depth(folder: Path, at_most: int | None = None) -> int:
    """The greatest depth that the machine can spare the room for."""
    for depth in range(at_most or max(_PROBES_PER_BUILD), sizing.FIRST_DEPTH, -1):
        share = 1 if depth <= sizing.USUAL_DEPTH else _MODEST_SHARE
        try:
            disk_bytes = sizing.table_of_depth(DEFAULT_MODEL, depth, []).disk_bytes
            has_disk = disk_bytes <= share * shutil.disk_usage(folder).free
        except (ResourceError, OSError):
            continue
        if has_disk and sizing.memory_to_build(depth) <= share * available_memory():
            return depth
    return sizing.FIRST_DEPTH
