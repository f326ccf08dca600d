"""Passes over a circuit's Pauli rotations, and hands windows of them to the search for fewer."""

import random
from collections import deque
from collections.abc import Sequence
from functools import partial

import numpy as np

from ...algebra import Pauli, anticommute, pauli_image
from ...circuits.elementary.simulating import TOLERANCE, States, random_states
from ...engine import Control, reduce_rotations
from ..self_checks import require
from .pauli_rotations import RotationForm, identity_rows
from .subsystems import Subsystem

FEWEST_ROTATIONS = 8  # No rewrite shortens fewer.

_WINDOW_WIRES = 12  # Since each change is simulated.
_WINDOW_ROTATIONS = 48
_LOOK_AHEAD = 160
_TRIES_PER_PAIR = 4


def swept(form: RotationForm, chance: random.Random, control: Control) -> RotationForm:
    """The same up to a global phase, after one pass from the first rotation to the last."""
    done: list[Pauli] = []
    near: list[Pauli] = []
    far = deque(form.axes)
    # Of the Clifford gate that the changes so far have left before the far rotations.
    owed = identity_rows(len(form.rows) // 2)
    while (near or far) and not control.expired():
        while far and len(near) < _LOOK_AHEAD:
            near.append(pauli_image(owed, far.popleft()))
        system = Subsystem(len(owed) // 2, _WINDOW_WIRES)
        window, rest = _split(near, system)
        if shorter := _shortened(system.inward(window), system.width, chance, control):
            window = list(map(system.outward, shorter.axes))
            before = partial(system.before, shorter.rows)
            rest, owed = list(map(before, rest)), list(map(before, owed))
        passed = 1 + chance.randint(len(window) // 4, len(window) // 2) if rest else len(window)
        done += window[:passed]
        near = window[passed:] + rest
    later = partial(pauli_image, owed)
    return RotationForm([*done, *near, *map(later, far)], list(map(later, form.rows)))


def _split(axes: Sequence[Pauli], system: Subsystem) -> tuple[list[Pauli], list[Pauli]]:
    """The first axes that the system admits and that can go before all the rest; and the rest."""
    window: list[Pauli] = []
    rest: list[Pauli] = []
    for axis in axes:
        is_free = len(window) < _WINDOW_ROTATIONS and not any(anticommute(axis, a) for a in rest)
        (window if is_free and system.admits(axis) else rest).append(axis)
    return window, rest


def _shortened(
    axes: list[Pauli], width: int, chance: random.Random, control: Control
) -> RotationForm | None:
    if len(axes) < FEWEST_ROTATIONS:
        return None
    patience, seed = _TRIES_PER_PAIR * len(axes) ** 2, chance.getrandbits(64)
    found = RotationForm(*reduce_rotations(axes, identity_rows(width), patience, seed, control))
    if len(found.axes) == len(axes):
        return None
    check_rotations(axes, found)
    return found


def check_rotations(axes: Sequence[Pauli], found: RotationForm) -> None:
    """The found rotations undone, and then the given ones, must be the found Clifford gate.

    Only that gate, up to a phase, takes a random sum of its rows to the same sum of plain ones.
    """
    plain = identity_rows(len(found.rows) // 2)
    weights = random_states(len(plain))[:, 0]
    indices = np.arange(1 << len(plain) // 2)
    signs = np.ones(1)
    while len(signs) < len(indices):
        signs = np.concatenate([signs, -signs])

    def applied(pauli: Pauli, factor: complex, states: States) -> States:
        x, z, k = pauli
        scaled: States = states * (signs[indices & z] * (factor * 1j**k))
        return scaled.take(indices ^ x, axis=-1)

    def summed(rows: Sequence[Pauli], state: States) -> States:
        terms = (applied(row, weight, state) for row, weight in zip(rows, weights, strict=True))
        return sum(terms, np.zeros_like(state))

    start = random_states(len(indices))[:, 0]
    states = np.stack([start, summed(found.rows, start)])
    for sense, run in ((1j, found.axes[::-1]), (-1j, axes)):
        for axis in run:
            states += applied(axis, sense * np.tan(np.pi / 8), states)
            states *= np.cos(np.pi / 8)
    require(np.abs(summed(plain, states[0]) - states[1]).max() < TOLERANCE)
