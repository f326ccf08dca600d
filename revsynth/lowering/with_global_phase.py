"""Lowering to CX with the global phase kept, for a compiler that hands over its own circuits."""

import math
from collections.abc import Sequence

import numpy as np

from ..circuits import Opaque, Operation
from ..circuits.elementary import ElementaryGate, cx_count, global_phase, joined_operations, pauli_x
from ..circuits.elementary.simulating import added_phases, are_zero_angles
from ..engine import Control
from ..tables import TableStore
from .cx_count import BEFORE_ROUTING, RECIPE
from .cx_count.resynthesis import MAX_ORACLE_INPUTS
from .functions.oracles import sign_oracle
from .functions.permutations import lower_function
from .gatewise.forms import Form, distinct_forms
from .passes import Cheapest
from .target import Target


def lower_forms(
    forms: Sequence[Sequence[Operation]],
    target: Target,
    store: TableStore,
    control: Control,
    *,
    to_route: bool = False,
) -> list[Operation]:
    """The forms have one unitary, and leave alone the target's zeros."""
    recipe = BEFORE_ROUTING if to_route else RECIPE
    recipe.run(distinct_forms(forms, target), target, store, control, cheapest := Cheapest(target))
    assert cheapest.gates is not None
    return _with_phase(cheapest.gates)


def lower_permutation(values: Sequence[int], control: Control) -> list[Operation]:
    gates: list[ElementaryGate] | None = [pauli_x(0)] * values[0]
    if len(values) > 2:
        gates = lower_function(values, False, math.inf, control)
    assert gates is not None
    return _with_phase(gates)


def rough_cx(operations: Sequence[Operation], width: int) -> int:
    return Form(operations, Target(width)).rough_cx()


def lower_block(
    operations: Sequence[Operation], width: int, control: Control
) -> list[Operation] | None:
    """Also from its function, if that is a permutation or signs. None if its gates do as well."""
    form = Form(operations, target := Target(width))
    gates = min(RECIPE.starts([form], target, control), key=cx_count)
    if width <= MAX_ORACLE_INPUTS and all(gate.kind != "keep" for gate in gates):
        angles = added_phases(gates, np.arange(1 << width))
        if angles is not None and are_zero_angles(2 * (angles - angles[0])):
            signs = np.flatnonzero(np.round(angles - angles[0]) % 2).tolist()
            anew = sign_oracle(sum(1 << row for row in signs), width)
            gates = min(gates, [global_phase(float(angles[0])), *anew], key=cx_count)
    # Gates are only worked out where cancelling might bring them near.
    is_better = 2 * cx_count(gates) < form.rough_cx() or cx_count(gates) < cx_count(form.lowered())
    return _with_phase(gates) if is_better else None


def _with_phase(gates: Sequence[ElementaryGate]) -> list[Operation]:
    operations, angle = joined_operations(gates)
    return [*operations, Opaque("gphase", (), parameters=(angle,))]
