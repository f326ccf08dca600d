"""The table of options. A task takes the fields of its class, and those of the class's bases."""

import re
from dataclasses import replace
from typing import Any, Literal, Self, get_args

from ..circuits import Basis, Connectivity, CostName, CouplingGraph
from ..engine import Control, Library, Objective
from ..errors import InputError
from ..formats import MAX_ORACLE_OUTPUTS, Holds, written_formats
from .connectivity import Graph
from .declaring import Options, option
from .kinds import Choice, Choices, Positive, Seconds, Switch, Weights, Whole

BitOrder = Literal["lsb", "msb"]
CliffordLibrary = Literal["clifford", "linear"]

_LOWERED_GATE = r"(?i)(?:(?P<cx>cx|cnot)|t|clifford[-_+ ]?t)[-_ ]?(?:s|count|gates)?"


def _basis_hint(value: Any) -> str:
    """The end of an error about a choice that only lowering offers."""
    found = re.fullmatch(_LOWERED_GATE, value) if isinstance(value, str) else None
    if not found:
        return ""
    gate, basis = ("CX", "cx") if found["cx"] else ("T", "clifford_t")
    return f"; for few {gate} gates, set basis to {basis} instead"


class SearchOptions(Options):
    """Of every task that searches."""

    timeout: float | None = option(
        None,
        Seconds(),
        "Seconds after which the best circuit so far is given. Without effort or seed, a search "
        "that can improve uses them all. A server counts waiting, and has a default and a cap.",
    )
    effort: float | None = option(
        None, Positive(1000), "So many times the usual work, in searches without proof; else 1."
    )
    seed: int | None = option(
        None, Whole(0, 2**32 - 1), "Chooses the random steps of searches without proof; else 0."
    )

    @property
    def names_its_work(self) -> bool:
        return self.effort is not None or self.seed is not None

    def time_limit(self, usual: float) -> float:
        """The user's timeout, or else the task's `usual` cap, which grows with the effort."""
        return self.timeout or usual * max(1, self.effort or 1)

    def control(
        self, seconds: float | None, *, threads: int = 0, probe_budget: int | None = None
    ) -> Control:
        """What carries these options to the searches, with its deadline in so many seconds."""
        return Control(
            seconds,
            threads=threads,
            probe_budget=probe_budget,
            effort=self.effort or 1,
            seed=self.seed or 0,
            fills_time="timeout" in self.given and not self.names_its_work,
        )


class SpecOptions(Options):
    """How a spec is read, for synthesis and simulation."""

    bit_order: BitOrder = option(
        "lsb",
        Choice(get_args(BitOrder)),
        "Whether the first wire is the least or the most significant bit.",
        not_on=("qiskit",),
    )
    oracle: bool = option(
        False,
        Switch(),
        "Keep the inputs, and XOR each output onto a further wire.",
        not_on=("qiskit",),
    )
    outputs: int | None = option(
        None,
        Whole(1, MAX_ORACLE_OUTPUTS),
        "The output bits of an irreversible list or an oracle.",
        not_on=("qiskit",),
    )


class ReversibleOptions(SearchOptions):
    """Of the tasks that give Toffoli gates, and can lower them."""

    library: Library = option(
        "mct",
        Choice(get_args(Library), _basis_hint),
        "The gates to use. mct: any number of controls. nct: at most two. linear: NOT and CNOT. "
        "peres: mct, and a Peres pair has quantum cost 4.",
    )
    connectivity: Connectivity = option(
        "all",
        Graph(),
        "The coupling graph: all, line, ring, or edges such as 0-1,1-2,1-3. "
        "Each gate lies on a connected set of its wires.",
    )
    basis: Basis | None = option(
        None,
        Choice(get_args(Basis)),
        "Also lower the circuit, for the QASM formats: cx for few CX, clifford_t for few T. "
        "Without an objective, it takes whatever gives the fewest.",
        not_on=("qiskit",),
    )
    ancillas: int = option(
        0,
        Whole(0, 10_000),
        "Spare wires that it may add, which start and end at 0.",
        not_on=("qiskit",),
    )
    up_to_phase: bool = option(
        False,
        Switch(),
        "Let the lowered circuit give each basis state any phase.",
        not_on=("qiskit",),
    )

    @property
    def any_objective(self) -> bool:
        """There is a basis, and the choice of circuit was left to it."""
        return bool(self.basis) and self.given.isdisjoint(("objective", "weights", "tie_break"))

    def _combined(self) -> Self:
        if self.up_to_phase and not self.basis:
            raise _needs_basis("up_to_phase")
        return self


