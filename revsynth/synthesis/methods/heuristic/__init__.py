"""Short circuits without proof, and lower bounds, for what no exact engine reaches.

Others use the names below.
"""

from dataclasses import replace

from ....circuits import Gates, quantum_cost
from ..method import Method, Solution, Task
from .bounds import is_permutation, lower_bound
from .exact_parts import prepare
from .search import SECONDS_WITHOUT_DEADLINE, best_circuit
from .steady import ROUNDS, steady_circuit

__all__ = [
    "METHOD",
    "ROUNDS",
    "best_circuit",
    "is_permutation",
    "judged",
    "lower_bound",
    "preferred",
    "settled_circuit",
    "steady_circuit",
]

_UNBROKEN_TIE = "No circuit has fewer gates, but one with as many may have a lower quantum cost."


def _solve(task: Task) -> Solution:
    bound = lower_bound(task)
    return judged(task, settled_circuit(task, bound), bound)


def settled_circuit(task: Task, bound: int) -> Gates:
    """As `best_circuit`, but one that meets the bound is the same on every run."""
    task.control.allow_slow_work()
    task = task.with_deadline(SECONDS_WITHOUT_DEADLINE)
    seconds = task.control.remaining() or 0
    raced = best_circuit(task, bound)
    if task.cost_of(raced) <= bound:
        steady = steady_circuit(task, bound)
    elif (task.control.remaining() or 0) >= seconds / 2:
        # The race ran out of patience, which on a busy machine it does after too little work.
        steady = steady_circuit(task, bound, ROUNDS[:1])
    else:
        steady = None
    return raced if steady is None else preferred(task, steady, raced)


def preferred(task: Task, steady: Gates, other: Gates) -> Gates:
    """The steady one, unless the other does better in a tie-break."""
    if not task.options.tie_break:
        return steady
    peres = task.options.library == "peres"
    return min(steady, other, key=lambda gates: (len(gates), quantum_cost(gates, peres=peres)))


def judged(task: Task, gates: Gates, bound: int) -> Solution:
    """With a doubt, if they meet the bound but a tie-break asks for more."""
    if task.options.tie_break and len(gates) == bound:
        by_cost = task._replace(options=replace(task.options, objective="quantum_cost"))
        if quantum_cost(gates, peres=task.options.library == "peres") > lower_bound(by_cost):
            return Solution(gates, bound, _UNBROKEN_TIE)
    return Solution(gates, bound)


METHOD = Method(lambda problem, options: True, _solve, range(5, 25), prepare)
