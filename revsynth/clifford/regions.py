"""Shortens the stretches of Clifford gates in a circuit of any kind and width."""

import heapq
import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ..circuits import CouplingGraph, Opaque, Operation, lanes_of
from ..circuits.elementary import ElementaryGate, cx_count, moved, operations_of, tableau_of_gates
from ..engine import Control
from ..errors import ResourceError
from ..pacing import interruptible
from ..tables import TableStore
from .controlled_paulis import controlled_paulis_of, gates_for
from .gates import Spelled, spelled
from .phases import phase_between_cliffords
from .region_search import shorter_paulis, tables_for_region

_LONGEST_REGION = 20_000  # gates; a replacement takes a pass over its region
_GATES_PER_LOOK = 4096
# Time that is kept back: for each operation, and as a share for checking what a search finds.
_SPLICING_SECONDS = 2e-6
_SEARCH_SHARE = 0.7


class _Item(NamedTuple):
    operation: Operation
    gate: Spelled | None


class _Region(NamedTuple):
    """On wires from 0, in the order of their first gates."""

    gates: tuple[ElementaryGate, ...]
    graph: CouplingGraph | None


def count_cx(operations: Sequence[Operation]) -> int:
    """Of the Clifford gates alone. A CZ counts 1, and a swap 3."""
    gates = filter(None, map(spelled, operations))
    return sum(cx_count(gate.gates) for gate in gates)


def spelled_in_cx(operations: Sequence[Operation]) -> list[Operation]:
    """With CX as the only Clifford gate on more than one wire, up to a global phase."""
    result: list[Operation] = []
    for operation in operations:
        gate = spelled(operation) if len(operation.wires) > 1 else None
        result += operations_of(gate.gates) if gate else [operation]
    return result


def shorten_cliffords(
    operations: Sequence[Operation],
    store: TableStore,
    control: Control,
    graph: CouplingGraph | None = None,
) -> list[Operation]:
    """The same operations with fewer CX among the Clifford gates, as far as time allows.

    Nothing crosses any other operation on its wires, and a stretch that gains nothing stays as it
    is. Each that changes is checked. A `gphase` at the start makes up any change of global phase.
    With a graph, every new CX lies on one of its edges, and a gate that does not stays as it is.
    """
    control = control.reserve(_SPLICING_SECONDS * len(operations))
    items = []
    for at, operation in enumerate(operations):
        if at % _GATES_PER_LOOK == 0 and control.expired():
            return list(operations)
        gate = spelled(operation)
        items.append(_Item(operation, gate if gate and _fits(operation, gate, graph) else None))
    phase = 0.0
    for restart in control.restarts():
        shortener = _Shortener(store, restart, graph)
        items = shortener.sweep(shortener.sweep(items, backwards=False), backwards=True)
        phase += shortener.phase
    result = [item.operation for item in items]
    if abs(phase := math.remainder(phase, math.tau)) > 1e-12:
        result.insert(0, Opaque("gphase", (), parameters=(phase,)))
    return result


def _fits(operation: Operation, gate: Spelled, graph: CouplingGraph | None) -> bool:
    if graph is None or len(operation.wires) < 2:
        return True
    parts = (operation, *gate.gates)
    return max(operation.wires) < graph.wires and all(graph.connects(each.wires) for each in parts)


def _regions(items: list[_Item], backwards: bool, control: Control) -> Iterator[list[int]]:
    """Sets of linked Clifford gates that can be brought together, as their places in order.

    Operations fall into layers, each as early as it can (or as late), with the Clifford gates in
    the even ones. Layer by layer is a valid order of the whole circuit.
    """
    reached: dict[int, int] = defaultdict(int)
    layers: dict[int, list[int]] = defaultdict(list)
    for at in range(len(items))[:: -1 if backwards else 1]:
        if at % _GATES_PER_LOOK == 0 and control.expired():
            return
        lanes, is_clifford = lanes_of(items[at].operation), items[at].gate is not None
        layer = max([reached[lane] for lane in lanes], default=0)
        layer += layer % 2 == is_clifford
        for lane in lanes:
            reached[lane] = layer
        if is_clifford and lanes:
            layers[layer].append(at)
    for layer_places in layers.values():
        for start in range(0, len(layer_places), _LONGEST_REGION):
            yield from _linked(items, sorted(layer_places[start : start + _LONGEST_REGION]))