class SynthesisOptions(SpecOptions, ReversibleOptions):
    """Of `synthesize` and `synthesize_many`."""

    objective: Objective = option(
        "gates", Choice(get_args(Objective), _basis_hint), "What to minimise."
    )
    weights: tuple[int, ...] | None = option(
        None,
        Weights(),
        "Your own costs of NOT, CNOT, TOF and TOF4, such as 1,2,7,15; implies objective weighted.",
    )
    tie_break: Literal["quantum_cost"] | None = option(
        None,
        Choice(["quantum_cost"], _basis_hint),
        "Take the cheapest of all circuits with the fewest gates.",
    )
    relabel_outputs: bool = option(
        False, Switch(), "Let the outputs end on any wires.", not_on=("qiskit",)
    )
    embed: bool = option(
        False,
        Switch(),
        "Accept an irreversible list, adding constants and garbage outputs.",
        not_on=("qiskit",),
    )
    formats: tuple[str, ...] = option(
        (),
        Choices(written_formats(Holds.TOFFOLIS)),
        "The formats in which to give the circuit.",
        not_on=("page", "qiskit"),
        flag="--format",
    )

    def _combined(self) -> Self:
        if self.weights and "objective" not in self.given:
            self = replace(self, objective="weighted")
        if self.objective == "weighted" and not self.weights:
            raise InputError(
                "objective weighted needs weights: the costs of NOT, CNOT, TOF and TOF4"
            )
        if self.weights and self.objective != "weighted":
            raise InputError(f"weights cannot be combined with objective {self.objective}")
        if self.weights and self.library == "peres":
            raise InputError(
                "weights cannot be combined with library peres, which has its own costs"
            )
        if self.oracle and self.relabel_outputs:
            raise InputError(
                "oracle cannot be combined with relabel_outputs: its wires keep their places"
            )
        if self.ancillas and not self.basis:
            raise _needs_basis("ancillas")
        if self.ancillas and isinstance(graph := self.connectivity, CouplingGraph):
            # Its edges may reach past the function's wires, to the spare ones.
            self = replace(self, connectivity=replace(graph, is_device=True))
        if self.tie_break and self.objective != "gates":
            raise InputError(
                f"tie_break cannot be combined with objective {self.objective}: "
                "it chooses among the circuits with the fewest gates"
            )
        return super()._combined()


class OptimizeOptions(ReversibleOptions):
    """Of `optimize`."""

    objective: CostName = option(
        "gates", Choice(get_args(CostName), _basis_hint), "What to minimise."
    )
    allow_tof4: bool = option(False, Switch(), "Use TOF4 even if the circuit has none.")
    use_constants: bool = option(
        False, Switch(), "Rely on the constants that the file declares.", not_on=("qiskit",)
    )
    format: str | None = option(
        None,
        Choice(written_formats()),
        "The format of the result. By default as an output file's ending says, or as the input.",
        not_on=("python", "page", "qiskit"),
    )
    formats: tuple[str, ...] = option(
        (),
        Choices(written_formats()),
        "Further formats in which to give the result, where they can hold it.",
        not_on=("python", "cli", "page", "qiskit"),
    )

    @property
    def measures(self) -> tuple[CostName, ...]:
        """The tables to ask. The fewest gates often suit other objectives too, and come quickly."""
        if self.objective == "gates" or self.library == "linear":
            return ("gates",)
        return ("gates", self.objective)

    def _combined(self) -> Self:
        if self.allow_tof4 and self.library in ("nct", "linear"):
            raise InputError(f"allow_tof4 cannot be combined with library {self.library}")
        return super()._combined()


class CliffordOptions(SearchOptions):
    """Of `synthesize_clifford`."""

    library: CliffordLibrary = option(
        "clifford",
        Choice(get_args(CliffordLibrary)),
        "linear: only NOT and CNOT, and a matrix is a linear map's.",
        not_on=("qiskit",),
    )
    connectivity: Connectivity = option(
        "all",
        Graph(),
        "The coupling graph: all, line, ring, or edges such as 0-1,1-2,1-3. "
        "Each CX lies on an edge.",
        not_on=("qiskit",),
    )
    relabel_outputs: bool = option(
        False, Switch(), "Let the outputs end on any wires.", not_on=("qiskit",)
    )
    formats: tuple[str, ...] | None = option(
        None,
        Choices(written_formats(Holds.CLIFFORDS)),
        "The formats in which to give the circuit. A reply has OpenQASM and Stim by default.",
        not_on=("qiskit",),
        flag="--format",
    )


DEFAULT_OPTIONS = SynthesisOptions.parse({})


def _needs_basis(name: str) -> InputError:
    return InputError(
        f"{name} needs a basis, cx or clifford_t: it applies only to the lowered circuit"
    )
