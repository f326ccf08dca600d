"""Circuits on a coupling graph that need no table. No one method suits every input.

Elimination is for dense matrices, and on a line so is the sorting of their pivots. Descent is for
shallow circuits on the graph, and routing for permutations and a few gates between distant qubits.
"""

import math
from collections.abc import Iterator
from typing import NamedTuple

from ..algebra import ControlledPauli
from ..circuits import CouplingGraph
from ..engine import Control
from ..engine.architecture import (
    ROUTING_WAYS,
    Architecture,
    DescentPlan,
    EliminationPlan,
    Reduction,
)
from ..engine.cliffords import Placed, Rows, blocks_of, placed_beam
from .swaps import forms_of

# At about a nanosecond each.
_ELIMINATION_WORK = 9e8
_DESCENT_WORK = 5e8
_SORTING_WORK = 7e8
_ROUTING_WORK = 1e8

_NARROW = EliminationPlan(width=1, choices=1, ways=2, watched=3)
_WIDTH_PER_QUBIT = 8  # More gains little, so a small problem ends early.
_BLOCKS_IN_BEAM = 2_000_000  # keeps it to tens of MB
_BY_WIDE_ELIMINATION = 0.8  # the least that it leaves of the narrow one's count, as a rule
# Descent's last moves often gain less than elimination would, so it is stopped at several points.
_LEAST_GAINS = (4.0, 2.0, 1.0, 0.25)
_MOVES_IN_VAIN = 30  # with which a descent finds that it has reached those points
_MOST_ROUTINGS = 256
_UNROUTED_WORK = 500_000  # gates times qubits times the width of the all-to-all beam
_WIDEST_UNROUTED_BEAM = 16
# The shares of the blocks that are 0, and that are invertible, in a random matrix.
_RANDOM_SHARES = {False: (1 / 16, 6 / 16), True: (1 / 4, 1 / 4)}
_INVERTIBLE_BLOCKS = (6, 7, 9, 11, 13, 14)


class _Trial(NamedTuple):
    """Where another method has stopped, and the narrow elimination from there."""

    start: Reduction
    end: Reduction

    def size(self) -> int:
        return len(self.end)

    def best_hope(self) -> float:
        return len(self.start) + _BY_WIDE_ELIMINATION * (len(self.end) - len(self.start))


