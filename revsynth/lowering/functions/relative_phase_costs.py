"""For each function of four inputs, a cheap relative-phase gate that XORs it onto a wire.

The function is an XOR of summands. A summand is a Gray-code multiplexor, or a `product_gate`, in
which the outer function rotates the target and the inner one gives it a sign. A second rotation,
about another axis, adds a wire to the outer function by OR: a AND (b OR c) takes five CX.
"""

from functools import cache
from itertools import combinations, permutations, product
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...algebra import always, parity, variable, walsh_spectrum
from ...mcx import multiplexor_cx

INPUTS = 4
EVERY_FUNCTION = np.arange(1 << 16, dtype=np.uint16)
ALWAYS = always(INPUTS)

_DEAREST_SUMMAND = 6

Costs = NDArray[np.uint8]


class Summand(NamedTuple):
    """(`outer` OR `second`) AND (`inner` XOR the parity `linear`), XOR `second` if it `stays`.

    With `outer` always 1, a multiplexor for `inner`.
    """

    outer: int
    inner: int
    linear: int = 0
    second: int = 0
    stays: bool = False


def costs_by_function() -> Costs:
    """In CX, by truth table."""
    return _table().costs


def summands_for(function: int) -> list[Summand]:
    table, found = _table(), []
    while table.costs[function] < table.alone[function]:
        others = table.summands ^ function
        totals = table.costs[others] + table.alone[table.summands]
        # Negating is free, so it would go on for ever unless it leads to a single summand.
        totals[(table.summands == ALWAYS) & (table.costs[others] < table.alone[others])] += 1
        summand = int(table.summands[totals.argmin()])
        found.append(table.summand(summand))
        function ^= summand
    return [*found, table.summand(function)] if function else found


def basic_costs(inputs: int, dearest: int) -> dict[int, int]:
    """By truth table, the costs of the gates that no XOR of two others matches.

    Of a gate and its negation, one is listed. If all up to `dearest` are even, single rows count.
    """
    table, costs = _table(), {}
    functions = EVERY_FUNCTION[: 1 << (1 << inputs)] * np.uint16(ALWAYS // always(inputs))
    cheap = functions[(table.costs[functions] <= dearest) & (functions & 1 == 0)][1:]
    for function in map(int, cheap):
        others = cheap[cheap != function]
        if (table.costs[others] + table.costs[others ^ function] > table.costs[function]).all():
            costs[function & always(inputs)] = int(table.costs[function])
    if not any(function.bit_count() % 2 for function in costs):
        costs |= {1 << row: int(table.costs[functions[1 << row]]) for row in range(1 << inputs)}
    return costs


def cubes(inputs: int) -> list[int]:
    """Every AND of this many inputs, each plain or negated."""
    tables = []
    for chosen in combinations(range(INPUTS), inputs):
        for negations in product((0, ALWAYS), repeat=inputs):
            table = ALWAYS
            for index, negation in zip(chosen, negations, strict=True):
                table &= variable(index, INPUTS) ^ negation
            tables.append(table)
    return tables


class _Table:
    """`alone` is the cost of a function as a single summand, and `costs` that of the best XOR."""

    def __init__(self) -> None:
        affine = [parity(mask, INPUTS) ^ one for mask in range(1, 16) for one in (0, ALWAYS)]
        planes = sorted({a & b for a, b in combinations(affine, 2)} - {0})
        self._outers = [(outer, 0, False) for outer in (*affine, *cubes(2))]
        self._outers += [
            (outer, second, stays)
            for outer, second in permutations(cubes(1), 2)
            for stays in (False, True)
            if outer ^ second != ALWAYS and (stays or outer < second)
        ]
        signs = [inner ^ one for inner in (0, *planes, *cubes(3)) for one in (0, ALWAYS)]
        self._inners = list(product(signs, range(16)))
        multiplexors = {inner: _multiplexor_cost(inner, closed=True) for inner in signs}
        inner_costs = [multiplexors[inner] + mask.bit_count() for inner, mask in self._inners]
        outer_costs = [
            2 * (_multiplexor_cost(a, closed=False) + bool(b)) for a, b, _ in self._outers
        ]
        parities = [parity(mask, INPUTS) for mask in range(16)]
        inners = [inner ^ parities[mask] for inner, mask in self._inners]
        outers, seconds, stays = np.array(self._outers).T[:, :, None]
        functions = ((outers | seconds) & inners ^ seconds * stays).ravel()
        costs = np.add.outer(outer_costs, inner_costs).ravel().astype(np.uint8)

        # A full multiplexor costs one CX less than it has parities.
        self.alone = np.full(1 << 16, 15, dtype=np.uint8)
        for index in range(INPUTS):
            high = EVERY_FUNCTION & variable(index, INPUTS)
            self.alone[(high | high >> (1 << index)) == EVERY_FUNCTION] = 7
        self.alone[[variable(index, INPUTS) for index in range(INPUTS)]] = 1
        self.alone[[0, ALWAYS]] = 0
        order = np.flatnonzero(costs < self.alone[functions])
        order = order[np.argsort(costs[order], kind="stable")]
        distinct, first = np.unique(functions[order], return_index=True)
        self._products = np.full(1 << 16, -1)
        self._products[distinct] = order[first]
        self.alone[distinct] = costs[order[first]]

        self.costs = self.alone.copy()
        self.summands = np.array([], dtype=np.uint16)
        cheap = EVERY_FUNCTION[self.alone <= _DEAREST_SUMMAND][1:]
        for summand in cheap[np.argsort(self.alone[cheap], kind="stable")]:
            cost, known = self.alone[summand], self.summands
            if (self.alone[known] + self.alone[known ^ summand] > cost).all():
                self.summands = np.append(known, summand)
                others = self.costs.take(EVERY_FUNCTION ^ summand)
                np.minimum(self.costs, others + cost, out=self.costs)

    def summand(self, function: int) -> Summand:
        if self._products[function] < 0:
            return Summand(ALWAYS, function)
        outer, inner = divmod(int(self._products[function]), len(self._inners))
        first, second, stays = self._outers[outer]
        return Summand(first, *self._inners[inner], second, stays)


_table = cache(_Table)


def _multiplexor_cost(function: int, closed: bool) -> int:
    return multiplexor_cx(list(walsh_spectrum([function >> row & 1 for row in range(16)])), closed)
