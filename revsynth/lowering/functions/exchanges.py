"""Relative-phase gates with two or three targets, in four CX where single-target gates take five.

One is the Fredkin gate, and the others equal a Toffoli gate among CX. Unlike single-target gates,
they entangle two wires on the way. A numerical search over four CX on four wires found no others.
"""

from functools import cache
from itertools import permutations
from typing import NamedTuple

import numpy as np

from ...algebra import iter_bits
from ...circuits.elementary import ElementaryGate, cx, hadamard, inverse, moved, pauli_x, phase
from ...circuits.elementary.simulating import as_monomial

_WIRES = 3
_H = hadamard(0)
# What takes each axis of the Bloch sphere to Z. Two letters are the axis between those two.
_TO_Z = {
    "z": [],
    "x": [_H],
    "y": [phase(0, -0.5), _H],
    "xy": [phase(0, -0.25), _H],
    "yz": [_H, phase(0, 0.25), _H],
    "xz": [phase(0, 0.5), _H, phase(0, 0.25), _H],
}
# Four CZ, each between an axis of one wire and an axis of another; then each wire's last axis.
_PATTERNS = [
    ([{1: "x", 2: "x"}, {0: "z", 2: "xz"}, {0: "z", 1: "xz"}, {1: "x", 2: "x"}], "zzz"),
    ([{0: "x", 2: "x"}, {0: "yz", 1: "z"}, {0: "y", 2: "z"}, {1: "z", 2: "xy"}], "xzy"),
    ([{1: "x", 2: "x"}, {0: "z", 2: "xz"}, {1: "y", 2: "z"}, {0: "z", 1: "xz"}], "zxy"),
]


class Exchange(NamedTuple):
    values: tuple[int, ...]
    elementary: list[ElementaryGate]


@cache
def exchanges(width: int) -> list[Exchange]:
    """On any wires, with any of them negated. NOT gates at its end make each one keep row 0."""
    bases = [_gates_for(*pattern) for pattern in _PATTERNS]
    found: dict[tuple[int, ...], list[ElementaryGate]] = {}
    rows = np.arange(1 << width)
    for gates in (*bases, *map(inverse, bases)):
        values = as_monomial(gates, _WIRES)
        for wires in permutations(range(width), _WIRES):
            own = sum((rows >> wire & 1) << at for at, wire in enumerate(wires))
            for before in range(1 << _WIRES):
                after = int(values[before])
                changes = values[own ^ before] ^ after ^ own
                images = rows ^ sum((changes >> at & 1) << wire for at, wire in enumerate(wires))
                if (key := tuple(images.tolist())) not in found:
                    found[key] = moved([*nots(before), *gates, *nots(after)], wires)
    return [Exchange(*each) for each in found.items()]


def nots(wires: int) -> list[ElementaryGate]:
    return [pauli_x(wire) for wire in iter_bits(wires)]


def _gates_for(links: list[dict[int, str]], ends: str) -> list[ElementaryGate]:
    gates: list[ElementaryGate] = []
    for link in links:
        control, target = link
        change = [*_to_z(link), hadamard(target)]
        gates += [*change, cx(control, target), *inverse(change)]
    return [*gates, *_to_z(dict(enumerate(ends)))]


def _to_z(axes: dict[int, str]) -> list[ElementaryGate]:
    return [gate for wire, axis in axes.items() for gate in moved(_TO_Z[axis], (wire,))]
