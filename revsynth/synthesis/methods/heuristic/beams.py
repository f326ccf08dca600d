"""The beam searches' scores and prices."""

import math
import random
from array import array
from collections.abc import Callable, Sequence
from typing import NamedTuple

from ....algebra import spread_table
from ....circuits import permutation_of_gates
from ....engine import Control, available_memory, native
from ....engine.heuristic import MOST_PRICE, BeamPlan, Codes, Patterns, beam_search, decoded
from .gate_set import GateSet, gates_of
from .race import Turn

_MOST_MEMORY = 800_000_000
_MOST_ENTRIES_A_SECOND = 1e9
"""Of rows times wires. It only caps the width; the search measures its own speed."""
_STEADY_ENTRIES_A_SECOND = 1e8
_STEADY_MEMORY = 100_000_000
_USUAL_PRICE = 8
"""Prices are rounded to this fraction of a usual gate's, since each total price has its beam."""
_CLASS_SIZE = 11
_WINDOW_LENGTHS = (10, 14, 18, 24, 30, 40)
_WINDOW_GATES_A_TURN = (120, 400)
_EASY_GATES = 8
"""So near its goal, a narrow beam does as well as a wide one."""

# These were tuned on random permutations of five to seven wires.
_STEEP_PRICES = (1, 1, 3, 7, 11, 14, 16, 18, 19, 20, 21)
_TERM = 16
_WRONG_BITS = (2, 4, 0, 6, 3)
_HEAVIEST_ROW = 3
_LIGHTER_ROW = 5.0
"""Each bit fewer makes a row count so many times more."""
_ONE_BIT_OFF = 0.68
"""The share of a right row's worth that it has then."""
_EACH_FURTHER_BIT = 0.5
_TERMS_BESIDE_ROWS = (20, 30, 45)
_WIDEST_WITH_BOTH = 6


class Prices(NamedTuple):
    """Of every gate on some of the wires, in the units of a beam search."""

    table: bytes
    usual: int
    peres_discount: int

    def of(self, codes: Codes, wires: int) -> int:
        gates = map(decoded, codes)
        return sum(self.table[mask * wires + target] or 2 * self.usual for mask, target in gates)


def other_prices(own: Prices, wires: int) -> list[Prices]:
    """Flat and steep ones, which ban the same gates. Each finds structure that others miss.

    With steep prices, a beam tries several NOTs and CNOTs for each nonlinear gate.
    """
    others = []
    for by_size, usual in ((1,) * len(_STEEP_PRICES), 1), (_STEEP_PRICES, 2):
        sizes = [controls.bit_count() for controls in range(1 << wires) for _ in range(wires)]
        table = bytes([p and by_size[size] for p, size in zip(own.table, sizes, strict=True)])
        if table != own.table:
            others.append(Prices(table, usual, 0))
    return others


