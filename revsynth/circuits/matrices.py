"""The matrices of the standard gates on one wire, by rows."""

import cmath
import math
from collections.abc import Callable

Entries = tuple[complex, complex, complex, complex]


def _phase(angle: float) -> Entries:
    return 1, 0, 0, cmath.exp(1j * angle)


def _u(theta: float, phi: float, lam: float) -> Entries:
    cos, sin = math.cos(theta / 2), math.sin(theta / 2)
    after, before = cmath.exp(1j * phi), cmath.exp(1j * lam)
    return cos, -before * sin, after * sin, after * before * cos


MATRICES: dict[str, Callable[..., Entries]] = {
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
