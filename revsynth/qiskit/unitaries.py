"""What a `UnitaryGate` is, where that can be said exactly."""

from typing import Any, NamedTuple

import numpy as np
from qiskit.quantum_info import Operator

# No more than the rounding of floats can leave: in a matrix, and in Qiskit's decomposition of it.
_ROUNDING, _DECOMPOSING = 1e-12, 1e-10
_WIDEST_DECOMPOSED = 5  # Beyond, there are thousands of CX, and hardly one to be saved.


class Monomial(NamedTuple):
    """Sends basis state x to `values[x]`, times `factors[x]`."""

    values: tuple[int, ...]
    factors: list[complex]

    @property
    def has_one_phase(self) -> bool:
        return all(abs(factor - self.factors[0]) < _ROUNDING for factor in self.factors)


def as_monomial(gate: Any) -> Monomial | None:
    """None unless the matrix is a permutation with phases."""
    matrix = gate.to_matrix()
    values, columns = np.abs(matrix).argmax(axis=0), np.arange(len(matrix))
    exact = np.zeros_like(matrix)
    exact[values, columns] = factors = np.exp(1j * np.angle(matrix[values, columns]))
    if len(set(values)) == len(values) and np.abs(matrix - exact).max() < _ROUNDING:
        return Monomial(tuple(values.tolist()), factors.tolist())
    return None


def exact_definition(gate: Any) -> Any:
    """None if it is approximate, as Qiskit's is for a matrix near a simpler one."""
    if gate.num_qubits > _WIDEST_DECOMPOSED:
        return None
    error = np.abs(Operator(gate.definition).data - gate.to_matrix()).max()
    return gate.definition if error < _DECOMPOSING else None
