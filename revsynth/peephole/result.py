"""What the optimiser returns, and what it reports on the way."""

from dataclasses import dataclass
from typing import Any, NamedTuple

from ..circuit import Circuit
from ..formats import write_circuit
from ..options import Library
from .check import Check
from .settings import Measure


class Progress(NamedTuple):
    """`cost` is the objective's value at the start of pass `sweep`, of which `share` is done."""

    sweep: int
    share: float
    cost: int


@dataclass(frozen=True, slots=True)
class Optimized:
    """A circuit with the same action as the input, and no worse under `objective`.

    library: the gates that could be brought in; `nct` where `mct` was held back from TOF4.
    before, after: the metrics, by objective name.
    finished: False if the deadline cut the work short.
    optimal: True only with proof that no circuit of `library` on these wires is cheaper.
    check: how the whole result was compared with the input. `replacements` means that the
        circuit is not classical, so only each replacement was checked.
    note: for a circuit on at most four wires that was too hard to prove, what would help.
    """

    circuit: Circuit
    objective: Measure
    library: Library
    before: dict[str, int]
    after: dict[str, int]
    finished: bool
    optimal: bool
    check: Check
    note: str | None

    def text(self, format: str | None = None) -> str:
        """The circuit as a file, by default in the format that the input had."""
        return write_circuit(self.circuit, format or self.circuit.source_format or "text")

    def to_dict(self) -> dict[str, Any]:
        """Everything but the circuit, ready for JSON."""
        return {name: getattr(self, name) for name in self.__slots__ if name != "circuit"}
