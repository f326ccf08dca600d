"""Steps as a circuit's operations, and their counts."""

import math
from collections import defaultdict
from collections.abc import Iterable, Sequence
from functools import lru_cache

from ...circuits import Gate, Opaque, Operation, paced, with_runs_inline
from ...mcx import Step, wrapped
from .one_qubit import euler_angles, matrix_of

_BY_QUARTERS = {
    **{1: ("t",), 2: ("s",), 3: ("s", "t"), 4: ("z",)},
    **{-1: ("tdg",), -2: ("sdg",), -3: ("sdg", "tdg")},
}


def named_operations(steps: Iterable[Step]) -> list[Operation]:
    """Each step on its own, as Clifford+T gates where its angle allows. Drops the global phase."""
    return [
        operation
        for step in paced(steps)
        for operation in ((step[2],) if step[0] == "keep" else _named(step))
    ]


def joined_operations(steps: Iterable[Step]) -> tuple[list[Operation], float]:
    """With each run of one-qubit gates as one gate, and then the global phase in radians."""
    operations: list[Operation] = []
    runs: defaultdict[int, list[Step]] = defaultdict(list)
    common = 0.0

    def end_runs(wires: Iterable[int]) -> None:
        nonlocal common
        for wire in wires:
            if wire in runs:
                gates, angle = _joined(tuple(runs.pop(wire)))
                operations.extend(gates)
                common = wrapped(common + angle)

    for step in paced(steps):
        kind, wire, more = step
        if kind == "cx":
            end_runs((more, wire))
            operations += _named(step)
        elif kind == "keep":
            end_runs(more.wires)
            operations.append(more)
        elif kind == "global":
            common += more
        else:
            runs[wire].append(step)
    end_runs(sorted(runs))
    return operations, math.pi * wrapped(common)


def counts_of(operations: Sequence[Operation]) -> tuple[int, int, int]:
    """CX, the one-qubit gates that are not Clifford gates, and the depth in those."""
    cx = t = 0
    depths: defaultdict[int, int] = defaultdict(int)
    for operation in paced(with_runs_inline(operations)):
        if isinstance(operation, Gate) and operation.controls:
            (control,), target = operation
            depths[control] = depths[target] = max(depths[control], depths[target])
            cx += 1
        elif isinstance(operation, Opaque) and _is_costly(operation.name, operation.parameters):
            depths[operation.targets[0]] += 1
            t += 1
    return cx, t, max(depths.values(), default=0)


@lru_cache(maxsize=4096)
def _is_costly(name: str, angles: tuple[float, ...]) -> bool:
    if name in ("p", "u"):
        return any(abs(math.remainder(angle, math.pi / 2)) > 1e-12 for angle in angles)
    return name in ("t", "tdg")


@lru_cache(maxsize=1 << 14)
def _named(step: Step) -> tuple[Operation, ...]:
    kind, wire, more = step
    if kind in ("cx", "x"):
        return (Gate((more,) if kind == "cx" else (), wire),)
    if kind == "h":
        return (Opaque("h", (wire,)),)
    if kind == "global" or not (angle := wrapped(more)):
        return ()
    if 4 * angle % 1:
        return (Opaque("p", (wire,), parameters=(math.pi * angle,)),)
    return tuple(Opaque(name, (wire,)) for name in _BY_QUARTERS[int(4 * angle)])


@lru_cache(maxsize=1 << 14)
def _joined(run: tuple[Step, ...]) -> tuple[tuple[Operation, ...], float]:
    wire = run[0][1]
    common, *angles = euler_angles(matrix_of(run))
    theta, _, lam = angles
    if theta == 0 and abs(lam) == 0.75:
        return (Opaque("p", (wire,), parameters=(math.pi * lam,)),), common
    if theta == 0:
        return _named(("p", wire, lam)), common
    if angles in ([1, 0, 1], [0.5, 0, 1]):
        return _named(("x" if theta == 1 else "h", wire, 0)), common
    return (Opaque("u", (wire,), parameters=tuple(math.pi * angle for angle in angles)),), common
