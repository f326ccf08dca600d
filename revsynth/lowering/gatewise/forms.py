"""One of several circuits that act alike, and its gates lowered as they stand."""

from collections.abc import Iterable, Sequence

from ...circuits import Operation
from ...circuits.elementary import ElementaryGate
from ..target import Target
from .gate_lists import gatewise, paired
from .pairing import Paired, Source
from .plain import rough_length
from .sources import source_of

SHORT = 5_000
"""So many elementary gates are paired in a tenth of a second, and are never refused."""


class Form:
    """Each stage is worked out when it is first asked for, and once."""

    def __init__(self, operations: Sequence[Operation], target: Target) -> None:
        self.operations, self._target = operations, target
        self.length = rough_length(operations)
        self._source: Source | None = None
        self._paired: Paired | None = None
        self._lowered: list[ElementaryGate] | None = None

    def source(self) -> Source:
        if self._source is None:
            self._source = source_of(self.operations, self._target)
        return self._source

    def paired(self) -> Paired:
        if self._paired is None:
            self._paired = paired(self.source(), self._target)
        return self._paired

    def rough_cx(self) -> int:
        """Before any gates have cancelled."""
        return self.paired().cx

    def lowered(self) -> list[ElementaryGate]:
        if self._lowered is None:
            self._lowered = gatewise(self.source(), self._target, self.paired())
        return self._lowered


def distinct_forms(circuits: Iterable[Sequence[Operation]], target: Target) -> list[Form]:
    """The first must leave the target's zeros alone."""
    return [Form(operations, target) for operations in dict.fromkeys(map(tuple, circuits))]
