"""The least quantum cost among all circuits with the fewest gates."""

from collections.abc import Collection

from ....circuits import Gate, is_peres_pair, quantum_cost, simulate
from ....engine import Control
from ....tables import Table
from ..method import Method, Solution, Task
from . import table_search
from .completions import all_of_cost

_UNFINISHED = "No circuit has fewer gates, but not all that tie with it could be compared."
_QUICK_LAYER = 64
# From this size on, the ties take longer in the first-use table than building the usual one does.
_HARD_SIZE = 14
_PROBES_FOR_HARD_TIES = 2e9

# The cheapest known tails of circuits. A tail is keyed by its first gate if that could still end a
# Peres pair, and by None otherwise.
_Tails = dict[Gate | None, tuple[int, tuple[Gate, ...]]]


def _solve(task: Task) -> Solution:
    shortest = table_search.solve(task)
    size = len(shortest.gates)
    if size != shortest.lower_bound:
        return shortest
    control, model = task.control, table_search.table_for(task).model
    table = task.store.get(model, control, probes=_PROBES_FOR_HARD_TIES * (size >= _HARD_SIZE))
    ties = all_of_cost(table, task.problem.patterns, size, control)
    peres = task.options.library == "peres"
    gates = _cheapest_shortest(table, ties, size, control, peres=peres) if ties else None
    return shortest._replace(doubt=_UNFINISHED) if gates is None else Solution(gates, size)


def _cheapest_shortest(
    table: Table, functions: Collection[int], size: int, control: Control, *, peres: bool
) -> tuple[Gate, ...] | None:
    """For functions that all need `size` gates. None if the deadline passes.

    Takes gates off the end, in every way that leaves a function one gate shorter.
    """
    gates = table.model.gates
    layer: dict[int, _Tails] = {function: {None: (0, ())} for function in functions}
    for remaining in reversed(range(size)):
        if len(layer) > _QUICK_LAYER:
            control.allow_slow_work()
        predecessors: dict[int, list[tuple[Gate, _Tails]]] = {}
        for function, tails in layer.items():
            if control.expired():
                return None
            for gate in gates:
                predecessors.setdefault(simulate((gate,), function), []).append((gate, tails))
        sizes = table.costs(list(predecessors), control, at_most=remaining)
        if sizes is None:
            return None
        layer = {
            shorter: _lengthen(ways, peres)
            for (shorter, ways), own_size in zip(predecessors.items(), sizes, strict=True)
            if own_size >= 0
        }
    return min(tail for tails in layer.values() for tail in tails.values())[1]


def _lengthen(ways: list[tuple[Gate, _Tails]], peres: bool) -> _Tails:
    longer: _Tails = {}
    for gate, tails in ways:
        for unpaired, (_, tail) in tails.items():
            gates = (gate, *tail)
            is_paired = unpaired is not None and is_peres_pair(gate, unpaired)
            key = gate if peres and not is_paired else None
            candidate = (quantum_cost(gates, peres=peres), gates)
            longer[key] = min(candidate, longer.get(key, candidate))
    return longer


METHOD = Method(lambda problem, options: options.tie_break is not None, _solve)
