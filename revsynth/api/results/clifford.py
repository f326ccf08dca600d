"""What the synthesis of a Clifford returns."""

from dataclasses import dataclass, field
from typing import Any

from ...circuits import Circuit
from ...clifford import Tableau
from ...formats import counted, draw, notebook_picture, require
from ...options import CliffordLibrary
from .exports import Exports


@dataclass(frozen=True, slots=True)
class CliffordResult(Exports):
    """A checked circuit of CX, H, S, S† and Paulis, equal to the input up to a global phase.

    With `relabel_outputs` the gates, and the tableaux below, leave the outputs on `output_wires`.

    cx: the number of CX gates in `circuit`.
    lower_bound: proven; no circuit of `library` on these qubits and their graph has fewer CX.
    note: if it is not optimal, what would help.
    """

    circuit: Circuit
    cx: int
    lower_bound: int
    library: CliffordLibrary
    note: str | None
    _tableau: Tableau = field(repr=False, compare=False)
    _formats: tuple[str, ...] = field(repr=False, compare=False)
    _freedom: str = field(default="", repr=False, compare=False)

    @property
    def qubits(self) -> int:
        return self.circuit.width

    @property
    def output_wires(self) -> list[int]:
        """Output i ends on wire `output_wires[i]`."""
        return list(self.circuit.output_wires)

    @property
    def remarks(self) -> tuple[str, ...]:
        """What the reader had to choose or skip."""
        return self.circuit.remarks

    @property
    def optimal(self) -> bool:
        """True only with proof."""
        return self.cx == self.lower_bound

    @property
    def claim(self) -> str:
        """What is proven, and of which circuits, as a sentence."""
        gates = "NOT and CNOT" if self.library == "linear" else "Clifford"
        scope = f"{gates} circuits on {counted(self.qubits, 'qubit')}{self._freedom}"
        if self.optimal:
            return f"Proven optimal in CX ({self.cx}) for {scope}."
        return f"Not proven optimal: CX is {self.cx}, and at least {self.lower_bound} for {scope}."

    @property
    def formats(self) -> dict[str, str]:
        """The texts asked for with the option `formats`."""
        return {name: self.to_format(name) for name in self._formats}

    def draw(self, width: int = 100) -> str:
        """A picture for the terminal, folded at `width` characters."""
        return draw(self.circuit, width)

    def to_matrix(self) -> list[list[int]]:
        """The symplectic matrix with its column of signs, as in Qiskit's `Clifford.tableau`."""
        return self._tableau.to_matrix()

    def to_stim(self) -> Any:
        """A `stim.Circuit`. Needs the extra `revsynth[stim]`."""
        return require("stim").Circuit(self.to_format("stim"))

    def to_stim_tableau(self) -> Any:
        """A `stim.Tableau`. Needs the extra `revsynth[stim]`."""
        return self.to_stim().to_tableau()

    def to_qiskit_clifford(self) -> Any:
        """A `qiskit.quantum_info.Clifford`. Needs the extra `revsynth[qiskit]`."""
        circuit = self.to_qiskit()
        from qiskit.quantum_info import Clifford

        return Clifford(circuit)

    def to_dict(self) -> dict[str, Any]:
        """The reply of `POST /synthesize/clifford`."""
        names = ("qubits", "library", "cx", "optimal", "lower_bound", "claim", "output_wires")
        reply = {name: getattr(self, name) for name in (*names, "formats")}
        optional = {"note": self.note, "remarks": list(self.remarks)}
        return reply | {name: value for name, value in optional.items() if value}

    def _repr_svg_(self) -> str | None:
        """Jupyter's picture."""
        return notebook_picture(self.circuit)

    def _exported(self, *, to_run: bool) -> Circuit:
        return self.circuit
