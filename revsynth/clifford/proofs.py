"""The fewest controlled Paulis on up to six qubits, by a search in a table."""

import itertools
import math
from collections.abc import Callable, Sequence
from typing import NamedTuple

from ..algebra import ControlledPauli, Z, inverse_permutation, spread_table
from ..circuits import CouplingGraph
from ..engine import Control
from ..engine.cliffords import CONSTANT, Found, Placed, Rows, beam
from ..tables import CliffordTable
from .on_graphs import quick_circuit_on
from .rows import with_outputs_on

_PROBES_BEFORE_BEAM = 200_000
_BEAM_BEFORE_PROOF = 1024


class BoundedCircuit(NamedTuple):
    """They equal the target of this index, but for one-qubit gates at the end."""

    paulis: list[ControlledPauli]
    lower_bound: int
    target: int = 0
    output_wires: tuple[int, ...] = ()
    """The target's output i ends on wire `output_wires[i]`. If it is empty, all stay in place."""


def proven_circuit(
    targets: Sequence[Rows],
    table: CliffordTable,
    control: Control,
    known: list[ControlledPauli] | None = None,
    graph: CouplingGraph | None = None,
) -> BoundedCircuit:
    """For any of the targets, which may have constants. Out of time, it is a good circuit.

    The table is that of the graph, which is the table's own by default. `known` is a circuit on it
    for the first target.
    """
    graph = graph or table.model.graph

    def good() -> BoundedCircuit:
        first = targets[0]
        constant = sum(1 << wire for wire, row in enumerate(first[::2]) if row & CONSTANT)
        if graph and not graph.is_complete:
            rows = [row & ~CONSTANT for row in first]
            cnots = quick_circuit_on(rows, graph, table.model.linear, False, control).paulis
        else:
            cnots = beam(first, table.model.linear, _BEAM_BEFORE_PROOF, Control().c)
        paulis = with_nots(cnots, constant, table.model.qubits)
        return BoundedCircuit(paulis if known is None else min(paulis, known, key=len), 0)

    return _shortest(targets, table, graph, control, good)


def proven_with_order(
    rows: Rows,
    table: CliffordTable,
    control: Control,
    graph: CouplingGraph,
    relabels: bool,
    good: Callable[[], Placed],
    most_probes: float = math.inf,
) -> BoundedCircuit:
    """With `relabels`, in any order of outputs. Out of time or probes, it is the good circuit."""
    in_place = tuple(range(graph.wires))
    orders = list(itertools.permutations(in_place)) if relabels else [in_place]

    def bounded() -> BoundedCircuit:
        paulis, output_wires = good()
        return BoundedCircuit(paulis, 0, orders.index(output_wires))

    targets = [with_outputs_on(rows, order) for order in orders]
    found = _shortest(targets, table, graph, control, bounded, most_probes)
    return found._replace(target=0, output_wires=orders[found.target])


def _shortest(
    targets: Sequence[Rows],
    table: CliffordTable,
    graph: CouplingGraph | None,
    control: Control,
    good: Callable[[], BoundedCircuit],
    most_probes: float = math.inf,
) -> BoundedCircuit:
    order = graph.shape[1] if graph and not graph.is_complete else ()
    targets = _renumbered(targets, order)
    first = table.search(targets, control.budgeted(_PROBES_BEFORE_BEAM))
    if first.paulis is not None:
        return _on_own_wires(first, order)
    control.allow_slow_work()
    best = good()
    # Finding a circuit takes the search longer than ruling out all shorter ones.
    found = table.search(targets, control.budgeted(most_probes), at_most=len(best.paulis) - 1)
    if found.paulis is None:
        return best._replace(lower_bound=max(first.lower_bound, found.lower_bound))
    return _on_own_wires(found, order)


def _renumbered(targets: Sequence[Rows], order: Sequence[int]) -> Sequence[Rows]:
    """As the table has them: its qubit i is `order[i]`."""
    if list(order) == sorted(order):
        return targets
    rows = [2 * qubit + axis for qubit in order for axis in (0, 1)]
    moved = spread_table(inverse_permutation(rows))
    return [[moved[own[at] & ~CONSTANT] | own[at] & CONSTANT for at in rows] for own in targets]


def _on_own_wires(found: Found, order: Sequence[int]) -> BoundedCircuit:
    assert found.paulis is not None
    paulis = [(order[a], order[b], p, q) for a, b, p, q in found.paulis] if order else found.paulis
    return BoundedCircuit(paulis, found.lower_bound, found.target)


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
