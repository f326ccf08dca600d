"""The gates that a file may use without defining them."""

import math
import re
from collections.abc import Callable
from functools import lru_cache
from typing import NamedTuple

from ....circuits import Barrier, Fredkin, Gate, Opaque, Operation, controlled, rewired

# The original qelib1.inc, and stdgates.inc. Longer copies of the first exist, but not everywhere.
INCLUDED = {
    "qasm2": frozenset(
        "U CX u3 u2 u1 cx id x y z h s sdg t tdg rx ry rz cz cy ch ccx crz cu1 cu3".split()  # noqa: SIM905
    ),
    "qasm3": frozenset(
        "U gphase p x y z h s sdg t tdg sx rx ry rz cx cy cz cp crx cry crz ch swap ccx cswap cu "  # noqa: SIM905
        "CX phase cphase id u1 u2 u3".split()
    ),
}
# Other tools' names, such as Braket's. They hold unless the file defines a gate of that name.
_CLASSICAL_ALIASES = {
    **{"cnot": "cx", "ccnot": "ccx", "toffoli": "ccx", "fredkin": "cswap"},
    **{"mct": "mcx", "mcx_gray": "mcx"},
}
ALIASES = {
    "qasm2": _CLASSICAL_ALIASES,
    "qasm3": {
        **_CLASSICAL_ALIASES,
        **{"i": "id", "si": "sdg", "ti": "tdg", "v": "sx", "vi": "inv @ sx", "cv": "ctrl @ sx"},
        **{"phaseshift": "p", "cphaseshift": "cp"},
    },
}


class Standard(NamedTuple):
    """`build` takes the angles and gives the gate on wires 0..wires-1."""

    angles: int
    wires: int
    build: Callable[..., Operation]


def _single(name: str) -> Callable[..., Operation]:
    return lambda *angles: Opaque(name, (0,), parameters=angles)


def _composite(name: str, wires: int, body: Callable[..., list[Operation]]) -> Standard:
    def build(*angles: float) -> Operation:
        steps = tuple(body(*angles))
        return Opaque(f"gate {name}", tuple(range(wires)), parameters=angles, body=steps)

    return Standard(body.__code__.co_argcount, wires, build)


def _rzz(angle: float) -> list[Operation]:
    return [Gate((0,), 1), Opaque("rz", (1,), parameters=(angle,)), Gate((0,), 1)]


def _rxx(angle: float) -> list[Operation]:
    return [Gate((0,), 1), Opaque("rx", (0,), parameters=(angle,)), Gate((0,), 1)]


def _cu(theta: float, phi: float, lam: float, gamma: float) -> list[Operation]:
    rotation = Opaque("u", (1,), (0,), parameters=(theta, phi, lam))
    return [Opaque("p", (0,), parameters=(gamma,)), rotation]


def _rccx() -> list[Operation]:
    return [Opaque("z", (2,), (0, 1), frozenset({1})), Opaque("y", (2,), (0, 1))]


def _rc3x() -> list[Operation]:
    return [
        Opaque("rz", (3,), (0, 1, 2), frozenset({2}), (-math.pi,)),
        Opaque("ry", (3,), (0, 1, 2), parameters=(-math.pi,)),
    ]


_PLAIN = {
    **{name: Standard(0, 1, _single(name)) for name in ("id", "y", "z", "h", "sx", "sxdg")},
    **{name: Standard(0, 1, _single(name)) for name in ("s", "sdg", "t", "tdg")},
    **{name: Standard(1, 1, _single(name)) for name in ("rx", "ry", "rz")},
    **dict.fromkeys(("p", "u1", "phase"), Standard(1, 1, _single("p"))),
    **dict.fromkeys(("U", "u", "u3"), Standard(3, 1, _single("u"))),
    "u2": Standard(2, 1, lambda *angles: Opaque("u", (0,), parameters=(math.pi / 2, *angles))),
    "x": Standard(0, 1, lambda: Gate((), 0)),
    "sqrtx": Standard(0, 1, _single("sx")),
    "swap": Standard(0, 2, lambda: Fredkin((), (0, 1))),
}
_OTHERS = {
    "CX": Standard(0, 2, lambda: Gate((0,), 1)),
    "u0": Standard(1, 1, lambda _duration: Barrier((0,))),  # It is a wait.
    "gphase": Standard(1, 0, lambda angle: Opaque("gphase", (), parameters=(angle,))),
    "cu": _composite("cu", 2, _cu),
    "rzz": _composite("rzz", 2, _rzz),
    "rxx": _composite("rxx", 2, _rxx),
    "rccx": _composite("rccx", 3, _rccx),
    "rc3x": _composite("rc3x", 4, _rc3x),
}
_CONTROLLED = re.compile(r"(c[1-9][0-9]{0,3}|c++|mc)(\w+)")


@lru_cache(maxsize=256)
def standard_gate(name: str, operands: int) -> Standard | None:
    """Controls show in the name: cx, ccz, c3x, or mcx with as many as there are `operands`."""
    if name in _PLAIN or name in _OTHERS:
        return _PLAIN.get(name) or _OTHERS[name]
    found = _CONTROLLED.fullmatch(name)
    if not found or found[2] not in _PLAIN:
        return None
    prefix, base = found[1], _PLAIN[found[2]]
    if prefix == "mc":
        count = max(1, operands - base.wires)
    else:
        count = int(prefix[1:]) if prefix[-1].isdigit() else len(prefix)
    targets = range(count, count + base.wires)
    return Standard(
        base.angles,
        count + base.wires,
        lambda *angles: controlled(rewired(base.build(*angles), targets), tuple(range(count))),
    )
