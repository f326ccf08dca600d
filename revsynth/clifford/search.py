"""The fewest controlled Paulis for a Clifford or a linear map, or as few as can be found."""

import random
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from ..algebra import ControlledPauli, Z
from ..engine import Control
from ..engine.cliffords import CONSTANT, EXACT_QUBITS, CliffordModel, Rows, beam
from ..tables import CliffordTable, TableStore

WINDOW_QUBITS = 5

_PROBES_BEFORE_BEAM = 200_000
_BEAM_BEFORE_PROOF = 1024
_WIDEST_BEAM = 2048
# A beam's time goes about as its width times the fourth power of the qubits.
_BEAM_WORK = 60_000_000
_PATIENCE = 24
_SWEEP_WORK = 5000  # A longer circuit gets less patience.
_FINISHING_SECONDS = 1.5e-5  # for each pair of qubits, to check the circuit and write it out


class BoundedCircuit(NamedTuple):
    """They equal the target of this index, but for one-qubit gates at the end."""

    paulis: list[ControlledPauli]
    lower_bound: int
    target: int = 0


def clifford_table(qubits: int, linear: bool, store: TableStore, control: Control) -> CliffordTable:
    """The table that proves a circuit on so many qubits, or else the one for its windows."""
    if qubits > EXACT_QUBITS:
        qubits = WINDOW_QUBITS
    return store.get_as(CliffordTable, CliffordModel(max(qubits, 2), linear), control)


def fewest_controlled_paulis(
    rows: Rows,
    linear: bool,
    store: TableStore,
    control: Control,
    known: list[ControlledPauli] | None = None,
) -> BoundedCircuit:
    """Never longer than `known`, which is a circuit for the same rows."""
    qubits = len(rows) // 2
    if qubits == 1:
        return BoundedCircuit([], 0)
    if qubits <= EXACT_QUBITS:
        return proven_circuit(
            [rows], clifford_table(qubits, linear, store, control), control, known
        )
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


def proven_circuit(
    targets: Sequence[Rows],
    table: CliffordTable,
    control: Control,
    known: list[ControlledPauli] | None = None,
) -> BoundedCircuit:
    """For any of the targets, which may have constants. Out of time, it is a good circuit."""
    paulis, first_bound, target = table.search(targets, control.budgeted(_PROBES_BEFORE_BEAM))
    if paulis is not None:
        return BoundedCircuit(paulis, first_bound, target)
    control.allow_slow_work()
    # Finding a circuit takes the search longer than ruling out all shorter ones.
    first = targets[0]
    constant = sum(1 << wire for wire, row in enumerate(first[::2]) if row & CONSTANT)
    good = beam(first, table.model.linear, _BEAM_BEFORE_PROOF, Control().c)
    good = with_nots(good, constant, table.model.qubits)
    if known is not None and len(known) < len(good):
        good = known
    paulis, lower_bound, target = table.search(targets, control, at_most=len(good) - 1)
    if paulis is None:
        return BoundedCircuit(good, max(first_bound, lower_bound))
    return BoundedCircuit(paulis, lower_bound, target)


def with_nots(cnots: list[ControlledPauli], constant: int, wires: int) -> list[ControlledPauli]:
    """Adds few NOTs, wherever they come to flip these outputs."""
    if not constant:
        return cnots
    flips = [1 << wire for wire in range(wires)]  # What a NOT on each wire would flip, from here.
    places = {flips[wire]: (len(cnots), wire) for wire in range(wires)}
    for at in reversed(range(len(cnots))):
        a, b, p, _ = cnots[at]
        source, target = (a, b) if p == Z else (b, a)
        flips[source] ^= flips[target]
        places.setdefault(flips[source], (at, source))
    chosen = []
    while constant:
        rests = (constant ^ flipped for flipped in places)
        rest = min(rests, key=lambda rest: 1 if rest in places else rest.bit_count())
        chosen.append(places[constant ^ rest])
        constant = rest
    paulis = list(cnots)
    for at, wire in sorted(chosen, reverse=True):
        paulis.insert(at, (wire, wire, 0, 0))
    return paulis


def linked_qubits(rows: Rows) -> list[list[int]]:
    """The least sets that do not act on one another. Each needs a tree of gates to join it."""
    qubits = len(rows) // 2
    every_x = (4**qubits - 1) // 3
    masks: list[int] = []
    for qubit in range(qubits):
        sources = rows[2 * qubit] | rows[2 * qubit + 1]
        joined = (sources | sources >> 1) & every_x | 1 << 2 * qubit
        apart = [mask for mask in masks if not mask & joined]
        masks = [*apart, joined | sum(mask for mask in masks if mask & joined)]
    return [[qubit for qubit in range(qubits) if mask >> 2 * qubit & 1] for mask in masks]


def _rows_of_part(rows: Rows, part: list[int]) -> Rows:
    if part == list(range(len(rows) // 2)):
        return rows
    return [
        sum((row >> 2 * qubit & 3) << 2 * place for place, qubit in enumerate(part))
        for own in part
        for row in rows[2 * own : 2 * own + 2]
    ]


def good_circuit(
    rows: Rows, part: Iterable[int], table: CliffordTable, control: Control
) -> list[ControlledPauli]:
    """For qubits that act on no others. By a beam search, and then windows as wide as the table."""
    order = list(part)
    if (qubits := len(order)) == 1:
        return []
    if control.seed:  # The beam breaks ties by the order of the qubits.
        random.Random(control.seed).shuffle(order)
    rows = _rows_of_part(rows, order)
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
