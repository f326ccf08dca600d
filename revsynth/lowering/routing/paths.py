"""Shortest paths in a coupling graph, and CX between far wires by way of them."""

import math
from collections.abc import Callable, Iterable, Sequence
from itertools import pairwise
from typing import TypeVar

from ...circuits import CouplingGraph, Edge
from ...errors import InputError
from ...pacing import paced

T = TypeVar("T")


class Paths:
    def __init__(self, graph: CouplingGraph) -> None:
        self.graph = graph
        self._known: dict[Edge, tuple[int, ...]] = {}

    def between(self, start: int, end: int) -> tuple[int, ...]:
        """With both ends. Empty if there is none."""
        if (path := self._known.get((start, end))) is None:
            path = self._known[start, end] = self._search(start, end)
        return path

    def _search(self, start: int, end: int) -> tuple[int, ...]:
        ways: dict[int, tuple[int, ...]] = {start: (start,)}
        reached = [start]
        for wire in reached:
            for other in sorted(self.graph.neighbours[wire] - ways.keys()):
                ways[other] = (*ways[wire], other)
                reached.append(other)
            if end in ways:
                return ways[end]
        return ()

    def bridged_cx(self, pairs: Iterable[Edge]) -> float:
        """What these CX take if no qubit moves. Infinite if one has no path."""
        lengths = [len(self.between(*pair)) for pair in paced(pairs)]
        return sum(max(1, 4 * length - 8) for length in lengths) if all(lengths) else math.inf

    def bridged(
        self, gates: Iterable[T], pair_of: Callable[[T], Edge | None], cx: Callable[[int, int], T]
    ) -> list[T]:
        """`pair_of` gives the control and target of a gate that is a CX, and `cx` makes one."""
        result: list[T] = []
        for gate in paced(gates):
            if (pair := pair_of(gate)) is None or pair[1] in self.graph.neighbours[pair[0]]:
                result.append(gate)
            elif path := self.between(*pair):
                result += [cx(*edge) for edge in bridge(path)]
            else:
                raise InputError(
                    f"the lowered circuit needs a CX between wires {pair[0]} and {pair[1]}, "
                    "which connectivity does not connect"
                )
        return result


def bridge(path: Sequence[int]) -> list[Edge]:
    """A CX from its first wire to its last: that gets the XOR of all, and then of those between."""
    edges = list(pairwise(path))
    return [*edges, *edges[-2::-1], *edges[1:], *edges[-2:0:-1]]
