"""From options and a problem to a checked circuit. Each way of solving is a module in `methods`.

Others use the names below.
"""

from .methods import advice_on_proof, gates_for
from .placements import Placement
from .problem import EVERY_BIT, Layout, Problem, pose
from .shortcut import IN_ORDER, fewest_gates, fewest_gates_call
from .solved import Solved
from .solver import DEFAULT_TIMEOUT, prepare, prepare_and_solve, solve, timeout_for

__all__ = [
    "DEFAULT_TIMEOUT",
    "EVERY_BIT",
    "IN_ORDER",
    "Layout",
    "Placement",
    "Problem",
    "Solved",
    "advice_on_proof",
    "fewest_gates",
    "fewest_gates_call",
    "gates_for",
    "pose",
    "prepare",
    "prepare_and_solve",
    "solve",
    "timeout_for",
]
