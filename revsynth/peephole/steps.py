"""The optimiser's view of an operation: what it commutes with, and what it costs.

On each of its wires a step either only *reads* (it is diagonal there, like a control), only
*flips* (it is diagonal in the X basis there, like a target), or does both. Two steps commute if
neither flips a wire that the other reads. That is the only rule of commutation used anywhere.
"""

from collections.abc import Sequence

from ..circuit import Opaque, Operation, expand
from ..gate import Gate
from .costs import Cost, unit_cost, units
from .settings import Measure

# Every non-classical step reads and flips this imaginary wire, so they keep their order.
ORDER_WIRE = -1
_X_ROTATIONS = frozenset({"rx", "sx", "sxdg", "rxx"})


class Step:
    """One operation, or a Peres pair that must stay together."""

    __slots__ = (
        "awake",
        "cost",
        "flips",
        "gates",
        "holds",
        "loose",
        "operations",
        "position",
        "reads",
        "wires",
    )

    wires: tuple[int, ...]
    reads: tuple[int, ...]
    flips: tuple[int, ...]

    def __init__(self, operations: tuple[Operation, ...], position: int) -> None:
        self.operations = operations
        self.position = position  # In the input, whose order is restored at the end.
        self.cost = unit_cost(operations)
        self.awake = True  # A cheaper window may start here.
        self.loose = True  # A window that starts here may have a rival of equal cost.
        self.gates: tuple[Gate, ...] = ()  # The same action in plain gates; none if non-classical.
        self.holds: tuple[int, ...] = ()  # Wires that must all be 1 for it to do anything.
        first = operations[0]
        if isinstance(first, Opaque):
            self._describe_opaque(first)
        elif isinstance(first, Gate) and len(operations) == 1:
            self.gates = (first,)
            self.reads = self.holds = first.controls
            self.flips = (first.target,)
            self.wires = first.wires
        else:
            self._describe_compound()

    def _describe_opaque(self, operation: Opaque) -> None:
        wires, diagonal = operation.wires, set(operation.diagonal_wires)
        read = operation.controls if operation.name in _X_ROTATIONS else wires
        self.reads = (*read, ORDER_WIRE)
        self.flips = (*(w for w in wires if w not in diagonal), ORDER_WIRE)
        self.wires = (*wires, ORDER_WIRE)

    def _describe_compound(self) -> None:
        classical = [each for each in self.operations if not isinstance(each, Opaque)]
        self.gates = tuple(gate for operation in classical for gate in expand(operation))
        self.wires = tuple(sorted({wire for gate in self.gates for wire in gate.wires}))
        negated: frozenset[int] = getattr(classical[0], "negated", frozenset())
        self.reads = tuple(sorted({wire for gate in self.gates for wire in gate.controls}))
        self.flips = tuple(sorted({gate.target for gate in self.gates} - negated))
        self.holds = tuple(w for w in self.reads if w not in self.flips and w not in negated)


def to_steps(operations: Sequence[Operation], peres: bool) -> list[Step]:
    return [Step(unit, at) for at, unit in enumerate(units(operations, peres))]


def to_operations(steps: Sequence[Step]) -> list[Operation]:
    return [operation for step in steps for operation in step.operations]


def rank(cost: Cost, objective: Measure) -> tuple[int, int]:
    """The objective first, then a second measure to break ties."""
    return cost.under(objective), cost.quantum_cost if objective == "gates" else cost.gates
