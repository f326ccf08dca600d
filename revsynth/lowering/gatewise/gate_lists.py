"""Lowers a list of gates as it stands, and checks it."""

from ...circuits import Gate, paced
from ...circuits.elementary import ElementaryGate, cancelled
from ...mcx import gates_of_pieces
from ..goal import Goal
from .checks import check_pieces
from .merging import merged
from .pairing import Paired, Source, pair_up


def paired(source: Source, goal: Goal) -> Paired:
    return pair_up(source, goal, _free_from(source, goal))


def gatewise(source: Source, goal: Goal, made: Paired | None = None) -> list[ElementaryGate]:
    """`made` is what `paired` gave, if that is at hand."""
    pieces = (made or paired(source, goal)).pieces
    check_pieces(pieces, source, goal.width, goal.zeros, _free_from(source, goal))
    return tidied(gates_of_pieces(paced(pieces, every=64)), goal)


def tidied(gates: list[ElementaryGate], goal: Goal) -> list[ElementaryGate]:
    gates = cancelled(paced(gates))
    return gates if goal.for_t else merged(gates)


def _free_from(source: Source, goal: Goal) -> int:
    """Up to phase, the classical gates at the end may have any phases."""
    at = len(source)
    while goal.up_to_phase and at:
        item = source[at - 1]
        if not isinstance(item, Gate) and item.decomposition.scrambles:
            break
        at -= 1
    return at
