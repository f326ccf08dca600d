"""What `optimize` returns."""

from dataclasses import dataclass, fields
from typing import Any, Self

from ...circuits import Circuit, LoweredCircuit
from ...formats import program_formats, written_formats
from ...optimizer import Shortened
from .exports import Exports
from .lowered import Lowered, with_check


@dataclass(frozen=True, slots=True)
class Optimized(Shortened, Exports):
    """A circuit with the same action as the input, and no worse under `objective`.

    library: the gates that could be brought in; `nct` where `mct` was held back from TOF4.
    before, after: the metrics, by objective name. A file's own gates count as their parts.
    finished: False if the deadline cut the work short.
    optimal: True only with proof that no circuit of `library` on these wires is cheaper.
    check: how the whole result was compared with the input. `replacements` means that the
        input is not classical, so only each replacement was checked. If the result is, it has
        one of the checks of `Lowered`.
    note: for a circuit on at most four wires that was too hard to prove, what would help.
    unopened: by name, how many gates and statements were passed through without being looked into.
    remarks: sentences on how the input was read and counted, and on any metric that rose.
    lowered: with the option `basis`, the circuit in CX and one-qubit gates; else None.
    """

    lowered: Lowered | None = None

    @classmethod
    def _of(cls, found: Shortened, lowered: LoweredCircuit | None = None) -> Self:
        values = {field.name: getattr(found, field.name) for field in fields(Shortened)}
        return cls(**values, lowered=with_check(lowered) if lowered else None)

    def text(self, format: str | None = None) -> str:
        """As `to_format`, and by default in the input's format."""
        return self.to_format(format or default_format(self.circuit, self.lowered is not None))

    def to_dict(self) -> dict[str, Any]:
        """Everything but the circuit, ready for JSON."""
        reply = {field.name: getattr(self, field.name) for field in fields(Shortened)}
        reply["wires"] = reply.pop("circuit").width
        return reply | ({"lowered": self.lowered.to_dict()} if self.lowered else {})

    def _exported(self, *, to_run: bool) -> Circuit:
        return self.lowered.circuit if to_run and self.lowered else self.circuit


def default_format(circuit: Circuit, is_lowered: bool) -> str:
    """The circuit's own, unless that cannot hold what was asked for."""
    own = circuit.source_format if circuit.source_format in written_formats() else "text"
    # What came from Stim is lowered to Cliffords alone.
    return "qasm2" if is_lowered and own not in program_formats() else own