def prices_for(gate_set: GateSet, wires: Sequence[int], most_controls: int) -> Prices:
    """Gates with more controls are banned."""
    exact = [
        gate_set.price_on(used) if 0 < used.bit_count() <= most_controls + 1 else math.inf
        for used in spread_table(wires)
    ]
    usual_size = min(most_controls + 1, max(3, len(wires) // 2))
    usual = min(price for used, price in enumerate(exact) if used.bit_count() == usual_size)
    usual = exact[1] if usual == math.inf else usual
    unit = max(math.gcd(*(int(p) for p in exact if p < math.inf)), usual / _USUAL_PRICE)
    rounded = [0 if p == math.inf else min(MOST_PRICE, max(1, round(p / unit))) for p in exact]
    bits = [1 << target for target in range(len(wires))]
    table = bytes([rounded[controls | bit] for controls in range(len(exact)) for bit in bits])
    return Prices(table, max(1, round(usual / unit)), round(2 / unit) * gate_set.has_peres)


class Score(NamedTuple):
    row_costs: "array[int] | None"
    partial_row_costs: "array[int] | None"
    monomial_cost: int


def by_terms(wires: int, chance: random.Random) -> Score:
    """Sees structure, such as a low degree, but stalls where there is none."""
    wrong_bit = chance.choice(_WRONG_BITS)
    costs = _row_costs(wires, lambda both, lost, gained: wrong_bit * (lost + gained))
    return Score(costs, costs, _TERM) if wrong_bit else Score(None, None, _TERM)


def by_rows(wires: int, chance: random.Random) -> Score:
    """Wants light rows right first, since a gate with many controls moves only heavy ones."""

    def cost(weight: int, wrong_bits: int) -> float:
        credit = _ONE_BIT_OFF * _EACH_FURTHER_BIT ** (wrong_bits - 1)
        return _HEAVIEST_ROW * _LIGHTER_ROW ** (wires - weight) * (1 - credit)

    whole = _row_costs(wires, lambda both, x, y: cost(both + x, x + y) + cost(both + y, x + y))
    partial = _row_costs(wires, lambda both, x, y: 2 * cost(both + x, x + y))
    monomial_cost = chance.choice(_TERMS_BESIDE_ROWS) if wires <= _WIDEST_WITH_BOTH else 0
    return Score(whole, partial, monomial_cost)


def _row_costs(wires: int, cost: Callable[[int, int, int], float]) -> "array[int]":
    """By the bits that a row shares with its value, that it loses, and that it gains."""
    costs = array("i", bytes(4 * _CLASS_SIZE**3))
    for both in range(wires):
        for lost in range(wires - both + 1):
            for gained in range(not lost, wires - both - lost + 1):
                at = (both * _CLASS_SIZE + lost) * _CLASS_SIZE + gained
                costs[at] = max(1, round(cost(both, lost, gained)))
    return costs


def row_by_row(patterns: Patterns, prices: Prices, control: Control) -> Codes | None:
    """The decomposition alone, for the first pattern. It takes milliseconds."""
    return beam_search(patterns, BeamPlan(prices.table), control)


def _fitted(plan: BeamPlan, turn: Turn, wires: int) -> BeamPlan:
    """As wide as the turn allows. In a steady turn, it keeps that width however long it takes."""
    rate = _STEADY_ENTRIES_A_SECOND if turn.is_steady else _MOST_ENTRIES_A_SECOND
    width = int(min(1 + turn.seconds * rate / (plan.goal * wires << wires), 2**24))
    if turn.is_steady:
        return plan._replace(width=width, seconds=math.inf, memory_bytes=_STEADY_MEMORY)
    return plan._replace(width=width, seconds=turn.seconds)


class Beam:
    """Each turn is one search, as wide as the turn's time allows."""

    def __init__(
        self,
        patterns: Patterns,
        prices: Prices,
        score: Callable[[int, random.Random], Score],
        *,
        persists: bool,
    ) -> None:
        self._patterns, self._prices, self._score = patterns, prices, score
        self._persists = persists
        self._memory = min(_MOST_MEMORY, available_memory() // 4)
        self._least_price: int | None = None

    def __call__(self, turn: Turn) -> Codes | None:
        wires, prices = self._patterns.wires, self._prices
        known = self._least_price or prices.of(turn.best or (), wires) or prices.usual << wires + 2
        goal = known + known // 50 + prices.usual
        plan = BeamPlan(
            prices.table,
            prices.peres_discount,
            *self._score(wires, random.Random(turn.number)),
            patience=max(prices.table) + prices.usual * (3 if self._persists else 10),
            persists=self._persists,
            goal=goal,
            easy_price=_EASY_GATES * prices.usual,
            memory_bytes=self._memory // turn.control.threads,
        )
        codes = beam_search(self._patterns, _fitted(plan, turn, wires), turn.control, turn.worker)
        if codes is not None:
            price = prices.of(codes, wires)
            self._least_price = min(price, self._least_price or price)
        return codes


class Windows:
    """Refines the best circuit: runs of its gates are solved afresh, as functions of their own."""

    def __init__(self, wires: int, prices: Sequence[Prices]) -> None:
        """The first prices are the true ones. Any of them may steer a window's search."""
        self._wires, self._prices = wires, prices

    def __call__(self, turn: Turn) -> Codes | None:
        codes, chance = list(turn.best or ()), random.Random(turn.number)
        ends, left = native.now() + turn.seconds, turn.seconds
        while len(codes) > 2 and left > 0 and not turn.control.expired():
            length = min(len(codes), chance.choice(_WINDOW_LENGTHS))
            middle = chance.randrange(len(codes))
            start = max(0, min(middle - length // 2, len(codes) - length))
            window = slice(start, start + length)
            seconds = min(left, turn.seconds * length / chance.choice(_WINDOW_GATES_A_TURN))
            codes[window] = self._solved(codes[window], chance, turn._replace(seconds=seconds))
            left = left - seconds if turn.is_steady else ends - native.now()
        return codes

    def _solved(self, window: Codes, chance: random.Random, turn: Turn) -> Codes:
        """A tie is welcome, since it gives later windows something new to work on."""
        wires, true_prices = self._wires, self._prices[0]
        prices = chance.choice([true_prices, *self._prices])
        goal = prices.of(window, wires) + 1
        plan = BeamPlan(
            prices.table,
            prices.peres_discount,
            *by_terms(wires, chance),
            patience=goal,
            persists=False,
            goal=goal,
        )
        values = array("H", permutation_of_gates(gates_of(window), wires))
        plan = _fitted(plan, turn, wires)
        found = beam_search(Patterns(wires, values), plan, turn.control, turn.worker)
        if found is None or true_prices.of(found, wires) > true_prices.of(window, wires):
            return window
        return found