class Methods:
    """For one Clifford, with its outputs in place or else on any wires."""

    def __init__(
        self, rows: Rows, graph: CouplingGraph, linear: bool, relabels: bool, control: Control
    ) -> None:
        self._rows, self._graph, self._control = rows, graph, control
        self._linear, self._relabels = linear, relabels
        self._on, blocks = Architecture(graph), blocks_of(rows)
        self._start = Reduction(self._on, blocks, linear, relabels)
        self._is_scrambled = _is_scrambled(blocks, linear)

    def circuits(self, known: list[ControlledPauli] | None) -> list[Placed]:
        """The best of each method that is worth trying. There is one however late it is."""
        first = self._eliminated(self._start, _NARROW)
        given = [] if known is None else forms_of(known, self._graph.wires)
        # Windows may yet take a long routing below the others.
        routed = [each for own in given for each in self._routed(own, 3 * len(first))]
        tried = [_Trial(self._start, first)]
        if len(first) and (path := _path_along(self._graph)) and not self._control.expired():
            tried.append(self._sorted(path, len(first)))
        if not self._is_scrambled and not self._control.expired():
            for unrouted in self._unrouted(len(first)):
                routed += self._routed(unrouted, 3 * len(first) // 2)
            tried += self._descents(
                min(map(_Trial.size, tried)), min(map(Placed.size, routed), default=math.inf)
            )
        tried.sort(key=_Trial.size)
        shortest = min([tried[0].size(), *map(Placed.size, routed)])
        hopeful = [trial for trial in tried[:2] if trial.best_hope() < shortest]
        ends = [self._widely(*trial, share=1 / len(hopeful)) for trial in hopeful]
        if tried[0] not in hopeful:
            ends.append(tried[0].end)
        return [end.circuit() for end in ends] + routed

    def _eliminated(self, start: Reduction, plan: EliminationPlan) -> Reduction:
        return start.eliminated(plan, self._control.seed, self._control.c)

    def _widely(self, start: Reduction, narrow: Reduction, share: float) -> Reduction:
        """In the widest beams that the work allows, as the narrow one has measured it."""
        best = narrow
        for plan in self._plans(self._control.work(share * _ELIMINATION_WORK / (narrow.work + 1))):
            if not self._control.expired():
                best = min(best, self._eliminated(start, plan), key=len)
        return best

    def _plans(self, times: int) -> Iterator[EliminationPlan]:
        """Together they take about so many times the work of the narrow one."""
        if times >= 8 and not self._is_scrambled:  # Watching more images keeps a structure whole.
            times //= 2
            width = min(times // 16, self._widest() // 4)
            yield _NARROW._replace(width=width or 1, choices=4 if width else 1, watched=24)
        if times >= 48:
            yield EliminationPlan(min(times // 12, self._widest()), choices=4, ways=4, watched=6)
        elif times >= 8:
            yield _NARROW._replace(width=times // 4, choices=2)
        elif times >= 2:
            yield _NARROW._replace(choices=times)

    def _widest(self) -> int:
        wires = self._graph.wires
        return self._control.work(min(_WIDTH_PER_QUBIT * wires, _BLOCKS_IN_BEAM / wires**2))

    def _sorted(self, path: list[int], most_moves: int) -> _Trial:
        control, each = self._control, most_moves * (6000 + len(path) ** 2 // 8)
        width = min(self._widest(), control.work(_SORTING_WORK / each))
        end = self._start.sorted_along(path, width, most_moves, control.seed, control.c)
        return _Trial(end, self._eliminated(end, _NARROW))

    def _descents(self, by_elimination: int, by_routing: float) -> list[_Trial]:
        """A greedy one, and a beam if that gives hope of beating those counts."""
        work = self._control.work(_DESCENT_WORK)
        greedy = list(self._descent(1, by_elimination, work))
        shortest = min(map(_Trial.size, greedy), default=math.inf)
        if shortest > min(1.1 * by_elimination, 1.3 * by_routing) or self._control.expired():
            return greedy
        moves = len(greedy[-1].start) + _MOVES_IN_VAIN
        one_look = self._start.descended(DescentPlan(1, 0, 1, work), self._control.c).work
        width = min(self._widest(), work // (one_look * moves))
        return [*greedy, *self._descent(width, 2 * moves, work * 3 // 2)] if width > 1 else greedy

    def _descent(self, width: int, most_moves: int, work: int) -> Iterator[_Trial]:
        reached = self._start
        for least_gain in _LEAST_GAINS:
            if work <= 0 or self._control.expired():
                return
            plan = DescentPlan(width, least_gain, most_moves - len(reached), work)
            further = reached.descended(plan, self._control.c)
            work -= further.work
            if len(further) > len(reached) and not self._control.expired():
                reached, end = further, self._eliminated(further, _NARROW)
                work -= end.work // 2
                yield _Trial(reached, end)

    def _unrouted(self, to_beat: int) -> Iterator[Placed]:
        """Circuits that ignore the graph, if they are short enough to survive routing."""
        for relabels in (True, False):
            problem = self._rows, self._linear, relabels
            best = placed_beam(*problem, 1, self._control.step(0).c)  # It hurries when it is late.
            if 2 * best.size() > to_beat or self._control.expired():
                return
            if width := _UNROUTED_WORK // (best.size() * self._graph.wires + 1):
                width = self._control.work(min(width, _WIDEST_UNROUTED_BEAM))
                best = min(placed_beam(*problem, width, self._control.c), best, key=Placed.size)
            yield best

    def _routed(self, circuit: Placed, at_most: int) -> Iterator[Placed]:
        """In each way, until one adds no gate or it is late."""
        for way in ROUTING_WAYS if circuit.size() <= at_most else ():
            if best := self._routed_in(way, circuit, at_most):
                yield best
            if (best and best.size() == circuit.size()) or self._control.expired():
                return

    def _routed_in(self, way: int, circuit: Placed, at_most: int) -> Placed | None:
        control, problem = self._control, (circuit, way, self._linear, self._relabels)
        seeds = range(control.seed * _MOST_ROUTINGS, (control.seed + 1) * _MOST_ROUTINGS)
        first = self._on.routed(*problem, seeds[:1], at_most, control.c)
        if first is None or first.size() == circuit.size() or control.expired():
            return first
        each = (first.size() + 300) * (300 + (0 if self._relabels else len(self._graph.edges)))
        more = seeds[1 : control.work(_ROUTING_WORK / each)]
        return self._on.routed(*problem, more, first.size() - 1, control.c) or first


def _path_along(graph: CouplingGraph) -> list[int]:
    """Empty unless it is a line or a ring."""
    near = graph.neighbours
    if max(map(len, near)) > 2:
        return []
    path = [min(range(graph.wires), key=lambda wire: len(near[wire]))]
    while len(path) < graph.wires:
        path.append(min(near[path[-1]].difference(path[-2:])))
    return path


def _is_scrambled(blocks: bytes, linear: bool) -> bool:
    """Whether it looks like a random matrix, on which only elimination is worth its time."""
    counts = blocks.count(0), sum(map(blocks.count, _INVERTIBLE_BLOCKS))
    shares = zip(counts, _RANDOM_SHARES[linear], strict=True)
    return len(blocks) > 16**2 and all(abs(n / len(blocks) - usual) < 0.03 for n, usual in shares)
