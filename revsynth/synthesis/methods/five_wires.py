"""The fewest gates on five wires: an exact search, in turns with the search for a good circuit."""

import itertools
from dataclasses import replace

from ...circuits import Gates
from ...engine import Control, five_wires, model_for, weight_scale
from ...options import SynthesisOptions
from ...tables import FiveWireTable, TableStore
from ..problem import Problem
from . import heuristic
from .method import Method, Solution, Task

_MOST_PATTERNS = 4096
_SECONDS_WITHOUT_DEADLINE = 4.5

# The first turns are short: each takes this share of the time left, and at most so many seconds.
_FIRST_SHARE = 0.1
_MOST_FIRST_SECONDS = 0.4
# So far above the bound, a circuit is hardly ever found to have a proof in reach.
_HOPELESS_GAP = 10
_HOPEFUL_SHARE = 0.8
_HOPELESS_SHARE = 0.15
# So many gates past the table's depth, it finds a circuit at once: with free bits, and without.
_QUICK_REACH = (1, 4)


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
        is_whole = len(self._patterns) == 1 and heuristic.is_permutation(problem)
        self.quick_reach = self.table.depth + _QUICK_REACH[is_whole]
        self._first_in_order: Gates | None = None

    def search(self, control: Control, at_most: int = five_wires.LONGEST) -> Gates | None:
        gates, self.lower_bound = self.table.search(
            self._patterns, control, at_least=self.lower_bound, at_most=at_most
        )
        if gates is None or self._problem.placement_of(gates) is None:
            return None
        # When time runs out, a thread's hit is given although another had an earlier one ahead.
        if not control.expired():
            self._first_in_order = gates
        return gates

    def first_of_size(self, size: int, control: Control) -> Gates | None:
        """The circuit that every search finds, given the time. The size must be the least."""
        if self._first_in_order is not None:
            return self._first_in_order
        self.lower_bound = size
        return self.search(control, at_most=size)


def solve(task: Task) -> Solution:
    """Equal weights come here too, as they only scale the number of gates."""
    options = replace(task.options, objective="gates", weights=None)
    found = _fewest_gates(task._replace(options=options))
    return found._replace(lower_bound=found.lower_bound * weight_scale(task.options))


def _fewest_gates(task: Task) -> Solution:
    prover = _Prover(task)
    task.control.allow_slow_work()
    task = task.with_deadline(_SECONDS_WITHOUT_DEADLINE)
    gates = _shortest(task, prover)
    bound = prover.lower_bound
    if len(gates) > bound:
        bound = max(bound, heuristic.lower_bound(task))  # Higher only if there was next to no time.
    if len(gates) == bound:
        gates = _settled(task, prover, gates)
    return heuristic.judged(task, gates, bound)._replace(advice=_advice(prover, len(gates)))


def _shortest(task: Task, prover: _Prover) -> Gates:
    control = task.control

    def turn(share: float, most: float = float("inf")) -> Control:
        seconds = min(share * (control.remaining() or 0), most)
        return control.step(seconds)

    def good_circuit(own: Control) -> Gates:
        return heuristic.best_circuit(task._replace(control=own), prover.lower_bound)

    if (gates := prover.search(turn(_FIRST_SHARE, _MOST_FIRST_SECONDS))) is not None:
        return gates
    best = good_circuit(turn(_FIRST_SHARE, _MOST_FIRST_SECONDS))
    share = _HOPELESS_SHARE if _is_hopeless(prover, len(best)) else _HOPEFUL_SHARE
    if (gates := prover.search(turn(share), at_most=len(best) - 1)) is not None:
        return gates
    if len(best) > prover.lower_bound and not control.expired():
        best = min(best, good_circuit(turn(1)), key=len)
    return best


def _settled(task: Task, prover: _Prover, shortest: Gates) -> Gates:
    """The clock decided which search met the bound first. This choice rests on the size alone.

    Past its quick reach the table takes far longer to find a circuit than to rule out shorter ones.
    """
    size, steady = len(shortest), None
    if size > prover.quick_reach or task.options.tie_break:
        steady = heuristic.steady_circuit(task, size)
    if steady is None:
        steady = prover.first_of_size(size, task.control)
    return shortest if steady is None else heuristic.preferred(task, steady, shortest)


def _is_hopeless(prover: _Prover, size: int) -> bool:
    return size - prover.lower_bound >= _HOPELESS_GAP


def _advice(prover: _Prover, size: int) -> str | None:
    if prover.is_relaxed or _is_hopeless(prover, size):
        return None
    table, advice = prover.table, "Time ran out before a proof. Allow a longer timeout"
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
