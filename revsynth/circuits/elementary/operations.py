"""Between elementary gates and a circuit's operations."""

import math
from collections import defaultdict
from collections.abc import Iterable
from functools import lru_cache

from ...pacing import paced
from ..circuit import Opaque, Operation
from ..gate import Gate
from .gate import WITHOUT_ANGLE, ElementaryGate, cx, hadamard, pauli_x, phase, wrapped
from .one_qubit import euler_angles, matrix_of

_ANGLES = {"t": 0.25, "tdg": -0.25, "s": 0.5, "sdg": -0.5, "z": 1.0}
_NAMES: dict[float, tuple[str, ...]] = {angle: (name,) for name, angle in _ANGLES.items()}
_NAMES |= {0.0: (), 0.75: ("s", "t"), -0.75: ("sdg", "tdg")}


def gate_named(name: str, *wires: int) -> ElementaryGate:
    """A Clifford+T gate by its name in OpenQASM. A KeyError for any other name."""
    if name == "cx":
        return cx(*wires)
    return phase(*wires, _ANGLES[name]) if name in _ANGLES else WITHOUT_ANGLE[name](*wires)


def operations_of(gates: Iterable[ElementaryGate]) -> list[Operation]:
    """Each gate on its own, as Clifford+T gates where its angle allows. Drops the global phase."""
    return [
        operation
        for gate in paced(gates)
        for operation in (_named(gate) if gate.operation is None else (gate.operation,))
    ]


def joined_operations(gates: Iterable[ElementaryGate]) -> tuple[list[Operation], float]:
    """With each run of one-qubit gates as one gate, and then the global phase in radians."""
    operations: list[Operation] = []
    runs: defaultdict[int, list[ElementaryGate]] = defaultdict(list)
    global_angle = 0.0

    def end_runs(wires: Iterable[int]) -> None:
        nonlocal global_angle
        for wire in wires:
            if wire in runs:
                joined, angle = _joined(tuple(runs.pop(wire)))
                operations.extend(joined)
                global_angle = wrapped(global_angle + angle)

    for gate in paced(gates):
        if gate.kind == "cx":
            end_runs((gate.control, gate.target))
            operations += _named(gate)
        elif gate.operation is not None:
            end_runs(gate.wires)
            operations.append(gate.operation)
        elif gate.kind == "global":
            global_angle += gate.angle
        else:
            runs[gate.target].append(gate)
    end_runs(sorted(runs))
    return operations, math.pi * wrapped(global_angle)


@lru_cache(maxsize=1 << 14)
def _named(gate: ElementaryGate) -> tuple[Operation, ...]:
    if gate.kind in ("cx", "x"):
        return (Gate(gate.wires[:-1], gate.target),)
    if gate.kind != "p":
        return () if gate.kind == "global" else (Opaque(gate.kind, gate.wires),)
    if gate.angle in _NAMES:
        return tuple(Opaque(name, gate.wires) for name in _NAMES[gate.angle])
    return (Opaque("p", gate.wires, parameters=(math.pi * gate.angle,)),)


@lru_cache(maxsize=1 << 14)
def _joined(run: tuple[ElementaryGate, ...]) -> tuple[tuple[Operation, ...], float]:
    wire = run[0].target
    global_angle, *angles = euler_angles(matrix_of(run))
    theta, _, lam = angles
    if theta == 0 and abs(lam) == 0.75:
        return (Opaque("p", (wire,), parameters=(math.pi * lam,)),), global_angle
    if theta == 0:
        return _named(phase(wire, lam)), global_angle
    if angles in ([1, 0, 1], [0.5, 0, 1]):
        return _named(pauli_x(wire) if theta == 1 else hadamard(wire)), global_angle
    radians = tuple(math.pi * angle for angle in angles)
    return (Opaque("u", (wire,), parameters=radians),), global_angle
