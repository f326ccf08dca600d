"""Compares circuits of any width exactly, up to a global phase, by their Pauli rotations.

In the source followed by the result's inverse, rotations about one axis meet and cancel. The few
that are left, around a rewrite or a fault, are multiplied out.
"""

import cmath
import math
from collections.abc import Sequence
from functools import lru_cache

from ...engine import Control
from ...engine.simulators import Matrix, MatrixGate
from .comparison import Comparison
from .matrices import IDENTITY, H, X, dagger, phase_gate, product
from .pauli_sums import NEGLIGIBLE, ONE, PauliSum, Term, distance, sum_of, sum_product, term_product
from .rotation_word import RotationWord, plain_rows

_MOST_CONTROLS = 4  # Each doubles a gate's rotations.
_MOST_TERMS = 512
_MOST_MULTIPLIED = 200
_FIXED_WORK, _WORK_PER_GATE = 200_000, 30
_GATES_PER_LOOK = 32


def are_equal_by_rotations(comparison: Comparison, control: Control) -> bool | None:
    """None if too much is left to tell."""
    source, result = comparison.source, comparison.result
    if any(len(gate.controls) > _MOST_CONTROLS for gate in (*source.gates, *result.gates)):
        return None
    builder = _Builder(comparison.wires)
    word, allowance = builder.word, _FIXED_WORK + _WORK_PER_GATE * comparison.length

    def is_spent() -> bool:
        return word.work > allowance or control.expired()

    undoing = [gate._replace(matrix=dagger(gate.matrix)) for gate in result.gates]
    for gates, order in ((source.gates, source.order), (undoing, result.order[::-1])):
        for count, at in enumerate(order):
            if count % _GATES_PER_LOOK == 0 and is_spent():
                return None
            builder.add(gates[at])
    for wire in range(comparison.wires):
        if is_spent():
            return None
        builder.end_runs((wire,))
    # What stands before a difference cancels only from the other end.
    idle = 0
    while idle < (length := len(word.factors)):
        if is_spent():
            return None
        word.cycle()
        idle = 0 if len(word.factors) < length else idle + 1
    is_equal = _is_identity(word, comparison.tolerance + NEGLIGIBLE * comparison.length)
    may_differ = comparison.constants or comparison.up_to_phase
    return None if may_differ and not is_equal else is_equal


def _is_identity(word: RotationWord, tolerance: float) -> bool | None:
    if len(word.factors) > _MOST_MULTIPLIED:
        return None
    total: PauliSum = {ONE: 1}
    for factor in word.factors:
        if len(total := sum_product(factor, total)) > _MOST_TERMS:
            return None
    if len(total) * len(word.rows) > _FIXED_WORK:
        return None
    return all(
        distance(sum_product(sum_of([row]), total), sum_product(total, sum_of([plain]))) < tolerance
        for row, plain in zip(word.rows, plain_rows(len(word.rows) // 2), strict=True)
    )


class _Builder:
    """Joins each run of gates on one wire, so that it does not matter how that is spelled."""

    def __init__(self, wires: int) -> None:
        self.word = RotationWord(wires)
        self._runs: dict[int, Matrix] = {}

    def add(self, gate: MatrixGate) -> None:
        matrix, target, controls, _ = gate
        wires = [control >> 1 for control in controls]
        negated = [control >> 1 for control in controls if not control & 1]
        for wire in negated:
            self._extend(wire, X)
        if not controls:
            self._extend(target, matrix)
        elif matrix == X and len(controls) == 1:
            self._cx(wires[0], target)
        else:
            self._controlled(matrix, wires, target)
        for wire in negated:
            self._extend(wire, X)

    def end_runs(self, wires: Sequence[int]) -> None:
        word = self.word
        for wire in wires:
            if (matrix := self._runs.pop(wire, None)) is None:
                continue
            terms, images = _split(matrix)
            if terms:
                word.append([(x << wire, z << wire, value) for x, z, value in terms])
            word.rows[2 * wire : 2 * wire + 2] = [
                word.moved_before((x << wire, z << wire, value)) for x, z, value in images
            ]

    def _extend(self, wire: int, matrix: Matrix) -> None:
        self._runs[wire] = product(matrix, self._runs.get(wire, IDENTITY))

    def _cx(self, control: int, target: int) -> None:
        self.end_runs((control, target))
        rows = self.word.rows
        rows[2 * control] = term_product(rows[2 * control], rows[2 * target])
        rows[2 * target + 1] = term_product(rows[2 * control + 1], rows[2 * target + 1])

    def _controlled(self, matrix: Matrix, controls: list[int], target: int) -> None:
        basis, low, high = _diagonalised(matrix)
        self._extend(target, dagger(basis))
        if len(controls) == 1 and abs(abs(high - low) - math.pi) < NEGLIGIBLE:
            self._extend(controls[0], phase_gate(low))
            self._extend(target, H)
            self._cx(controls[0], target)
            self._extend(target, H)
        else:
            self.end_runs((*controls, target))
            parities = [0]
            for wire in controls:
                parities += [parity | 1 << wire for parity in parities]
            for parity in parities:
                share = (-1) ** parity.bit_count() / (2 * len(parities))
                self._rotate(parity, share * (low + high))
                self._rotate(parity | 1 << target, share * (low - high))
        self._extend(target, basis)

    def _rotate(self, parity: int, angle: float) -> None:
        """exp(i angle Z), with Z on each wire of the parity."""
        terms = (0, 0, math.cos(angle)), (0, parity, 1j * math.sin(angle))
        if parity:
            self.word.append([term for term in terms if abs(term[2]) > NEGLIGIBLE])


@lru_cache(maxsize=4096)
def _split(matrix: Matrix) -> tuple[list[Term], list[Term]]:
    """A factor on wire 0, or no terms; and the rows of the Clifford gate that follows it."""
    a, b, c, d = matrix
    terms = (0, 0, (a + d) / 2), (1, 0, (b + c) / 2), (0, 1, (a - d) / 2), (1, 1, (c - b) / 2)
    word = RotationWord(1)
    word.append([term for term in terms if abs(term[2]) > NEGLIGIBLE])
    return [(*axis, value) for factor in word.factors for axis, value in factor.items()], word.rows


@lru_cache(maxsize=4096)
def _diagonalised(matrix: Matrix) -> tuple[Matrix, float, float]:
    """Eigenvectors as columns, and the angles of their eigenvalues."""
    a, b, c, d = matrix
    basis = IDENTITY
    if abs(b) > NEGLIGIBLE:
        root = cmath.sqrt((a - d) ** 2 + 4 * b * c)
        top = max((a - d + root) / 2, (a - d - root) / 2, key=abs)
        norm = math.hypot(abs(top), abs(c))
        low, high = top / norm, c / norm
        basis = low, -high.conjugate(), high, low.conjugate()
    first, _, _, second = product(dagger(basis), product(matrix, basis))
    return basis, cmath.phase(first), cmath.phase(second)
