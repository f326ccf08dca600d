"""Boolean functions as truth tables: integers whose bit x is the value at x."""

from collections.abc import Iterator, Sequence
from functools import cache

import numpy as np

from ..circuits import Gate
from ..circuits.elementary.simulating import Rows


def always(inputs: int) -> int:
    return (1 << (1 << inputs)) - 1


@cache
def variable(index: int, inputs: int) -> int:
    return always(inputs) // ((1 << (1 << index)) + 1) << (1 << index)


def parity(mask: int, inputs: int) -> int:
    table = 0
    for index in ones_of(mask):
        table ^= variable(index, inputs)
    return table


def ones_of(number: int) -> Iterator[int]:
    while number:
        yield (number & -number).bit_length() - 1
        number &= number - 1


def terms_of(table: int, inputs: int) -> int:
    """Bit m says whether the algebraic form holds the product m. The map is its own inverse."""
    for index in range(inputs):
        table ^= table << (1 << index) & variable(index, inputs)
    return table


def halves(table: int, index: int, inputs: int) -> tuple[int, int]:
    """The function with one input held at 0, and at 1. Both keep all the inputs."""
    high = table & variable(index, inputs)
    low, shift = table ^ high, 1 << index
    return low | low << shift, high | high >> shift


def negating(table: int, index: int, inputs: int) -> int:
    """The function of that input's negation."""
    high = table & variable(index, inputs)
    return (table ^ high) << (1 << index) | high >> (1 << index)


def support(table: int, inputs: int) -> list[int]:
    """The inputs that the function depends on."""
    return [index for index in range(inputs) if negating(table, index, inputs) != table]


def narrowed(table: int, kept: Sequence[int]) -> int:
    """The function of these inputs alone, with the others at 0."""
    rows = [0]
    for index in kept:
        rows += [row | 1 << index for row in rows]
    return sum((table >> row & 1) << at for at, row in enumerate(rows))


def values_at(table: int, wires: Sequence[int], rows: Rows) -> Rows:
    """The function of those wires, in each of the rows."""
    lookup = np.array([table >> row & 1 for row in range(1 << len(wires))], dtype=np.intp)
    index = np.zeros_like(rows)
    for at, wire in enumerate(wires):
        index |= (rows >> wire & 1) << at
    return lookup[index]


def products_of(table: int, inputs: int) -> tuple[list[int], int]:
    """Few products whose XOR is the function, once the inputs in the mask returned are negated."""

    def size(function: int) -> int:
        return sum(term.bit_count() ** 2 for term in ones_of(terms_of(function, inputs)))

    negated, least = 0, size(table)
    for index in 2 * list(range(inputs)):
        if (other := size(changed := negating(table, index, inputs))) < least:
            table, negated, least = changed, negated ^ 1 << index, other
    return list(ones_of(terms_of(table, inputs))), negated


def gates_of(table: int, controls: Sequence[int], target: int) -> list[Gate]:
    """Plain gates that XOR the function onto the target."""
    products, negated = products_of(table, len(controls))
    nots = [Gate((), controls[index]) for index in ones_of(negated)]
    gates = [Gate(tuple(controls[at] for at in ones_of(product)), target) for product in products]
    return [*nots, *gates, *nots]
