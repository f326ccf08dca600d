"""The bindings of the searches for Cliffords and linear maps on a coupling graph, without proof."""

from collections.abc import Sequence
from typing import Any, NamedTuple

from .._native import ffi, lib
from ..circuits.coupling import CouplingGraph
from .cliffords import Placed, listed
from .native import in_time, within_limits

ROUTING_WAYS: tuple[int, ...] = (lib.RS_BY_BRIDGES, lib.RS_BY_HALF_SWAPS, lib.RS_BY_SWAPS)


class DescentPlan(NamedTuple):
    """See rs_descent_plan."""

    width: int
    least_gain: float
    most_moves: int
    most_work: int


class EliminationPlan(NamedTuple):
    """See rs_elimination_plan."""

    width: int
    choices: int
    ways: int
    watched: int


class Architecture:
    """A connected graph, as C takes it."""

    def __init__(self, graph: CouplingGraph) -> None:
        self.qubits = graph.wires
        self.c = ffi.new("rs_graph *")
        ends = bytes([wire for edge in graph.edges for wire in edge])
        if not lib.rs_graph_init(self.c, graph.wires, ends, len(graph.edges)):
            raise ValueError(f"the graph {graph} does not connect its {graph.wires} wires")

    def routed(
        self,
        circuit: Placed,
        way: int,
        linear: bool,
        relabels: bool,
        seeds: Sequence[int],
        at_most: int,
        control: Any,
    ) -> Placed | None:
        """The shortest of a routing for each seed, if it has `at_most` gates."""
        best = None
        given = ffi.new("rs_controlled_pauli[]", circuit.paulis)
        routed = ffi.new("rs_controlled_pauli[]", at_most)
        for seed in seeds:
            count, wires = ffi.new("size_t *", at_most), ffi.new("uint16_t[]", circuit.output_wires)
            plan = way, linear, relabels, seed % 2**64
            status = lib.rs_route(self.c, given, len(given), plan, control, routed, count, wires)
            within_limits(status)
            if count[0] <= at_most:
                best = Placed(listed(routed, count[0]), tuple(wires))
                at_most = max(0, count[0] - 1)
            if status == lib.RS_TIMED_OUT:
                break
        return best


class Reduction:
    """A matrix on its way to one-qubit gates. A step leaves it as it is, and gives the next."""

    def __init__(self, on: Architecture, blocks: bytes, linear: bool, relabels: bool) -> None:
        self._on, self._blocks, self._linear, self._relabels = on, blocks, linear, relabels
        self._moves = b""
        self.work = 0
        """Of the step that gave it, at about a nanosecond each."""

    def __len__(self) -> int:
        """The moves so far."""
        return len(self._moves) // int(ffi.sizeof("rs_move"))

    def descended(self, plan: DescentPlan, control: Any) -> "Reduction":
        return self._after(lib.rs_lighten, plan.most_moves, plan, control)

    def eliminated(self, plan: EliminationPlan, seed: int, control: Any) -> "Reduction":
        room = lib.rs_most_elimination_moves(self._on.qubits)
        return self._after(lib.rs_eliminate, room, (*plan, seed % 2**64), control)

    def sorted_along(
        self, path: Sequence[int], width: int, most_moves: int, seed: int, control: Any
    ) -> "Reduction":
        plan = width, most_moves, seed % 2**64
        return self._after(lib.rs_sort_pivots, most_moves, bytes(path), plan, control)

    def circuit(self) -> Placed:
        """Once it has been eliminated."""
        qubits, moves = self._on.qubits, ffi.from_buffer("rs_move[]", self._moves)
        paulis, wires = ffi.new("rs_controlled_pauli[]", len(self)), ffi.new("uint16_t[]", qubits)
        lib.rs_circuit_of_moves(self._blocks, qubits, moves, len(self), paulis, wires)
        return Placed(listed(paulis, len(self)), tuple(wires))

    def _after(self, step: Any, room: int, *arguments: Any) -> "Reduction":
        blocks, moves = ffi.new("uint8_t[]", self._blocks), ffi.new("rs_move[]", room)
        c = ffi.new("rs_reduction *", (self._on.c, self._linear, self._relabels, blocks, moves))
        in_time(step(c, *arguments))
        left = ffi.buffer(blocks, len(self._blocks))[:]
        after = Reduction(self._on, left, self._linear, self._relabels)
        after._moves = self._moves + ffi.buffer(moves, c.count * ffi.sizeof("rs_move"))[:]
        after.work = c.work
        return after
