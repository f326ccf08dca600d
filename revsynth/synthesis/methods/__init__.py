"""The ways of solving. A new one is a module with a `METHOD`, and a line in the list below."""

from . import five_toffolis, five_wires, heuristic, linear_maps
from .four_wires import fewest_toffolis, least_depth, table_search, tie_break
from .four_wires.toffoli_chains import gates_for
from .method import Method, Solution, Task, advice_on_proof, lacked_time

__all__ = ["METHODS", "Method", "Solution", "Task", "advice_on_proof", "gates_for", "lacked_time"]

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
