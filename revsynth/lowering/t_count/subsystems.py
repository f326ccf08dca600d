"""A few Pauli operators, on however many wires, act as if on a few wires of their own.

Symplectic Gram-Schmidt finds an X and a Z for each of those wires.
"""

from ...algebra import Pauli, anticommute, coordinates, pauli_image, pauli_product, reduced

_NONE: Pauli = (0, 0, 0)


class Subsystem:
    """Its wire w has the operators `_xs[w]` and `_zs[w]`, of which the first may be missing."""

    def __init__(self, outer_wires: int, most_wires: int) -> None:
        self._outer_wires, self._most_wires = outer_wires, most_wires
        self._xs: list[Pauli] = []
        self._zs: list[Pauli] = []
        self._basis: list[int] = []

    @property
    def width(self) -> int:
        return len(self._zs)

    def admits(self, pauli: Pauli) -> bool:
        """Takes the operator in, unless that needs too many wires."""
        if not (rest := reduced(self._vector(pauli), self._basis)):
            return True
        new, opposed = pauli, []
        for wire, (x, z) in enumerate(zip(self._xs, self._zs, strict=True)):
            if anticommute(pauli, x):
                new = pauli_product(new, z)
            if anticommute(pauli, z):
                new = pauli_product(new, x)
                opposed += [wire] * (x == _NONE)
        new = new[0], new[1], (new[0] & new[1]).bit_count() & 1
        if opposed:
            self._xs[opposed[0]] = new
            for wire in opposed[1:]:
                self._zs[wire] = pauli_product(self._zs[wire], self._zs[opposed[0]])
        elif self.width < self._most_wires:
            self._xs.append(_NONE)
            self._zs.append(new)
        else:
            return False
        self._basis.append(rest)
        return True

    def inward(self, paulis: list[Pauli]) -> list[Pauli]:
        """Operators that it has admitted, on its own wires."""
        rows, found = self._xs + self._zs, []
        masks = coordinates(map(self._vector, paulis), list(map(self._vector, rows)))
        for mask, (_, _, k) in zip(masks, paulis, strict=True):
            own_z, own_x = divmod(mask, 1 << self.width)
            found.append((own_x, own_z, k - pauli_image(rows, (own_x, own_z, 0))[2] & 3))
        return found

    def outward(self, pauli: Pauli) -> Pauli:
        return pauli_image(self._xs + self._zs, pauli)

    def before(self, rows: list[Pauli], pauli: Pauli) -> Pauli:
        """What any operator was before the Clifford gate that has these rows on its own wires.

        It gains the same factor as one on those wires that commutes with the same operators.
        """
        x = sum(anticommute(pauli, each) << wire for wire, each in enumerate(self._zs))
        z = sum(anticommute(pauli, each) << wire for wire, each in enumerate(self._xs))
        gained = pauli_product((x, z, 2 * (x & z).bit_count()), pauli_image(rows, (x, z, 0)))
        return pauli_product(pauli, self.outward(gained))

    def _vector(self, pauli: Pauli) -> int:
        return pauli[0] << self._outer_wires | pauli[1]
