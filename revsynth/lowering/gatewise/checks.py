"""Checks a lowered circuit of any width, piece by piece.

Each narrow shape is simulated against what it states. A wide one is a sum of such statements, case
by case. A circuit is then right if its pieces hold its gates, and their phases add up to nothing.
"""

from collections import Counter
from collections.abc import Iterable, Sequence
from functools import lru_cache
from typing import NoReturn

import numpy as np

from ...circuits import Gate, paced
from ...circuits.elementary import (
    ElementaryGate,
    cancelled,
    global_phase,
    hadamard,
    inverse,
    wrapped,
)
from ...circuits.elementary.one_qubit import Entries, is_near, matrix_of
from ...circuits.elementary.simulating import TOLERANCE, added_phases, are_whole_turns, rows_after
from ...mcx import Claim, Piece, Shape, steps_of
from ..verify import differs_from_source
from .values import Ledger, Values, parity_of


def fail() -> NoReturn:
    raise differs_from_source()


def require(holds: object) -> None:
    if not holds:
        fail()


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
        shape, wires = piece
        if done < len(source) and piece is source[done]:
            require(done < free_from or not shape.scrambles)
            tally.follow(piece)
            done += 1
            continue
        check_shape(shape)
        if shape.gates and done >= free_from:
            tally.follow(piece)
        else:
            tally.add(piece)
        for controls, target in shape.gates:
            meant = source[done] if done < len(source) else None
            require(isinstance(meant, Gate) and meant.target == wires[target])
            require(isinstance(meant, Gate) and {wires[c] for c in controls} == {*meant.controls})
            done += 1
    require(done == len(source) and tally.is_nothing())


@lru_cache(maxsize=4096)
def check_shape(shape: Shape) -> None:
    if shape.claim:
        _check_claim(shape, shape.claim)
    elif inner := shape.between_hadamards:
        check_shape(inner)
        ((controls, target),) = shape.gates
        require(controls == tuple(range(target)) and inner.claim == Claim(target + 1, 1, False))
        require(shape.steps == (hadamard(target), *inner.steps, hadamard(target)))
        require(shape.clean == inner.clean)
    elif shape.loose and (undone := shape.loose.undoes):
        check_shape(undone)
        require(list(shape.steps) == inverse(undone.steps) and shape.gates == undone.gates)
        require(undone.loose == shape.loose._replace(undoes=None))
    else:
        _simulate(shape)


def check_controlled(steps: Sequence[ElementaryGate], idle: Entries, fired: Entries) -> None:
    """The steps give wire 1 one matrix where wire 0 is 0, and the other where it is 1."""
    on_control = [step for step in steps if step.kind == "p" and step.target == 0]
    on_target = [step for step in steps if step not in on_control]
    gained = [global_phase(step.angle) for step in on_control]
    require(all(step.target == 1 for step in on_target if step.kind != "global"))
    require(is_near(matrix_of(on_target), idle))
    require(is_near(matrix_of([*on_target, *gained], control=1), fired))


def _simulate(shape: Shape) -> None:
    before, after = rows_after((), shape.width), rows_after(shape.gates, shape.width)
    angles = added_phases(shape.steps, after)
    if angles is None:
        fail()
    if shape.loose:
        low, high = np.split(angles, 2)
        require(shape.loose.sees_target or are_whole_turns(low - high))
        return
    for early, late, angle in shape.phases:
        bits = (before & early) ^ (after & late)
        angles -= angle * (sum(bits >> wire for wire in range(shape.width)) & 1)
    require(are_whole_turns(angles - shape.common))


def _check_claim(shape: Shape, claim: Claim) -> None:
    """The cases are where the first 0 is among the controls. The other wires stay unknown."""
    require(list(shape.steps) == cancelled(steps_of(shape.parts)))
    for part in shape.parts:
        check_shape(part.shape)
    for ones in paced(range(claim.controls + 1), every=1):
        values = Values(shape.width, shape.clean)
        known = [*[1] * ones, 0][: claim.controls]
        values.on[: len(known)] = known
        start, tally = list(values.on), _Tally(values)
        tally.add_claim(claim._replace(angle=-claim.angle), range(shape.width))
        for part in shape.parts:
            tally.add(part)
        require(values.on == start and tally.is_nothing())


class _Tally:
    """Adds up the phases that pieces state."""

    def __init__(self, values: Values) -> None:
        self._values = values
        self._ledger = Ledger()
        self._loose = Counter[tuple[Shape, tuple[int, ...]]]()

    def follow(self, piece: Piece) -> None:
        require(not any(self._values.on[piece.wires[wire]] for wire in piece.shape.clean))
        self._values.follow(piece)

    def add(self, piece: Piece) -> None:
        shape, wires = piece
        require(len({*wires}) == len(wires) == shape.width)
        on = self._values.on
        before = [on[wire] for wire in wires]
        self.follow(piece)
        after = [on[wire] for wire in wires]
        for early, late, angle in shape.phases:
            self._ledger.add(parity_of(before, early) ^ parity_of(after, late), angle)
        self._ledger.common += shape.common
        if shape.claim:
            self.add_claim(shape.claim, wires)
        if shape.loose:
            sees_target, undone = shape.loose
            read = (after if undone else before)[: len(wires) - (not sees_target)]
            self._loose[undone or shape, tuple(read)] += -1 if undone else 1

    def add_claim(self, claim: Claim, wires: Sequence[int]) -> None:
        fires = self._values.product(wires[: claim.controls])
        if claim.rotates:
            target = self._values.on[wires[claim.controls]]
            self._ledger.add(target, claim.angle / 2)
            self._ledger.add(target ^ fires, -claim.angle / 2)
        else:
            self._ledger.add(fires, claim.angle)

    def is_nothing(self) -> bool:
        """Half turns are signs, so those on several values cancel if the values' XOR is 0."""
        signs = 0
        for value, angle in self._ledger.angles.items():
            if abs(angle - round(angle)) > TOLERANCE:
                return False
            signs ^= value * (round(angle) & 1)
        common = abs(wrapped(self._ledger.common))
        return not signs and common < TOLERANCE and not any(self._loose.values())