def _linked(items: list[_Item], places: list[int]) -> Iterator[list[int]]:
    """The groups of gates that share wires, without those whose gates form a tree."""
    group_of: dict[int, list[int]] = {}
    looped = set()
    for at in places:
        operation, gate = items[at]
        first, *others = operation.wires
        for other in others:
            small, large = sorted((group_of.setdefault(w, [w]) for w in (first, other)), key=len)
            if small is large or (gate and len(gate.gates) > 1):
                looped.add(first)
            if small is not large:
                large += small
                group_of.update(dict.fromkeys(small, large))
    groups: dict[int, list[int]] = {group_of[wire][0]: [] for wire in sorted(looped)}
    for at in places:
        if (group := group_of.get(items[at].operation.wires[0])) and group[0] in groups:
            groups[group[0]].append(at)
    yield from groups.values()


class _Shortener:
    def __init__(self, store: TableStore, control: Control, graph: CouplingGraph | None) -> None:
        self._store, self._control, self._graph = store, control, graph
        self._known: dict[_Region, Spelled | None] = {}
        self.phase = 0.0

    def sweep(self, items: list[_Item], *, backwards: bool) -> list[_Item]:
        changes = []
        for region in _regions(items, backwards, self._control):
            if self._control.expired():
                break
            if (shorter := self._shorter([items[at] for at in region])) is not None:
                changes.append((region, shorter))
        return _spliced(items, changes) if changes else items

    def _shorter(self, region: list[_Item]) -> list[_Item] | None:
        wires = list(dict.fromkeys(wire for item in region for wire in item.operation.wires))
        gates = [item.gate for item in region if item.gate]
        own = _renumbered([each for gate in gates for each in gate.gates], wires, self._graph)
        if own not in self._known:
            self._known[own] = self._shorter_gates(own, len(wires))
        if (found := self._known[own]) is None:
            return None
        self.phase += found.phase + sum(gate.phase for gate in gates)
        return [_Item(new, spelled(new)) for new in operations_of(moved(found.gates, wires))]

    def _shorter_gates(self, region: _Region, qubits: int) -> Spelled | None:
        gates, graph = region
        given = controlled_paulis_of(gates, qubits)
        if len(given) < qubits:
            return None
        target = tableau_of_gates(gates, qubits)
        tables = tables_for_region(graph, self._store, self._control)
        with self._control.share(_SEARCH_SHARE) as searching:
            paulis = shorter_paulis(given, target.symplectic_rows(), graph, tables, searching)
        if len(paulis) >= len(given):
            return None
        try:
            with interruptible(self._control.expired):
                shorter = gates_for(paulis, target)
                phase = phase_between_cliffords(gates, shorter, qubits)
        except ResourceError:
            return None
        # The next pass over the circuit is likely to meet this very region.
        wires = list(dict.fromkeys(wire for gate in shorter for wire in gate.wires))
        self._known.setdefault(_renumbered(shorter, wires, graph), None)
        return Spelled(shorter, phase)


def _renumbered(
    gates: Sequence[ElementaryGate], wires: list[int], graph: CouplingGraph | None
) -> _Region:
    places = {wire: at for at, wire in enumerate(wires)}
    return _Region(tuple(moved(gates, places)), graph and graph.among(wires))


def _spliced(items: list[_Item], changes: list[tuple[list[int], list[_Item]]]) -> list[_Item]:
    """Each region becomes one piece. All else stays in order, unless it must wait for a piece."""
    piece_of = list(range(len(items)))
    for region, _ in changes:
        for at in region:
            piece_of[at] = region[0]
    replacements = {region[0]: shorter for region, shorter in changes}
    followers: dict[int, list[int]] = defaultdict(list)
    waits = [0] * len(items)
    last: dict[int, int] = {}
    for item, piece in zip(items, piece_of, strict=True):
        for lane in lanes_of(item.operation):
            if last.get(lane, piece) != piece:
                followers[last[lane]].append(piece)
                waits[piece] += 1
            last[lane] = piece
    ready = [at for at, piece in enumerate(piece_of) if at == piece and not waits[at]]
    spliced: list[_Item] = []
    while ready:
        piece = heapq.heappop(ready)
        spliced += replacements.get(piece, items[piece : piece + 1])
        for follower in followers.pop(piece, ()):
            waits[follower] -= 1
            if not waits[follower]:
                heapq.heappush(ready, follower)
    assert not any(waits), "the regions of one pass wait for one another"
    return spliced
