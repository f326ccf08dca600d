"""Matrices of small circuits, to find those that are permutations in spite of their gates."""

import cmath
import math
from collections.abc import Callable, Iterator, Sequence

import numpy as np
from numpy.typing import NDArray

from .circuit import Opaque, Operation, expand
from .errors import InputError
from .rewiring import written_out

MAX_QUANTUM_WIRES = 10
# Gates times matrix entries, a small matrix counting as `_SMALLEST` for the cost of a numpy call.
MAX_WORK = 200_000_000
_SMALLEST = 20_000
TOLERANCE = 1e-8

Matrix = NDArray[np.complex128]
Entries = tuple[complex, complex, complex, complex]


def _phase(angle: float) -> Entries:
    return 1, 0, 0, cmath.exp(1j * angle)


def _u(theta: float, phi: float, lam: float) -> Entries:
    cos, sin = math.cos(theta / 2), math.sin(theta / 2)
    turn, twist = cmath.exp(1j * phi), cmath.exp(1j * lam)
    return cos, -twist * sin, turn * sin, turn * twist * cos


_GATES: dict[str, Callable[..., Entries]] = {
    "id": lambda: (1, 0, 0, 1),
    "h": lambda: _u(math.pi / 2, 0, math.pi),
    "y": lambda: (0, -1j, 1j, 0),
    "z": lambda: (1, 0, 0, -1),
    "s": lambda: (1, 0, 0, 1j),
    "sdg": lambda: (1, 0, 0, -1j),
    "t": lambda: _phase(math.pi / 4),
    "tdg": lambda: _phase(-math.pi / 4),
    "sx": lambda: (0.5 + 0.5j, 0.5 - 0.5j, 0.5 - 0.5j, 0.5 + 0.5j),
    "sxdg": lambda: (0.5 - 0.5j, 0.5 + 0.5j, 0.5 + 0.5j, 0.5 - 0.5j),
    "p": _phase,
    "rx": lambda angle: _u(angle, -math.pi / 2, math.pi / 2),
    "ry": lambda angle: _u(angle, 0, 0),
    "rz": lambda angle: (cmath.exp(-0.5j * angle), 0, 0, cmath.exp(0.5j * angle)),
    "u": _u,
}


def unitary_of(operations: Sequence[Operation], width: int) -> Matrix:
    """Column x is the state that input x ends in, with wire 0 as the lowest bit."""
    if width > MAX_QUANTUM_WIRES:
        raise InputError(
            f"the circuit has {width} wires, and one with gates that are not classical "
            f"is simulated on at most {MAX_QUANTUM_WIRES}"
        )
    allowed = MAX_WORK // max(4**width, _SMALLEST)
    steps = []
    for step in _flattened(operations):
        steps.append(step)
        if len(steps) > allowed:
            raise InputError(
                f"a circuit on {width} wires with gates that are not classical "
                f"is simulated up to {allowed:,} gates, and this one has more"
            )
    matrix = np.eye(1 << width, dtype=np.complex128)
    by_wire = matrix.reshape((2,) * width + (-1,)).T  # a view: axis 1 + w is wire w
    for step in steps:
        _apply(by_wire, step)
    return matrix


def permutation_of(operations: Sequence[Operation], width: int) -> list[int]:
    """The permutation that the operations equal, but for one phase common to all inputs."""
    matrix = unitary_of(operations, width)
    values = np.abs(matrix).argmax(axis=0)
    inputs = np.arange(len(values))
    phases = matrix[values, inputs]
    matrix[values, inputs] = 0
    for wrong, cause in (
        (np.abs(matrix).max(axis=0) > TOLERANCE, "ends in a superposition"),
        (np.abs(phases - phases[0]) > TOLERANCE, "gets another phase than all zeros"),
    ):
        if wrong.any():
            bits = f"{int(wrong.argmax()):0{width}b}"[::-1]
            raise InputError(
                f"the circuit is not a classical function: input {bits} (in wire order) {cause}"
            )
    return [int(value) for value in values]


def are_equal(
    first: Sequence[Operation], second: Sequence[Operation], width: int, *, but_for_phase: bool
) -> bool:
    """False too where the action of a gate is not known."""
    try:
        left, right = unitary_of(first, width), unitary_of(second, width)
    except InputError:
        return False
    phase = np.vdot(right, left) / len(left) if but_for_phase else 1
    return bool(np.abs(left - phase * right).max() < TOLERANCE)


def _flattened(operations: Sequence[Operation]) -> Iterator[Opaque]:
    """Gates on at most one target. Here alone, a NOT is the opaque gate "x"."""
    for operation in written_out(operations):
        if not isinstance(operation, Opaque):
            yield from (Opaque("x", (gate.target,), gate.controls) for gate in expand(operation))
        elif operation.name in _GATES or operation.name == "gphase":
            yield operation
        elif operation.name.startswith("gate "):
            raise InputError(f"the action of {operation.name[:60]} is not known")
        elif operation.name != "barrier":
            what = " ".join(operation.statement.split())[:60] or operation.name
            raise InputError(f"the circuit is not a reversible function: it holds {what!r}")


def _apply(state: Matrix, gate: Opaque) -> None:
    where: list[slice | int] = [slice(None)] * state.ndim
    for control in gate.controls:
        where[1 + control] = int(control not in gate.negated)
    if gate.name == "gphase":
        state[tuple(where)] *= cmath.exp(1j * gate.parameters[0])
        return
    where[1 + gate.targets[0]] = 0
    low = state[tuple(where)]
    where[1 + gate.targets[0]] = 1
    high = state[tuple(where)]
    if gate.name == "x":
        low[...], high[...] = high.copy(), low.copy()
    else:
        a, b, c, d = _GATES[gate.name](*gate.parameters)
        low[...], high[...] = a * low + b * high, c * low + d * high
