"""Coupling graphs: which pairs of wires may share a gate."""

import itertools
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from functools import cached_property, lru_cache
from typing import Literal

from ..errors import InputError

Edge = tuple[int, int]
GraphName = Literal["all", "line", "ring"]

_MOST_SHOWN = 8
_MOST_SETS = 128


@dataclass(frozen=True)
class CouplingGraph:
    """Make one with `of`. An edge has no direction, and its lower wire comes first."""

    wires: int
    edges: tuple[Edge, ...]
    is_device: bool = field(default=False, compare=False)
    """A device may have more qubits than a problem needs. Edges that a user lists may not."""

    @classmethod
    def of(cls, wires: int, edges: Iterable[Edge], *, is_device: bool = False) -> "CouplingGraph":
        return cls(wires, tuple(sorted({(min(edge), max(edge)) for edge in edges})), is_device)

    def __str__(self) -> str:
        return ",".join(f"{a}-{b}" for a, b in self.edges)

    @cached_property
    def neighbours(self) -> tuple[frozenset[int], ...]:
        found: list[set[int]] = [set() for _ in range(self.wires)]
        for a, b in self.edges:
            found[a].add(b)
            found[b].add(a)
        return tuple(map(frozenset, found))

    @property
    def is_complete(self) -> bool:
        return 2 * len(self.edges) == self.wires * (self.wires - 1)

    def distances_from(self, start: int, within: Iterable[int] | None = None) -> dict[int, int]:
        """Of the wires that can be reached, the nearest first."""
        allowed = None if within is None else frozenset(within)
        distances, reached = {start: 0}, [start]
        for wire in reached:
            near = self.neighbours[wire]
            for other in sorted(near if allowed is None else near & allowed):
                if other not in distances:
                    distances[other] = distances[wire] + 1
                    reached.append(other)
        return distances

    def connects(self, wires: Sequence[int]) -> bool:
        """Whether the edges among these wires alone join them all."""
        return len(wires) < 2 or len(self.distances_from(wires[0], wires)) == len(wires)

    def among(self, wires: Sequence[int]) -> "CouplingGraph":
        """The induced subgraph, whose wire i is `wires[i]`."""
        place = {wire: at for at, wire in enumerate(wires)}
        inside = ((a, b) for a in wires for b in self.neighbours[a] if b in place)
        return CouplingGraph.of(len(wires), ((place[a], place[b]) for a, b in inside))

    def on_first(self, wires: int) -> "CouplingGraph":
        """With just so many wires, and the edges among them."""
        return CouplingGraph(wires, tuple([edge for edge in self.edges if edge[1] < wires]))

    @property
    def shape(self) -> tuple["CouplingGraph", tuple[int, ...]]:
        """The one graph that stands for all its renumberings, and `order`: it is `among(order)`.

        For a few wires only. It names table files, so it must never change. A line's is in order.
        """
        return _shape_of(self)

    def shapes_within(self, size: int) -> list["CouplingGraph"]:
        """Of its connected sets of so many wires. In a large graph, only of the first ones."""
        sets: Iterable[frozenset[int]] = map(frozenset, self.edges)
        for _ in range(size - 2):
            wider = (
                some | {other}
                for some in list(itertools.islice(sets, _MOST_SETS))
                for wire in some
                for other in itertools.islice(self.neighbours[wire] - some, _MOST_SETS // 16)
            )
            sets = dict.fromkeys(itertools.islice(wider, 4 * _MOST_SETS))
        return list(dict.fromkeys(self.among(sorted(some)).shape[0] for some in sets))

    @cached_property
    def automorphisms(self) -> tuple[tuple[int, ...], ...]:
        """For a few wires only. The identity comes first."""
        orders = itertools.permutations(range(self.wires))
        return tuple(order for order in orders if self.among(order) == self)


Connectivity = GraphName | CouplingGraph
"""The option's value. A name fits any number of wires."""


@lru_cache(maxsize=1024)
def _shape_of(graph: CouplingGraph) -> tuple[CouplingGraph, tuple[int, ...]]:
    def spans_and_edges(order: tuple[int, ...]) -> list[tuple[int, int]]:
        pairs = ((order.index(a), order.index(b)) for a, b in graph.edges)
        return sorted([(abs(a - b), min(a, b)) for a, b in pairs])

    order = min(itertools.permutations(range(graph.wires)), key=spans_and_edges)
    return graph.among(order), order


@lru_cache(maxsize=64)
def named_graph(name: GraphName, wires: int) -> CouplingGraph:
    if name == "all":
        return CouplingGraph.of(wires, itertools.combinations(range(wires), 2))
    closing = [(0, wires - 1)] if name == "ring" and wires > 2 else []
    return CouplingGraph.of(wires, [*itertools.pairwise(range(wires)), *closing])


def graph_clause(connectivity: Connectivity, wires: int) -> str:
    """What a claim about so many wires says of their graph, with a space before it."""
    if isinstance(connectivity, str):
        return "" if connectivity == "all" else f" in a {connectivity}"
    graph = connectivity.on_first(wires)
    return f" on the graph {graph}" if graph.edges else " on a graph without edges"


def graph_for(connectivity: Connectivity, wires: int) -> CouplingGraph:
    """The connected graph on a problem's wires, or an InputError. A device lends its first ones."""
    if isinstance(connectivity, str):
        return named_graph(connectivity, wires)
    outside = next((edge for edge in connectivity.edges if edge[1] >= wires), None)
    if outside and not connectivity.is_device:
        a, b = outside
        raise InputError(
            f"connectivity has the edge {a}-{b}, but there is no wire {b}: "
            f"the wires are numbered from 0 to {wires - 1}"
        )
    graph = connectivity.on_first(wires)
    if apart := sorted({*range(wires)} - {*graph.distances_from(0)}):
        listed = ", ".join(map(str, apart[:_MOST_SHOWN])) + ", ..." * (len(apart) > _MOST_SHOWN)
        raise InputError(
            f"connectivity does not connect wire 0 to wire{'s' * (len(apart) > 1)} {listed}: "
            f"the edges among wires 0 to {wires - 1} must join them all"
        )
    return graph
