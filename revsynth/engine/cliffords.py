"""The bindings of the engine for Cliffords and linear maps.

Its circuits are lists of controlled Paulis. Among those of an affine map, (a, a, 0, 0) is a NOT.
"""

import itertools
from collections.abc import Sequence
from typing import Any, NamedTuple, Self

from .._native import ffi, lib
from ..algebra import ControlledPauli
from ..circuits import CouplingGraph, named_graph
from .native import Engine, MappedFile, Progress, in_time, run_builder, within_limits

EXACT_QUBITS: int = lib.RS_QUBITS
MAX_QUBITS: int = lib.RS_WIDEST_BEAM_TARGET
LONGEST_PATH: int = lib.RS_LONGEST_PATH
CONSTANT: int = lib.RS_CONSTANT

Rows = Sequence[int]
"""A Clifford without its signs: x[0], z[0], x[1] and so on, as in rs_tableau but of any width."""

# What two bits of an x row, and of a z row, add to a block.
_FROM_X, _FROM_Z = (0, 1, 4, 5), (0, 2, 8, 10)
# In the order of the bits of rs_gaps.
_PAIRS = [(a, b) for b in range(EXACT_QUBITS) for a in range(b)]


class CliffordModel(NamedTuple):
    """Circuits on so many qubits: of CX and free one-qubit gates, or else of CNOT and NOT."""

    qubits: int
    linear: bool = False
    graph: CouplingGraph | None = None
    """A `shape`, or None for the complete graph. See `on`."""

    @classmethod
    def on(cls, graph: CouplingGraph, linear: bool = False) -> Self:
        """The model that serves every graph of this shape."""
        return cls(graph.wires, linear, None if graph.is_complete else graph.shape[0])

    @property
    def name(self) -> str:
        plain = f"{'linear' if self.linear else 'clifford'}-{self.qubits}"
        return f"{plain}-{self._wiring.replace('-', '').replace(',', '_')}" if self.graph else plain

    @property
    def build_command(self) -> str:
        flags = "--library linear --wires" if self.linear else "--clifford"
        wiring = f" --connectivity {self._wiring}" if self.graph else ""
        return f"revsynth build {flags} {self.qubits}{wiring}"

    @property
    def gaps(self) -> int:
        """See rs_gaps."""
        edges = (self.graph or named_graph("all", self.qubits)).edges
        pairs = enumerate(_PAIRS)
        return sum(1 << bit for bit, pair in pairs if pair[1] < self.qubits and pair not in edges)

    @property
    def _wiring(self) -> str:
        named = (n for n in ("line", "ring") if named_graph(n, self.qubits).shape[0] == self.graph)
        return next(named, str(self.graph))


class Plan(NamedTuple):
    """See rs_clifford_plan."""

    depth: int
    memory_bytes: int
    pinned: bool = False
    most_classes: int = 0


class Found(NamedTuple):
    """`paulis` is None if no circuit was found. It is for the target of this index."""

    paulis: list[ControlledPauli] | None
    lower_bound: int
    target: int = 0


class Sweeps(NamedTuple):
    """See rs_clifford_windows."""

    patience: int
    most: int
    graph: CouplingGraph | None


class Placed(NamedTuple):
    """A circuit in which output i ends on `output_wires[i]`."""

    paulis: list[ControlledPauli]
    output_wires: tuple[int, ...]

    def size(self) -> int:
        return len(self.paulis)


def build(
    model: CliffordModel, plan: Plan, control: Any, file: int, progress: Progress | None
) -> Any:
    fields = {"qubits": model.qubits, "linear": model.linear, "gaps": model.gaps}
    if plan.most_classes:
        plan = plan._replace(depth=min(plan.depth, LONGEST_PATH))
    c_plan = ffi.new("rs_clifford_plan *", fields | plan._asdict())
    return run_builder(lib.rs_clifford_build, [c_plan], control, file, progress)


def blocks_of(rows: Rows) -> bytes:
    """The matrix as C takes it at any width: what input j gives on output i, row by row."""
    shifts = range(0, len(rows), 2)
    return bytes(
        [
            _FROM_X[x >> shift & 3] | _FROM_Z[z >> shift & 3]
            for x, z in zip(rows[::2], rows[1::2], strict=True)
            for shift in shifts
        ]
    )


def beam(rows: Rows, linear: bool, width: int, control: Any) -> list[ControlledPauli]:
    """A good circuit, from a beam of so many states. It ends soon after the deadline."""
    return placed_beam(rows, linear, False, width, control).paulis


def placed_beam(rows: Rows, linear: bool, relabels: bool, width: int, control: Any) -> Placed:
    qubits = len(rows) // 2
    paulis = ffi.new("rs_controlled_pauli[]", lib.rs_most_beam_steps(qubits))
    count, wires = ffi.new("size_t *"), ffi.new("uint16_t[]", qubits)
    status = lib.rs_clifford_beam(
        blocks_of(rows), qubits, linear, relabels, width, control, paulis, count, wires
    )
    in_time(status)
    return Placed(listed(paulis, count[0]), tuple(wires))


def listed(paulis: Any, count: int) -> list[ControlledPauli]:
    return [(step.a, step.b, step.p, step.q) for step in paulis[0:count]]


class Mapping(MappedFile):
    _ENGINE = Engine("rs_clifford_table", lib.rs_clifford_table_init, lib.rs_clifford_check_known)

    def holds(self, model: CliffordModel) -> bool:
        own = self._table.qubits, self._table.linear, self._table.shape.gaps
        return own == (model.qubits, model.linear, model.gaps)

    def search(self, targets: Sequence[Rows], at_most: int, control: Any) -> Found:
        """A spent probe budget ends it as a deadline does: with the bound so far."""
        rows = [row for target in targets for row in target]
        qubits = len(targets[0]) // 2
        assert len(rows) == 2 * qubits * len(targets) and qubits <= self._table.qubits
        found = ffi.new("rs_clifford_found *")
        status = lib.rs_clifford_search(
            self._table, rows, len(targets), qubits, at_most, control, found
        )
        within_limits(status, self._complaint)
        paulis = listed(found.steps, found.cost) if found.cost >= 0 else None
        return Found(paulis, found.lower_bound, found.target)

    def shorten(
        self,
        paulis: Sequence[ControlledPauli],
        qubits: int,
        sweeps: Sweeps,
        seed: int,
        control: Any,
    ) -> list[ControlledPauli]:
        c_paulis, count = ffi.new("rs_controlled_pauli[]", paulis), ffi.new("size_t *", len(paulis))
        patience, most, graph = sweeps
        neighbours = [sorted(own) for own in graph.neighbours] if graph else []
        starts = ffi.new("uint32_t[]", [0, *itertools.accumulate(map(len, neighbours))])
        ends = ffi.new("uint16_t[]", [*itertools.chain(*neighbours)])
        c_graph = ffi.new("rs_neighbours *", (starts, ends)) if graph else ffi.NULL
        status = lib.rs_clifford_windows(
            self._table, c_graph, c_paulis, count, qubits, patience, most, seed % 2**64, control
        )
        in_time(status, self._complaint)
        return listed(c_paulis, count[0])
