"""The cheapest path through the table of the options' gate model. Other methods build on it."""

import contextlib
import math

from ....circuits import Gates
from ....engine import UNBOUNDED, Control, model_for, weight_scale
from ....errors import InputError, OverBudget
from ....tables import Table
from ...problem import EVERY_BIT
from ..method import Method, Solution, Task
from ..odd_permutations import odd_permutation
from . import fallback
from .completions import Best, are_few, cheapest

_SEARCH_SHARE = 0.85
_MOST_FALLBACK_SECONDS = 0.5
# In the first table, a search that outlasts this is likely to need so many probes.
_PROBES_OF_PATIENCE = 300_000_000
_PROBES_OF_PATIENCE_ON_GRAPH = 150_000_000
_LONGEST_PROOF = 2.3e9

NOT_AFFINE = (
    "library linear cannot compute this function: NOT and CNOT gates give only affine maps, in "
    "which every output is an XOR of inputs or its negation"
)


def solve(task: Task) -> Solution:
    table = table_for(task)
    best = search(task, table)
    scale = weight_scale(task.options)
    found = best.found
    if found and found.gates is not None and found.cost == best.lower_bound:
        return Solution(found.gates, best.lower_bound * scale)
    task.control.allow_slow_work()

    def cost_of(gates: Gates) -> int:
        return task.cost_of(gates) // scale

    circuits = ranked_circuits(task, table, found.gates if found else None)
    polished = (fallback.polish(table, gates, cost_of, task.control) for gates in circuits)
    return Solution(min(polished, key=cost_of), best.lower_bound * scale)


def table_for(task: Task) -> Table:
    return task.store.get(model_for(task.options, task.problem.wires), task.control)


def search(task: Task, table: Table) -> Best:
    best = _search_and_deepen(task, table, _search_control(table, task.control))
    if best.lower_bound >= UNBOUNDED:
        raise _out_of_reach(task)
    return best


def _search_and_deepen(task: Task, table: Table, control: Control) -> Best:
    store, patterns = task.store, task.problem.patterns

    def deepen(probes: float) -> Table:
        return store.get(table.model, control, probes=probes)

    # Another table may give another circuit, so the clock must not choose the table.
    if patterns[0].mask == EVERY_BIT and store.would_deepen(table, control, _LONGEST_PROOF):
        with contextlib.suppress(OverBudget):
            return cheapest(table, patterns, control.budgeted(_PROBES_OF_PATIENCE))
        table = deepen(_LONGEST_PROOF)
    elif store.has_next_level(table, control) and are_few(patterns, table.model.wires):
        with contextlib.suppress(OverBudget):
            return cheapest(table, patterns, control.budgeted(_PROBES_OF_PATIENCE_ON_GRAPH))
        table = store.with_next_level(table, control)
    return cheapest(table, patterns, control, deepen)


def ranked_circuits(task: Task, table: Table, known: Gates | None) -> list[Gates]:
    """The known circuit and those that are quick to find, cheapest and then shortest first."""
    circuits = [] if known is None else [known]
    patterns = task.problem.patterns
    circuits += fallback.first_circuits(table, patterns, task.options, task.store, task.control)
    if not circuits:
        raise _out_of_reach(task)
    return sorted(circuits, key=lambda gates: (task.cost_of(gates), len(gates)))


def _out_of_reach(task: Task) -> InputError:
    is_linear = task.options.library == "linear"
    return InputError(NOT_AFFINE) if is_linear else odd_permutation(task.problem)


def _search_control(table: Table, control: Control) -> Control:
    """Leaves time to fall back. A complete table is so small that it needs no deadline."""
    if control.remaining() is None:
        return control
    if table.complete:
        return control.extend(math.inf)
    if control.probe_budget is not None:
        return control
    return control.share(_SEARCH_SHARE, leaving=_MOST_FALLBACK_SECONDS)


METHOD = Method(lambda problem, options: True, solve)
