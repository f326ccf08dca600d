"""Finds the tableau of a Clifford that is given as its unitary."""

from typing import Any

import numpy as np

from ..algebra import Tableau
from ..circuits.simulators.unitary import MAX_QUANTUM_WIRES, Matrix
from ..errors import InputError
from ..pacing import look_at_clock

_ROUNDING = 1e-6  # Stim's unitaries have single precision.


def read_unitary(given: Any) -> Tableau:
    if not _fits(shape := np.shape(given)):
        raise InputError(
            f"a unitary is a square of 2, 4, 8, ... up to {1 << MAX_QUANTUM_WIRES} rows, "
            f"and this array has the shape {shape}"
        )
    matrix = np.asarray(given, dtype=np.complex128)
    if not _is_unitary(matrix):
        raise InputError("the matrix is not unitary")
    if (tableau := tableau_of(matrix)) is None:
        raise InputError("the unitary is not a Clifford: it takes some Pauli to a sum of Paulis")
    return tableau


def is_unitary(given: Any, *, of_bits: bool) -> bool:
    """With `of_bits`, one that could be meant as a binary matrix, and else one that could not."""
    try:
        matrix = np.asarray(given)
    except (TypeError, ValueError):
        return False
    is_numeric = matrix.dtype.kind in "ifc" and _fits(matrix.shape)
    return is_numeric and bool(np.isin(matrix, (0, 1)).all()) == of_bits and _is_unitary(matrix)


def _fits(shape: tuple[int, ...]) -> bool:
    return shape in [(2 << wires,) * 2 for wires in range(MAX_QUANTUM_WIRES)]


def _is_unitary(matrix: Matrix) -> bool:
    with np.errstate(all="ignore"):
        errors = np.abs(matrix @ matrix.conj().T - np.eye(len(matrix)))
    return bool(errors.max() < 10 * _ROUNDING)


def tableau_of(unitary: Matrix) -> Tableau | None:
    """With qubit 0 as the lowest bit. None unless it takes each X and Z to a product of Paulis."""
    states = np.arange(len(unitary))
    bits = [1 << qubit for qubit in range(len(unitary).bit_length() - 1)]
    signs_of = {bit: np.where(states & bit, -1, 1) for bit in bits}
    rows = []
    for is_z, own in [(is_z, bit) for is_z in (False, True) for bit in bits]:
        look_at_clock()
        acted = unitary * signs_of[own] if is_z else unitary[:, states ^ own]
        # A few entries of the image show the only product that it could be.
        first = acted @ unitary[0].conj()
        x = int(np.abs(first).argmax())
        flipped = [b for b in bits if (np.vdot(unitary[b], acted[x ^ b]) / first[x]).real < 0]
        z = sum(flipped)
        phase = 1j ** (x & z).bit_count()
        is_negative = bool((first[x] / phase).real < 0)
        factors = np.full(len(unitary), -phase if is_negative else phase)
        for bit in flipped:
            factors *= signs_of[bit]
        if not np.abs(acted[states ^ x] - factors[:, None] * unitary).max() < _ROUNDING:
            return None
        rows.append(x | z << len(bits) | is_negative << 2 * len(bits))
    try:
        return Tableau.of_matrix(rows)
    except InputError:
        return None
