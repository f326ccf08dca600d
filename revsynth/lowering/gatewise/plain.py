"""Lowers each gate by itself. That saves nothing, but is ten times as quick as pairing gates."""

from collections import Counter
from collections.abc import Sequence
from functools import lru_cache
from operator import itemgetter

from ...circuits import Gate, Operation, opened
from ...circuits.elementary import ElementaryGate, moved, operations_of, t_count
from ...mcx import Decomposition, Piece, exact_mcx
from ...pacing import paced
from ..target import Target
from .checks import check_decomposition
from .sources import source_of

_GATES_PER_CONTROL = 16


def rough_length(operations: Sequence[Operation]) -> int:
    """About how many elementary gates they make."""
    controls = Counter(
        len(each.controls) if isinstance(each, Gate) else len(each.wires) - 1
        for each in opened(operations)
    )
    return sum(max(1, _GATES_PER_CONTROL * (size - 1)) * n for size, n in controls.items())


def plainly_lowered(
    operations: Sequence[Operation], target: Target
) -> tuple[list[Operation], float]:
    """With the global phase that it leaves out, in units of pi.

    Raises NeedsSpareWire if a gate has no form in Clifford+T by itself.
    """
    lowered: list[Operation] = []
    known: dict[Gate | Piece, tuple[Sequence[Operation], float]] = {}
    angle = 0.0
    for item in paced(source_of(operations, target), every=64):
        if (made := known.get(item)) is None:
            made = known[item] = _placed(_piece(item, target) if isinstance(item, Gate) else item)
        lowered += made[0]
        angle += made[1]
    return lowered, angle


class NeedsSpareWire(Exception):
    pass


def _piece(gate: Gate, target: Target) -> Piece:
    spare = target.spare_wires(gate.wires, ())[0] if len(gate.controls) > 2 else []
    return Piece(_checked_mcx(len(gate.controls), len(spare), target.for_t), (*gate.wires, *spare))


@lru_cache(maxsize=1024)
def _checked_mcx(controls: int, spare: int, for_t: bool) -> Decomposition:
    check_decomposition(decomposition := exact_mcx(controls, spare, False, for_t))
    if for_t and t_count(decomposition.elementary) is None:
        raise NeedsSpareWire
    return decomposition


def _placed(piece: Piece) -> tuple[Sequence[Operation], float]:
    distinct, places, angle = _pattern(piece.decomposition)
    operations = operations_of(moved(distinct, piece.wires))
    return (itemgetter(*places)(operations) if len(places) > 1 else operations), angle


@lru_cache(maxsize=4096)
def _pattern(decomposition: Decomposition) -> tuple[list[ElementaryGate], list[int], float]:
    """Its few distinct gates, the places of its operations among theirs, and its global phase."""
    places: dict[ElementaryGate, range] = {}
    count = 0
    for gate in dict.fromkeys(decomposition.elementary):
        places[gate] = range(count, count := count + len(operations_of([gate])))
    angle = sum(gate.angle for gate in decomposition.elementary if gate.kind == "global")
    return (
        list(places),
        [place for gate in decomposition.elementary for place in places[gate]],
        angle,
    )
