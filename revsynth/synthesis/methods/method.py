"""What every way of solving is given, and what it gives back."""

from collections.abc import Callable
from typing import NamedTuple

from ...circuits import CouplingGraph, Gates, graph_for, metrics_of_gates
from ...engine import Control
from ...options import SynthesisOptions
from ...tables import TableStore
from ..problem import PACKED_WIRES, Problem


class Task(NamedTuple):
    problem: Problem
    options: SynthesisOptions
    store: TableStore
    control: Control

    @property
    def graph(self) -> CouplingGraph:
        """Not for a packed problem, which a method sees in the numbering of its gate model."""
        return graph_for(self.options.connectivity, self.problem.wires)

    def cost_of(self, gates: Gates) -> int:
        """Under the user's objective and weights."""
        options = self.options
        if options.objective == "gates":
            return len(gates)
        metrics = metrics_of_gates(gates, peres=options.library == "peres", weights=options.weights)
        return metrics[options.objective]


class Solution(NamedTuple):
    """The solver checks the gates, and calls them optimal only if they meet the bound."""

    gates: Gates
    lower_bound: int
    """Proven, in the units of `Task.cost_of`."""
    doubt: str | None = None
    """Why it is not optimal in all that was asked, even if it meets the bound."""
    advice: str | None = None
    """Why it may miss the bound, and what would help. Unused if it meets it."""


def lacked_time(control: Control) -> bool:
    """Whether a longer timeout would help a search that has ended, rather than more effort."""
    return control.fills_time or control.was_cut_short()


def advice_on_proof(control: Control) -> str:
    """Without its full stop, since a table may be suggested too."""
    if lacked_time(control):
        return "Time ran out before a proof. Allow a longer timeout"
    return "The search ended before a proof. Allow more effort"


class Method(NamedTuple):
    takes: Callable[[Problem, SynthesisOptions], bool]
    solve: Callable[[Task], Solution]
    wires: range = range(1, PACKED_WIRES + 1)
    prepare: Callable[[Problem, SynthesisOptions, TableStore], object] | None = None
    """Gets its tables before the library's clock starts. The service does not call it."""
