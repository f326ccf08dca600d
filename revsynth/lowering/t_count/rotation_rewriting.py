"""Removes T gates that phase folding cannot, by rewriting the circuit's Pauli rotations.

A stretch that loses some is synthesised anew, usually with more CX.
"""

import random
from collections.abc import Iterator

from ...circuits.elementary import moved, t_count
from ...engine import Control
from ...tables import TableStore
from ..passes import GateList
from ..target import Target
from .pauli_rotations import rotation_form
from .rotation_networks import rotation_network
from .sweeps import FEWEST_ROTATIONS, swept

_MOST_SEARCHED_T = 10_000  # At a few milliseconds each.
_STRETCH_GATES = 2000
_STRETCH_WIRES = 96
_ROTATIONS_TIMES_RETRIES = 100  # A short stretch can afford more sweeps that gain nothing.
_SWEEPING_SHARE = 0.7  # Of a timeout. The rest is for synthesising the stretch.


def worth_searching(
    circuits: Iterator[GateList], target: Target, control: Control
) -> Iterator[GateList]:
    """The cheapest, unless it is too long, and as many more as the effort allows."""
    distinct: list[GateList] = []
    distinct += (gates for gates in circuits if gates not in distinct)
    total = 0
    for at, gates in enumerate(sorted(distinct, key=target.price)):
        total += target.price(gates)[0]
        if total > _MOST_SEARCHED_T * (min(1, control.effort) if at else 1) or control.expired():
            return
        yield gates


def with_rotations_rewritten(
    gates: GateList, target: Target, _: TableStore, control: Control
) -> GateList:
    return min((_searched(gates, run) for run in control.restarts()), key=target.price)


def _searched(gates: GateList, control: Control) -> GateList:
    """What the effort or the deadline leaves stays as it is."""
    result: GateList = []
    chance, allowance = random.Random(control.seed), control.work(_MOST_SEARCHED_T)
    for stretch, wires in _stretches(gates):
        new = None
        if wires and allowance > 0 and not control.expired():
            allowance -= t_count(stretch) or 0
            local = {wire: at for at, wire in enumerate(wires)}
            new = _rewritten(moved(stretch, local), len(wires), chance, control)
        result += stretch if new is None else moved(new, wires)
    return result


def _stretches(gates: GateList) -> Iterator[tuple[GateList, list[int]]]:
    """Each with its wires. A measurement or the like stands alone, with none."""
    stretch: GateList = []
    wires: set[int] = set()
    for gate in gates:
        if gate.kind == "keep" or len(stretch) == _STRETCH_GATES or len(wires) >= _STRETCH_WIRES:
            yield stretch, sorted(wires)
            stretch, wires = [], set()
        if gate.kind == "keep":
            yield [gate], []
        elif gate.kind != "global":
            stretch.append(gate)
            wires.update(gate.wires)
    yield stretch, sorted(wires)


def _rewritten(
    gates: GateList, width: int, chance: random.Random, control: Control
) -> GateList | None:
    form = given = rotation_form(gates, width)
    if len(given.axes) < FEWEST_ROTATIONS:
        return None
    sweeping, idle = control.share(_SWEEPING_SHARE), 0
    while idle <= _ROTATIONS_TIMES_RETRIES // len(given.axes) and not sweeping.expired():
        new = swept(form, chance, sweeping)
        form, idle = new, 0 if len(new.axes) < len(form.axes) else idle + 1
    return rotation_network(form, control) if len(form.axes) < len(given.axes) else None
