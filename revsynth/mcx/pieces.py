"""Decompositions into elementary gates, each with a specification that can be checked on its own.

A circuit too wide to simulate is then checked piece by piece, from those specifications.
"""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import NamedTuple

from ..circuits import Gate
from ..circuits.elementary import ElementaryGate, moved


class RelativePhase(NamedTuple):
    """The phase that a relative-phase gate leaves: some function of its wires, not spelled out."""

    depends_on_target: bool
    undoes: "Decomposition | None" = None
    """The decomposition whose inverse this is, and whose phase it takes back."""


class ControlledPhase(NamedTuple):
    """A phase of `angle` where the first `controls` wires are 1; with `is_rz`, RZ on the next."""

    controls: int
    angle: float
    is_rz: bool


@dataclass(frozen=True, eq=False, slots=True)
class Decomposition:
    """On wires 0 to `width` - 1, `elementary` equals the classical `gates` and the phases here.

    phases: angles, each on a parity of the wires in one mask before and in another after.
    parts: for a `controlled_phase`, the pieces that `elementary` was joined from.
    between_hadamards: for a multi-controlled X, the multi-controlled Z inside it.
    clean: wires that must hold 0.
    scrambles: wires on which it is not classical, so that their values are not followed further.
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
    """A decomposition in its place: its wire i is `wires[i]`."""

    decomposition: Decomposition
    wires: tuple[int, ...]


def gates_of_pieces(pieces: Iterable[Piece]) -> list[ElementaryGate]:
    return [gate for each, wires in pieces for gate in moved(each.elementary, wires)]
