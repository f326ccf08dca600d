"""The fewest Toffolis, with proof, and then few NOTs and CNOTs between them."""

import logging
import random
from collections.abc import Iterator
from dataclasses import replace

from ....algebra import compose, invert
from ....circuits import Gates, simulate
from ....engine import Control, count_completions, model_for
from ....errors import OverBudget, ResourceError, TableError
from ....tables import Table
from ...problem import EVERY_BIT, PACKED_WIRES
from ..method import Method, Solution, Task
from . import least_depth, table_search, tie_break
from .completions import all_of_cost
from .toffoli_chains import gates_for

_STATES, _MOST_STATES = 400_000, 1_000_000  # Memory sets the second.
_PATIENCE, _PATIENCE_TO_FILL_TIME = 6, 60
_TIE_PROBES = 30_000_000
_RIVAL_PROBES = 30_000_000
# No deadline stops these two, so they do not start so near to one.
_SECONDS_TO_FALL_BACK_IN = 0.3
_SECONDS_TO_BUILD_IN = 3.0
_MOST_COMPLETIONS = 200_000
_MOST_TARGETS = 20_000
_SCRAMBLING_GATES = 24

_log = logging.getLogger("revsynth")


def _solve(task: Task) -> Solution:
    table, patterns, control = table_search.table_for(task), task.problem.patterns, task.control
    best = table_search.search(task, table)
    control.allow_slow_work()
    gates = best.found and gates_for(table.model, best.found.path, patterns, control.step(None))
    if gates is None or task.cost_of(gates) > best.lower_bound:
        gates = table_search.ranked_circuits(task, table, gates)[0]
    elif best.lower_bound:
        gates = _shorten(task, table, gates)
    return Solution(gates, best.lower_bound)


def _shorten(task: Task, table: Table, gates: Gates) -> Gates:
    """Where the exact search cannot settle it, other objectives' circuits compete."""
    patterns = task.problem.patterns
    is_whole = all(pattern.mask == EVERY_BIT for pattern in patterns)
    targets = [pattern.value for pattern in patterns] if is_whole else _ties(task, table, gates)
    gates, finished = _search_exactly(task, table, gates, targets)
    # That search counts only linear gates, and two TOF4s can stand for six TOFs.
    if finished and is_whole and (task.cost_of(gates) < 6 or task.cost_of(gates) == 7):
        return gates
    gates = min([gates, *_rivals(task, gates)], key=lambda one: (task.cost_of(one), len(one)))
    if not is_whole:
        gates, finished = _search_exactly(task, table, gates, [simulate(gates)])
    return gates if finished else _try_other_chains(task, table, gates)


def _linear_count(gates: Gates) -> int:
    return sum(len(gate.controls) < 2 for gate in gates)


def _ties(task: Task, table: Table, gates: Gates) -> list[int]:
    """Completions with as few Toffolis as these gates, as far as they are quick to list."""
    patterns, toffolis = task.problem.patterns, task.cost_of(gates)
    total = sum(count_completions(pattern, table.model.wires) for pattern in patterns)
    ties = None
    if total <= _MOST_COMPLETIONS or toffolis <= table.exact_depth:
        control = task.control.share(0.5).on_one_thread()
        ties = all_of_cost(table, patterns, toffolis, control, control.work(_TIE_PROBES))
    return [simulate(gates), *sorted(ties or ())[:_MOST_TARGETS]]


def _search_exactly(
    task: Task, table: Table, gates: Gates, targets: list[int]
) -> tuple[Gates, bool]:
    if task.control.expired():
        return gates, False
    from .fewest_linear import fewest_linear  # It needs numpy, which is slow to import.

    control = task.control.share(0.5)
    room = min(control.open_work(_STATES), _MOST_STATES)
    found, finished = fewest_linear(
        table, targets, task.cost_of(gates), _linear_count(gates), room, control
    )
    return min(gates, found or gates, key=len), finished


def _rivals(task: Task, gates: Gates) -> Iterator[Gates]:
    """Of the circuits with the fewest gates, the cheapest has the fewest Toffolis."""
    problem, options, store, control = task
    plain = replace(options, library="mct") if options.library == "peres" else options
    for method, rival in (
        (tie_break.METHOD, replace(plain, objective="gates", tie_break="quantum_cost")),
        (table_search.METHOD, replace(options, objective="quantum_cost")),
        (least_depth.METHOD, replace(options, objective="depth")),
    ):
        if control.reserve(_SECONDS_TO_FALL_BACK_IN).expired():
            return
        model = model_for(rival, problem.wires)
        is_slow_to_build = rival.objective == "quantum_cost" and problem.wires == PACKED_WIRES
        try:
            if not is_slow_to_build and not control.reserve(_SECONDS_TO_BUILD_IN).expired():
                store.get(model, control)
            if (table := store.get_if_built(model)) and _is_quick(table, gates, control):
                yield method.solve(Task(problem, rival, store, control.share(0.5))).gates
        except (ResourceError, TableError) as error:  # The answer does not depend on this table.
            _log.warning("%s", error)


def _is_quick(table: Table, gates: Gates, control: Control) -> bool:
    """Whether the table soon proves their function. The problem's least is no further off."""
    counted = control.share(0.5).budgeted(control.work(_RIVAL_PROBES))
    try:
        return table.search([simulate(gates)], counted).proven
    except OverBudget:
        return False


def _try_other_chains(task: Task, table: Table, gates: Gates) -> Gates:
    """Tries other chains of as few Toffolis, until several in a row bring nothing.

    The search finds another chain when it sees the function through another affine map.
    """
    model, patterns, control = table.model, task.problem.patterns, task.control
    linear = [gate for gate in model.gates if len(gate.controls) < 2]
    chance = random.Random(control.seed)
    patience = control.work(_PATIENCE_TO_FILL_TIME if control.fills_time else _PATIENCE)
    failures = 0
    while failures < patience and not control.expired():
        affine_map = simulate(chance.choices(linear, k=_SCRAMBLING_GATES))
        found = table.search([compose(simulate(gates), affine_map)], control)
        path = [invert(affine_map), *found.path]
        shorter = found.proven and gates_for(model, path, patterns, control, len(gates) - 1)
        gates, failures = (shorter, 0) if shorter else (gates, failures + 1)
    return gates


METHOD = Method(lambda problem, options: options.objective == "toffoli", _solve)
