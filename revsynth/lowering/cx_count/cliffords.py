"""Hands the Clifford stretches of a lowered circuit to the search for their fewest CX."""

from ...circuits.elementary import cancelled, cx_count, operations_of
from ...clifford import shorten_cliffords
from ...engine import Control
from ...tables import TableStore
from ..gatewise.gate_lists import as_written, gatewise
from ..gatewise.sources import source_of
from ..passes import GateList
from ..target import Target

_MOST_GATES = 50_000
_FEWEST_CX = 3


def with_optimal_cliffords(
    gates: GateList, target: Target, store: TableStore, control: Control
) -> GateList:
    if len(gates) > _MOST_GATES or cx_count(gates) < _FEWEST_CX or control.expired():
        return gates
    operations = operations_of(gates)
    shorter = shorten_cliffords(operations, store, control, target.graph)
    if shorter == operations:
        return gates
    phases, exact = [gate for gate in gates if gate.kind == "global"], Target(target.width)
    if target.graph:  # Pairing gates may join any wires.
        return cancelled([*phases, *as_written(shorter)])
    return [*phases, *gatewise(source_of(shorter, exact), exact)]
