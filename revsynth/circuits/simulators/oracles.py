"""Whether gates take |x, y> to |x, y XOR f(x)>, decided without listing every y.

Each wire is kept as an ANF in the bits of y, whose coefficients are truth tables over x. That
form is unique, so the test is exact, and it stays small unless the gates multiply bits of y.
"""

import math
from collections.abc import Iterable

from ...algebra import variables
from ...errors import InputError
from ...pacing import paced
from ..gate import Gate

_Polynomial = dict[int, int]
"""From a monomial in the bits of y, as a mask, to its coefficient. No coefficient is 0."""


def oracle_truth_tables(
    gates: Iterable[Gate], inputs: int, outputs: int, most_products: float = math.inf
) -> list[int] | None:
    """The truth tables of f, or None if the gates are the oracle of no function."""
    ones = (1 << (1 << inputs)) - 1
    start = [{0: table} for table in variables(inputs)]
    start += [{1 << bit: ones} for bit in range(outputs)]
    state = [dict(wire) for wire in start]
    for controls, target in paced(gates):
        fires = {0: ones}
        for control in controls:
            most_products -= len(fires) * len(state[control])
            if most_products < 0:
                raise InputError(
                    "the circuit mixes its outputs too much to be checked as an oracle"
                )
            fires = _product(fires, state[control])
        for monomial, table in fires.items():
            _add(state[target], monomial, table)
    tables = [wire.pop(0, 0) for wire in state[inputs:]]
    return tables if state == start else None


def _product(left: _Polynomial, right: _Polynomial) -> _Polynomial:
    product: _Polynomial = {}
    for left_mask, left_table in left.items():
        for right_mask, right_table in right.items():
            _add(product, left_mask | right_mask, left_table & right_table)
    return product


def _add(polynomial: _Polynomial, monomial: int, table: int) -> None:
    if total := polynomial.pop(monomial, 0) ^ table:
        polynomial[monomial] = total
