"""Pauli operators on any number of qubits, with their phases."""

from collections.abc import Sequence

from .bits import iter_bits

Pauli = tuple[int, int, int]
"""(x, z, k) stands for i^k X^x Z^z, with a bit of x and of z for each qubit."""

X, Z, Y = 1, 2, 3  # On one qubit and without a phase, so that a product is an XOR.

ControlledPauli = tuple[int, int, int, int]
"""(a, b, p, q) applies q to qubit b where p on qubit a is -1, and so also p where q is -1.

That is one CX between one-qubit Cliffords, and (a, b, Z, X) is CX itself.
"""


def hermitian_pauli(x: int, z: int, is_negative: int = False) -> Pauli:
    """Plus or minus the product of X, Y and Z, with Y where both masks have the qubit."""
    return x, z, (x & z).bit_count() + 2 * is_negative & 3


def pauli_product(left: Pauli, right: Pauli) -> Pauli:
    (a, b, k), (c, d, m) = left, right
    return a ^ c, b ^ d, (k + m + 2 * (b & c).bit_count()) & 3


def anticommute(left: Pauli, right: Pauli) -> int:
    return (left[0] & right[1] ^ left[1] & right[0]).bit_count() & 1


def pauli_image(images: Sequence[Pauli], pauli: Pauli) -> Pauli:
    """Under the map that has these images of each X, and then of each Z."""
    x, z, k = pauli
    result = 0, 0, k
    for at in iter_bits(x | z << len(images) // 2):
        result = pauli_product(result, images[at])
    return result
