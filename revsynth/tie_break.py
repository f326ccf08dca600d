"""The least quantum cost among all circuits with the fewest gates."""

from collections.abc import Collection

from .control import Control
from .gate import Gate
from .metrics import is_peres_pair, quantum_cost
from .perm import simulate
from .table import Table

_QUICK_LAYER = 64

# The cheapest known tails of circuits. A tail is keyed by its first gate if that could still end a
# Peres pair, and by None otherwise.
_Tails = dict[Gate | None, tuple[int, tuple[Gate, ...]]]


def cheapest_shortest(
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
        steps: dict[int, list[tuple[Gate, _Tails]]] = {}
        for function, tails in layer.items():
            if control.expired():
                return None
            for gate in gates:
                steps.setdefault(simulate((gate,), function), []).append((gate, tails))
        sizes = table.costs(list(steps), control, at_most=remaining)
        if sizes is None:
            return None
        layer = {
            shorter: _lengthen(ways, peres)
            for (shorter, ways), own_size in zip(steps.items(), sizes, strict=True)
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
