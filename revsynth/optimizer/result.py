"""What the optimiser returns, and what it reports on the way."""

from dataclasses import dataclass, field
from typing import Any, NamedTuple

from ..circuits import Circuit, CostName, Lowered
from ..engine import Library
from ..formats import to_cirq, to_qiskit, write_circuit
from .check import Check

_QASM = ("qasm2", "qasm3")


class Progress(NamedTuple):
    """`cost` is the objective's value at the start of pass `sweep`, of which `share` is done."""

    sweep: int
    share: float
    cost: int


@dataclass(frozen=True, slots=True)
class Optimized:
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
    lowered: with the setting `basis`, the circuit in CX and one-qubit gates; else None.
    """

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
    lowered: Lowered | None = None

    def text(self, format: str | None = None) -> str:
        """The circuit as a file, by default in the input's format. QASM holds any `lowered`."""
        format = format or default_format(self.circuit, self.lowered is not None)
        return write_circuit(self._to_run() if format in _QASM else self.circuit, format)

    def to_qiskit(self) -> Any:
        """A `qiskit.QuantumCircuit`. Conditions and classical code must have come from Qiskit."""
        return to_qiskit(self._to_run())

    def to_cirq(self) -> Any:
        """A `cirq.Circuit`. All but gates and barriers must have come from Cirq."""
        return to_cirq(self._to_run())

    def to_dict(self) -> dict[str, Any]:
        """Everything but the circuit, ready for JSON."""
        names = (name for name in self.__slots__ if name not in ("circuit", "lowered"))
        counts = {"lowered": self.lowered.to_dict()} if self.lowered else {}
        return (
            {name: getattr(self, name) for name in names} | {"wires": self.circuit.width} | counts
        )

    def _to_run(self) -> Circuit:
        return self.lowered.circuit if self.lowered else self.circuit


def default_format(circuit: Circuit, is_lowered: bool) -> str:
    """The circuit's own, unless that cannot hold what was asked for."""
    own = circuit.source_format or "text"
    return "qasm2" if is_lowered and own not in (*_QASM, "stim") else own
