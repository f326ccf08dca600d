"""Looks for hard functions by adding gates to either end of the hardest known so far."""

import heapq
import itertools
from collections.abc import Iterator

from ..algebra import compose
from ..engine import Control
from ..tables import Table
from .sampling import random_functions

_STARTS = 64
_HARD = 13
_PATIENCE = 200
"""Extensions from one set of random starts, before the search tries fresh ones."""


def measured_functions(table: Table, seed: int, control: Control) -> Iterator[tuple[int, int]]:
    """Sizes and packed functions, in an order that the seed fixes, until the deadline."""
    for first in itertools.count(0, _STARTS):
        tried: list[int] = random_functions(seed, first, _STARTS).tolist()
        seen = set(tried)
        frontier: list[tuple[int, int]] = []
        for _ in range(_PATIENCE):
            sizes = table.costs(tried, control)
            if sizes is None or control.expired():
                return
            for size, function in zip(sizes, tried, strict=True):
                yield size, function
                if size >= _HARD:
                    heapq.heappush(frontier, (-size, function))
            if not frontier:
                break
            tried = [f for f in _extensions(table, heapq.heappop(frontier)[1]) if f not in seen]
            seen.update(tried)


def _extensions(table: Table, function: int) -> list[int]:
    gates = table.model.generators
    at_start = [compose(function, gate) for gate in gates]
    return list(dict.fromkeys(at_start + [compose(gate, function) for gate in gates]))
