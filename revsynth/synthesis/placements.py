"""Where a table's signals sit on any number of wires, and what that asks of each row."""

import itertools
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ..algebra import lowest_bit, truth_tables_of, variables
from ..circuits import Gates, TruthTable, run_on_truth_tables


class Placement(NamedTuple):
    output_wires: tuple[int, ...]
    """The table's outputs, then any garbage."""
    input_wires: tuple[int, ...]
    """The table's inputs, then any constants."""
    constants: tuple[int, ...] = ()


class RowPattern(NamedTuple):
    """A permutation p fits if `p[row] & cares[row] == values[row]` in every row."""

    values: tuple[int, ...]
    cares: tuple[int, ...]

    @property
    def is_whole(self) -> bool:
        """Whether no bit is free, so that `values` is the permutation."""
        return self.cares.count(len(self.cares) - 1) == len(self.cares)


def placements(
    table: TruthTable, wires: int, *, move_outputs: bool, move_inputs: bool = False
) -> Iterator[Placement]:
    """Lazily, as ten wires have millions. The first moves nothing, and its constants are 0."""
    for inputs in _orders(table.inputs, wires, move_inputs):
        for outputs in _orders(table.outputs, wires, move_outputs):
            for constants in itertools.product((0, 1), repeat=wires - table.inputs):
                yield Placement(outputs, inputs, constants)


def placed(table: TruthTable, placement: Placement) -> RowPattern:
    outputs, inputs, constants = placement
    constant_bits = sum(bit << at for at, bit in enumerate(constants, table.inputs))
    values, cares = [0] * (1 << len(inputs)), [0] * (1 << len(inputs))
    for x, (value, care) in enumerate(zip(table.values, table.cares, strict=True)):
        row = _spread(x | constant_bits, inputs)
        values[row], cares[row] = _spread(value, outputs), _spread(care, outputs)
    return RowPattern(tuple(values), tuple(cares))


def find_placement(
    table: TruthTable, gates: Gates, wires: int, *, move_outputs: bool
) -> Placement | None:
    """One under which the gates compute the table, with its inputs on the first wires."""
    ends = run_on_truth_tables(gates, variables(wires))
    values, cares = (
        truth_tables_of(table.values, table.outputs),
        truth_tables_of(table.cares, table.outputs),
    )
    for bits in range(1 << wires - table.inputs):
        truth_tables = [end >> (bits << table.inputs) for end in ends]
        candidates = [
            sum(
                1 << wire
                for wire, truth_table in enumerate(truth_tables)
                if truth_table & care == value
            )
            & (-1 if move_outputs else 1 << output)
            for output, (value, care) in enumerate(zip(values, cares, strict=True))
        ]
        if (chosen := _distinct_choices(candidates)) is not None:
            constants = tuple(bits >> at & 1 for at in range(wires - table.inputs))
            return Placement(with_the_rest(chosen, wires), tuple(range(wires)), constants)
    return None


def completion(pattern: RowPattern) -> tuple[int, ...] | None:
    """A permutation that fits, if any does. It tends to leave free rows where they are."""
    rows = len(pattern.values)
    truth_tables = variables(rows.bit_length() - 1)
    words = {}
    for value, care in set(zip(*pattern, strict=True)):
        fitting = (1 << rows) - 1
        for bit, truth_table in enumerate(truth_tables):
            if care >> bit & 1:
                fitting &= truth_table if value >> bit & 1 else ~truth_table
        words[value, care] = fitting
    return _distinct_choices([words[row] for row in zip(*pattern, strict=True)])


def _distinct_choices(candidates: Sequence[int]) -> tuple[int, ...] | None:
    """A different bit from each mask, by augmenting paths. Mask i prefers bit i."""
    chosen: dict[int, int] = {}
    owners: dict[int, int] = {}
    taken = 0
    for start in sorted(
        range(len(candidates)),
        key=lambda at: (candidates[at].bit_count(), ~candidates[at] >> at & 1),
    ):
        seen, queue, wanted_by = 0, [start], {}
        for at in queue:
            if free := candidates[at] & ~taken:
                break
            unseen = candidates[at] & ~seen
            seen |= unseen
            while unseen:
                bit = unseen.bit_length() - 1
                unseen ^= 1 << bit
                wanted_by[owners[bit]] = at
                queue.append(owners[bit])
        else:
            return None
        bit = at if free >> at & 1 else lowest_bit(free)
        taken |= 1 << bit
        while at != start:
            owners[bit] = at
            chosen[at], bit, at = bit, chosen[at], wanted_by[at]
        chosen[start], owners[bit] = bit, start
    return tuple(chosen[at] for at in range(len(candidates)))


def _orders(count: int, wires: int, move: bool) -> Iterator[tuple[int, ...]]:
    for some in itertools.permutations(range(wires), count) if move else [range(count)]:
        yield with_the_rest(some, wires)


def with_the_rest(some: Sequence[int], wires: int) -> tuple[int, ...]:
    return (*some, *(wire for wire in range(wires) if wire not in some))


def _spread(bits: int, wires: Sequence[int]) -> int:
    return sum((bits >> at & 1) << wire for at, wire in enumerate(wires))
