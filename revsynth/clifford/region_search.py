"""The search in one region of a larger circuit, whose work is in step with the region's length."""

from collections.abc import Sequence

from ..algebra import ControlledPauli
from ..circuits import CouplingGraph
from ..engine import Control
from ..engine.cliffords import Placed, Rows
from ..tables import CliffordTable, TableStore
from .all_to_all import good_circuit
from .architecture_aware import Methods
from .graph_windows import shortened_on, window_tables
from .tables import WINDOW_QUBITS, clifford_table

_WIDEST_AFRESH = 64
_LONG_REGION = 500  # CX
_CX_FOR_ALL_WORK = 5000


def tables_for_region(
    graph: CouplingGraph | None, store: TableStore, control: Control
) -> list[CliffordTable]:
    if graph:
        return window_tables(graph, False, store, control)
    return [clifford_table(WINDOW_QUBITS, False, store, control)]


def shorter_paulis(
    paulis: list[ControlledPauli],
    rows: Rows,
    graph: CouplingGraph | None,
    tables: Sequence[CliffordTable],
    control: Control,
) -> list[ControlledPauli]:
    """Or as many as before. A graph must be connected, and hold them all."""
    qubits = len(rows) // 2
    patience = 2 if len(paulis) > _LONG_REGION else 8
    if graph:
        if qubits <= _WIDEST_AFRESH and len(paulis) >= 2 * qubits:
            afresh = control.share(0.5, of_work=min(1, len(paulis) / _CX_FOR_ALL_WORK))
            found = min(Methods(rows, graph, False, False, afresh).circuits(None), key=Placed.size)
            paulis = min(paulis, found.paulis, key=len)
        return shortened_on(paulis, graph, tables, control, patience)
    (table,) = tables
    if qubits <= WINDOW_QUBITS:
        best = table.search([rows], control, at_most=len(paulis) - 1).paulis
        return paulis if best is None else best
    # So many gates are more than most Cliffords need, or not far from it.
    if qubits <= _WIDEST_AFRESH and len(paulis) >= qubits * qubits / 4:
        paulis = min(paulis, good_circuit(rows, range(qubits), table, control), key=len)
    return table.shorten(paulis, qubits, control.work(patience), control)
