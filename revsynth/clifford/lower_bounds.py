"""CX that any circuit on a graph must have, found without a search. See docs/proofs.md."""

import bisect
import itertools
from collections.abc import Iterator, Sequence

from ..algebra import echelon_basis, rank
from ..circuits import CouplingGraph
from ..engine import Control
from ..engine.cliffords import Rows
from .rows import linked_qubits, rows_among

_Layers = list[list[int]]


def least_cx(
    rows: Rows, graph: CouplingGraph, linear: bool, relabels: bool, control: Control
) -> int:
    """Out of time it is a weaker bound."""
    parts = linked_qubits(rows, relabels=relabels)
    bound = graph.wires - len(parts)
    if graph.is_complete:
        return bound
    layers = _layers_from(graph, _layers_from(graph, 0)[-1][0])
    cuts = itertools.takewhile(lambda _: not control.expired(), _cuts(graph, layers))
    if relabels:
        linked = [set(part) for part in parts if len(part) > 1]
        return max(bound, sum(any(own & cut and own - cut for own in linked) for cut in cuts))
    bound = max(bound, _by_exchanges(rows, layers, linear))
    return max(bound, sum(_rank_across(rows, cut) for cut in cuts))


def _layers_from(graph: CouplingGraph, root: int) -> _Layers:
    """By distance, so an edge lies in one layer or between two neighbours."""
    distances = graph.distances_from(root)
    return [list(layer) for _, layer in itertools.groupby(distances, distances.get)]


def _cuts(graph: CouplingGraph, layers: _Layers) -> Iterator[set[int]]:
    """The connected parts of what lies beyond each layer. No edge leaves two of them."""
    part_of: dict[int, set[int]] = {}
    for layer in reversed(layers[1:]):
        for wire in layer:
            joined = {wire}.union(*(part_of.get(other, ()) for other in graph.neighbours[wire]))
            part_of |= dict.fromkeys(joined, joined)
        yield from {id(part_of[wire]): part_of[wire] for wire in layer}.values()


def _rank_across(rows: Rows, cut: set[int]) -> int:
    """Of what one side's outputs take from the other side. Only a CX between them changes it."""
    qubits = len(rows) // 2
    side = cut if 2 * len(cut) <= qubits else set(range(qubits)) - cut
    outside = ~sum(3 << 2 * qubit for qubit in side)
    return rank(rows[2 * qubit + axis] & outside for qubit in side for axis in (0, 1))


def _by_exchanges(rows: Rows, layers: _Layers, linear: bool) -> int:
    """In a linear map a CX exchanges pivots of the x rows or of the z rows, but never of both."""
    rows = rows_among(rows, [wire for layer in layers for wire in layer])
    if linear:
        sizes = [len(layer) for layer in layers]
        return _exchanges(rows[::2], sizes) + _exchanges(rows[1::2], sizes)
    return _exchanges(rows, [2 * len(layer) for layer in layers])


def _exchanges(rows: Rows, sizes: Sequence[int]) -> int:
    """The fewest that could put the pivots in order, each between two neighbouring layers."""
    pivots = (member.bit_length() for member in echelon_basis(rows))
    earlier: list[int] = []
    inversions = 0
    for size in sizes:
        own = list(itertools.islice(pivots, size))
        inversions += sum(len(earlier) - bisect.bisect(earlier, pivot) for pivot in own)
        earlier = sorted(earlier + own)
    most_undone = max(a + b - 1 for a, b in itertools.pairwise(sizes))
    return -(-inversions // most_undone)
