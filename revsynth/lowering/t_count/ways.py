"""Chooses among the ways to lower one circuit, given in several forms, by their T gates."""

from collections.abc import Iterator, Sequence

from ...circuits import Gate, Operation, paced
from ...circuits.elementary import ElementaryGate, cancelled, t_count
from ...engine import Control
from ...mcx import Piece, exact_mcx, gates_of_pieces
from ..gatewise.checks import check_pieces
from ..gatewise.gate_lists import gatewise, paired
from ..gatewise.pairing import Source
from ..gatewise.sources import source_of
from ..target import Target, check_size
from .phase_folding import can_fold, folded
from .rotation_rewriting import with_fewer_t

_MOST_SEARCHED_T = 10_000  # Of all the ways together, at a few milliseconds each.


def ways_by_t(
    forms: Sequence[Sequence[Operation]], target: Target, control: Control, is_firm: bool
) -> Iterator[list[ElementaryGate]]:
    """There are none if every form has a gate that needs a spare wire, and no wire is spare."""
    ways: list[list[ElementaryGate]] = []
    for steps in _ways(forms, target):
        if ways and control.expired():
            break
        if not ways and is_firm and control.remaining() is not None:
            yield steps  # Folding may be cut off.
        folding = control if is_firm or ways else control.step(None)
        if (steps := folded(steps, target.width, folding)) not in ways:
            ways.append(steps)
            yield steps
    ways.sort(key=target.price)
    searched, allowance = [], _MOST_SEARCHED_T
    for steps in ways:
        allowance -= target.price(steps)[0]
        if allowance < 0 or control.expired():
            break
        searched.append(with_fewer_t(steps, target.width, control))
        yield searched[-1]
    best = min(searched, key=target.price, default=None)
    if best is not None and target.price(best) < target.price(ways[0]) and not control.expired():
        yield folded(best, target.width, control)


def _ways(forms: Sequence[Sequence[Operation]], target: Target) -> Iterator[list[ElementaryGate]]:
    """The likeliest to win first."""
    sources = [source_of(form, target) for form in dict.fromkeys(map(tuple, forms))]
    made = [paired(source, target) for source in sources]
    check_size(min(each.cx for each in made))
    ways = [gatewise(source, target, each) for source, each in zip(sources, made, strict=True)]
    yield from sorted((steps for steps in ways if t_count(steps) is not None), key=target.price)
    gates = [item for item in sources[0] if isinstance(item, Gate)]
    if can_fold() and all(len(gate.controls) <= 2 for gate in gates):
        yield _textbook(sources[0], target)


def _textbook(source: Source, target: Target) -> list[ElementaryGate]:
    """Seven T for each Toffoli gate, which is what folding alone would start from."""
    pieces = [
        Piece(exact_mcx(len(item.controls)), item.wires) if isinstance(item, Gate) else item
        for item in source
    ]
    check_pieces(pieces, source, target.width, target.zeros, len(source))
    return cancelled(paced(gates_of_pieces(paced(pieces))))
