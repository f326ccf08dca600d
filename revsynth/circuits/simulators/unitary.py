"""Matrices of small circuits, to find those that are permutations in spite of their gates."""

import cmath
import math
import random
from collections.abc import Iterator, Sequence

import numpy as np
from numpy.typing import NDArray

from ...errors import InputError
from ...pacing import look_at_clock
from ..circuit import Opaque, Operation, expand
from ..matrices import MATRICES
from ..rewiring import written_out
from ..statements import Barrier

MAX_QUANTUM_WIRES = 10
# Gates times matrix entries, a small matrix counting as `_SMALLEST` for the cost of a numpy call.
MAX_WORK = 200_000_000
_SMALLEST = 20_000
_WHOLE_MATRIX_WIRES = 6
TOLERANCE = 1e-8
# For taking gates to be others. Only the rounding of floats may stay below it.
EXACT = 1e-11

Matrix = NDArray[np.complex128]


def unitary_of(operations: Sequence[Operation], width: int) -> Matrix:
    """Column x is the state that input x ends in, with wire 0 as the lowest bit."""
    if width > MAX_QUANTUM_WIRES:
        raise InputError(
            f"the circuit has {width} wires, and one with gates that are not classical "
            f"is simulated on at most {MAX_QUANTUM_WIRES}"
        )
    allowed = MAX_WORK // max(4**width, _SMALLEST)
    gates = []
    for gate in _flattened(operations):
        gates.append(gate)
        if len(gates) > allowed:
            raise InputError(
                f"a circuit on {width} wires with gates that are not classical "
                f"is simulated up to {allowed:,} gates, and this one has more"
            )
    matrix = np.eye(1 << width, dtype=np.complex128)
    return evolve(matrix, gates)


def evolve(states: Matrix, operations: Sequence[Operation]) -> Matrix:
    """Applies the operations to each column, in place."""
    width = len(states).bit_length() - 1
    by_wire = states.reshape((2,) * width + (-1,)).T  # a view: axis 1 + w is wire w
    for gate in _flattened(operations):
        look_at_clock()
        _apply(by_wire, gate)
    return states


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


def phase_between(
    first: Sequence[Operation], second: Sequence[Operation], width: int
) -> float | None:
    """The angle by which `first` is `second` times a phase; None if it is not, or is not known.

    Up to `_WHOLE_MATRIX_WIRES` the matrices are compared. Beyond, it is their effect on one
    random state with no small amplitude, in which different matrices differ almost surely.
    """
    if width <= _WHOLE_MATRIX_WIRES:
        start = np.eye(1 << width, dtype=np.complex128)
    else:
        chance = np.frombuffer(random.Random(0).randbytes(4 << width), dtype=np.uint32)
        start = np.exp(2j * math.pi / 2**32 * chance)[:, None]
    try:
        left, right = evolve(start.copy(), first), evolve(start, second)
    except InputError:
        return None
    angle = cmath.phase((right.conj() * left).sum())
    if np.abs(left - cmath.exp(1j * angle) * right).max() > EXACT:
        return None
    return 0.0 if abs(angle) < EXACT else angle


def _flattened(operations: Sequence[Operation]) -> Iterator[Opaque]:
    """Gates on at most one target. Here alone, a NOT is the opaque gate "x"."""
    for operation in written_out(operations):
        if not isinstance(operation, Opaque):
            yield from (Opaque("x", (gate.target,), gate.controls) for gate in expand(operation))
        elif operation.name in MATRICES or operation.name in ("x", "gphase"):
            yield operation
        elif operation.name.startswith("gate "):
            raise InputError(f"the action of {operation.name[:60]} is not known")
        elif not isinstance(operation, Barrier):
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
        a, b, c, d = MATRICES[gate.name](*gate.parameters)
        low[...], high[...] = a * low + b * high, c * low + d * high
