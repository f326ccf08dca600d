"""Stabilizer circuits with the fewest CX, and Clifford windows in circuits of any kind.

Others use the names below.
"""

from .reading import CliffordProblem, read_clifford
from .regions import count_cx, shorten_cliffords, spelled_in_cx
from .search import Steps, fewest_steps, proven_steps, steps_table, with_nots
from .steps import moves_for
from .tableau import Tableau

__all__ = [
    "CliffordProblem",
    "Steps",
    "Tableau",
    "count_cx",
    "fewest_steps",
    "moves_for",
    "proven_steps",
    "read_clifford",
    "shorten_cliffords",
    "spelled_in_cx",
    "steps_table",
    "with_nots",
]
