"""A few Pauli operators, on however many wires, act as if on a few wires of their own."""

from ...engine import Pauli
from .pauli_rotations import anticommute, image, times

_NONE: Pauli = (0, 0, 0)


class Subsystem:
    """Its wire w has the operators `_xs[w]` and `_zs[w]`, of which the first may be missing."""

    def __init__(self, most_wires: int) -> None:
        self._most_wires = most_wires
        self._xs: list[Pauli] = []
        self._zs: list[Pauli] = []
        self._span = _Span()

    @property
    def width(self) -> int:
        return len(self._zs)

    def admits(self, pauli: Pauli) -> bool:
        """Takes the operator in, unless that needs too many wires."""
        if self._span.reduced(pauli)[:2] == (0, 0):
            return True
        new, opposed = pauli, []
        for wire, (x, z) in enumerate(zip(self._xs, self._zs, strict=True)):
            if anticommute(pauli, x):
                new = times(new, z)
            if anticommute(pauli, z):
                new = times(new, x)
                opposed += [wire] * (x == _NONE)
        new = new[0], new[1], (new[0] & new[1]).bit_count() & 1
        if opposed:
            self._xs[opposed[0]] = new
            for wire in opposed[1:]:
                self._zs[wire] = times(self._zs[wire], self._zs[opposed[0]])
        elif self.width < self._most_wires:
            self._xs.append(_NONE)
            self._zs.append(new)
        else:
            return False
        self._span.add(pauli)
        return True

    def inward(self, paulis: list[Pauli]) -> list[Pauli]:
        """Operators that it has admitted, on its own wires."""
        span, rows = _Span(), self._xs + self._zs
        for at, row in enumerate(rows):
            span.add((row[0], row[1], 1 << at))
        found = []
        for x, z, k in paulis:
            own_z, own_x = divmod(span.reduced((x, z, 0))[2], 1 << self.width)
            found.append((own_x, own_z, k - image(rows, (own_x, own_z, 0))[2] & 3))
        return found

    def outward(self, pauli: Pauli) -> Pauli:
        return image(self._xs + self._zs, pauli)

    def before(self, rows: list[Pauli], pauli: Pauli) -> Pauli:
        """What any operator was before the Clifford gate that has these rows on its own wires.

        It gains the same factor as one on those wires that commutes with the same operators.
        """
        x = sum(anticommute(pauli, each) << wire for wire, each in enumerate(self._zs))
        z = sum(anticommute(pauli, each) << wire for wire, each in enumerate(self._xs))
        gained = times((x, z, 2 * (x & z).bit_count()), image(rows, (x, z, 0)))
        return times(pauli, self.outward(gained))


class _Span:
    """Of axes, each with a label that is added up along with it."""

    def __init__(self) -> None:
        self._rows: list[tuple[int, int, int, int, int]] = []

    def reduced(self, labelled: tuple[int, int, int]) -> tuple[int, int, int]:
        x, z, label = labelled
        for x_pivot, z_pivot, a, b, other in self._rows:
            if x & x_pivot or z & z_pivot:
                x, z, label = x ^ a, z ^ b, label ^ other
        return x, z, label

    def add(self, labelled: tuple[int, int, int]) -> None:
        x, z, label = self.reduced(labelled)
        if x or z:
            self._rows.append((x & -x, 0 if x else z & -z, x, z, label))
