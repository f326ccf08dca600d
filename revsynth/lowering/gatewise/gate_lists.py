"""Lowers a list of gates as it stands, and checks it."""

from collections.abc import Iterable

from ...circuits import Gate, Operation
from ...circuits.elementary import ElementaryGate, cancelled, cx, moved, pauli_x
from ...mcx import gates_of_pieces
from ...pacing import paced
from ..target import Target
from .checks import check_pieces
from .merging import merged
from .pairing import Paired, Source, pair_up
from .sources import source_of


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


def as_written(operations: Iterable[Operation]) -> list[ElementaryGate]:
    """Of gates with one control at most, each by itself and on its own wires."""
    gates: list[ElementaryGate] = []
    for item in source_of(operations, Target(0)):
        if isinstance(item, Gate):
            gates.append(cx(*item.wires) if item.controls else pauli_x(item.target))
        else:
            gates += moved(item.decomposition.elementary, item.wires)
    return gates
