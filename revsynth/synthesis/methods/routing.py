"""Puts a gate on a connected set of a graph's wires, by CNOTs before it and after it."""

from functools import lru_cache

from ...algebra import bits_of
from ...circuits import CouplingGraph
from ...engine.heuristic import code_of, decoded

Hop = tuple[int, int]


class Router:
    """Sets of wires are bits, and gates are codes. Make one with `router_for`."""

    def __init__(self, graph: CouplingGraph) -> None:
        self._neighbours = [sorted(each) for each in graph.neighbours]
        self.distances = [graph.distances_from(wire) for wire in range(graph.wires)]
        self.gathering = lru_cache(maxsize=1 << 13)(self._gathering)

    @property
    def sparseness(self) -> float:
        """By the hops between two wires, in the mean: 0 on a complete graph, and 1 on a line."""
        wires = len(self.distances)
        hops = sum(sum(own.values()) - (wires - 1) for own in self.distances)
        return 3 * hops / max(1, wires * (wires - 1) * (wires - 2))

    def routed(self, code: int) -> list[int]:
        """A hop takes two CNOTs, since what it passes may be spoilt until it is undone."""
        controls, target = decoded(code)
        hops, gathered = self.gathering(controls | 1 << target)
        there: list[int] = []
        for start, end in hops:
            onward, back = code_of(1 << start, end), code_of(1 << end, start)
            there += (onward, back) if start == target else (back, onward)
            target = end if start == target else target
        return [*there, code_of(gathered ^ 1 << target, target), *reversed(there)]

    def _gathering(self, used_wires: int) -> tuple[tuple[Hop, ...], int]:
        """Hops that bring these wires next to the most central one, and where they then are.

        The nearest goes first, so that no other stands in its way.
        """
        distances, waiting = self.distances, bits_of(used_wires)
        centre = min(waiting[::-1], key=lambda wire: sum(map(distances[wire].__getitem__, waiting)))
        gaps = {wire: (distances[centre][wire], centre) for wire in waiting if wire != centre}
        hops: list[Hop] = []
        gathered = 1 << centre
        while gaps:
            wire = min(gaps, key=gaps.__getitem__)
            away = distances[gaps.pop(wire)[1]]
            while away[wire] > 1:
                steps = (each for each in self._neighbours[wire] if away[each] < away[wire])
                nearer = min(steps, key=lambda each: sum(map(distances[each].__getitem__, gaps)))
                hops.append((wire, nearer))
                wire = nearer
            gathered |= 1 << wire
            gaps = {each: min(gap, (distances[wire][each], wire)) for each, gap in gaps.items()}
        return tuple(hops), gathered


@lru_cache(maxsize=4)
def router_for(graph: CouplingGraph) -> Router | None:
    """None if every gate fits as it is."""
    return None if graph.is_complete else Router(graph)
