"""Short runs of steps, each with a statement of what it does that can be checked on its own."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import NamedTuple

from ..circuits import Gate
from ..circuits.elementary import ElementaryGate, moved


class RelativePhase(NamedTuple):
    """A phase that is not spelled out: some function of the wires that a flip reads."""

    sees_target: bool
    undoes: "Decomposition | None" = None
    """The shape whose inverse this is, and whose phase it takes back."""


class ControlledPhase(NamedTuple):
    """A phase of `angle` where the first `controls` wires are 1; with `rotates`, RZ on the next."""

    controls: int
    angle: float
    rotates: bool


@dataclass(frozen=True, eq=False, slots=True)
class Decomposition:
    """`steps` do what `gates` do, on wires 0 to `width` - 1, and add the phases stated here.

    phases: angles, each on a parity of the wires in one mask before and in another after.
    common: a global phase.
    parts: for a `claim`, the pieces that `steps` were joined from.
    between_hadamards: for a wide flip, the shape that H on the target turns into it.
    clean: wires that must hold 0.
    scrambles: wires whose values are not followed further.
    """

    width: int
    elementary: tuple[ElementaryGate, ...]
    gates: tuple[Gate, ...] = ()
    phases: tuple[tuple[int, int, float], ...] = ()
    global_angle: float = 0
    relative_phase: RelativePhase | None = None
    controlled_phase: ControlledPhase | None = None
    parts: "tuple[Piece, ...]" = ()
    between_hadamards: "Decomposition | None" = None
    clean: tuple[int, ...] = ()
    scrambles: tuple[int, ...] = ()


class Piece(NamedTuple):
    decomposition: Decomposition
    wires: tuple[int, ...]


def gates_of_pieces(pieces: Iterable[Piece]) -> list[ElementaryGate]:
    return [
        gate for decomposition, wires in pieces for gate in moved(decomposition.elementary, wires)
    ]
