"""Young-subgroup decomposition: any permutation as 2n - 1 single-target gates.

It is De Vos and Van Rentergem's (2008). A gate on one wire at each end leaves a permutation that
keeps that wire. The rows form cycles, and each cycle can be routed in two ways, so a beam search
chooses the wires and the routes.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ...algebra import always, anf
from ...engine import Control
from .relative_phase import SingleTargetGate, cost_of, estimate, single_target_gates
from .relative_phase_costs import ALWAYS, INPUTS, costs_by_function

_CYCLES_TO_LIST = 10


class _State(NamedTuple):
    cost: int
    peeled: tuple[tuple[int, int, int], ...]
    """From the outside in: a wire, and the functions XORed onto it at the input and the output."""
    values: tuple[int, ...]


def young_decomposition(
    values: Sequence[int], beam: int, control: Control
) -> list[SingleTargetGate]:
    """Once the deadline has passed, it makes no more choices."""
    width = len(values).bit_length() - 1
    states = [_State(0, (), tuple(values))]
    for _ in range(width):
        reached: dict[tuple[int, ...], _State] = {}
        for state in states:
            left = sorted({*range(width)} - {wire for wire, _, _ in state.peeled})
            for wire in left:
                if reached and control.expired():
                    break
                new = _peel(state, wire, left, width)
                reached[new.values] = min(new, reached.get(new.values, new))
        states = sorted(reached.values())[:beam]
    ways = (_cascade_of(state, width) for state in states[: 1 if control.expired() else 3])
    return min(ways, key=cost_of)


def _cascade_of(state: _State, width: int) -> list[SingleTargetGate]:
    ends = [(wire, first) for wire, first, _ in state.peeled]
    ends += [(wire, last) for wire, _, last in reversed(state.peeled)]
    return [
        gate
        for wire, table in ends
        for gate in single_target_gates(
            table, [other for other in range(width) if other != wire], wire
        )
    ]


def _peel(state: _State, wire: int, left: Sequence[int], width: int) -> _State:
    values, bit = state.values, 1 << wire
    pair = [row >> 1 & -bit | row & bit - 1 for row in range(len(values))]
    source = dict(zip(values, range(len(values)), strict=True))
    first = last = done = 0
    cycles = []
    for start in range(len(values)):
        inputs = outputs = 0
        row = start
        # Each row on the way is sent through 0, and so its partners at both ends through 1.
        while not (done | inputs) >> pair[row] & 1:
            value = values[row]
            inputs, outputs = inputs | 1 << pair[row], outputs | 1 << pair[value]
            first |= (row >> wire & 1) << pair[row]
            last |= (value >> wire & 1) << pair[value]
            row = source[value ^ bit] ^ bit
        if inputs:
            done |= inputs
            cycles.append((inputs, outputs))
    if len(left) == 1:
        first, last = 0, first ^ last
    elif width - 1 <= INPUTS:
        first, last = _cheapest_routes(first, last, cycles, width - 1)
    else:
        later = [other - (other > wire) for other in left if other != wire]
        first, last = _simplest_routes(first, last, cycles, later, width - 1)
    inner = [values[row ^ (first >> pair[row] & 1) << wire] for row in range(len(values))]
    return _State(
        state.cost + estimate(first, width - 1) + estimate(last, width - 1),
        (*state.peeled, (wire, first, last)),
        tuple([value ^ (last >> pair[value] & 1) << wire for value in inner]),
    )


def _cheapest_routes(
    first: int, last: int, cycles: Sequence[tuple[int, int]], inputs: int
) -> tuple[int, int]:
    ways = np.array([[first, last]])
    for cycle in cycles[:_CYCLES_TO_LIST]:
        ways = np.concatenate([ways, ways ^ cycle])
    first, last = ways[costs_by_function()[ways * (ALWAYS // always(inputs))].sum(axis=1).argmin()]
    return int(first), int(last)


def _simplest_routes(
    first: int, last: int, cycles: Sequence[tuple[int, int]], later: Sequence[int], inputs: int
) -> tuple[int, int]:
    """By elimination, clears the ANF monomials that hold most of the wires still to come."""
    mask = sum(1 << index for index in later)
    monomials = range(1 << inputs)
    levels = [sum(1 << each for each in monomials if each & mask == part) for part in _parts(mask)]
    ways = [(first, last)]
    for side in (0, 1):
        rows = [[anf(table, inputs) for table in cycle] for cycle in cycles]
        way = [anf(first, inputs), anf(last, inputs)]
        for level in levels:
            for end in (side, 1 - side):
                _eliminate(way, rows, end, level)
        ways.append((anf(way[0], inputs), anf(way[1], inputs)))
    return min(ways, key=lambda way: estimate(way[0], inputs) + estimate(way[1], inputs))


def _parts(mask: int) -> list[int]:
    return [part for part in range(mask, -1, -1) if part & mask == part]


def _eliminate(way: list[int], rows: list[list[int]], end: int, level: int) -> None:
    while pivot := max(rows, key=lambda row: row[end] & level, default=None):
        if not pivot[end] & level:
            return
        rows.remove(pivot)
        top = 1 << (pivot[end] & level).bit_length() - 1
        for row in (way, *rows):
            if row[end] & top:
                row[:] = row[0] ^ pivot[0], row[1] ^ pivot[1]
