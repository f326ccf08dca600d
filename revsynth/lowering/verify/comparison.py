"""Two circuits in the form that every check takes, and the sense in which they must be equal."""

from collections.abc import Iterable, Mapping
from typing import NamedTuple

from ...circuits import Circuit, Operation
from ...errors import RevsynthError
from .flattening import Flat, StandIns, Wires

_TOLERANCE = 1e-7
_ROUNDING_PER_GATE = 1e-12


class Promise(NamedTuple):
    """By default, the circuits are equal on all states but for one global phase.

    constants: by wire, the value that it is known to start with.
    up_to_phase: the result may give each basis state a phase at its end.
    keeps_phase: the global phase is kept too.
    needs_phase: it is not, but the caller wants to know it.
    """

    constants: Mapping[int, int] = {}
    up_to_phase: bool = False
    keeps_phase: bool = False
    needs_phase: bool = False


def promise_for(source: Circuit, width: int, uses_constants: bool) -> Promise:
    """The result's further wires, up to `width`, are ancillas."""
    declared = enumerate(source.constants if uses_constants else ())
    constants = {wire: bit for wire, bit in declared if bit is not None}
    return Promise(constants | dict.fromkeys(range(source.width, width), 0))


def differs_from_source() -> RevsynthError:
    return RevsynthError(
        "the lowered circuit differs from its source and was discarded; "
        "this is a fault in revsynth, so please report it with the input"
    )


class Comparison:
    """Only the wires in use are left, and they have new numbers."""

    def __init__(
        self, source: Iterable[Operation], result: Iterable[Operation], promise: Promise
    ) -> None:
        wires, stand_ins = Wires(), StandIns()
        self.source = Flat(source, wires, stand_ins)
        self.source_wires = len(wires)
        """The first so many. The source leaves the rest alone."""
        self.result = Flat(result, wires, stand_ins)
        self.wires = max(1, len(wires))
        self.constants = {wires[w]: bit for w, bit in promise.constants.items() if w in wires}
        self.up_to_phase, self.keeps_phase = promise.up_to_phase, promise.keeps_phase
        self.needs_phase = promise.needs_phase or promise.keeps_phase
        self.phase: float | None = None
        """A check that finds them equal may note the angle by which the source is ahead."""
        self.length = len(self.source) + len(self.result)
        self.tolerance = _TOLERANCE + _ROUNDING_PER_GATE * self.length

    def has_same_holes(self) -> bool:
        source, result = self.source, self.result
        return source.holes == result.holes and source.classical == result.classical
