"""What the optimiser returns, and what it reports on the way."""

from dataclasses import dataclass, field
from typing import NamedTuple

from ..circuits import Circuit, CostName
from ..engine import Library
from .check import Check


class Progress(NamedTuple):
    """`cost` is the objective's value at the start of pass `sweep`, of which `share` is done."""

    sweep: int
    share: float
    cost: int


@dataclass(frozen=True, slots=True)
class Shortened:
    """A circuit with the same action as the input. `revsynth.Optimized` explains the fields."""

    circuit: Circuit
    objective: CostName
    library: Library
    before: dict[str, int]
    after: dict[str, int]
    finished: bool
    optimal: bool
    check: Check
    note: str | None
    unopened: dict[str, int] = field(default_factory=dict)
    remarks: list[str] = field(default_factory=list)
