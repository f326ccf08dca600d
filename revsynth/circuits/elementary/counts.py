"""The CX and T gates of a lowered circuit."""

import math
from collections import defaultdict
from collections.abc import Iterable, Sequence
from functools import lru_cache

from ...pacing import paced
from ..circuit import Opaque, Operation
from ..gate import Gate
from ..statements import with_runs_inline
from .gate import ElementaryGate

_NOT_CLIFFORD_T = 1 << 40


def cx_count(gates: Iterable[ElementaryGate]) -> int:
    return [gate.kind for gate in gates].count("cx")


def t_count(gates: Iterable[ElementaryGate]) -> int | None:
    """None if some angle is no multiple of a T gate's."""
    quarters = [4 * gate.angle for gate in gates if gate.kind == "p"]
    if any(quarter % 1 for quarter in quarters):
        return None
    return sum(quarter % 2 == 1 for quarter in quarters)


def price(gates: Sequence[ElementaryGate], for_t: bool) -> tuple[int, int]:
    """What constructions are ranked by: CX, or T and then CX."""
    if not for_t:
        return cx_count(gates), 0
    count = t_count(gates)
    return _NOT_CLIFFORD_T if count is None else count, cx_count(gates)


def counts_of(operations: Sequence[Operation]) -> tuple[int, int, int, int]:
    """CX, the one-qubit gates that are not Clifford gates, the depth in those, and that in CX."""
    cx = t = 0
    depths: defaultdict[int, int] = defaultdict(int)
    layers: defaultdict[int, int] = defaultdict(int)
    for operation in paced(with_runs_inline(operations)):
        if isinstance(operation, Gate) and operation.controls:
            (control,), target = operation
            depths[control] = depths[target] = max(depths[control], depths[target])
            layers[control] = layers[target] = max(layers[control], layers[target]) + 1
            cx += 1
        elif isinstance(operation, Opaque) and _is_costly(operation.name, operation.parameters):
            depths[operation.targets[0]] += 1
            t += 1
    return cx, t, max(depths.values(), default=0), max(layers.values(), default=0)


@lru_cache(maxsize=4096)
def _is_costly(name: str, angles: tuple[float, ...]) -> bool:
    if name in ("p", "u"):
        return any(abs(math.remainder(angle, math.pi / 2)) > 1e-12 for angle in angles)
    return name in ("t", "tdg")
