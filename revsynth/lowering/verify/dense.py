"""Compares narrow circuits on a random state, in which any two matrices differ."""

import numpy as np

from ...engine import Control
from ...engine.simulators import run_dense
from .comparison import Comparison


def dense_wires(comparison: Comparison) -> int:
    """Up to phase, one state shows nothing about phases, so an idle wire holds a second."""
    return comparison.wires + comparison.up_to_phase


def are_equal_as_unitaries(comparison: Comparison, control: Control) -> bool | None:
    """None if the deadline passes."""
    size = 1 << dense_wires(comparison)
    # No amplitude is small, so a gate that seldom fires shows as well as any.
    wanted = np.exp(2j * np.pi * np.random.default_rng(0).random(size))
    for wire, bit in comparison.constants.items():
        wanted.reshape(-1, 2, 1 << wire)[:, 1 - bit] = 0
    reached = wanted.copy()
    for circuit, state in ((comparison.source, wanted), (comparison.result, reached)):
        if not run_dense(circuit.for_c, state, control):
            return None
    if comparison.up_to_phase:
        wanted, reached = wanted.reshape(2, -1), reached.reshape(2, -1)
        wanted *= np.exp(1j * np.angle((wanted.conj() * reached).sum(axis=0)))
    elif not comparison.keeps_phase:
        comparison.phase = float(np.angle((reached.conj() * wanted).sum()))
        wanted *= np.exp(-1j * comparison.phase)
    return bool(np.abs(reached - wanted).max() < comparison.tolerance)
