"""Short circuits for Cliffords and linear maps in which any two qubits may share a gate."""

import random
from collections.abc import Iterable

from ..algebra import ControlledPauli
from ..engine import Control
from ..engine.cliffords import Placed, Rows, placed_beam
from ..tables import CliffordTable
from .rows import linked_qubits, rows_among
from .swaps import without_swaps

_WIDEST_BEAM = 2048
# A beam's time goes about as its width times the fourth power of the qubits.
_BEAM_WORK = 60_000_000
_PATIENCE = 24
_SWEEP_WORK = 5000  # A longer circuit gets less patience.


def circuit_in_place(
    rows: Rows, table: CliffordTable, control: Control, known: list[ControlledPauli] | None
) -> list[ControlledPauli]:
    """Never longer than `known`, which is a circuit for the same rows."""
    parts = linked_qubits(rows)
    paulis = [each for part in parts for each in good_circuit(rows, part, table, control)]
    # A circuit that was written by hand often holds a structure that the beam misses.
    if known is not None and len(known) <= 4 * len(paulis):
        paulis = min(_by_windows(known, len(rows) // 2, table, control), paulis, key=len)
    return paulis


def relabelled_circuit(
    rows: Rows, table: CliffordTable, control: Control, known: list[ControlledPauli] | None
) -> Placed:
    """Its outputs end on any wires."""
    qubits, found = len(rows) // 2, by_beam(rows, table.model.linear, True, control)
    if known is not None:
        found = min(found, without_swaps(known, qubits), key=Placed.size)
    return found._replace(paulis=_by_windows(found.paulis, qubits, table, control))


def good_circuit(
    rows: Rows, part: Iterable[int], table: CliffordTable, control: Control
) -> list[ControlledPauli]:
    """For qubits that act on no others. By a beam search, and then windows as wide as the table."""
    order = list(part)
    if (qubits := len(order)) == 1:
        return []
    if control.seed:  # The beam breaks ties by the order of the qubits.
        random.Random(control.seed).shuffle(order)
    paulis, _ = by_beam(rows_among(rows, order), table.model.linear, False, control)
    return [
        (order[a], order[b], p, q) for a, b, p, q in _by_windows(paulis, qubits, table, control)
    ]


def by_beam(rows: Rows, linear: bool, relabels: bool, control: Control) -> Placed:
    width = control.work(min(_WIDEST_BEAM, _BEAM_WORK // (len(rows) // 2) ** 4))
    # A wide beam that is cut short ends worse than a narrow one that is not.
    narrow = placed_beam(rows, linear, relabels, 1, control.c)
    if width == 1 or control.expired():
        return narrow
    return min(placed_beam(rows, linear, relabels, width, control.c), narrow, key=Placed.size)


def _by_windows(
    paulis: list[ControlledPauli], qubits: int, table: CliffordTable, control: Control
) -> list[ControlledPauli]:
    patience = max(2, min(_PATIENCE, _SWEEP_WORK // (len(paulis) + 1)))
    return table.shorten(paulis, qubits, control.work(patience), control)
