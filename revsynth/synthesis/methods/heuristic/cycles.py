"""Circuits for permutations that move few rows: each cycle is made where it is cheapest."""

from collections.abc import Sequence

from ....algebra import bits_of, cycles_of
from ....engine.heuristic import Codes, code_of


def by_cycles(values: Sequence[int], *, in_pairs: bool) -> Codes:
    """With `in_pairs`, gates on all wires come as neighbours, except for one if it is odd."""
    wires = len(values).bit_length() - 1
    codes: list[int] = []
    left_over: list[int] = []
    for cycle in cycles_of(values):
        if left_over:
            # An exchange and a cycle are a three-cycle and a longer cycle, less one exchange.
            codes += _rotation([*left_over, cycle[0]], wires)
            cycle = [cycle[0], left_over[0], *cycle[1:]]
        first, *others = cycle
        while len(others) > 1:
            codes += _rotation([first, others.pop(0), others.pop(0)], wires)
        left_over = [first, *others] if others else []
        if left_over and not in_pairs:
            codes += _rotation(left_over, wires)
            left_over = []
    return codes + _rotation(left_over, wires) if left_over else codes


def _rotation(rows: Sequence[int], wires: int) -> list[int]:
    """Sends each of two or three rows to the next.

    An affine map takes the first to all ones and the others to its neighbours, which gates on all
    wires exchange with it.
    """
    every_wire, first = (1 << wires) - 1, rows[0]
    offsets = [row ^ first for row in rows[1:]]
    there: list[int] = []
    pivots: list[int] = []
    for at in range(len(offsets)):
        pivot = next(wire for wire in bits_of(offsets[at]) if wire not in pivots)
        pivots.append(pivot)
        cleared = offsets[at] ^ 1 << pivot
        there += [code_of(1 << pivot, wire) for wire in bits_of(cleared)]
        first ^= cleared * (first >> pivot & 1)
        offsets = [offset ^ cleared * (offset >> pivot & 1) for offset in offsets]
    there += [code_of(0, wire) for wire in bits_of(first ^ every_wire)]
    exchanges = [code_of(every_wire ^ 1 << pivot, pivot) for pivot in pivots]
    return [*there, *exchanges, *reversed(there)]
