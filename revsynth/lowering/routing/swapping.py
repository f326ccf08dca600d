"""Routes a narrow circuit by a beam search over where its qubits stand before each CX."""

import random
from collections.abc import Iterator, Sequence
from functools import cache
from heapq import nsmallest
from itertools import pairwise
from typing import NamedTuple

from ...circuits import Edge
from ...circuits.elementary import ElementaryGate, cx, moved
from ...pacing import paced
from .paths import Paths, bridge

Layout = tuple[int, ...]
"""The wire of each qubit."""

_LOOK_AHEAD = (0.9, 0.7, 0.5, 0.35, 0.25, 0.15)  # What the next CX count for.
_NOISE = 1.5  # In CX, so that seeds give other routes.


class _Move(NamedTuple):
    """Swaps, the CX along a path, and perhaps one more swap, which shares a CX with that."""

    cost: int
    before: tuple[Edge, ...]
    path: tuple[int, ...]
    after: tuple[Edge, ...] = ()


class _Route(NamedTuple):
    cost: int
    last: "tuple[_Move, _Route] | None" = None


def with_swaps(
    gates: Sequence[ElementaryGate], paths: Paths, beam_width: int, seed: int
) -> list[ElementaryGate]:
    """Each CX must have a path. A kept operation names its wires, so all qubits go home for it."""
    router, result, start = _Router(paths, beam_width, seed), list[ElementaryGate](), 0
    for end in [*(at for at, gate in enumerate(gates) if gate.kind == "keep"), len(gates)]:
        result += [*router.routed(gates[start:end]), *gates[end : end + 1]]
        start = end + 1
    return result


def _swapped(layout: Layout, swaps: Sequence[Edge]) -> Layout:
    wires = list(layout)
    for a, b in swaps:
        first, second = wires.index(a), wires.index(b)
        wires[first], wires[second] = b, a
    return tuple(wires)


def _swap_gates(swaps: Sequence[Edge]) -> list[ElementaryGate]:
    return [gate for a, b in swaps for gate in (cx(a, b), cx(b, a), cx(a, b))]


class _Router:
    def __init__(self, paths: Paths, beam_width: int, seed: int) -> None:
        self._paths, self._width, self._chance = paths, beam_width, random.Random(seed)
        self._home = wires = tuple(range(paths.graph.wires))
        self._detours = [[3 * (len(paths.between(a, b)) - 2) for b in wires] for a in wires]
        self._moves = cache(lambda a, b: list(self._all_moves(paths.between(a, b))))

    def routed(self, gates: Sequence[ElementaryGate]) -> Iterator[ElementaryGate]:
        moves, layout = self._best_moves([g.wires for g in gates if g.kind == "cx"]), self._home
        for gate in gates:
            if gate.kind != "cx":
                yield from moved([gate], layout)
                continue
            _, before, path, after = moves.pop()
            yield from _swap_gates(before)
            yield from (cx(*edge) for edge in (bridge(path) if len(path) > 2 else [path]))
            yield from _swap_gates(after)
            layout = _swapped(layout, before + after)
        yield from _swap_gates(self._way_home(layout))

    def _best_moves(self, pairs: Sequence[tuple[int, ...]]) -> list[_Move]:
        """The last first."""
        beam = {self._home: _Route(0)}
        for at, (control, target) in enumerate(paced(pairs, every=8), start=1):
            reached: dict[Layout, _Route] = {}
            for layout, route in beam.items():
                for move in self._moves(layout[control], layout[target]):
                    cost, swaps = route.cost + move.cost, move.before + move.after
                    new = _swapped(layout, swaps) if swaps else layout
                    if new not in reached or cost + self._chance.random() < reached[new].cost + 0.5:
                        reached[new] = _Route(cost, (move, route))
            beam = self._pruned(reached, pairs[at : at + len(_LOOK_AHEAD)], len(pairs) - at)
        route = beam[min(beam, key=lambda end: beam[end].cost + 3 * len(self._way_home(end)))]
        moves = []
        while route.last:
            move, route = route.last
            moves.append(move)
        return moves

    def _pruned(
        self, beam: dict[Layout, _Route], coming: Sequence[tuple[int, ...]], left: int
    ) -> dict[Layout, _Route]:
        detours, homing = self._detours, 0.5 / (1 + left / len(self._home))

        def outlook(layout: Layout) -> float:
            ahead = zip(_LOOK_AHEAD, coming, strict=False)
            score = sum([weight * detours[layout[a]][layout[b]] for weight, (a, b) in ahead])
            if homing > 0.05:
                score += homing * sum([detours[wire][home] for home, wire in enumerate(layout)])
            return beam[layout].cost + score + _NOISE * self._chance.random()

        return {layout: beam[layout] for layout in nsmallest(self._width, beam, key=outlook)}

    @staticmethod
    def _all_moves(path: tuple[int, ...]) -> Iterator[_Move]:
        """The two qubits come to any edge of the path, or to the ends of two edges for a bridge."""
        for span in (2, 3):
            for at in range(len(path) - span + 1):
                swaps = (*pairwise(path[: at + 1]), *pairwise(path[: at + span - 2 : -1]))
                cost, rest = 3 * len(swaps) + (1 if span == 2 else 4), path[at : at + span]
                yield _Move(cost, swaps, rest)
                if span == 2:
                    yield _Move(cost + 1, swaps, rest, ((rest[0], rest[1]),))

    def _way_home(self, layout: Layout) -> list[Edge]:
        """Fills the farthest wire first, which leaves the others connected."""
        graph, swaps = self._paths.graph, list[Edge]()
        while layout != self._home:
            stray = next(qubit for qubit, wire in enumerate(layout) if qubit != wire)
            *_, far = graph.distances_from(stray)
            open_wires = list(graph.distances_from(far))
            while open_wires:
                qubit = open_wires[-1]
                near = graph.distances_from(qubit, open_wires)
                while (wire := layout[qubit]) != qubit:
                    swaps.append((wire, next(w for w in near if w in graph.neighbours[wire])))
                    layout = _swapped(layout, swaps[-1:])
                open_wires.pop()
        return swaps
