"""The beam searches' scores and prices."""

import math
import random
from array import array
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cache, partial
from typing import NamedTuple

from ....algebra import spread_table
from ....circuits import permutation_of_gates
from ....engine import Control
from ....engine.heuristic import (
    BEAM_WIRES,
    MOST_PRICE,
    BeamPlan,
    Codes,
    Found,
    Patterns,
    beam_search,
    decoded,
)
from .gate_set import GateSet, gates_of
from .race import ATTEMPT_BYTES, ATTEMPT_WORK, Attempt, RunAll

# The work of scoring a state, by wires from three up, and what its ANF monomials add.
_STATE_WORK = (700, 700, 1_000, 1_400, 2_900, 5_700, 17_000, 50_000)
_MONOMIALS_WORK = (600, 600, 600, 1_800, 7_500, 21_000, 75_000, 250_000)
_WIDEST = 6
"""Times its mean width. A beam widens where some prices have few states."""
_USUAL_PRICE = 8
"""Prices are rounded to this fraction of a usual gate's, since each total price has its beam."""
_CLASS_SIZE = 11
_WINDOW_LENGTHS = (10, 14, 18, 24, 30, 40)
_WINDOW_GATES_A_ROUND = (6_000, 20_000)
_GATES_FOR_TWO_WINDOWS = 80
_MOST_WINDOWS = 16
_EASY_GATES = 8
"""So near its goal, a narrow beam does as well as a wide one."""

# These were tuned on random permutations of five to seven wires.
_STEEP_PRICES = (1, 1, 3, 7, 11, 14, 16, 18, 19, 20, 21)
_MONOMIAL = 16
_WRONG_BITS = (2, 4, 0, 6, 3)
_HEAVIEST_ROW = 3
_LIGHTER_ROW = 5.0
"""Each bit fewer makes a row count so many times more."""
_ONE_BIT_OFF = (0.65, 0.71)
"""The share of a right row's worth that it has then. Each search draws its own."""
_EACH_FURTHER_BIT = 0.5
_MONOMIALS_BESIDE_ROWS = (20, 30, 45)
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


def by_monomials(wires: int, chance: random.Random) -> Score:
    """Sees structure, such as a low degree, but stalls where there is none."""
    return _by_monomials(wires, chance.choice(_WRONG_BITS))


@cache
def _by_monomials(wires: int, wrong_bit: int) -> Score:
    costs = _row_costs(wires, lambda both, lost, gained: wrong_bit * (lost + gained))
    return Score(costs, costs, _MONOMIAL) if wrong_bit else Score(None, None, _MONOMIAL)


def by_rows(wires: int, chance: random.Random) -> Score:
    """Wants light rows right first, since a gate with many controls moves only heavy ones."""

    one_bit_off = chance.uniform(*_ONE_BIT_OFF)

    def cost(weight: int, wrong_bits: int) -> float:
        credit = one_bit_off * _EACH_FURTHER_BIT ** (wrong_bits - 1)
        return _HEAVIEST_ROW * _LIGHTER_ROW ** (wires - weight) * (1 - credit)

    whole = _row_costs(wires, lambda both, x, y: cost(both + x, x + y) + cost(both + y, x + y))
    partial = _row_costs(wires, lambda both, x, y: 2 * cost(both + x, x + y))
    monomial_cost = chance.choice(_MONOMIALS_BESIDE_ROWS) if wires <= _WIDEST_WITH_BOTH else 0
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
    return beam_search(patterns, BeamPlan(prices.table), control).codes


def _search(patterns: Patterns, plan: BeamPlan, attempt: Attempt) -> Found:
    """As wide as the attempt's work allows."""
    state_work = _state_work(patterns, plan)
    plan = plan._replace(
        width=int(min(1 + _WIDEST * attempt.work / state_work / plan.goal, 2**24)),
        work=attempt.work,
        state_work=state_work,
        seed=attempt.chance.getrandbits(64),
        memory_bytes=ATTEMPT_BYTES,
    )
    return beam_search(patterns, plan, attempt.control)


def _state_work(patterns: Patterns, plan: BeamPlan) -> float:
    at = patterns.wires - BEAM_WIRES[0]
    return _STATE_WORK[at] + _MONOMIALS_WORK[at] * bool(plan.monomial_cost)


@dataclass(frozen=True)
class Beam:
    patterns: Patterns
    prices: Prices
    score: Callable[[int, random.Random], Score]
    persists: bool

    def __call__(self, attempt: Attempt) -> Found:
        wires, prices = self.patterns.wires, self.prices
        known = prices.of(attempt.rival, wires) or prices.usual << wires + 2
        plan = BeamPlan(
            prices.table,
            prices.peres_discount,
            *self.score(wires, attempt.chance),
            patience=max(prices.table) + prices.usual * (3 if self.persists else 10),
            persists=self.persists,
            goal=known + known // 50 + prices.usual,
            easy_price=_EASY_GATES * prices.usual,
        )
        return _search(self.patterns, plan, attempt)


class Windows:
    """Refines a circuit: runs of its gates are solved afresh, as functions of their own."""

    def __init__(self, wires: int, prices: Sequence[Prices]) -> None:
        """The first prices are the true ones. Any of them may steer a window's search."""
        self._wires, self._prices = wires, prices

    def __call__(self, attempt: Attempt, run_all: RunAll) -> Found:
        codes, chance = attempt.rival, attempt.chance
        length = min(len(codes), chance.choice(_WINDOW_LENGTHS))
        each = attempt._replace(work=attempt.work * length / chance.choice(_WINDOW_GATES_A_ROUND))
        count = 2 * min(1 + len(codes) // _GATES_FOR_TWO_WINDOWS, _MOST_WINDOWS // 2)
        middles = [chance.randrange(len(codes)) for _ in range(count)]
        starts = [max(0, min(middle - length // 2, len(codes) - length)) for middle in middles]
        windows = [codes[start : start + length] for start in starts]
        attempts = [each._replace(chance=random.Random(chance.random())) for _ in starts]
        found = run_all(
            [partial(self._solved, *pair) for pair in zip(windows, attempts, strict=True)]
        )
        changes = sorted(
            (self._price(solved) - self._price(window), at)
            for at, (window, (solved, _)) in enumerate(zip(windows, found, strict=True))
            if solved is not None
        )
        taken: dict[int, Codes] = {}
        for change, at in changes:
            if change <= 0 and all(abs(starts[at] - start) >= length for start in taken):
                taken[starts[at]] = found[at].codes or ()
        refined = list(codes)
        for start in sorted(taken, reverse=True):
            refined[start : start + length] = taken[start]
        return Found(refined if taken else None, sum(work + ATTEMPT_WORK for _, work in found))

    def _price(self, codes: Codes) -> int:
        return self._prices[0].of(codes, self._wires)

    def _solved(self, window: Codes, attempt: Attempt) -> Found:
        wires, prices = self._wires, attempt.chance.choice([self._prices[0], *self._prices])
        goal = prices.of(window, wires) + 1
        plan = BeamPlan(
            prices.table,
            prices.peres_discount,
            *by_monomials(wires, attempt.chance),
            patience=goal,
            persists=False,
            goal=goal,
        )
        values = array("H", permutation_of_gates(gates_of(window), wires))
        return _search(Patterns(wires, values), plan, attempt)
