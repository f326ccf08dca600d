"""Checks a lowered circuit of any width, piece by piece.

A narrow decomposition is simulated against its specification. That of a multi-controlled phase is
summed from those of its parts, case by case. A circuit is then right if its pieces hold its gates,
and their phases add up to nothing.
"""

from collections import Counter
from collections.abc import Iterable, Sequence
from functools import lru_cache

import numpy as np

from ...algebra import combination
from ...circuits import Entries, Gate
from ...circuits.elementary import (
    ElementaryGate,
    cancelled,
    global_phase,
    hadamard,
    inverse,
    wrapped,
)
from ...circuits.elementary.one_qubit import is_near, matrix_of
from ...circuits.elementary.simulating import TOLERANCE, added_phases, are_zero_angles, rows_after
from ...mcx import ControlledPhase, Decomposition, Piece, gates_of_pieces
from ...pacing import paced
from ..self_checks import fail, require
from .values import PhasePolynomial, Values


def check_pieces(
    pieces: Sequence[Piece],
    source: Sequence[Gate | Piece],
    width: int,
    zeros: Iterable[int],
    free_from: int,
) -> None:
    """Pieces that stand in `source` are taken as they are. From `source[free_from]` on, which must
    be classical, phases do not count, since they amount to one diagonal gate at the end."""
    tally, done = _Tally(Values(width, zeros)), 0
    for piece in paced(pieces):
        decomposition, wires = piece
        if done < len(source) and piece is source[done]:
            require(done < free_from or not decomposition.scrambles)
            tally.follow(piece)
            done += 1
            continue
        check_decomposition(decomposition)
        if decomposition.gates and done >= free_from:
            tally.follow(piece)
        else:
            tally.add(piece)
        for controls, target in decomposition.gates:
            meant = source[done] if done < len(source) else None
            require(isinstance(meant, Gate) and meant.target == wires[target])
            require(isinstance(meant, Gate) and {wires[c] for c in controls} == {*meant.controls})
            done += 1
    require(done == len(source) and tally.is_nothing())


@lru_cache(maxsize=4096)
def check_decomposition(decomposition: Decomposition) -> None:
    if decomposition.controlled_phase:
        _check_controlled_phase(decomposition, decomposition.controlled_phase)
    elif inner := decomposition.between_hadamards:
        check_decomposition(inner)
        ((controls, target),) = decomposition.gates
        require(controls == tuple(range(target)))
        require(inner.controlled_phase == ControlledPhase(target + 1, 1, is_rz=False))
        require(decomposition.elementary == (hadamard(target), *inner.elementary, hadamard(target)))
        require(decomposition.clean == inner.clean)
    elif decomposition.relative_phase and (undone := decomposition.relative_phase.undoes):
        check_decomposition(undone)
        require(list(decomposition.elementary) == inverse(undone.elementary))
        require(decomposition.gates == undone.gates)
        require(undone.relative_phase == decomposition.relative_phase._replace(undoes=None))
    else:
        _simulate(decomposition)


def check_controlled(gates: Sequence[ElementaryGate], idle: Entries, fired: Entries) -> None:
    """The gates give wire 1 one matrix where wire 0 is 0, and the other where it is 1."""
    on_control = [gate for gate in gates if gate.kind == "p" and gate.target == 0]
    on_target = [gate for gate in gates if gate not in on_control]
    gained = [global_phase(gate.angle) for gate in on_control]
    require(all(gate.target == 1 for gate in on_target if gate.kind != "global"))
    require(is_near(matrix_of(on_target), idle))
    require(is_near(matrix_of([*on_target, *gained], control=1), fired))


def _simulate(decomposition: Decomposition) -> None:
    before = np.arange(1 << decomposition.width)
    after = rows_after(decomposition.gates, decomposition.width)
    angles = added_phases(decomposition.elementary, after)
    if angles is None:
        fail()
    if decomposition.relative_phase:
        low, high = np.split(angles, 2)
        require(decomposition.relative_phase.depends_on_target or are_zero_angles(low - high))
        return
    for early, late, angle in decomposition.phases:
        bits = (before & early) ^ (after & late)
        angles -= angle * (sum(bits >> wire for wire in range(decomposition.width)) & 1)
    require(are_zero_angles(angles - decomposition.global_angle))


def _check_controlled_phase(decomposition: Decomposition, wanted: ControlledPhase) -> None:
    """The cases are where the first 0 is among the controls. The other wires stay unknown."""
    require(list(decomposition.elementary) == cancelled(gates_of_pieces(decomposition.parts)))
    for part in decomposition.parts:
        check_decomposition(part.decomposition)
    for ones in paced(range(wanted.controls + 1), every=1):
        values = Values(decomposition.width, decomposition.clean)
        known = [*[1] * ones, 0][: wanted.controls]
        values.on[: len(known)] = known
        start, tally = list(values.on), _Tally(values)
        tally.add_controlled_phase(wanted._replace(angle=-wanted.angle), range(decomposition.width))
        for part in decomposition.parts:
            tally.add(part)
        require(values.on == start and tally.is_nothing())


class _Tally:
    """Adds up the phases that pieces state."""

    def __init__(self, values: Values) -> None:
        self._values = values
        self._phases = PhasePolynomial()
        self._relative_phases = Counter[tuple[Decomposition, tuple[int, ...]]]()

    def follow(self, piece: Piece) -> None:
        require(not any(self._values.on[piece.wires[wire]] for wire in piece.decomposition.clean))
        self._values.follow(piece)

    def add(self, piece: Piece) -> None:
        decomposition, wires = piece
        require(len({*wires}) == len(wires) == decomposition.width)
        on = self._values.on
        before = [on[wire] for wire in wires]
        self.follow(piece)
        after = [on[wire] for wire in wires]
        for early, late, angle in decomposition.phases:
            self._phases.add(combination(before, early) ^ combination(after, late), angle)
        self._phases.global_angle += decomposition.global_angle
        if decomposition.controlled_phase:
            self.add_controlled_phase(decomposition.controlled_phase, wires)
        if decomposition.relative_phase:
            depends_on_target, undone = decomposition.relative_phase
            read = (after if undone else before)[: len(wires) - (not depends_on_target)]
            self._relative_phases[undone or decomposition, tuple(read)] += -1 if undone else 1

    def add_controlled_phase(self, wanted: ControlledPhase, wires: Sequence[int]) -> None:
        fires = self._values.product(wires[: wanted.controls])
        if wanted.is_rz:
            target = self._values.on[wires[wanted.controls]]
            self._phases.add(target, wanted.angle / 2)
            self._phases.add(target ^ fires, -wanted.angle / 2)
        else:
            self._phases.add(fires, wanted.angle)

    def is_nothing(self) -> bool:
        """Angles of pi are signs, so those on several values cancel if the values' XOR is 0."""
        signs = 0
        for value, angle in self._phases.angles.items():
            if abs(angle - round(angle)) > TOLERANCE:
                return False
            signs ^= value * (round(angle) & 1)
        global_angle = abs(wrapped(self._phases.global_angle))
        return not signs and global_angle < TOLERANCE and not any(self._relative_phases.values())
