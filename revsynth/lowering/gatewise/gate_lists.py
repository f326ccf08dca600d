"""Lowers a list of gates as it stands, and checks it."""

from ...circuits import Gate
from ...circuits.elementary import ElementaryGate, cancelled
from ...mcx import gates_of_pieces
from ...pacing import paced
from ..target import Target
from .checks import check_pieces
from .merging import merged
from .pairing import Paired, Source, pair_up


def paired(source: Source, target: Target) -> Paired:
    return pair_up(source, target, _free_from(source, target))


def gatewise(source: Source, target: Target, made: Paired | None = None) -> list[ElementaryGate]:
    """`made` is what `paired` gave, if that is at hand."""
    pieces = (made or paired(source, target)).pieces
    check_pieces(pieces, source, target.width, target.zeros, _free_from(source, target))
    return tidied(gates_of_pieces(paced(pieces, every=64)), target)


def tidied(gates: list[ElementaryGate], target: Target) -> list[ElementaryGate]:
    gates = cancelled(paced(gates))
    return gates if target.for_t else merged(gates)


def _free_from(source: Source, target: Target) -> int:
    """Up to phase, the classical gates at the end may have any phases."""
    at = len(source)
    while target.up_to_phase and at:
        item = source[at - 1]
        if not isinstance(item, Gate) and item.decomposition.scrambles:
            break
        at -= 1
    return at
