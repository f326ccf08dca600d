"""Which table a search needs."""

from ..circuits import CouplingGraph
from ..engine import Control
from ..engine.cliffords import EXACT_QUBITS, CliffordModel
from ..tables import CliffordTable, TableStore

WINDOW_QUBITS = 5


def clifford_table(
    qubits: int,
    linear: bool,
    store: TableStore,
    control: Control,
    graph: CouplingGraph | None = None,
) -> CliffordTable:
    """The table that proves a circuit on so many qubits, or else the one for its windows.

    A graph has up to six qubits, unless it is complete. Its table numbers them as its `shape` does.
    """
    if graph and not graph.is_complete:
        return store.get_as(CliffordTable, CliffordModel.on(graph, linear), control)
    if qubits > EXACT_QUBITS:
        qubits = WINDOW_QUBITS
    return store.get_as(CliffordTable, CliffordModel(max(qubits, 2), linear), control)
