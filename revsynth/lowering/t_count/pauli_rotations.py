"""Clifford+T circuits of any width as eighth turns about Pauli operators, and then a Clifford gate.

That form compares two circuits exactly, up to a global phase. If one is the other with phases
folded, then in the first followed by the second's inverse every turn meets another about its axis,
across turns that commute with it, and the identity is left.
"""

from collections import Counter
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from ...circuits import paced
from ...circuits.elementary import ElementaryGate, inverse
from ...engine import Pauli
from ..boolean import ones_of


class RotationForm(NamedTuple):
    """`rows` are each wire's X and then each one's Z, as they were before the Clifford gate."""

    axes: list[Pauli]
    rows: list[Pauli]


def rotation_form(gates: Iterable[ElementaryGate], width: int) -> RotationForm:
    frame = Frame(width)
    frame.follow(paced(gates))
    return RotationForm(frame.turns, frame.xs + frame.zs)


def are_provably_equal(
    first: Sequence[ElementaryGate], second: Sequence[ElementaryGate], width: int
) -> bool:
    """False is no proof that they differ."""
    return rotation_form([*first, *inverse(second)], width) == ([], plain_rows(width))


def provably_make(gates: Sequence[ElementaryGate], turns: RotationForm) -> bool:
    """True if the steps have these turns, in any order that keeps their product."""
    frame = Frame(len(turns.rows) // 2, [(x, z, k ^ 2) for x, z, k in reversed(turns.axes)])
    frame.follow(paced(gates))
    return not frame.turns and frame.xs + frame.zs == turns.rows


def plain_rows(width: int) -> list[Pauli]:
    bits = [1 << wire for wire in range(width)]
    return [(bit, 0, 0) for bit in bits] + [(0, bit, 0) for bit in bits]


def times(left: Pauli, right: Pauli) -> Pauli:
    (a, b, k), (c, d, m) = left, right
    return a ^ c, b ^ d, (k + m + 2 * (b & c).bit_count()) & 3


def anticommute(left: Pauli, right: Pauli) -> int:
    return (left[0] & right[1] ^ left[1] & right[0]).bit_count() & 1


def image(rows: Sequence[Pauli], pauli: Pauli) -> Pauli:
    """With the rows in the place of each wire's X and Z."""
    x, z, k = pauli
    result = 0, 0, k
    for at in ones_of(x | z << len(rows) // 2):
        result = times(result, rows[at])
    return result


class Frame:
    """What each wire's X and Z were before the Clifford gates so far, and the turns left over."""

    def __init__(self, width: int, turns: Sequence[Pauli] = ()) -> None:
        rows = plain_rows(width)
        self.xs, self.zs = rows[:width], rows[width:]
        self.turns = list(turns)
        self._axes = Counter(turn[:2] for turn in turns)

    def follow(self, gates: Iterable[ElementaryGate]) -> None:
        xs, zs = self.xs, self.zs
        for gate in gates:
            kind, wire = gate.kind, gate.target
            if kind == "cx":
                control = gate.control
                xs[control], zs[wire] = times(xs[control], xs[wire]), times(zs[control], zs[wire])
            elif kind == "h":
                xs[wire], zs[wire] = zs[wire], xs[wire]
            elif kind == "x":
                zs[wire] = times(zs[wire], (0, 0, 2))
            elif kind == "p":
                self._turn(wire, round(4 * gate.angle))

    def _turn(self, wire: int, eighths: int) -> None:
        if eighths & 1:
            eighths += self._meet(self.zs[wire]) - 1
        for _ in range(eighths // 2 & 3):
            self.xs[wire] = times(times(self.xs[wire], self.zs[wire]), (0, 0, 3))

    def _meet(self, axis: Pauli) -> int:
        """Takes one eighth turn. If it joins an earlier one, gives back the eighths of both."""
        x, z, sign = axis
        for at in reversed(range(len(self.turns) if self._axes[x, z] else 0)):
            a, b, earlier = self.turns[at]
            if a == x and b == z:
                del self.turns[at]
                self._axes[x, z] -= 1
                return 2 if earlier == sign else 0
            if ((a & z) ^ (b & x)).bit_count() & 1:
                break
        self.turns.append(axis)
        self._axes[x, z] += 1
        return 0
