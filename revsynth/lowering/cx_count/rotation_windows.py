"""Rewrites windows of Pauli rotations on four connected wires, whatever their angles."""

import math
from collections.abc import Callable, Iterator, Sequence
from typing import TypeVar

from ...circuits import CouplingGraph
from ...circuits.elementary import cx_count
from ...circuits.elementary.euler_axes import with_fewest_rotations
from ...engine import Control, Rewritten, WindowPlan, rewrite_windows
from ...tables import TableStore
from ..passes import GateList
from ..self_checks import fail
from ..target import Target

T = TypeVar("T")

_BEAM_WIDTH = 20
_MOST_ROUNDS = 200
_FEWEST_ROUNDS = 4
_WORK = 50_000  # In rounds times CX. A longer circuit gets fewer rounds.
_HEAT_SHARE = 0.5  # Of the work, for each heat of a race.
_WINNERS = 4  # One in so many goes on to the next heat.
_MOST_STARTS = 4
_STARTS_WORK = 5_000  # In CX.
_NEAR = 1.2


def windowed(
    gates: GateList,
    graph: CouplingGraph | None,
    control: Control,
    *,
    keeps_angles: bool = False,
    frees_inputs: bool = False,
    frees_outputs: bool = False,
) -> Rewritten:
    """The gates themselves, unless it finds fewer CX. A new CX lies on an edge of the graph.

    With `keeps_angles`, each new angle is a sum of old ones, as Clifford+T needs.
    """
    unchanged, count = Rewritten(gates, {}, {}), cx_count(gates)
    if count < 2 or control.expired():
        return unchanged
    rounds = control.work(max(_FEWEST_ROUNDS, min(_MOST_ROUNDS, _WORK / count, 10 * count)))
    plan = WindowPlan(rounds, rounds // 2 + 2, _BEAM_WIDTH, graph, frees_inputs, frees_outputs)
    given = gates if keeps_angles else with_fewest_rotations(gates)
    found = rewrite_windows(given, plan, control) or fail()
    return found if cx_count(found.gates) < count else unchanged


def winner_of_heats(
    entrants: Sequence[T],
    improved: Callable[[T, Control], T],
    cost: Callable[[T], int],
    control: Control,
) -> T:
    """A few rounds of windows tell more of a circuit than its count does. It keeps their gains."""
    field, heat = sorted(entrants, key=cost), 0
    field = [each for each in field if cost(each) <= 2 * cost(field[0])]
    while len(field) > 1 and not control.expired():
        step = control.share(0.5, of_work=_HEAT_SHARE / len(field) ** 0.75)
        step.seed += (heat := heat + 1)
        field = sorted((improved(each, step) for each in field), key=cost)
        field = field[: math.ceil(len(field) / _WINNERS)]
    return field[0]


def nearly_cheapest(starts: Iterator[GateList], target: Target, control: Control) -> list[GateList]:
    """Those that the windows may yet make the best, as many as there is work for."""
    ranked = sorted(starts, key=cx_count)
    if not ranked or control.expired():
        return []
    fewest = cx_count(ranked[0])
    near = ranked[: min(_MOST_STARTS, control.work(_STARTS_WORK / (fewest + 1)))]
    distinct = {tuple(gates): gates for gates in near if cx_count(gates) <= _NEAR * fewest}
    return list(distinct.values())


def most_promising(starts: Iterator[GateList], target: Target, control: Control) -> list[GateList]:
    def improved(gates: GateList, share: Control) -> GateList:
        return windowed(gates, None, share).gates

    entrants = list(starts)
    return [winner_of_heats(entrants, improved, cx_count, control)] if entrants else []


def with_rotation_windows(
    gates: GateList, target: Target, store: TableStore, control: Control
) -> GateList:
    return windowed(gates, None, control).gates
