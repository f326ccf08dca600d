"""From the forms of a circuit to one lowered circuit, checked as a whole where that is feasible."""

from collections.abc import Sequence

import numpy as np

from ..circuits import (
    Circuit,
    Gate,
    Lowered,
    Operation,
    TruthTable,
    interruptible,
    with_check,
    with_spare_wires,
)
from ..decomposition import Step
from ..engine import Control
from ..errors import InputError
from ..synthesis import Options, solve
from ..tables import TableStore
from .cliffords import with_short_cliffords
from .fewest_cx import fewest_cx
from .fewest_t import fewest_t
from .functions import FULL, MAX_WIRES
from .goal import Goal
from .request import Request
from .simulating import rows_after
from .verify import Promise, verify
from .writing import counts_of, joined_operations, named_operations

_MOST_ZEROS = 256
_EVEN_SECONDS = 2.0


def lower(
    forms: Sequence[Circuit], request: Request, store: TableStore, control: Control
) -> Lowered:
    """The first form is the circuit. The others act alike, and may use its ancillas."""
    circuit = forms[0]
    width = max(circuit.width + min(request.ancillas, _MOST_ZEROS), *(f.width for f in forms))
    zeros = tuple(range(circuit.width, width))
    goal = Goal(width, request.basis == "clifford_t", request.up_to_phase, zeros)
    lists = [form.operations for form in forms]
    # A deadline ends the searches, but some circuit must be finished. Cancelling stops that too.
    with interruptible(lambda: control.expired() and False):
        if goal.for_t:
            operations = named_operations(_in_clifford_t(lists, circuit, goal, store, control))
        else:
            afresh, inputs = FULL if request.afresh else None, request.oracle_inputs
            steps = fewest_cx(lists, goal, control, afresh=afresh, oracle_inputs=inputs)
            operations, _ = joined_operations(with_short_cliffords(steps, width, store, control))
        used = max((wire for each in operations for wire in each.wires), default=0) + 1
        result = with_spare_wires(circuit, max(0, used - circuit.width)).with_operations(operations)
        lowered = Lowered(result, *counts_of(operations))
        known = enumerate(circuit.constants if request.trusts_constants else ())
        constants = {wire: bit for wire, bit in known if bit is not None} | dict.fromkeys(zeros, 0)
        promise = Promise(constants, request.up_to_phase)
        return with_check(lowered, verify(circuit.operations, operations, promise, control.step(None)))


def _in_clifford_t(
    forms: Sequence[Sequence[Operation]],
    circuit: Circuit,
    goal: Goal,
    store: TableStore,
    control: Control,
) -> list[Step]:
    if (steps := fewest_t(forms, goal, control)) is not None:
        return steps
    cause = "it has a gate with three or more controls on all of its wires"
    if circuit.is_classical and circuit.width <= MAX_WIRES:
        values = rows_after(circuit.plain_gates(), circuit.width).tolist()
        inversions = sum(int((np.array(values[:at]) > v).sum()) for at, v in enumerate(values))
        if inversions % 2 == 0:
            steps = fewest_t([_in_toffolis(values, store, control)], goal, control)
            assert steps is not None
            return steps
        cause = "it is an odd permutation, which no such circuit on four wires or more can be"
    raise InputError(
        f"basis clifford_t needs a spare wire for this circuit, since {cause}; set ancillas to 1"
    )


def _in_toffolis(values: list[int], store: TableStore, control: Control) -> tuple[Gate, ...]:
    rows, wires = len(values), len(values).bit_length() - 1
    table = TruthTable(wires, wires, tuple(values), (rows - 1,) * rows)
    remaining = control.remaining()
    seconds = _EVEN_SECONDS if remaining is None else remaining / 2
    return solve(
        table, Options(objective="toffoli", library="nct"), store, control.step(seconds)
    ).gates
