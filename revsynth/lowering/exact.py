"""Lowering to CX with the global phase kept, for a compiler that hands over its own circuits."""

import math
from collections.abc import Sequence

import numpy as np

from ..circuits import Opaque, Operation
from ..circuits.elementary import ElementaryGate, cx_count, global_phase, joined_operations, pauli_x
from ..circuits.elementary.simulating import added_phases, are_zero_angles
from ..engine import Control
from ..tables import TableStore
from .cx_count.cliffords import with_short_cliffords
from .cx_count.ways import MAX_ORACLE_INPUTS, fewest_cx
from .functions.oracles import sign_oracle
from .functions.permutations import lower_function
from .target import Target


def lower_forms(
    forms: Sequence[Sequence[Operation]],
    width: int,
    zeros: Sequence[int],
    store: TableStore,
    control: Control,
) -> list[Operation]:
    """The forms have one unitary, and leave alone the `zeros`, which are known to hold 0."""
    steps = fewest_cx(forms, Target(width, zeros=tuple(zeros)), control)
    return _with_phase(with_short_cliffords(steps, width, store, control))


def lower_permutation(values: Sequence[int], control: Control) -> list[Operation]:
    steps: list[ElementaryGate] | None = [pauli_x(0)] * values[0]
    if len(values) > 2:
        steps = lower_function(values, False, math.inf, control)
    assert steps is not None
    return _with_phase(steps)


def lower_oracle(operations: Sequence[Operation], width: int, control: Control) -> list[Operation]:
    """As `lower_forms`, but also from its truth table if all that it does is to give signs."""
    steps = fewest_cx([operations], Target(width), control)
    if width <= MAX_ORACLE_INPUTS and all(gate.kind != "keep" for gate in steps):
        angles = added_phases(steps, np.arange(1 << width))
        if angles is not None and are_zero_angles(2 * (angles - angles[0])):
            signs = np.flatnonzero(np.round(angles - angles[0]) % 2).tolist()
            anew = sign_oracle(sum(1 << row for row in signs), width)
            steps = min(steps, [global_phase(float(angles[0])), *anew], key=cx_count)
    return _with_phase(steps)


def _with_phase(steps: Sequence[ElementaryGate]) -> list[Operation]:
    operations, angle = joined_operations(steps)
    return [*operations, Opaque("gphase", (), parameters=(angle,))]
