"""A permutation on two to five wires as a cheap cascade of relative-phase gates.

The beam search in native/lowering/ takes gates off either end, until only NOT gates are left.
"""

from collections.abc import Iterator, Sequence
from functools import cache
from itertools import permutations
from typing import NamedTuple

from ...algebra import (
    inverse_permutation,
    iter_bits,
    restricted,
    spread_table,
    transposition_count,
    truth_tables_of,
)
from ...circuits import Gate
from ...circuits.elementary import ElementaryGate, cx_count, inverse
from ...engine import Control, RelativePhaseSpec, RelativePhaseTable
from .exchanges import exchanges, nots
from .relative_phase import SingleTargetGate, elementary_of, single_target_gate, single_target_gates
from .relative_phase_costs import basic_costs
from .swaps import ending_on

MAX_WIRES = 5

_HELD_FUNCTIONS = {2: 8, 3: 5_100, 4: 1_000_000, 5: 260_000}
_DEAREST_GATE = {2: 1, 3: 3, 4: 5, 5: 5}
_MOST_EXCHANGING_WIRES = 4  # On five, they take twice the time and gain nothing.


class _Path(NamedTuple):
    """The `early` moves, NOT gates, and the `late` moves undone; then the wires go to `order`."""

    early: list[RelativePhaseSpec]
    nots: int
    late: list[RelativePhaseSpec]
    order: Sequence[int]


def searched(
    values: Sequence[int], beams: Sequence[int], below: int, control: Control
) -> Iterator[tuple[list[SingleTargetGate], Sequence[int]]]:
    """What a search of each width finds, if it is cheaper than all before and than `below`.

    With the cascade comes where each wire's content must still go, at one CX for each swap. The
    first search leaves nothing to move.
    """
    width = len(values).bit_length() - 1
    for path in _paths(values, beams, below, False, control):
        early, late = (
            [gate for move in end for gate in _cascade_of(move, width)]
            for end in (path.early, path.late)
        )
        middle = [single_target_gate(Gate((), wire)) for wire in iter_bits(path.nots)]
        yield [*early, *middle, *late[::-1]], path.order


def searched_up_to_phase(
    values: Sequence[int], beams: Sequence[int], below: int, control: Control
) -> Iterator[list[ElementaryGate]]:
    """Likewise, but also with exchanges, whose phases could not be corrected as cheaply."""
    width = len(values).bit_length() - 1

    def spelled(moves: Sequence[RelativePhaseSpec]) -> list[ElementaryGate]:
        return [
            gate
            for move in moves
            for gate in _exchanges(width).get(move) or elementary_of(_cascade_of(move, width))
        ]

    exchanging = width <= _MOST_EXCHANGING_WIRES
    for early, middle, late, order in _paths(values, beams, below, exchanging, control):
        yield ending_on([*spelled(early), *nots(middle), *inverse(spelled(late))], order)


def _paths(
    values: Sequence[int], beams: Sequence[int], below: int, exchanging: bool, control: Control
) -> Iterator[_Path]:
    width = len(values).bit_length() - 1
    table = _table(width, exchanging)
    orders = sorted(permutations(range(width)), key=transposition_count)
    starts = [(transposition_count(order), _reordered(values, order)) for order in orders]
    for at, beam in enumerate(beams):
        if found := table.search(starts if at else starts[:1], beam, below, control):
            below = found.cost
            early = [gate for at_input, gate in found.moves if at_input]
            late = [gate for at_input, gate in found.moves if not at_input]
            # What is left between the ends is NOT gates, which one row reveals.
            middle = _image(early, 0) ^ _image(late, starts[found.start][1][0])
            yield _Path(early, middle, late, orders[found.start])
        if control.expired():
            return


def _reordered(values: Sequence[int], order: Sequence[int]) -> list[int]:
    images = spread_table(inverse_permutation(order))
    return [images[value] for value in values]


@cache
def _table(width: int, exchanging: bool) -> RelativePhaseTable:
    moves = list(_exchanges(width)) if exchanging else []
    for table, cost in basic_costs(width - 1, _DEAREST_GATE[width]).items():
        for bit in (1 << target for target in range(width)):
            fires = [table >> (row >> 1 & -bit | row & bit - 1) & 1 for row in range(1 << width)]
            moves.append(_spec([bit * each for each in fires], cost))
    return RelativePhaseTable(width, moves, _HELD_FUNCTIONS[width])


@cache
def _exchanges(width: int) -> dict[RelativePhaseSpec, list[ElementaryGate]]:
    return {
        _spec([row ^ value for row, value in enumerate(values)], cx_count(gates)): gates
        for values, gates in exchanges(width)
    }


def _spec(changes: Sequence[int], cost: int) -> RelativePhaseSpec:
    """`changes` are the wires that change in each row."""
    targets = 0
    for change in changes:
        targets |= change
    by_wire = truth_tables_of(changes, targets.bit_length())
    tables = [by_wire[wire] for wire in iter_bits(targets)]
    return RelativePhaseSpec(targets, cost, tuple(tables))


def _cascade_of(move: RelativePhaseSpec, width: int) -> list[SingleTargetGate]:
    (target,), (table,) = iter_bits(move.targets), move.tables
    controls = [wire for wire in range(width) if wire != target]
    return single_target_gates(restricted(table, controls), controls, target)


def _image(moves: Sequence[RelativePhaseSpec], row: int) -> int:
    for targets, _, tables in moves:
        wires = iter_bits(targets)
        row ^= sum((table >> row & 1) << wire for wire, table in zip(wires, tables, strict=True))
    return row
