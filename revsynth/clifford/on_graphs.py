"""Short circuits for Cliffords and linear maps on a connected graph, without proof."""

from collections.abc import Iterator

from ..algebra import ControlledPauli
from ..circuits import CouplingGraph
from ..engine import Control
from ..engine.cliffords import Placed, Rows
from ..tables import CliffordTable, TableStore
from .all_to_all import by_beam, circuit_in_place, relabelled_circuit
from .architecture_aware import Methods
from .graph_windows import shortened_on, window_tables
from .tables import WINDOW_QUBITS, clifford_table

_QUICK_EFFORT = 0.05
_MOST_SHORTENED = 4
_WORTH_SHORTENING = 1.5  # times the shortest circuit, unless it is the caller's own
_SHARE_BEFORE_WINDOWS = 0.85


def tables_for_good_circuit(
    graph: CouplingGraph, linear: bool, store: TableStore, control: Control
) -> list[CliffordTable]:
    """Builds those that `good_circuit_on` needs."""
    if graph.is_complete:
        return [clifford_table(min(graph.wires, WINDOW_QUBITS), linear, store, control)]
    return window_tables(graph, linear, store, control)


def good_circuit_on(
    rows: Rows,
    graph: CouplingGraph,
    linear: bool,
    relabels: bool,
    store: TableStore,
    control: Control,
    known: list[ControlledPauli] | None = None,
) -> Placed:
    """There is one however late it is. With `relabels` it is no longer than without.

    `known` is a circuit for the same rows. If it fits the graph, the result is no longer.
    """
    control.allow_slow_work()
    tables = tables_for_good_circuit(graph, linear, store, control)

    def circuits(restart: Control) -> Iterator[Placed]:
        if graph.is_complete:
            paulis = circuit_in_place(rows, tables[0], restart, known)
            yield Placed(paulis, tuple(range(graph.wires)))
            if relabels:
                yield relabelled_circuit(rows, tables[0], restart, known)
            return
        for is_free in (False, True)[: 1 + relabels]:
            own = restart.share(0.5 if relabels and not is_free else 1)
            methods = Methods(rows, graph, linear, is_free, own.share(_SHARE_BEFORE_WINDOWS))
            found = _worth_shortening(methods.circuits(known), known)
            for paulis, output_wires in found:
                shortening = own.share(1, of_work=1 / len(found))
                yield Placed(shortened_on(paulis, graph, tables, shortening), output_wires)

    return min((each for own in control.restarts() for each in circuits(own)), key=Placed.size)


def quick_circuit_on(
    rows: Rows, graph: CouplingGraph, linear: bool, relabels: bool, control: Control
) -> Placed:
    """With a small part of the usual work, and no table."""
    quick = control.share(1, of_work=_QUICK_EFFORT / max(1, control.effort))
    found = []
    for is_free in (False, True)[: 1 + relabels]:
        if graph.is_complete:
            found.append(by_beam(rows, linear, is_free, quick))
        else:
            found += Methods(rows, graph, linear, is_free, quick).circuits(None)
    return min(found, key=Placed.size)


def _worth_shortening(found: list[Placed], known: list[ControlledPauli] | None) -> list[Placed]:
    found = sorted(found, key=Placed.size)
    return [
        each
        for at, each in enumerate(found)
        if (known is not None and each.size() == len(known))
        or (at < _MOST_SHORTENED and each.size() <= _WORTH_SHORTENING * found[0].size())
    ]
