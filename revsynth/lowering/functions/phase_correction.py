"""Makes a cascade of relative-phase gates exact, by cancelling the phases that it leaves.

A phase gate costs no CX, and may stand on any wire at any time. It adds a multiple of the Boolean
function that the wire holds then. Once those functions span all real functions of the input, a
linear system gives the angles. A CX before and after a gate brings two more of them.
"""

from collections.abc import Sequence

import numpy as np

from ...algebra import walsh_spectrum
from ...circuits import Gate
from ...circuits.elementary import ElementaryGate, global_phase, phase
from ...circuits.elementary.one_qubit import tidy
from ...circuits.elementary.simulating import Angles, Rows, added_phases
from ...mcx import diagonal
from ..self_checks import fail
from .relative_phase import SingleTargetGate, elementary_of, single_target_gate
from .single_target import values_at

_MAX_SPANNED_WIRES = 8
# The share of a function that must be new. Any less would make the angles large and inexact.
_NEW_ENOUGH = (0.02, 1e-3, 1e-6)
_ROUNDING = 1e-12
_LARGEST_ANGLE = 1e4


def least_correction_cx(cascade: Sequence[SingleTargetGate], width: int) -> int:
    """`phase_corrected` adds at least so many CX."""
    return max(0, (1 << width) - 1 - width - sum(bool(gate.controls) for gate in cascade))


def phase_corrected(cascade: Sequence[SingleTargetGate], width: int) -> list[ElementaryGate]:
    """Gates that make the cascade's permutation, with no phase."""
    gates = (
        _by_span(_spanning(list(cascade), width), width) if width <= _MAX_SPANNED_WIRES else None
    )
    return _by_diagonal(cascade, width) if gates is None else gates


def _phases_of(cascade: Sequence[SingleTargetGate], permutation: Rows) -> Angles:
    angles = added_phases(elementary_of(cascade), permutation)
    return fail() if angles is None else angles


def _by_diagonal(cascade: Sequence[SingleTargetGate], width: int) -> list[ElementaryGate]:
    owed = _phases_of(cascade, _history(cascade, width)[-1])
    angles = {mask: tidy(2 * mean) for mask, mean in walsh_spectrum(owed.tolist()).items()}
    angles[0] = -owed[0]
    return [*diagonal(angles, range(width)), *elementary_of(cascade)]


def _by_span(cascade: Sequence[SingleTargetGate], width: int) -> list[ElementaryGate] | None:
    """None if the functions fall short, or span so narrowly that the angles would be inexact."""
    history = _history(cascade, width)
    span, places = _span_of(cascade, history, width)
    if span.missing:
        return None
    columns = [np.ones(1 << width), *(history[at] >> wire & 1 for at, wire in places)]
    global_angle, *solved = np.linalg.solve(np.array(columns).T, -_phases_of(cascade, history[-1]))
    if np.abs(solved).max() > _LARGEST_ANGLE:
        return None
    due: list[list[ElementaryGate]] = [[] for _ in history]
    for (at, wire), angle in zip(places, solved, strict=True):
        due[at].append(phase(wire, tidy(angle, _ROUNDING)))
    gates: list[ElementaryGate] = [global_phase(tidy(global_angle, _ROUNDING)), *due[0]]
    for gate, after in zip(cascade, due[1:], strict=True):
        gates += [*gate.elementary, *after]
    return gates


def _history(cascade: Sequence[SingleTargetGate], width: int) -> list[Rows]:
    """What has become of each input before each gate, and at the end."""
    history = [np.arange(1 << width)]
    for table, controls, target, _ in cascade:
        history.append(history[-1] ^ values_at(table, controls, history[-1]) << target)
    return history


class _Span:
    """An orthonormal basis of the functions so far, which start with the constant."""

    def __init__(self, rows: int) -> None:
        self._basis = np.full((rows, rows), rows**-0.5)
        self.rank = 1

    @property
    def missing(self) -> int:
        return len(self._basis) - self.rank

    def add(self, function: Rows, threshold: float) -> bool:
        basis = self._basis[: self.rank]
        new: Angles = (function - 0.5) * (2 / len(function) ** 0.5)
        new -= basis @ new @ basis
        if not self.missing or new @ new < threshold**2:
            return False
        new -= basis @ new @ basis
        self._basis[self.rank] = new / (new @ new) ** 0.5
        self.rank += 1
        return True


def _span_of(
    cascade: Sequence[SingleTargetGate], history: Sequence[Rows], width: int
) -> tuple[_Span, list[tuple[int, int]]]:
    """The span, and the times and wires of functions that make it."""
    span, chosen = _Span(1 << width), []
    places = [(0, wire) for wire in range(width)]
    places += [(at, gate.target) for at, gate in enumerate(cascade, 1)]
    for threshold in (0.3, *_NEW_ENOUGH, 1e-8):
        for at, wire in places:
            if span.missing and span.add(history[at] >> wire & 1, threshold):
                chosen.append((at, wire))
    return span, chosen


def _spanning(cascade: list[SingleTargetGate], width: int) -> list[SingleTargetGate]:
    """With pairs of CX added until the wires' functions span everything."""
    # An empty gate on each wire lets a pair stand alone.
    cascade = [*(SingleTargetGate(0, (), wire, ()) for wire in range(width)), *cascade]
    span, _ = _span_of(cascade, _history(cascade, width), width)
    for gain, threshold in [(gain, each) for each in _NEW_ENOUGH for gain in (2, 1)]:
        count = 0
        while span.missing and count < (count := len(cascade)):
            history = _history(cascade, width)
            cascade = [
                each
                for gate, before, after in zip(cascade, history, history[1:], strict=False)
                for each in _between_cx(gate, (before, after), span, gain, threshold)
            ]
    return cascade


def _between_cx(
    gate: SingleTargetGate, around: tuple[Rows, Rows], span: _Span, gain: int, threshold: float
) -> list[SingleTargetGate]:
    """The gate between two CX onto its target, if they bring `gain` functions; or alone."""
    for wire in range(len(around[0]).bit_length() - 1):
        if wire != gate.target and span.missing:
            rank = span.rank
            for rows in around:
                span.add((rows >> gate.target ^ rows >> wire) & 1, threshold)
            if span.rank - rank >= gain or not span.missing:
                extra = single_target_gate(Gate((wire,), gate.target))
                return [extra, gate, extra]
            span.rank = rank
    return [gate]
