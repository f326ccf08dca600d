"""From the forms of a circuit to one lowered circuit, which is then verified."""

from collections.abc import Iterator, Sequence
from functools import partial

from ..algebra import is_odd
from ..circuits import (
    Circuit,
    Gate,
    LoweredCircuit,
    TruthTable,
    has_origin,
    interruptible,
    weakest_check,
    with_lost_phase,
    with_spare_wires,
)
from ..circuits.elementary import ElementaryGate, counts_of, cx_count
from ..circuits.elementary.simulating import rows_after
from ..engine import Control
from ..errors import InputError
from ..options import SynthesisOptions
from ..synthesis import solve
from ..tables import TableStore
from .control_flow import with_blocks_lowered
from .cx_count.cliffords import with_short_cliffords
from .cx_count.ways import most_cx_afresh, ways_afresh, ways_by_cx
from .deadline import SHORT, Forms, Written, best_in_time, best_of
from .functions.permutations import FULL, MAX_WIRES
from .gatewise.plain import rough_length
from .request import Request
from .t_count.ways import ways_by_t
from .target import Target
from .verify import promise_for, verify

_MOST_ZEROS = 256
_EVEN_SECONDS = 2.0
_BLOATED = 8  # So many times longer than its function needs, no pairing of its gates can win.


def lower(
    forms: Sequence[Circuit], request: Request, store: TableStore, control: Control
) -> LoweredCircuit:
    """The first form is the circuit. The others act alike, and may use its ancillas."""
    lower_run = partial(lower, store=store, control=control)
    forms, checks = with_blocks_lowered(forms, request, lower_run, control)
    circuit = forms[0]
    width = max(circuit.width + min(request.ancillas, _MOST_ZEROS), *(f.width for f in forms))
    zeros = tuple(range(circuit.width, width))
    target = Target(width, request.basis == "clifford_t", request.up_to_phase, zeros)
    # A deadline is kept inside. Here only cancelling stops the work.
    with interruptible(lambda: control.expired() and False):
        make = _in_clifford_t if target.for_t else _in_cx
        operations, angle = make(forms, target, request, store, control)
        distinct = dict(zip(map(id, operations), operations, strict=True)).values()
        used = max((wire for each in distinct for wire in each.wires), default=0) + 1
        result = with_spare_wires(circuit, max(0, used - circuit.width)).with_operations(operations)
        counts = counts_of(operations)
        # The passes for Clifford+T do not keep track of the global phase.
        promise = promise_for(circuit, width, request.trusts_constants)._replace(
            up_to_phase=request.up_to_phase, needs_phase=target.for_t and has_origin(circuit)
        )
        checking = control if request.is_firm else control.step(None)
        check, phase = verify(circuit.operations, operations, promise, checking)
    result = with_lost_phase(result, phase if target.for_t and phase is not None else angle)
    return LoweredCircuit(result, *counts, weakest_check([*checks, check]))


def _in_cx(
    forms: Sequence[Circuit], target: Target, request: Request, store: TableStore, control: Control
) -> Written:
    lists, inputs = [form.operations for form in forms], request.oracle_inputs
    most = most_cx_afresh(forms[0], inputs) if request.afresh else None
    is_bloated = most and min(map(rough_length, lists)) > max(SHORT, _BLOATED * most)

    def ways(lists: Forms, control: Control) -> Iterator[list[ElementaryGate]]:
        found = ways_by_cx(lists, target, control, FULL if request.afresh else None, inputs)
        best = None
        for steps in ways_afresh(lists, target, control, inputs) if is_bloated else found:
            best = steps if best is None else min(best, steps, key=cx_count)
            yield steps
        assert best is not None
        yield with_short_cliffords(best, target.width, store, control)

    longest = 2 * most if most and is_bloated else None
    best = partial(best_in_time, longest=longest, sure_cx=most) if request.is_firm else best_of
    written = best(lists, target, ways, control)
    assert written is not None
    return written


def _in_clifford_t(
    forms: Sequence[Circuit], target: Target, request: Request, store: TableStore, control: Control
) -> Written:
    def ways(lists: Forms, control: Control) -> Iterator[list[ElementaryGate]]:
        return ways_by_t(lists, target, control, request.is_firm)

    best = partial(
        best_in_time if request.is_firm else best_of, target=target, ways=ways, control=control
    )
    if written := best([form.operations for form in forms]):
        return written
    circuit = forms[0]
    cause = "it has a gate with three or more controls on all of its wires"
    if circuit.is_classical and circuit.width <= MAX_WIRES:
        values = rows_after(circuit.plain_gates(), circuit.width).tolist()
        if not is_odd(values):
            written = best([_in_toffolis(values, store, control)])
            assert written is not None
            return written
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
        table, SynthesisOptions(objective="toffoli", library="nct"), store, control.step(seconds)
    ).gates
