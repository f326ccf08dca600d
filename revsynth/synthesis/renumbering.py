"""Graphs of one shape share their tables, so a problem is solved in the shape's numbering."""

from collections.abc import Sequence

from ..algebra import IDENTITY, compose, inverse_permutation, move_bits
from ..circuits import Gate, Gates
from ..engine import Pattern
from .problem import PACKED_WIRES, Problem


def renumbered(problem: Problem, order: Sequence[int]) -> Problem:
    """For a search by patterns alone: in those, wire i stands for the problem's `order[i]`."""
    moved = {
        pattern: Pattern(*(packed_among(part, order) for part in pattern))
        for pattern in problem.patterns
    }
    layouts = [layout._replace(pattern=moved[layout.pattern]) for layout in problem.layouts]
    return problem._replace(layouts=layouts)


def packed_among(packed: int, order: Sequence[int]) -> int:
    """The function or mask whose wire i is this one's `order[i]`."""
    order = (*order, *range(len(order), PACKED_WIRES))
    return move_bits(compose(packed, move_bits(IDENTITY, order)), inverse_permutation(order))


def numbered_back(gates: Gates, order: Sequence[int]) -> Gates:
    return tuple(
        Gate(tuple(sorted(order[wire] for wire in controls)), order[target])
        for controls, target in gates
    )
