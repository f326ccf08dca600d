"""A Clifford with its signs, and the few gates that all others are spelled in."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Self

from ..circuits import transposed_matrix
from ..circuits.elementary import ElementaryGate
from ..errors import InputError


@dataclass(slots=True)
class Tableau:
    """The images of X_0, Z_0, X_1, ..., one to a bit.

    `rows[2 * q]` has the images with X or Y on qubit q, `rows[2 * q + 1]` those with Z or Y, and
    `signs` the negative ones.
    """

    rows: list[int]
    signs: int = 0

    @classmethod
    def of_gates(cls, gates: Iterable[ElementaryGate], qubits: int) -> Self:
        tableau = cls([1 << bit for bit in range(2 * qubits)])
        tableau.apply(gates)
        return tableau

    @classmethod
    def of_matrix(cls, matrix: Sequence[int]) -> Self:
        """From the layout of `to_matrix`, with bit j of a row as its column j."""
        qubits = len(matrix) // 2
        _check_symplectic(matrix, qubits)
        images = [matrix[half + qubit] for qubit in range(qubits) for half in (0, qubits)]
        columns = transposed_matrix(images, 2 * qubits + 1)
        rows = [columns[half + qubit] for qubit in range(qubits) for half in (0, qubits)]
        return cls(rows, columns[-1])

    @property
    def qubits(self) -> int:
        return len(self.rows) // 2

    def to_matrix(self) -> list[list[int]]:
        """A row for the image of each X, then of each Z: its X bits, its Z bits and its sign."""
        columns = [*self.rows[::2], *self.rows[1::2], self.signs]
        images = [*range(0, len(self.rows), 2), *range(1, len(self.rows), 2)]
        return [[column >> image & 1 for column in columns] for image in images]

    def apply(self, gates: Iterable[ElementaryGate]) -> None:
        rows, signs = self.rows, self.signs
        for gate in gates:
            name, b = gate.kind, gate.target
            a = gate.control if name == "cx" else b
            x, z = rows[2 * a], rows[2 * a + 1]
            if name == "cx":
                target_x, target_z = rows[2 * b], rows[2 * b + 1]
                signs ^= x & target_z & ~(target_x ^ z)
                rows[2 * b], rows[2 * a + 1] = target_x ^ x, z ^ target_z
            elif name == "h":
                signs ^= x & z
                rows[2 * a], rows[2 * a + 1] = z, x
            elif abs(gate.angle) == 0.5:
                signs ^= x & (z if gate.angle > 0 else ~z)
                rows[2 * a + 1] = x ^ z
            else:
                signs ^= z if name == "x" else x if name == "p" else x ^ z
        self.signs = signs


def _check_symplectic(matrix: Sequence[int], qubits: int) -> None:
    def named(row: int) -> str:
        return f"row {row} (the image of {'XZ'[row // qubits]}{row % qubits})"

    half = (1 << qubits) - 1
    for row, image in enumerate(matrix):
        crossed = (image & half) << qubits | image >> qubits & half
        if not crossed:
            raise InputError(f"the matrix is not symplectic: {named(row)} is the identity")
        for earlier in range(row):
            is_partner = earlier == row - qubits
            if (crossed & matrix[earlier]).bit_count() & 1 != is_partner:
                raise InputError(
                    f"the matrix is not symplectic: {named(row)} must "
                    f"{'anti' * is_partner}commute with {named(earlier)}"
                )
