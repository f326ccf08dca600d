"""Among all circuits with the fewest Toffolis, one with the fewest NOTs and CNOTs.

Such a circuit passes only through cosets of the affine group that lie on a shortest path in the
Toffoli table, and those are few. Within them, two breadth-first searches meet in the middle; their
depth counts NOTs and CNOTs, and Toffolis are free.

A state is a function's four truth tables, 16 bits each. Its level is its Toffoli count.
"""

from collections.abc import Collection, Sequence
from functools import cache
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ....algebra import IDENTITY, unpack
from ....circuits import Gate, Gates
from ....engine import Control, GateModel
from ....tables import Table

States = NDArray[np.uint64]

_ALL_ROWS = 0xFFFF
_MOST_COSETS = 3_000


class _GaveUp(Exception):
    """There is too much to search, or no time."""


def fewest_linear(
    table: Table, targets: Collection[int], toffolis: int, below: int, room: float, control: Control
) -> tuple[Gates | None, bool]:
    """A circuit for any target with under `below` NOTs and CNOTs, and whether the search finished.

    Every target needs exactly `toffolis`. No front of over `room` states is expanded.
    """
    ends = _rows(targets)
    try:
        cosets = _cosets_on_the_way(table, ends, toffolis, control)
        forward = _Side(table.model, cosets, _states(_rows([IDENTITY])), control)
        backward = _Side(table.model, cosets[::-1], np.unique(_states(ends)), control)
        for depth in range(below):
            if depth:
                side = min(forward, backward, key=_Side.breadth)
                if side.breadth() > room:
                    return None, False
                side.expand()
            for level, ahead in enumerate(forward.fronts[-1]):
                met = ahead[_among(ahead, backward.fronts[-1][toffolis - level])]
                if len(met):
                    head = forward.way_back(int(met[0]), level)[::-1]
                    return (*head, *backward.way_back(int(met[0]), toffolis - level)), True
    except _GaveUp:
        return None, False
    return None, True


class _Cosets:
    """Those of one level."""

    def __init__(self, members: States) -> None:
        self._keys = np.sort(_coset_keys(members))
        self.has_component = np.zeros(_ALL_ROWS + 1, dtype=bool)
        for component in _span(members):
            self.has_component[component] = self.has_component[component ^ _ALL_ROWS] = True

    def reached_by(self, gate: Gate, states: States) -> States:
        moved = _apply(gate, states)
        # One truth table rules out most states, and costs far less than a key.
        likely: States = moved[self.has_component[_truth_table(moved, gate.target)]]
        return likely[_among(_coset_keys(likely), self._keys)]


class _Side:
    """`fronts[n][level]` are the sorted states that are n NOTs and CNOTs from the start."""

    def __init__(
        self, model: GateModel, cosets: Sequence[_Cosets], start: States, control: Control
    ) -> None:
        self._cosets = cosets
        self._control = control
        self._costs = {gate: model.weights[len(gate.controls)] for gate in model.gates}
        self.fronts: list[list[States]] = []
        self._advance(start)

    def breadth(self) -> int:
        return sum(map(len, self.fronts[-1]))

    def expand(self) -> None:
        self._advance(self.fronts[0][0][:0])

    def way_back(self, state: int, level: int) -> list[Gate]:
        gates, depth = [], len(self.fronts) - 1
        here = np.array([state], dtype=np.uint64)
        while depth or level:
            for gate, cost in self._costs.items():
                before, earlier = _apply(gate, here), depth - (not cost)
                is_possible = earlier >= 0 and cost <= level
                if is_possible and _among(before, self.fronts[earlier][level - cost])[0]:
                    break
            gates.append(gate)
            here, depth, level = before, earlier, level - cost
        return gates

    def _advance(self, start: States) -> None:
        front: list[States] = []
        for level, cosets in enumerate(self._cosets):
            parts = [start if level == 0 else start[:0]]
            for gate, cost in self._costs.items():
                if not cost and self.fronts:
                    parts.append(_apply(gate, self.fronts[-1][level]))
                elif 0 < cost <= level:
                    parts.append(cosets.reached_by(gate, front[level - cost]))
                _check(self._control)
            states = np.concatenate(parts)
            states.sort()
            is_new = np.ones(len(states), dtype=bool)
            is_new[1:] = states[1:] != states[:-1]
            states = states[is_new]
            for earlier in self.fronts:
                _check(self._control)
                states = _without(states, earlier[level])
            front.append(states)
        self.fronts.append(front)


