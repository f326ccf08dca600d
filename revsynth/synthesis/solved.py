"""What the solver gives back."""

from typing import NamedTuple

from ..circuits import Gates
from .placements import Placement
from .problem import Layout, Problem


class Solved(NamedTuple):
    """Gates that were checked on every input, and where they put the problem's bits."""

    problem: Problem
    layout: Layout | Placement
    gates: Gates
    lower_bound: int
    note: str | None
    """Why they are not optimal, and what would help."""
