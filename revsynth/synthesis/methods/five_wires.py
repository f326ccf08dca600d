"""The fewest gates on five wires: an exact search, in turns with the search for a good circuit."""

import itertools
from dataclasses import replace
from typing import NamedTuple

from ...circuits import Gates, quantum_cost
from ...engine import Control, five_wires, model_for, weight_scale
from ...options import SynthesisOptions
from ...tables import FiveWireTable, TableStore
from ..problem import Problem
from . import heuristic
from .method import Method, Solution, Task, advice_on_proof

_MOST_PATTERNS = 4096

_FIRST_PROBES = 4e7
_FIRST_SHARE = 0.1
"""Of the time for each first turn, and of the work for the heuristic's."""
_HOPELESS_GAP = 10
"""So far above the bound, a circuit is hardly ever found to have a proof in reach."""


class _SecondTurns(NamedTuple):
    probes: float
    share: float
    """Of the time for those probes. The heuristic gets the rest, and as much of its usual work."""


_HOPEFUL = _SecondTurns(4e8, 0.8)
_HOPELESS = _SecondTurns(3e7, 0.2)


class _Prover:
    """Raises a lower bound, until it meets a circuit."""

    def __init__(self, task: Task) -> None:
        problem, options, store, control = task
        self.table = _table_for(problem, options, store, control)
        self.lower_bound = 0
        self._problem = problem
        self._patterns = list(itertools.islice(problem.row_patterns(), _MOST_PATTERNS + 1))
        self.is_relaxed = len(self._patterns) > _MOST_PATTERNS
        if self.is_relaxed:
            # An oracle with nearly all bits free. Every answer fits this, so its bound holds.
            self._patterns = [problem.row_pattern()]

    def search(
        self, control: Control, probes: float, at_most: int = five_wires.LONGEST
    ) -> Gates | None:
        with control.budgeted(control.open_work(probes)) as budgeted:
            gates, self.lower_bound = self.table.search(
                self._patterns, budgeted, at_least=self.lower_bound, at_most=at_most
            )
        return None if gates is None or self._problem.placement_of(gates) is None else gates


def solve(task: Task) -> Solution:
    """Equal weights come here too, as they only scale the number of gates."""
    options = replace(task.options, objective="gates", weights=None)
    found = _fewest_gates(task._replace(options=options))
    return found._replace(lower_bound=found.lower_bound * weight_scale(task.options))


def _fewest_gates(task: Task) -> Solution:
    prover, control = _Prover(task), task.control
    control.allow_slow_work()
    gates = _shortest(task, prover, _FIRST_SHARE)
    bound = prover.lower_bound
    if len(gates) > bound:
        bound = max(bound, heuristic.lower_bound(task))  # Higher only after next to no work.
    if len(gates) == bound and control.was_cut_short() and not control.expired():
        # Which search meets the bound must not depend on a turn that the clock ended.
        gates = min(_shortest(task, _Prover(task), 1), gates, key=len)
    if len(gates) == bound and task.options.tie_break:
        other = _first_circuit(task, bound, 1)
        gates = min(gates, other, key=lambda own: (len(own), quantum_cost(own)))
    advice = _advice(prover, len(gates), control)
    return heuristic.judged(task, gates, bound)._replace(advice=advice)


def _shortest(task: Task, prover: _Prover, first_share: float) -> Gates:
    control = task.control
    first = heuristic.portion(control, first_share, is_counted=True)
    if (gates := prover.search(first, _FIRST_PROBES)) is not None:
        return gates
    best = _first_circuit(task, prover.lower_bound, first_share)
    probes, share = _HOPELESS if _is_hopeless(prover, len(best)) else _HOPEFUL
    gates = prover.search(heuristic.portion(control, share), probes, at_most=len(best) - 1)
    if gates is None and len(best) > prover.lower_bound and not control.expired():
        rest = control.share(1, of_work=1 - share)
        gates = heuristic.best_circuit(task._replace(control=rest), prover.lower_bound)
    return best if gates is None else min(best, gates, key=len)


def _first_circuit(task: Task, bound: int, share_of_time: float) -> Gates:
    control = task.control.share(1, of_work=_FIRST_SHARE)
    control = heuristic.portion(control, share_of_time, is_counted=True)
    return heuristic.best_circuit(task._replace(control=control), bound)


def _is_hopeless(prover: _Prover, size: int) -> bool:
    return size - prover.lower_bound >= _HOPELESS_GAP


def _advice(prover: _Prover, size: int, control: Control) -> str | None:
    if prover.is_relaxed or _is_hopeless(prover, size):
        return None
    table, advice = prover.table, advice_on_proof(control)
    if table.depth >= five_wires.MOST_DEPTH:
        return f"{advice}."
    command = f"{table.model.build_command} --depth {table.depth + 1}"
    return f"{advice}, or build a deeper table with `{command}`."


def _table_for(
    problem: Problem, options: SynthesisOptions, store: TableStore, control: Control | None = None
) -> FiveWireTable:
    return store.get_as(FiveWireTable, model_for(options, problem.wires), control)


def _takes(problem: Problem, options: SynthesisOptions) -> bool:
    return FiveWireTable.serves(model_for(options, problem.wires))


METHOD = Method(_takes, solve, range(five_wires.WIRES, five_wires.WIRES + 1), _table_for)
