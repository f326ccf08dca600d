"""The fewest controlled Paulis for a Clifford or a linear map, or as few as can be found."""

import random
from collections.abc import Iterable

from ..algebra import ControlledPauli
from ..circuits import CouplingGraph, named_graph
from ..engine import Control
from ..engine.cliffords import EXACT_QUBITS, Rows, beam
from ..errors import InputError
from ..tables import CliffordTable, TableStore
from .proofs import BoundedCircuit, proven_circuit, proven_in_any_order
from .rows import linked_qubits, rows_among
from .tables import clifford_table

_WIDEST_BEAM = 2048
# A beam's time goes about as its width times the fourth power of the qubits.
_BEAM_WORK = 60_000_000
_PATIENCE = 24
_SWEEP_WORK = 5000  # A longer circuit gets less patience.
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

    def search(restart: Control) -> list[ControlledPauli]:
        paulis = [each for part in parts for each in good_circuit(rows, part, table, restart)]
        # A circuit that was written by hand often holds a structure that the beam misses.
        if known is not None and len(known) <= 4 * len(paulis):
            paulis = min(_by_windows(known, qubits, table, restart), paulis, key=len)
        return paulis

    return BoundedCircuit(min(map(search, control.restarts()), key=len), qubits - len(parts))


def good_circuit(
    rows: Rows, part: Iterable[int], table: CliffordTable, control: Control
) -> list[ControlledPauli]:
    """For qubits that act on no others. By a beam search, and then windows as wide as the table."""
    order = list(part)
    if (qubits := len(order)) == 1:
        return []
    if control.seed:  # The beam breaks ties by the order of the qubits.
        random.Random(control.seed).shuffle(order)
    rows = rows_among(rows, order)
    width = control.work(min(_WIDEST_BEAM, _BEAM_WORK // qubits**4))
    # A wide beam that is cut short ends worse than a narrow one that is not.
    paulis = beam(rows, table.model.linear, 1, control.c)
    if width > 1 and not control.expired():
        paulis = min(beam(rows, table.model.linear, width, control.c), paulis, key=len)
    return [
        (order[a], order[b], p, q) for a, b, p, q in _by_windows(paulis, qubits, table, control)
    ]


def _by_windows(
    paulis: list[ControlledPauli], qubits: int, table: CliffordTable, control: Control
) -> list[ControlledPauli]:
    patience = max(2, min(_PATIENCE, _SWEEP_WORK // (len(paulis) + 1)))
    return table.shorten(paulis, qubits, control.work(patience), control)
