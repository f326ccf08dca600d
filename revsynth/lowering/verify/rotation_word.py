"""A product of Pauli rotations and then a Clifford gate, in which rotations merge as they meet."""

from collections import Counter, deque
from collections.abc import Iterable

from .pauli_sums import (
    ONE,
    Axis,
    PauliSum,
    Term,
    anticommute,
    before_clifford_rotation,
    sum_of,
    sum_product,
    term_product,
    undoing_clifford_rotation,
)


def plain_rows(wires: int) -> list[Term]:
    """Each wire's X, then its Z."""
    return [row for wire in range(wires) for row in ((1 << wire, 0, 1), (0, 1 << wire, 1))]


class RotationWord:
    """Each factor rotates about one axis, or is any rotation among three that anticommute.

    factors: the first acts first.
    rows: each wire's X and Z, moved from after the Clifford gate to before it.
    work: how many factors and rows it has visited.
    """

    def __init__(self, wires: int) -> None:
        self.factors = deque[PauliSum]()
        self.rows = plain_rows(wires)
        self.work = 0
        self._uses = Counter[Axis]()

    def moved_before(self, term: Term) -> Term:
        """From after the Clifford gate."""
        x, z, coefficient = term
        moved: Term = (0, 0, coefficient)
        for bits, offset in ((x, 0), (z, 1)):
            while bits:
                lowest = bits & -bits
                moved = term_product(moved, self.rows[2 * lowest.bit_length() - 2 + offset])
                bits ^= lowest
        return moved

    def append(self, terms: Iterable[Term]) -> None:
        """A factor that acts after the Clifford gate."""
        factor = sum_of(map(self.moved_before, terms))
        at = len(self.factors)
        while True:
            factor = self._without_clifford(factor, at)
            if len(factor) == 1:
                return
            if (mate := self._mate(factor, at)) is None:
                break
            factor, at = sum_product(factor, self._take(mate)), mate
        self.factors.insert(at, factor)
        self._uses.update(_axes(factor))

    def cycle(self) -> None:
        """Moves the first factor to the very end, which keeps whether the word is the identity."""
        self.append([(x, z, value) for (x, z), value in self._take(0).items()])

    def _take(self, at: int) -> PauliSum:
        factor = self.factors[at]
        del self.factors[at]
        self._uses.subtract(_axes(factor))
        return factor

    def _mate(self, factor: PauliSum, end: int) -> int | None:
        """The place of an earlier factor that it can reach, and that makes one factor with it."""
        axes = _axes(factor)
        if not any(self._uses[axis] for axis in axes):
            return None
        for at in reversed(range(end)):
            self.work += 1
            others = _axes(self.factors[at])
            if axes <= others or others <= axes:
                return at
            if any(anticommute(axis, other) for axis in axes for other in others):
                break
        return None

    def _without_clifford(self, factor: PauliSum, at: int) -> PauliSum:
        """Moves out as much as leaves a rotation about one axis, or nothing."""
        if len(factor) > 2:
            for axis in _axes(factor):
                if len(sum_product(undoing_clifford_rotation(axis), factor)) <= 2:
                    factor = self._move_out(axis, factor, at)
                    break
            else:
                return factor
        if ONE not in factor:
            # A smaller term might be lost as negligible, and leave a Pauli in place of ONE.
            axis = max(factor, key=lambda each: abs(factor[each]))
            factor = self._move_out(axis, self._move_out(axis, factor, at), at)
        for axis in _axes(factor):
            if len(rest := sum_product(undoing_clifford_rotation(axis), factor)) == 1:
                self._move_out(axis, factor, at)
                return self._without_clifford(rest, at)
        return factor

    def _move_out(self, axis: Axis, factor: PauliSum, at: int) -> PauliSum:
        """Takes a rotation by pi/2 off the factor, past the later ones, into the Clifford gate."""
        self.rows[:] = [before_clifford_rotation(row, axis) for row in self.rows]
        self.work += len(self.rows) + len(self.factors) - at
        for later in range(at, len(self.factors)):
            old = self.factors[later]
            if any(anticommute(axis, other) for other in old):
                new = sum_of(before_clifford_rotation((*other, old[other]), axis) for other in old)
                self._uses.subtract(_axes(old))
                self._uses.update(_axes(new))
                self.factors[later] = new
        return sum_product(undoing_clifford_rotation(axis), factor)


def _axes(factor: PauliSum) -> set[Axis]:
    """One or three; a coefficient may be 0 by chance."""
    axes = factor.keys() - {ONE}
    if len(axes) == 2:
        (a, b), (c, d) = axes
        axes.add((a ^ c, b ^ d))
    return axes
