"""The windows of Pauli rotations on a Qiskit circuit, which may be routed already."""

from collections.abc import Sequence
from typing import Any, NamedTuple

from qiskit.circuit import Barrier, Measure

from ..algebra import transpositions_for
from ..circuits import (
    CouplingGraph,
    Fredkin,
    LoweredCheck,
    Opaque,
    Operation,
    rewired,
    weakest_check,
)
from ..circuits.elementary import ElementaryGate, cx_count, joined_operations
from ..engine import Control
from ..lowering.cx_count.rotation_windows import windowed
from ..lowering.gatewise.gate_lists import as_written
from ..lowering.verify import Promise, verify
from .control_flow import with_bodies_rewritten
from .lowering import Verified
from .opening import Opener, circuit_of, is_unbound_phase
from .reordering import with_tail_apart

_SHORT_BODIES = 500  # In CX, all together.


class Freedom(NamedTuple):
    """pairs: whether a CX may join two qubits that no gate of the circuit does.
    inputs, outputs: whether the qubits may start, or end, in another order.
    """

    pairs: bool = False
    inputs: bool = False
    outputs: bool = False


class Draft(NamedTuple):
    """A circuit while the windows work on it. Its bodies wait until it is `finished`.

    source: its operations, less the `tail` of measurements and barriers, which follow their qubits.
    input_wires, output_wires: where each wire of the source starts and ends in `gates`.
    """

    circuit: Any
    opener: Opener
    freedom: Freedom
    graph: CouplingGraph | None
    source: Sequence[Operation]
    tail: Sequence[Operation]
    gates: list[ElementaryGate]
    input_wires: Sequence[int]
    output_wires: Sequence[int]
    in_bodies: int

    @classmethod
    def of(cls, circuit: Any, opener: Opener, freedom: Freedom) -> "Draft":
        operations = opener.operations_of(circuit, widest=2)
        source, tail = with_tail_apart(operations, _may_go_last)
        gates, wires = as_written(source), range(circuit.num_qubits)
        pairs = {(gate.control, gate.target) for gate in gates if gate.kind == "cx"}
        graph = None if freedom.pairs else CouplingGraph.of(circuit.num_qubits, pairs)
        blocks = (each.operation.blocks for each in circuit.data if each.is_control_flow())
        in_bodies = sum(
            cls.of(body, opener, freedom).cost() for bodies in blocks for body in bodies
        )
        return cls(circuit, opener, freedom, graph, source, tail, gates, wires, wires, in_bodies)

    def cost(self) -> int:
        return cx_count(self.gates) + self.in_bodies

    def improved(self, control: Control) -> "Draft":
        _, inputs, outputs = self.freedom
        found = windowed(
            self.gates, self.graph, control, frees_inputs=inputs, frees_outputs=outputs
        )
        return self._replace(
            gates=found.gates,
            input_wires=[found.input_wires.get(wire, wire) for wire in self.input_wires],
            output_wires=[found.output_wires.get(wire, wire) for wire in self.output_wires],
        )

    def finished(self, control: Control) -> Verified:
        """In CX and one-qubit gates, with its bodies improved too."""
        circuit, check = self._verified(control)
        checks, freedom = [check], Freedom(self.freedom.pairs)

        def improved(body: Any, _: object) -> Any:
            draft = Draft.of(body, self.opener, freedom)
            better = draft.improved(control.share(1, of_work=_body_share(draft, self)))
            if better.cost() == draft.cost():
                return body
            body, check = better._verified(control)
            checks.append(check)
            return body

        circuit = with_bodies_rewritten(circuit, improved) if self.in_bodies else circuit
        return Verified(circuit, weakest_check(checks))

    def _verified(self, control: Control) -> tuple[Any, LoweredCheck]:
        operations, angle = joined_operations(self.gates)
        operations.append(Opaque("gphase", (), parameters=(angle,)))
        meant = [*_swaps_for(self.input_wires)[::-1], *self.source, *_swaps_for(self.output_wires)]
        check = verify(meant, operations, Promise(keeps_phase=True), control).check
        tail = [rewired(each, self.output_wires) for each in self.tail]
        return circuit_of([*operations, *tail], self.circuit), check


def _body_share(body: Draft, whole: Draft) -> float:
    """Many short bodies must not take longer than one long circuit."""
    return min(1, max(body.cost(), _SHORT_BODIES) / whole.in_bodies)


def _may_go_last(operation: Operation) -> bool:
    if not isinstance(operation, Opaque) or operation._foreign is None:
        return False
    kept: Any = operation._foreign.operation
    return is_unbound_phase(operation) or isinstance(kept.operation, Measure | Barrier)


def _swaps_for(ends: Sequence[int]) -> list[Fredkin]:
    return [Fredkin((), pair) for pair in transpositions_for(dict(enumerate(ends)))]
