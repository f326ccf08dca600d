"""Runs elementary gates on states of a few wires, to see which phases they add to a permutation."""

import cmath
import math
from collections.abc import Sequence
from functools import lru_cache
from itertools import groupby

import numpy as np
from numpy.typing import NDArray

from ...pacing import paced
from ..gate import Gate
from .gate import ElementaryGate

TOLERANCE = 1e-8
_GATES_PER_WIRE = 6  # A longer run is quicker to sum up than to follow.

Rows = NDArray[np.intp]
Angles = NDArray[np.float64]
States = NDArray[np.complex128]


def rows_after(gates: Sequence[Gate], width: int) -> Rows:
    """The permutation that the gates make."""
    rows = np.arange(1 << width)
    for controls, target in paced(gates):
        mask = sum(1 << wire for wire in controls)
        rows ^= (rows & mask == mask).astype(np.intp) << target
    return rows


def added_phases(gates: Sequence[ElementaryGate], permutation: Rows) -> Angles | None:
    """By input, the angle that the gates add to the permutation. None if they do something else.

    Two random states tell, since no other matrix scales both alike, but by a chance of 0.
    """
    start = random_states(len(permutation))
    factors = _evolved(start.copy(), gates)[permutation] / start
    if np.abs(factors[:, 0] - factors[:, 1]).max() > TOLERANCE:
        return None
    return np.asarray(np.angle(factors[:, 0]) / math.pi)


def as_permutation(gates: Sequence[ElementaryGate], width: int) -> tuple[Rows, float] | None:
    """The permutation and the global phase that the gates amount to, if they do."""
    if any(gate.kind == "keep" for gate in gates):
        return None
    permutation = as_monomial(gates, width)
    angles = added_phases(gates, permutation)
    if angles is None or not are_zero_angles(angles - angles[0]):
        return None
    return permutation, float(angles[0])


def as_monomial(gates: Sequence[ElementaryGate], width: int) -> Rows:
    """The permutation of gates that are known to make one, up to phases."""
    # Each input is known by the size of its amplitude.
    sizes = np.arange(1, (1 << width) + 1, dtype=np.complex128)
    return np.argsort(np.abs(_evolved(np.stack([sizes, sizes], axis=1), gates)[:, 0]))


def are_zero_angles(angles: Angles) -> bool:
    """In units of pi, and so modulo 2."""
    return bool(np.abs((angles + 1) % 2 - 1).max() < TOLERANCE)


@lru_cache(maxsize=16)
def random_states(rows: int) -> States:
    """Two columns, with no small amplitude."""
    return np.asarray(np.exp(2j * math.pi * np.random.default_rng(0).random((rows, 2))))


@lru_cache(maxsize=256)
def _after_cx(rows: int, control: int, target: int) -> Rows:
    every = np.arange(rows)
    return every ^ (every >> control & 1) << target


def _evolved(states: States, gates: Sequence[ElementaryGate]) -> States:
    for is_monomial, group in groupby(paced(gates), lambda gate: gate.kind in ("cx", "p")):
        run = list(group)
        is_long = is_monomial and len(run) > _GATES_PER_WIRE * len(states).bit_length()
        states = (_after_phase_polynomial if is_long else _gate_by_gate)(states, run)
    return states


def _after_phase_polynomial(states: States, gates: Sequence[ElementaryGate]) -> States:
    """CX and phase gates put angles on parities of the input, and then map it linearly."""
    width = len(states).bit_length() - 1
    parities, spectrum = [1 << wire for wire in range(width)], [0.0] * len(states)
    for gate in gates:
        if gate.kind == "cx":
            parities[gate.target] ^= parities[gate.control]
        else:
            spectrum[parities[gate.target]] += gate.angle
    signed, ends = np.array(spectrum), np.zeros(1, dtype=np.intp)
    for bit in range(width):
        low, high = signed.reshape(-1, 2, 1 << bit).swapaxes(0, 1)
        low[...], high[...] = low + high, low - high
        image = sum((parity >> bit & 1) << wire for wire, parity in enumerate(parities))
        ends = np.concatenate([ends, ends ^ image])
    evolved = np.empty_like(states)
    evolved[ends] = states * np.exp(0.5j * math.pi * (signed[0] - signed))[:, None]
    return evolved


def _gate_by_gate(states: States, gates: Sequence[ElementaryGate]) -> States:
    rows = len(states)
    for gate in gates:
        kind = gate.kind
        if kind == "cx":
            states = states.take(_after_cx(rows, gate.control, gate.target), axis=0)
            continue
        if kind == "global":
            states *= cmath.exp(1j * math.pi * gate.angle)
            continue
        halves = states.reshape(-1, 2, 2 << gate.target)
        if kind == "p":
            halves[:, 1] *= cmath.exp(1j * math.pi * gate.angle)
        elif kind == "x":
            states = halves[:, ::-1].copy().reshape(rows, 2)
        elif kind == "y":
            halves[:, 0], halves[:, 1] = -1j * halves[:, 1], 1j * halves[:, 0]
        else:
            low, high = halves[:, 0] * math.sqrt(0.5), halves[:, 1] * math.sqrt(0.5)
            halves[:, 0], halves[:, 1] = low + high, low - high
    return states
