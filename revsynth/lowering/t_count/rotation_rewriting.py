"""Removes T gates that folding cannot. A stretch that loses some is written anew, with more CX."""

import random
from collections.abc import Iterator, Sequence

from ...circuits.elementary import ElementaryGate, moved
from ...engine import Control
from .pauli_rotations import rotation_form
from .rotation_networks import rotation_network
from .sweeps import FEWEST_ROTATIONS, swept

_STRETCH_STEPS = 2000
_STRETCH_WIRES = 96
_TURNS_TIMES_RETRIES = 100  # A short stretch can afford more sweeps that gain nothing.
_SWEEPING_SHARE = 0.7  # The rest is for writing the stretch anew.


def with_fewer_t(
    steps: Sequence[ElementaryGate], width: int, control: Control
) -> list[ElementaryGate]:
    """The same up to a global phase, with no more T. What the deadline leaves stays as it is."""
    result: list[ElementaryGate] = []
    chance, local = random.Random(0), [0] * width
    for stretch, wires in _stretches(steps):
        for at, wire in enumerate(wires):
            local[wire] = at
        new = None
        if wires and not control.expired():
            new = _rewritten(moved(stretch, local), len(wires), chance, control)
        result += stretch if new is None else moved(new, wires)
    return result


def _stretches(steps: Sequence[ElementaryGate]) -> Iterator[tuple[list[ElementaryGate], list[int]]]:
    """Each with its wires. A measurement or the like stands alone, with none."""
    stretch: list[ElementaryGate] = []
    wires: set[int] = set()
    for step in steps:
        kind = step.kind
        if kind == "keep" or len(stretch) == _STRETCH_STEPS or len(wires) >= _STRETCH_WIRES:
            yield stretch, sorted(wires)
            stretch, wires = [], set()
        if kind == "keep":
            yield [step], []
        elif kind != "global":
            stretch.append(step)
            wires.update(step.wires)
    yield stretch, sorted(wires)


def _rewritten(
    steps: Sequence[ElementaryGate], width: int, chance: random.Random, control: Control
) -> list[ElementaryGate] | None:
    turns = given = rotation_form(steps, width)
    if len(given.axes) < FEWEST_ROTATIONS:
        return None
    sweeping, idle = control.share(_SWEEPING_SHARE), 0
    while idle <= _TURNS_TIMES_RETRIES // len(given.axes) and not sweeping.expired():
        new = swept(turns, chance, sweeping)
        turns, idle = new, 0 if len(new.axes) < len(turns.axes) else idle + 1
    return rotation_network(turns, control) if len(turns.axes) < len(given.axes) else None
