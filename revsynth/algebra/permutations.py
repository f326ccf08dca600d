"""Permutations as lists of their values: f(0), f(1), ..."""

from collections.abc import Iterator, Mapping, Sequence

from .boolean import truth_tables_of


def inverse_permutation(values: Sequence[int]) -> list[int]:
    return sorted(range(len(values)), key=values.__getitem__)


def cycle_through(values: Sequence[int], start: int) -> list[int]:
    """Each member's value is the next."""
    cycle = [start]
    while values[cycle[-1]] != start:
        cycle.append(values[cycle[-1]])
    return cycle


def cycles_of(values: Sequence[int]) -> list[list[int]]:
    """Those of two members or more."""
    cycles: list[list[int]] = []
    seen: set[int] = set()
    for start, value in enumerate(values):
        if start != value and start not in seen:
            cycles.append(cycle_through(values, start))
            seen.update(cycles[-1])
    return cycles


def transposition_count(values: Sequence[int]) -> int:
    """The fewest transpositions whose product it is."""
    return sum(len(cycle) - 1 for cycle in cycles_of(values))


def transpositions_for(ends: Mapping[int, int]) -> Iterator[tuple[int, int]]:
    """Swaps that bring what each place holds to its end."""
    left = dict(ends)
    while left:
        start, end = left.popitem()
        while end != start:
            yield start, end
            end = left.pop(end)


def is_odd(values: Sequence[int]) -> bool:
    return transposition_count(values) % 2 == 1


def is_affine(values: Sequence[int]) -> bool:
    """Whether NOT and CNOT gates alone can compute it."""
    return all(
        values[x] == values[x & x - 1] ^ values[x & -x] ^ values[0] for x in range(1, len(values))
    )


def changes_of(values: Sequence[int]) -> list[int]:
    """For each wire, the truth table of whether it changes."""
    changes = [x ^ value for x, value in enumerate(values)]
    return truth_tables_of(changes, len(values).bit_length() - 1)
