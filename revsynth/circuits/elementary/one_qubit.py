"""One-qubit gates as matrices, and back as elementary gates, with or without controls."""

import cmath
import math
from collections.abc import Iterable

from ..matrices import Entries
from .gate import ElementaryGate, cx, global_phase, hadamard, inverse, pauli_x, phase, wrapped

IDENTITY: Entries = (1, 0, 0, 1)
_HALF = math.sqrt(0.5)
_TINY = 1e-13
_FINEST_FRACTION = 1 << 12


def times(left: Entries, right: Entries) -> Entries:
    (a, b, c, d), (e, f, g, h) = left, right
    return a * e + b * g, a * f + b * h, c * e + d * g, c * f + d * h


def adjoint(matrix: Entries) -> Entries:
    a, b, c, d = (entry.conjugate() for entry in matrix)
    return a, c, b, d


def is_near(left: Entries, right: Entries) -> bool:
    return all(abs(one - other) < 1e-11 for one, other in zip(left, right, strict=True))


def matrix_of(gates: Iterable[ElementaryGate], control: int = 0) -> Entries:
    """Of gates on one wire. A CX counts as onto that wire, from one that holds `control`."""
    a, b, c, d = IDENTITY
    for gate in gates:
        kind = gate.kind
        if kind == "h":
            a, b, c, d = (a + c) * _HALF, (b + d) * _HALF, (a - c) * _HALF, (b - d) * _HALF
        elif kind == "x" or (kind == "cx" and control):
            a, b, c, d = c, d, a, b
        elif kind == "y":
            a, b, c, d = -1j * c, -1j * d, 1j * a, 1j * b
        elif kind != "cx":
            factor = cmath.exp(1j * math.pi * gate.angle)
            c, d = c * factor, d * factor
            if kind == "global":
                a, b = a * factor, b * factor
    return a, b, c, d


def tidy(angle: float, error: float = _TINY) -> float:
    """Without the rounding errors, if it is a simple fraction of pi."""
    near = round(angle * _FINEST_FRACTION) / _FINEST_FRACTION
    return wrapped(near if abs(near - angle) < error else float(angle))


def angle_of(entry: complex) -> float:
    return tidy(cmath.phase(entry) / math.pi)


def euler_angles(matrix: Entries) -> tuple[float, float, float, float]:
    """A global phase, and theta, phi and lambda of the U gate, all in units of pi."""
    a, b, c, d = matrix
    theta = tidy(2 * math.atan2(abs(c), abs(a)) / math.pi)
    if theta == 0:
        return angle_of(a), 0, 0, angle_of(d / a)
    if theta == 1:
        return angle_of(c), 1, 0, angle_of(-b / c)
    # The phase of a small entry is inexact, so the large ones must decide what matters.
    phi = angle_of(c / a)
    if abs(a) < abs(c):
        return angle_of(a), theta, phi, angle_of(-b / a)
    return angle_of(a), theta, phi, tidy(angle_of(d / a) - phi)


def gates_for_matrix(matrix: Entries, wire: int) -> list[ElementaryGate]:
    global_angle, theta, phi, lam = euler_angles(matrix)
    if theta == 0:
        gates = [phase(wire, lam)]
    elif theta == 1:
        gates = [phase(wire, lam + 1), pauli_x(wire)]
    elif theta == 0.5:
        gates = [phase(wire, lam + 1), hadamard(wire), phase(wire, phi)]
    else:
        global_angle -= theta / 2
        gates = [phase(wire, lam - 0.5), hadamard(wire), phase(wire, theta), hadamard(wire)]
        gates.append(phase(wire, phi + 0.5))
    return [global_phase(global_angle), *gates]


def diagonalised(matrix: Entries, wire: int) -> tuple[list[ElementaryGate], float, float]:
    """A change of basis that makes it diagonal, and the angles that it then gives to 0 and to 1."""
    a, b, c, d = matrix
    if abs(b) < _TINY:
        return [], angle_of(a), angle_of(d)
    root = cmath.sqrt(a * d - b * c)
    # Less its phase, the matrix is a rotation about this axis.
    across, height = c / root * 1j, -(a / root).imag
    tilt, heading = tidy(math.atan2(abs(across), height) / math.pi), angle_of(across)
    change = [phase(wire, -heading), hadamard(wire)]
    if tilt != 0.5:
        change = [phase(wire, -heading - 0.5), hadamard(wire), phase(wire, -tilt), hadamard(wire)]
    basis = matrix_of(change)
    low, _, _, high = times(times(basis, matrix), adjoint(basis))
    return change, angle_of(low), angle_of(high)


def controlled_gates(matrix: Entries, control: int, target: int) -> list[ElementaryGate]:
    """With two CX, or with fewer where the matrix allows."""
    change, low, high = diagonalised(matrix, target)
    gap = tidy(high - low)
    if gap == 1:
        middle = [hadamard(target), cx(control, target), hadamard(target)]
    elif gap:
        half, link = gap / 2, cx(control, target)
        middle = [phase(control, half), phase(target, half), link, phase(target, -half), link]
    else:
        return [phase(control, low)]
    return [phase(control, low), *change, *middle, *inverse(change)]
