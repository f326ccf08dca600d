"""Facts about Boolean functions, each held as a column: an integer whose bit x is its value."""

from collections.abc import Iterable, Sequence
from functools import cache, lru_cache

from ....circuits import TruthTable, columns_of, input_columns


@lru_cache(maxsize=1 << 13)
def bits_of(mask: int) -> tuple[int, ...]:
    found = []
    while mask:
        found.append((mask & -mask).bit_length() - 1)
        mask &= mask - 1
    return tuple(found)


def spread_table(places: Sequence[int]) -> list[int]:
    """Entry x is x with its bit i moved to `places[i]`."""
    table = [0]
    for place in places:
        table += [entry | 1 << place for entry in table]
    return table


def terms_of(column: int, inputs: int) -> int:
    """The algebraic normal form: bit m says whether the product of the inputs in m is a term."""
    for at, has_input in enumerate(input_columns(inputs)):
        column ^= column << (1 << at) & has_input
    return column


@cache
def terms_from_degree(inputs: int, degree: int) -> int:
    """Every term of at least this degree."""
    if not inputs:
        return int(degree <= 0)
    without, within = (terms_from_degree(inputs - 1, degree - used) for used in (0, 1))
    return without | within << (1 << inputs - 1)


def support_of(column: int, inputs: int) -> int:
    """A bit for each input that it depends on."""
    return sum(
        bool((column ^ column << (1 << at)) & has_input) << at
        for at, has_input in enumerate(input_columns(inputs))
    )


def rank(vectors: Iterable[int]) -> int:
    basis: list[int] = []
    for vector in vectors:
        for known in basis:
            vector = min(vector, vector ^ known)
        if vector:
            basis.append(vector)
    return len(basis)


def changes_of(values: Sequence[int]) -> list[int]:
    """For each wire of a permutation, the column of the rows in which it changes."""
    return columns_of([x ^ value for x, value in enumerate(values)], len(values).bit_length() - 1)


def is_affine(values: Sequence[int]) -> bool:
    return all(
        values[x] == values[x & x - 1] ^ values[x & -x] ^ values[0] for x in range(1, len(values))
    )


def cycles_of(values: Sequence[int]) -> list[list[int]]:
    """Those of two rows or more. Each row's value is the next."""
    cycles, seen = [], set()
    for start, value in enumerate(values):
        if start != value and start not in seen:
            cycle = [start]
            while values[cycle[-1]] != start:
                cycle.append(values[cycle[-1]])
            seen.update(cycle)
            cycles.append(cycle)
    return cycles


def is_odd(values: Sequence[int]) -> bool:
    return sum(len(cycle) - 1 for cycle in cycles_of(values)) % 2 == 1


def is_complete(table: TruthTable) -> bool:
    return table.cares.count((1 << table.outputs) - 1) == len(table.cares)
