"""What the operations of a file cost. Each counts as one gate, as it stands."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import lru_cache
from typing import NamedTuple

from ..circuit import Fredkin, Opaque, Operation, Peres
from ..gate import Gate
from ..metrics import PERES_COST, is_peres_pair, quantum_cost_of, toffoli_count_of
from .settings import Measure

_NOT_GATES = frozenset({"measure", "reset", "barrier", "statement"})


class Cost(NamedTuple):
    """The field names are those of the objectives."""

    gates: int
    toffoli: int
    quantum_cost: int

    def under(self, measure: Measure) -> int:
        return self[self._fields.index(measure)]


def total(costs: Sequence[Cost]) -> Cost:
    return Cost(*map(sum, zip(*costs, strict=True))) if costs else Cost(0, 0, 0)


def units(operations: Sequence[Operation], peres: bool) -> Iterator[tuple[Operation, ...]]:
    """The operations one by one, but with `peres`, each Peres pair of neighbours together."""
    position = 0
    while position < len(operations):
        paired = peres and _is_pair(operations[position : position + 2])
        end = position + (2 if paired else 1)
        yield tuple(operations[position:end])
        position = end


def unit_cost(unit: tuple[Operation, ...]) -> Cost:
    operation = unit[0]
    if len(unit) == 2 or isinstance(operation, Peres):
        return Cost(len(unit), 1, PERES_COST)
    if isinstance(operation, Gate):
        return _controlled_cost(len(operation.controls), 0)
    if isinstance(operation, Opaque) and operation.name != "z":
        return Cost(0, 0, 0) if operation.name in _NOT_GATES else Cost(1, 0, 1)
    controls, extra = len(operation.controls), 2 * len(operation.negated)
    if isinstance(operation, Fredkin):
        controls, extra = controls + 1, extra + 2
    return _controlled_cost(controls, extra)


@lru_cache(maxsize=256)
def _controlled_cost(controls: int, extra: int) -> Cost:
    return Cost(1, toffoli_count_of(controls), quantum_cost_of(controls) + extra)


def measure_operations(operations: Sequence[Operation], peres: bool) -> dict[str, int]:
    """The same metrics as a synthesis result has."""
    cost = total([unit_cost(unit) for unit in units(operations, peres)])
    return {**cost._asdict(), "depth": _depth(operations)}


def _is_pair(pair: Sequence[Operation]) -> bool:
    first, second = pair[0], pair[-1]
    return isinstance(first, Gate) and isinstance(second, Gate) and is_peres_pair(first, second)


def _depth(operations: Sequence[Operation]) -> int:
    busy_until: defaultdict[int, int] = defaultdict(int)
    for operation in operations:
        is_gate = not isinstance(operation, Opaque) or operation.name not in _NOT_GATES
        wires = operation.wires
        layer = is_gate + max(map(busy_until.__getitem__, wires), default=0)
        for wire in wires:
            busy_until[wire] = layer
    return max(busy_until.values(), default=0)
