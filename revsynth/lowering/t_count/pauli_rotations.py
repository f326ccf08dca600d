"""Clifford+T circuits of any width as Pauli rotations, and then one Clifford.

Pushing the Clifford gates to the end makes each T gate exp(-i pi P / 8), for a Pauli operator P,
its axis. Two rotations about one axis merge into a Clifford if those between commute with them.

That also compares two circuits exactly, up to a global phase. If one is the other with phases
folded, then in the first followed by the second's inverse all rotations merge, and the identity
is left.
"""

from collections import Counter
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from ...algebra import Pauli, Tableau
from ...circuits.elementary import ElementaryGate, append_gate, inverse
from ...pacing import paced


class RotationForm(NamedTuple):
    """The rotations' `axes` in order, and the `paulis` of the Clifford's tableau."""

    axes: list[Pauli]
    rows: list[Pauli]


def identity_rows(width: int) -> list[Pauli]:
    return Tableau.identity(width).paulis


def rotation_form(
    gates: Iterable[ElementaryGate], width: int, before: Sequence[Pauli] = ()
) -> RotationForm:
    """Of the rotations `before`, and then the gates."""
    clifford, rotations = Tableau.identity(width), _Rotations(before)
    for gate in paced(gates):
        if gate.kind == "p" and gate.angle % 0.5 == 0.25:
            wire = gate.target
            clifford.s(wire, int(2 * gate.angle - 0.5) + rotations.add(clifford.zs[wire]))
        else:
            append_gate(clifford, gate)
    return RotationForm(rotations.axes, clifford.paulis)


def are_provably_equal(
    first: Sequence[ElementaryGate], second: Sequence[ElementaryGate], width: int
) -> bool:
    """False is no proof that they differ."""
    return rotation_form([*first, *inverse(second)], width) == ([], identity_rows(width))


def provably_make(gates: Sequence[ElementaryGate], form: RotationForm) -> bool:
    """True if the gates have this form, but for the order of rotations that commute."""
    undoing = [(x, z, k ^ 2) for x, z, k in reversed(form.axes)]
    return rotation_form(gates, len(form.rows) // 2, undoing) == ([], form.rows)


class _Rotations:
    """Those that have not merged."""

    def __init__(self, axes: Sequence[Pauli]) -> None:
        self.axes = list(axes)
        self._counts = Counter(axis[:2] for axis in axes)

    def add(self, axis: Pauli) -> bool:
        """Whether it merges with an earlier one into an S gate, which the caller must apply."""
        x, z, sign = axis
        for at in reversed(range(len(self.axes) if self._counts[x, z] else 0)):
            a, b, earlier = self.axes[at]
            if a == x and b == z:
                del self.axes[at]
                self._counts[x, z] -= 1
                return earlier == sign
            if ((a & z) ^ (b & x)).bit_count() & 1:
                break
        self.axes.append(axis)
        self._counts[x, z] += 1
        return False
