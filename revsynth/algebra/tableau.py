"""A Clifford with its signs, up to a global phase."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Self

from ..errors import InputError
from .gf2 import inverse_matrix, transposed
from .pauli import Pauli, anticommute, hermitian_pauli, pauli_image, pauli_product


@dataclass(slots=True)
class Tableau:
    """A Clifford U, held as the tableau of its inverse: `xs[q]` is U† X_q U, and `zs[q]` likewise.

    So a gate after U changes one or two entries, and a rotation about Z_q after U is the rotation
    about `zs[q]` before it.
    """

    xs: list[Pauli]
    zs: list[Pauli]

    @classmethod
    def identity(cls, qubits: int) -> Self:
        bits = [1 << qubit for qubit in range(qubits)]
        return cls([(bit, 0, 0) for bit in bits], [(0, bit, 0) for bit in bits])

    @classmethod
    def of_linear_map(cls, matrix: Sequence[int]) -> Self:
        """The one that takes basis state v to `matrix` v."""
        duals = transposed(inverse_matrix(matrix), len(matrix))
        return cls([(x, 0, 0) for x in duals], [(0, z, 0) for z in matrix])

    @classmethod
    def of_matrix(cls, matrix: Sequence[int]) -> Self:
        """From the layout of `to_matrix`, with bit j of a row as its column j."""
        qubits = len(matrix) // 2
        half = (1 << qubits) - 1
        images = [hermitian_pauli(r & half, r >> qubits & half, r >> 2 * qubits) for r in matrix]
        _check_symplectic(images, qubits)
        return cls(images[:qubits], images[qubits:]).inverse()

    @property
    def qubits(self) -> int:
        return len(self.xs)

    @property
    def paulis(self) -> list[Pauli]:
        return self.xs + self.zs

    def inverse(self) -> Self:
        """Its `xs[q]` is U X_q U†."""
        qubits, paulis = self.qubits, self.paulis
        # But for signs, a symplectic matrix's inverse is its transpose with X and Z exchanged.
        found = []
        for column in transposed([x << qubits | z for x, z, _ in paulis], 2 * qubits):
            x, z = divmod(column, 1 << qubits)
            found.append((x, z, -pauli_image(paulis, (x, z, 0))[2] & 3))
        return type(self)(found[:qubits], found[qubits:])

    def to_matrix(self) -> list[list[int]]:
        """A row for the image of each X, then of each Z: its X bits, its Z bits and its sign."""
        qubits = range(self.qubits)
        return [
            [*(bits >> q & 1 for bits in (x, z) for q in qubits), k - (x & z).bit_count() >> 1 & 1]
            for x, z, k in self.inverse().paulis
        ]

    def symplectic_rows(self) -> list[int]:
        """Without signs, and with a bit for the image of each of X_0, Z_0, X_1, ...

        Row 2q has the images with X or Y on qubit q, and row 2q + 1 those with Z or Y.
        """
        # Binary digits read in base 4 land on the even bits.
        return [
            int(f"{z:b}", 4) | int(f"{x:b}", 4) << 1
            for pair in zip(self.zs, self.xs, strict=True)
            for x, z, _ in pair
        ]

    def cx(self, control: int, target: int) -> None:
        """This and the next three append a gate."""
        xs, zs = self.xs, self.zs
        xs[control] = pauli_product(xs[control], xs[target])
        zs[target] = pauli_product(zs[control], zs[target])

    def h(self, qubit: int) -> None:
        self.xs[qubit], self.zs[qubit] = self.zs[qubit], self.xs[qubit]

    def s(self, qubit: int, power: int = 1) -> None:
        x, z, k = pauli_product(self.xs[qubit], self.zs[qubit]) if power & 1 else self.xs[qubit]
        self.xs[qubit] = x, z, k - power & 3

    def x(self, qubit: int) -> None:
        x, z, k = self.zs[qubit]
        self.zs[qubit] = x, z, k ^ 2


def _check_symplectic(images: Sequence[Pauli], qubits: int) -> None:
    def named(row: int) -> str:
        return f"row {row} (the image of {'XZ'[row // qubits]}{row % qubits})"

    for row, image in enumerate(images):
        if image[:2] == (0, 0):
            raise InputError(f"the matrix is not symplectic: {named(row)} is the identity")
        for earlier in range(row):
            is_partner = earlier == row - qubits
            if anticommute(image, images[earlier]) != is_partner:
                raise InputError(
                    f"the matrix is not symplectic: {named(row)} must "
                    f"{'anti' * is_partner}commute with {named(earlier)}"
                )