def _cosets_on_the_way(
    table: Table, ends: NDArray[np.uint8], toffolis: int, control: Control
) -> list[_Cosets]:
    """By level, from 0. Takes Toffolis off the end in every way that lowers the count as much."""
    members = {toffolis: _one_for_each_coset(ends)}
    for level in reversed(range(toffolis)):
        rows = ends[:0]
        for cost, generators in _generators(table.model).items():
            above = members.get(level + cost, ends[:0])
            if len(above) > _MOST_COSETS:
                raise _GaveUp
            _check(control)
            rows = _one_for_each_coset(np.concatenate([rows, generators[:, above].reshape(-1, 16)]))
        packed = np.ascontiguousarray(rows[:, 0::2] | rows[:, 1::2] << 4).view(np.uint64)
        costs = table.costs(packed.reshape(-1).data, control, at_most=level) if len(rows) else []
        if costs is None:
            raise _GaveUp
        members[level] = rows[np.array(costs) >= 0]
    return [_Cosets(_states(members[level])) for level in range(toffolis + 1)]


@cache
def _generators(model: GateModel) -> dict[int, NDArray[np.uint8]]:
    """By cost. Two that differ by an affine map lead to the same coset, so one is enough."""
    costs = model.generators
    return {
        cost: _one_for_each_coset(_rows([each for each in costs if costs[each] == cost]))
        for cost in set(costs.values())
    }


def _check(control: Control) -> None:
    if control.expired():
        raise _GaveUp


def _rows(functions: Collection[int]) -> NDArray[np.uint8]:
    return np.array([unpack(function) for function in functions], dtype=np.uint8)


def _states(rows: NDArray[np.uint8]) -> States:
    outputs = [np.packbits(rows >> wire & 1, axis=1) for wire in range(4)]
    return np.hstack(outputs).view(np.uint64).reshape(-1)


def _truth_table(states: States, wire: int) -> NDArray[Any]:
    return states.view(np.uint16)[wire::4]


def _apply(gate: Gate, states: States) -> States:
    fires: Any = np.uint64(_ALL_ROWS)
    for control in gate.controls:
        fires = fires & states >> np.uint64(16 * control)
    moved: States = states ^ fires << np.uint64(16 * gate.target)
    return moved


def _span(states: States) -> list[NDArray[Any]]:
    """Each state's 15 component functions. Up to negation, its whole coset has the same."""
    sums: list[NDArray[Any]] = []
    for wire in range(4):
        output = _truth_table(states, wire)
        sums += [output, *(output ^ other for other in sums)]
    return sums


@cache
def _component_keys() -> States:
    half = np.random.default_rng(0).integers(2**64, size=(_ALL_ROWS + 1) // 2, dtype=np.uint64)
    return np.concatenate([half, half[::-1]])


def _coset_keys(states: States) -> States:
    """Should two cosets share a key, a circuit might be missed, but none would be wrong."""
    keys = np.zeros(len(states), dtype=np.uint64)
    for component in _span(states):
        keys += _component_keys().take(component)
    return keys


def _one_for_each_coset(rows: NDArray[np.uint8]) -> NDArray[np.uint8]:
    return rows[np.unique(_coset_keys(_states(rows)), return_index=True)[1]]


def _among(values: States, ordered: States) -> NDArray[np.bool_]:
    if not len(ordered):
        return np.zeros(len(values), dtype=bool)
    found: NDArray[np.bool_] = ordered.take(ordered.searchsorted(values), mode="clip") == values
    return found


def _without(many: States, few: States) -> States:
    """Both are sorted."""
    return np.delete(many, many.searchsorted(few[_among(few, many)]))
