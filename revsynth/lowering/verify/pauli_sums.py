"""Operators as sums of Paulis, on any number of wires."""

import math
from collections.abc import Iterable

Axis = tuple[int, int]
"""(x, z) stands for X^x Z^z, with a bit of each for each wire."""
Term = tuple[int, int, complex]
"""An axis with its coefficient."""
PauliSum = dict[Axis, complex]

ONE: Axis = (0, 0)
NEGLIGIBLE = 1e-11
_ROOT_HALF = math.sqrt(0.5)


def term_product(left: Term, right: Term) -> Term:
    coefficient = left[2] * right[2]
    sign = (left[1] & right[0]).bit_count() & 1
    return left[0] ^ right[0], left[1] ^ right[1], -coefficient if sign else coefficient


def sum_product(left: PauliSum, right: PauliSum) -> PauliSum:
    total: PauliSum = {}
    for (a, b), first in left.items():
        for (c, d), second in right.items():
            axis, value = (a ^ c, b ^ d), first * second
            total[axis] = total.get(axis, 0) + (-value if (b & c).bit_count() & 1 else value)
    return {axis: value for axis, value in total.items() if abs(value) > NEGLIGIBLE}


def sum_of(terms: Iterable[Term]) -> PauliSum:
    """Of terms on different axes."""
    return {(x, z): coefficient for x, z, coefficient in terms}


def distance(left: PauliSum, right: PauliSum) -> float:
    return math.hypot(*(abs(left.get(axis, 0) - right.get(axis, 0)) for axis in left | right))


def anticommute(left: Axis | Term, right: Axis | Term) -> int:
    return (left[0] & right[1] ^ left[1] & right[0]).bit_count() & 1


def hermitian(axis: Axis) -> Term:
    x, z = axis
    return x, z, (1, 1j, -1, -1j)[(x & z).bit_count() & 3]


def undoing_clifford_rotation(axis: Axis) -> PauliSum:
    """The inverse of the rotation by pi/2 about the axis."""
    return {ONE: _ROOT_HALF, axis: 1j * _ROOT_HALF * hermitian(axis)[2]}


def before_clifford_rotation(term: Term, axis: Axis) -> Term:
    """The term moved from after that rotation to before it."""
    if not anticommute(term, axis):
        return term
    x, z, coefficient = term_product(term, hermitian(axis))
    return x, z, -1j * coefficient
