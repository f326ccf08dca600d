"""What any gate costs under the options, and the allowed gates that it is made of."""

import itertools
import math
from collections import Counter
from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

from ....algebra import bits_of
from ....circuits import CouplingGraph, Gate, Gates, layer_numbers, quantum_cost
from ....engine.heuristic import CONTROL_BITS, Codes, code_of, decoded, without_pairs
from ..method import Task
from ..routing import router_for
from .ordering import in_few_layers, with_peres_pairs

MOST_CONTROLS = {"linear": 1, "nct": 2}

_TOFFOLI_IN_GATES = 6
"""Where NOT and CNOT are free, a search still counts them, or it would wander among them."""
_LONGEST_REORDERED = 20_000


class Finished(NamedTuple):
    """A circuit of allowed gates. The lesser of two is the better."""

    cost: int
    tie_break: int
    codes: Codes

    @property
    def rank(self) -> tuple[int, int]:
        return self.cost, self.tie_break


@lru_cache(maxsize=1 << 15)
def gate_of(code: int) -> Gate:
    controls, target = decoded(code)
    return Gate(bits_of(controls), target)


def gates_of(codes: Codes) -> Gates:
    return tuple(map(gate_of, codes))


def codes_of(gates: Gates) -> Codes:
    return [code_of(sum(1 << wire for wire in controls), target) for controls, target in gates]


def on_graph(gates: Gates, graph: CouplingGraph) -> Gates:
    """With CNOTs around each gate that does not fit."""
    if not (router := router_for(graph)):
        return gates
    return gates_of(without_pairs(own for code in codes_of(gates) for own in router.routed(code)))


def _sizes_in(codes: Codes) -> Counter[int]:
    """How many gates have each number of controls."""
    return Counter(map(int.bit_count, map(CONTROL_BITS.__and__, codes)))


class GateSet:
    """Prices are what searches minimise. They add up, which depth and Peres pairs do not."""

    def __init__(self, task: Task) -> None:
        options = self.options = task.options
        self.wires = task.problem.wires
        self.router = router_for(task.graph)
        self.has_peres = options.library == "peres" and options.objective == "quantum_cost"
        self._costs = [task.cost_of((Gate(tuple(range(n)), n),)) for n in range(self.wires)]
        self._realised: dict[int, Codes] = {}
        self.prices: list[float] = []
        """By number of controls, for the cheapest way to make the gate; infinite if none."""
        self._ways: list[int] = []
        for controls in range(self.wires):
            price, way = min(self._ways_to_make(controls))
            self.prices.append(price)
            self._ways.append(way)

    @property
    def pairs_full_gates(self) -> bool:
        """Whether two gates on all wires are better made together, as a three-cycle."""
        halves = self.prices[self.wires // 2] + self.prices[(self.wires + 1) // 2]
        return self.wires > 3 and halves < self.prices[-1]

    def price_on(self, used_wires: int) -> float:
        """Of a gate on the wires with these bits, wherever its target is."""
        price = self.prices[used_wires.bit_count() - 1]
        if self.router:
            price += 4 * self.prices[1] * len(self.router.gathering(used_wires)[0])
        return price

    def finish(self, codes: Codes) -> Finished | None:
        """None if a gate cannot be made."""
        codes = without_pairs(codes)
        if self.pairs_full_gates:
            codes = list(self._with_three_cycles(codes))
        sizes = _sizes_in(codes)
        if any(self.prices[size] == math.inf for size in sizes):
            return None
        if self.router or any(self._ways[size] for size in sizes):
            for code in set(codes).difference(self._realised):
                self._realised[code] = self._realise(code)
            pieces = map(self._realised.__getitem__, codes)
            codes = without_pairs(itertools.chain.from_iterable(pieces))
        return self._measured(codes)

    def _measured(self, codes: Codes) -> Finished:
        options, is_short = self.options, len(codes) <= _LONGEST_REORDERED
        if options.objective == "depth":
            codes = in_few_layers(codes) if is_short else codes
            return Finished(max(layer_numbers(gates_of(codes)), default=0), len(codes), codes)
        if self.has_peres or options.tie_break:
            peres = options.library == "peres"
            codes = with_peres_pairs(codes) if peres and is_short else codes
            costs = quantum_cost(gates_of(codes), peres=peres), len(codes)
            return Finished(*(costs[::-1] if options.tie_break else costs), codes)
        cost = sum(self._costs[size] * count for size, count in _sizes_in(codes).items())
        return Finished(cost, len(codes), codes)

    def _ways_to_make(self, controls: int) -> Iterator[tuple[float, int]]:
        """Way 0 is the gate itself, 1 a ladder, and any other a split after so many controls."""
        price: float = self._costs[controls]
        if self.options.objective == "toffoli":
            price = _TOFFOLI_IN_GATES * price + 1
        elif self.options.objective == "depth":
            price = min(controls + 2, self.wires // 2 + 2)
        yield (
            (price if controls <= MOST_CONTROLS.get(self.options.library, controls) else math.inf),
            0,
        )
        spare = self.wires - 1 - controls
        if spare >= controls - 2 > 0:
            yield 4 * (controls - 2) * self.prices[2], 1
        for first in range(2, controls if spare else 0):
            yield 2 * (self.prices[first] + self.prices[controls - first + 1]), first

    def _realise(self, code: int) -> Codes:
        pieces, router = self._narrowed(*decoded(code)), self.router
        return [own for piece in pieces for own in router.routed(piece)] if router else pieces

    def _narrowed(self, controls: int, target: int) -> list[int]:
        """Borrows wires and restores them (Barenco and others, 1995, lemmas 7.2 and 7.3)."""
        way, own = self._ways[controls.bit_count()], bits_of(controls)
        if not way:
            return [code_of(controls, target)]
        spare = bits_of((1 << self.wires) - 1 ^ controls ^ 1 << target)
        if way == 1:
            holders = (*spare[: len(own) - 2], target)
            rungs = [
                code_of(1 << control | 1 << holder, next_holder)
                for control, holder, next_holder in zip(
                    own[1:], (own[0], *holders), holders, strict=False
                )
            ]
            return [*rungs[:0:-1], *rungs[:-1]] * 2
        first = sum(1 << wire for wire in own[:way])
        last = self._narrowed(controls ^ first | 1 << spare[0], target)
        return (last + self._narrowed(first, spare[0])) * 2

    def _with_three_cycles(self, codes: Codes) -> Iterator[int]:
        """Where all other wires are 1, two such gates are two CNOTs, whose cube is the identity."""
        waiting = None
        for code in codes:
            controls, second = decoded(code)
            is_full = controls.bit_count() == self.wires - 1
            if waiting is not None and is_full:
                first = decoded(waiting)[1]
                others = controls ^ 1 << first
                half = sum(1 << wire for wire in bits_of(others)[::2])
                pair = (
                    code_of(half | 1 << first, second),
                    code_of(others ^ half | 1 << second, first),
                )
                yield from pair * 2
                waiting = None
                continue
            if waiting is not None:
                yield waiting
            waiting = code if is_full else None
            if not is_full:
                yield code
        if waiting is not None:
            yield waiting
