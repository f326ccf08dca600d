"""The fewest controlled Paulis for a Clifford or a linear map, or as few as can be found."""

from ..algebra import ControlledPauli
from ..circuits import CouplingGraph, named_graph
from ..engine import Control
from ..engine.cliffords import EXACT_QUBITS, Rows
from ..errors import InputError
from ..tables import TableStore
from .all_to_all import circuit_in_place
from .proofs import BoundedCircuit, proven_circuit, proven_in_any_order
from .rows import linked_qubits
from .tables import clifford_table

_FINISHING_SECONDS = 1.5e-5  # for each pair of qubits, to check the circuit and write it out


def fewest_controlled_paulis(
    rows: Rows,
    linear: bool,
    store: TableStore,
    control: Control,
    known: list[ControlledPauli] | None = None,
    graph: CouplingGraph | None = None,
    relabels: bool = False,
) -> BoundedCircuit:
    """Never longer than `known`, which is a circuit for the same rows, if that fits the graph.

    The graph is connected. With `relabels`, the outputs may end on any wires.
    """
    qubits = len(rows) // 2
    if qubits == 1:
        return BoundedCircuit([], 0)
    if graph and known and any(b not in graph.neighbours[a] for a, b, _, _ in known):
        known = None
    if qubits <= EXACT_QUBITS:
        graph = graph or named_graph("all", qubits)
        table = clifford_table(qubits, linear, store, control, graph)
        if relabels:
            return proven_in_any_order(rows, table, control, known, graph)
        return proven_circuit([rows], table, control, known, graph)
    if relabels or (graph and not graph.is_complete):
        raise InputError(f"connectivity and relabel_outputs take up to {EXACT_QUBITS} qubits")
    control.allow_slow_work()
    table = clifford_table(qubits, linear, store, control)
    control = control.reserve(_FINISHING_SECONDS * qubits**2)
    parts = linked_qubits(rows)
    found = (circuit_in_place(rows, table, restart, known) for restart in control.restarts())
    return BoundedCircuit(min(found, key=len), qubits - len(parts))
