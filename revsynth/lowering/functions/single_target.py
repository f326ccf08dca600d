"""A single-target gate XORs a Boolean function of its controls onto its target."""

from collections.abc import Sequence

import numpy as np

from ...algebra import fixed_polarity_form, iter_bits
from ...circuits import Gate
from ...circuits.elementary.simulating import Rows


def values_at(table: int, wires: Sequence[int], rows: Rows) -> Rows:
    """The function of those wires, in each of the rows."""
    lookup = np.array([table >> row & 1 for row in range(1 << len(wires))], dtype=np.intp)
    index = np.zeros_like(rows)
    for at, wire in enumerate(wires):
        index |= (rows >> wire & 1) << at
    return lookup[index]


def reed_muller_gates(table: int, controls: Sequence[int], target: int) -> list[Gate]:
    """The gate as a multi-controlled X for each monomial, between NOTs."""
    monomials, negated = fixed_polarity_form(table, len(controls))
    nots = [Gate((), controls[index]) for index in iter_bits(negated)]
    gates = [Gate(tuple(controls[at] for at in iter_bits(each)), target) for each in monomials]
    return [*nots, *gates, *nots]
