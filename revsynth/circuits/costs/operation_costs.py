"""What the operations of a file cost. Each counts as one gate, as it stands."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import lru_cache
from typing import Literal, NamedTuple

from ..circuit import Fredkin, MixedGate, Opaque, Operation, Peres
from ..gate import Gate
from ..statements import Conditional, Statement
from .metrics import PERES_COST, is_peres_pair, quantum_cost_of, toffoli_count_of

CostName = Literal["gates", "quantum_cost", "toffoli"]


class Cost(NamedTuple):
    """The field names are those of the objectives."""

    gates: int
    toffoli: int
    quantum_cost: int

    def under(self, name: CostName) -> int:
        return self[self._fields.index(name)]


_NO_GATE, _OTHER_GATE = Cost(0, 0, 0), Cost(1, 0, 1)


def units(operations: Sequence[Operation], peres: bool) -> Iterator[tuple[Operation, ...]]:
    """The operations one by one, but with `peres`, each Peres pair of neighbours together."""
    position = 0
    while position < len(operations):
        has_next = peres and position + 1 < len(operations)
        paired = has_next and _is_pair(operations[position], operations[position + 1])
        end = position + (2 if paired else 1)
        yield tuple(operations[position:end])
        position = end


def unit_cost(unit: tuple[Operation, ...]) -> Cost:
    operation = unit[0]
    if len(unit) == 2 or isinstance(operation, Peres):
        return Cost(len(unit), 1, PERES_COST)
    if isinstance(operation, Gate):
        return _controlled_cost(len(operation.controls), 0)
    if isinstance(operation, Statement):
        # Another library's conditional is not opened, and counts like all that passes through.
        return (
            _OTHER_GATE if isinstance(operation, Conditional) and operation._foreign else _NO_GATE
        )
    if isinstance(operation, Opaque) and operation.name != "z":
        is_global_phase = operation.name == "gphase" and not operation.controls
        return _NO_GATE if is_global_phase else _OTHER_GATE
    controls, extra = len(operation.controls), 2 * len(operation.negated)
    if isinstance(operation, Fredkin):
        controls, extra = controls + 1, extra + 2
    return _controlled_cost(controls, extra)


@lru_cache(maxsize=256)
def _controlled_cost(controls: int, extra: int) -> Cost:
    return Cost(1, toffoli_count_of(controls), quantum_cost_of(controls) + extra)


def metrics_of_operations(operations: Sequence[Operation], peres: bool) -> dict[str, int]:
    """The same metrics as a synthesis result has. One loop does all, as deadlines wait for it."""
    plain: defaultdict[int, int] = defaultdict(int)  # how many, by their number of controls
    others: defaultdict[Cost, int] = defaultdict(int)
    layers: dict[int, int] = {}
    toffoli_layers: dict[int, int] = {}
    mixed_cnots = 0
    for operation in operations:
        if isinstance(operation, Gate):
            wires, last = operation
            plain[size := len(wires)] += 1
            gates, toffolis = 1, 2 * size - 3 if size > 1 else 0
        else:
            others[cost := unit_cost((operation,))] += 1
            mixed_cnots += isinstance(operation, MixedGate) and len(operation.controls) == 1
            if not (wires := operation.wires):
                continue
            gates, toffolis, last = cost.gates, cost.toffoli, wires[-1]
        layer, toffoli_layer = layers.get(last, 0), toffoli_layers.get(last, 0)
        for wire in wires:
            if wire in layers:
                if layers[wire] > layer:
                    layer = layers[wire]
                if toffoli_layers[wire] > toffoli_layer:
                    toffoli_layer = toffoli_layers[wire]
        layers[last] = layer = layer + gates
        toffoli_layers[last] = toffoli_layer = toffoli_layer + toffolis
        for wire in wires:
            layers[wire], toffoli_layers[wire] = layer, toffoli_layer
    depth, toffoli_depth = (max(each.values(), default=0) for each in (layers, toffoli_layers))
    counted = [*others.items(), *((_controlled_cost(size, 0), n) for size, n in plain.items())]
    sums = {name: sum(cost[at] * n for cost, n in counted) for at, name in enumerate(Cost._fields)}
    if peres:
        pairs = len(operations) - sum(1 for _ in units(operations, peres))
        sums["quantum_cost"] -= pairs * (quantum_cost_of(1) + quantum_cost_of(2) - PERES_COST)
    return {**sums, "depth": depth, "toffoli_depth": toffoli_depth, "cnot": plain[1] + mixed_cnots}


def _is_pair(first: Operation, second: Operation) -> bool:
    return isinstance(first, Gate) and isinstance(second, Gate) and is_peres_pair(first, second)
