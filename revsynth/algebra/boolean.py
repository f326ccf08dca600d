"""Boolean functions as truth tables: integers whose bit x is the value at x."""

from collections.abc import Sequence
from functools import cache

from .bits import iter_bits
from .gf2 import combination, spread_table, transposed


def always(inputs: int) -> int:
    """The constant 1."""
    return (1 << (1 << inputs)) - 1


@cache
def variable(index: int, inputs: int) -> int:
    return int(("1" * (1 << index) + "0" * (1 << index)) * (1 << inputs - index - 1), 2)


def variables(inputs: int) -> list[int]:
    return [variable(index, inputs) for index in range(inputs)]


def parity(mask: int, inputs: int) -> int:
    """The XOR of the inputs in the mask."""
    return combination(variables(inputs), mask)


def truth_tables_of(values: Sequence[int], outputs: int) -> list[int]:
    """One for each bit of f(0), f(1), ..."""
    return transposed(values, outputs)


def values_of(tables: Sequence[int], rows: int) -> tuple[int, ...]:
    """The inverse of `truth_tables_of`."""
    return tuple(transposed(tables, rows))


def cofactors(table: int, index: int, inputs: int) -> tuple[int, int]:
    """The function with one input held at 0, and at 1. Both keep all the inputs."""
    high = table & variable(index, inputs)
    low, shift = table ^ high, 1 << index
    return low | low << shift, high | high >> shift


def with_input_negated(table: int, index: int, inputs: int) -> int:
    high = table & variable(index, inputs)
    return (table ^ high) << (1 << index) | high >> (1 << index)


def support(table: int, inputs: int) -> list[int]:
    """The inputs that the function depends on."""
    return [at for at in range(inputs) if (table ^ table << (1 << at)) & variable(at, inputs)]


def restricted(table: int, kept: Sequence[int]) -> int:
    """The function of these inputs alone, with the others at 0."""
    return sum((table >> row & 1) << at for at, row in enumerate(spread_table(kept)))


def anf(table: int, inputs: int) -> int:
    """The algebraic normal form: bit m says whether it holds the monomial of the inputs in m.

    This is the Möbius transform, which is its own inverse.
    """
    for index in range(inputs):
        table ^= table << (1 << index) & variable(index, inputs)
    return table


@cache
def monomials_from_degree(inputs: int, degree: int) -> int:
    """Every monomial of at least this degree, as `anf` lists them."""
    if not inputs:
        return int(degree <= 0)
    without, within = (monomials_from_degree(inputs - 1, degree - used) for used in (0, 1))
    return without | within << (1 << inputs - 1)


def fixed_polarity_form(table: int, inputs: int) -> tuple[list[int], int]:
    """A short Reed-Muller form, found greedily: its monomials, and the mask of negated inputs."""

    def size(function: int) -> int:
        return sum(monomial.bit_count() ** 2 for monomial in iter_bits(anf(function, inputs)))

    negated, least = 0, size(table)
    for index in 2 * list(range(inputs)):
        if (other := size(changed := with_input_negated(table, index, inputs))) < least:
            table, negated, least = changed, negated ^ 1 << index, other
    return list(iter_bits(anf(table, inputs))), negated


def walsh_spectrum(values: Sequence[float]) -> dict[int, float]:
    """The coefficients that are not 0: the means of the values, signed by each parity."""
    sums = list(values)
    for _ in range(len(sums).bit_length() - 1):
        pairs = list(zip(sums[::2], sums[1::2], strict=True))
        sums = [a + b for a, b in pairs] + [a - b for a, b in pairs]
    return {mask: total / len(sums) for mask, total in enumerate(sums) if total}
