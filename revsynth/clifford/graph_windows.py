"""Shortens a circuit on a coupling graph by optimal windows on four connected qubits.

Five would gain a fifth of a percent more, for tables that take seconds to build.
"""

import itertools
from collections.abc import Iterator, Sequence

from ..algebra import ControlledPauli
from ..circuits import CouplingGraph, named_graph
from ..engine import Control
from ..tables import CliffordTable, TableStore
from .tables import clifford_table

_QUBITS = 4
_STAR = CouplingGraph.of(_QUBITS, [(0, 1), (0, 2), (0, 3)])
_WINDOWS = 60_000  # in all sweeps, at about 10 µs each
_PATIENCE = 12


def window_tables(
    graph: CouplingGraph, linear: bool, store: TableStore, control: Control
) -> list[CliffordTable]:
    """Those of the shapes that the graph holds. Each builds in about a tenth of a second."""
    return [clifford_table(_QUBITS, linear, store, control, shape) for shape in _shapes_in(graph)]


def _shapes_in(graph: CouplingGraph) -> Iterator[CouplingGraph]:
    near = graph.neighbours
    yield named_graph("line", _QUBITS)
    if any(len(own) > 2 for own in near):
        yield _STAR
    if any(len(near[a] & near[b]) > 1 for own in near for a, b in itertools.combinations(own, 2)):
        yield named_graph("ring", _QUBITS)
    if any(near[a] & near[b] for a, b in graph.edges):
        yield named_graph("all", _QUBITS)


def shortened_on(
    paulis: list[ControlledPauli],
    graph: CouplingGraph,
    tables: Sequence[CliffordTable],
    control: Control,
    patience: int = _PATIENCE,
) -> list[ControlledPauli]:
    """The shapes take turns until none gains. A very long circuit gets one sweep, on lines."""
    sweeps = control.work(_WINDOWS / (len(paulis) + 1))
    patience = control.work(min(patience, sweeps // (8 * len(tables))))
    most, idle = max(1, min(4 * patience, sweeps // len(tables))), 0
    for turn, table in zip(range(sweeps // most), itertools.cycle(tables)):
        if idle == len(tables) or control.expired():
            break
        with control.extend(0) as own:
            own.seed += turn
            shorter = table.shorten(
                paulis, graph.wires, patience, own, graph=graph, most_sweeps=most
            )
        idle = 0 if len(shorter) < len(paulis) else idle + 1
        paulis = shorter
    return paulis
