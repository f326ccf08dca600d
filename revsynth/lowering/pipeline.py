"""From the forms of a circuit to one lowered circuit: its basis's recipe, then the verifier."""

from collections.abc import Sequence
from functools import partial

from ..circuits import (
    Circuit,
    LoweredCircuit,
    first_misfit,
    has_origin,
    weakest_check,
    with_lost_phase,
    with_spare_wires,
)
from ..circuits.elementary import counts_of
from ..engine import Control
from ..pacing import interruptible
from ..tables import TableStore
from . import cx_count, t_count
from .control_flow import with_blocks_lowered
from .deadline import Written, best_in_time, best_of
from .gatewise.forms import Form, distinct_forms
from .passes import Cheapest
from .routing.search import bridged_operations, search_on_graph
from .self_checks import require
from .t_count.even_permutations import in_toffolis
from .target import Target
from .verify import promise_for, verify

_RECIPES = {"cx": cx_count.RECIPE, "clifford_t": t_count.RECIPE}
_SEARCH_SHARE = 0.92  # Of a timeout. The rest is for the verifier.


def lower(
    forms: Sequence[Circuit], target: Target, store: TableStore, control: Control
) -> LoweredCircuit:
    """The first form is the circuit. The others act alike, and may use the target's ancillas."""
    control = control.share(_SEARCH_SHARE)
    lower_run = partial(lower, store=store, control=control)
    forms, checks = with_blocks_lowered(forms, target, lower_run, control)
    circuit = forms[0]
    target = target.with_ancillas(max(form.width for form in forms) - target.width)
    # A deadline is kept inside. Here only cancelling stops the work.
    with interruptible(control.step(None).expired):
        operations, angle = _cheapest(forms, target, store, control)
        if target.graph:
            operations = bridged_operations(operations, target.graph)
            require(not first_misfit(operations, target.graph))
        distinct = dict(zip(map(id, operations), operations, strict=True)).values()
        used = max((wire for each in distinct for wire in each.wires), default=0) + 1
        result = with_spare_wires(circuit, max(0, used - circuit.width)).with_operations(operations)
        counts = counts_of(operations)
        # The passes for Clifford+T do not keep track of the global phase.
        promise = promise_for(circuit, target.width, target.trusts_constants)._replace(
            up_to_phase=target.up_to_phase, needs_phase=target.for_t and has_origin(circuit)
        )
        checking = control if target.is_firm else control.step(None)
        check, phase = verify(circuit.operations, operations, promise, checking)
    result = with_lost_phase(result, phase if target.for_t and phase is not None else angle)
    return LoweredCircuit(result, *counts, weakest_check([*checks, check]))


def _cheapest(
    circuits: Sequence[Circuit], target: Target, store: TableStore, control: Control
) -> Written:
    def search(forms: Sequence[Form], control: Control, cheapest: Cheapest) -> None:
        recipe = _RECIPES[target.basis]
        run = partial(search_on_graph, recipe) if target.graph else recipe.run
        run(forms, target, store, control, cheapest)

    best = partial(
        best_in_time if target.is_firm else best_of, target=target, search=search, control=control
    )
    written = best(distinct_forms((each.operations for each in circuits), target))
    written = written or best([Form(in_toffolis(circuits[0], store, control), target)])
    assert written is not None
    return written
