"""Short circuits without proof, and lower bounds, for what no exact engine reaches.

Others use the names below.
"""

from dataclasses import replace

from ....circuits import Gates, quantum_cost
from ..method import Method, Solution, Task
from .bounds import is_permutation, lower_bound
from .exact_parts import prepare
from .gate_set import on_graph
from .race import portion
from .search import best_circuit

__all__ = [
    "METHOD",
    "best_circuit",
    "is_permutation",
    "judged",
    "lower_bound",
    "on_graph",
    "portion",
]

_UNBROKEN_TIE = "No circuit has fewer gates, but one with as many may have a lower quantum cost."


def _solve(task: Task) -> Solution:
    bound = lower_bound(task)
    return judged(task, best_circuit(task, bound), bound)


def judged(task: Task, gates: Gates, bound: int) -> Solution:
    """With a doubt, if they meet the bound but a tie-break asks for more."""
    if task.options.tie_break and len(gates) == bound:
        by_cost = task._replace(options=replace(task.options, objective="quantum_cost"))
        if quantum_cost(gates, peres=task.options.library == "peres") > lower_bound(by_cost):
            return Solution(gates, bound, _UNBROKEN_TIE)
    return Solution(gates, bound)


METHOD = Method(lambda problem, options: True, _solve, range(5, 25), prepare)
