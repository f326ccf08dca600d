"""The ways of solving. A new one is a module with a `METHOD`, and a line in the list below."""

from . import (
    fewest_toffolis,
    five_toffolis,
    five_wires,
    heuristic,
    least_depth,
    linear_maps,
    table_search,
    tie_break,
)
from .method import Method, Solution, Task, lacked_time
from .toffoli_chains import gates_for

__all__ = ["METHODS", "Method", "Solution", "Task", "gates_for", "lacked_time"]

METHODS = (
    linear_maps.METHOD,
    tie_break.METHOD,
    fewest_toffolis.METHOD,
    least_depth.METHOD,
    table_search.METHOD,
    five_toffolis.METHOD,
    five_wires.METHOD,
    heuristic.METHOD,
)
"""The first that is for so many wires, and takes the problem, solves it."""
