"""The standard gates on one wire, from their definitions in OpenQASM's library."""

import cmath
import math
from collections.abc import Callable

from ...engine.simulators import Matrix

IDENTITY: Matrix = (1, 0, 0, 1)
X: Matrix = (0, 1, 1, 0)
_Y: Matrix = (0, -1j, 1j, 0)
_Z: Matrix = (1, 0, 0, -1)
_ROOT_HALF = math.sqrt(0.5)
H: Matrix = (_ROOT_HALF, _ROOT_HALF, _ROOT_HALF, -_ROOT_HALF)


def product(left: Matrix, right: Matrix) -> Matrix:
    return (
        left[0] * right[0] + left[1] * right[2],
        left[0] * right[1] + left[1] * right[3],
        left[2] * right[0] + left[3] * right[2],
        left[2] * right[1] + left[3] * right[3],
    )


def dagger(matrix: Matrix) -> Matrix:
    a, b, c, d = matrix
    return a.conjugate(), c.conjugate(), b.conjugate(), d.conjugate()


def phase_gate(angle: float) -> Matrix:
    return 1, 0, 0, cmath.rect(1, angle)


def _rotation(axis: Matrix, angle: float) -> Matrix:
    cos, sin = math.cos(angle / 2), -1j * math.sin(angle / 2)
    return cos + sin * axis[0], sin * axis[1], sin * axis[2], cos + sin * axis[3]


def _root_of_x(sign: int) -> Matrix:
    return product(H, product(phase_gate(sign * math.pi / 2), H))


def u_gate(theta: float, phi: float, lam: float) -> Matrix:
    return product(phase_gate(phi), product(_rotation(_Y, theta), phase_gate(lam)))


STANDARD: dict[str, Callable[..., Matrix]] = {
    "id": lambda: IDENTITY,
    "h": lambda: H,
    "y": lambda: _Y,
    "z": lambda: _Z,
    "s": lambda: (1, 0, 0, 1j),
    "sdg": lambda: (1, 0, 0, -1j),
    "t": lambda: phase_gate(math.pi / 4),
    "tdg": lambda: phase_gate(-math.pi / 4),
    "sx": lambda: _root_of_x(1),
    "sxdg": lambda: _root_of_x(-1),
    "p": phase_gate,
    "rx": lambda angle: _rotation(X, angle),
    "ry": lambda angle: _rotation(_Y, angle),
    "rz": lambda angle: _rotation(_Z, angle),
    "u": u_gate,
}
