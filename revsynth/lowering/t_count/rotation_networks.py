"""Pauli network synthesis: Pauli rotations and a Clifford as elementary gates again, with few CX.

Each operator is gathered on one wire, by CX that each clear a wire of it. There are several such CX
to choose from, and the one is taken that leaves the operators still to come on the fewest wires.
"""

from collections.abc import Iterable, Iterator
from itertools import islice, permutations

from ...algebra import ControlledPauli, Tableau, X, Y, Z, iter_bits, lowest_bit
from ...circuits.elementary import (
    ElementaryGate,
    append_gate,
    cancelled,
    cx,
    hadamard,
    pauli_x,
    phase,
)
from ...engine import Control
from ..self_checks import require
from .pauli_rotations import RotationForm, provably_make

_OPEN_ROTATIONS = 12  # Those among which the next is chosen.
_NEXT_ROTATIONS = 4  # Those whose wires count double.
_MOST_COMPARED_WIRES = 6

Weights = list[tuple[int, int]]
"""Masks of operators, and what each of their wires counts for."""


def rotation_network(form: RotationForm, control: Control) -> list[ElementaryGate] | None:
    """Checked. None if the deadline passes."""
    network = _Network(form)
    for _ in network.build():
        if control.expired():
            return None
    require(provably_make(network.gates, form))
    return cancelled(network.gates)


class _Network:
    """Operator i is bit i of each wire's `_xs` and `_zs`, less its sign. The rows come first."""

    def __init__(self, form: RotationForm) -> None:
        self.gates: list[ElementaryGate] = []
        self._width = width = len(form.rows) // 2
        self._paulis = form.rows + form.axes
        self._tableau = Tableau.identity(width)
        self._xs, self._zs = [0] * width, [0] * width
        for at, (x, z, _) in enumerate(self._paulis):
            for columns, wires in ((self._xs, x), (self._zs, z)):
                for wire in iter_bits(wires):
                    columns[wire] |= 1 << at

    def build(self) -> Iterator[None]:
        """Pauses after each operator."""
        rows = (1 << 2 * self._width) - 1
        left = (1 << len(self._paulis)) - 1 ^ rows
        blockers = self._blockers()
        while left:
            coming = list(islice(iter_bits(left), _OPEN_ROTATIONS))
            at = self._lightest(sum(1 << at for at in coming if not blockers[at] & left), 0)
            left ^= 1 << at
            near, far = (
                left & (2 << end) - 1 for end in (coming[:_NEXT_ROTATIONS][-1], coming[-1])
            )
            self._rotate(at, [(near, 2), (far, 2), (rows, 1)])
            yield
        while rows:
            wire = self._lightest(rows & (1 << self._width) - 1, self._width)
            self._settle(wire, [(rows, 1)])
            rows ^= 1 << wire | 1 << self._width + wire
            yield

    def _blockers(self) -> list[int]:
        """For each operator, the earlier ones that do not commute with it."""
        found = []
        for at, (x, z, _) in enumerate(self._paulis):
            opposed = 0
            for columns, wires in ((self._zs, x), (self._xs, z)):
                for wire in iter_bits(wires):
                    opposed ^= columns[wire]
            found.append(opposed & (1 << at) - 1)
        return found

    def _lightest(self, among: int, gap: int) -> int:
        """The first of the operators on the fewest wires, with those of the one `gap` later."""
        counts: list[int] = []  # In binary, a digit of all operators in each.
        for x, z in zip(self._xs, self._zs, strict=True):
            carry = (x | z | (x | z) >> gap) & among
            for digit, bits in enumerate(counts):
                counts[digit], carry = bits ^ carry, bits & carry
            counts += [carry] * bool(carry)
        for bits in reversed(counts):
            among = among & ~bits or among
        return lowest_bit(among)

    def _letters(self, at: int) -> dict[int, int]:
        """The operator's axis on each of its wires."""
        bit, columns = 1 << at, enumerate(zip(self._xs, self._zs, strict=True))
        letters = ((wire, bool(x & bit) * X | bool(z & bit) * Z) for wire, (x, z) in columns)
        return {wire: letter for wire, letter in letters if letter}

    def _rotate(self, at: int, weights: Weights) -> None:
        while len(letters := self._letters(at)) > 1:
            self._link_best(_clearing(letters), weights)
        ((wire, letter),) = letters.items()
        self._change_basis(wire, letter, Z)
        self.gates.append(
            phase(wire, 0.25 if self._tableau.zs[wire] == self._paulis[at] else -0.25)
        )

    def _settle(self, wire: int, weights: Weights) -> None:
        """Makes the wire's two rows its own X and Z."""
        x_row, z_row = wire, self._width + wire
        while (letters := self._letters(z_row)).keys() != {wire}:
            links = [link for link in _clearing(letters, wire) if link[1] != wire]
            if wire not in letters:
                links = [
                    (other, wire, axis, new)
                    for other, letter in letters.items()
                    for axis in (X, Y, Z)
                    for new in (X, Y, Z)
                    if axis != letter
                ]
            self._link_best(links, weights)
        self._change_basis(wire, letters[wire], Z)
        while len(letters := self._letters(x_row)) > 1:
            links = [link for link in _clearing(letters, wire) if link[1] != wire]
            self._link_best([link for link in links if link[0] != wire or link[2] == Z], weights)
        self._change_basis(wire, letters[wire], X)
        if self._tableau.zs[wire] != self._paulis[z_row]:
            self._add(pauli_x(wire))
        if self._tableau.xs[wire] != self._paulis[x_row]:
            self._add(phase(wire, 1))

    def _link_best(self, links: Iterable[ControlledPauli], weights: Weights) -> None:
        control, target, axis, letter = min(links, key=lambda link: self._growth(link, weights))
        self._change_basis(control, axis, Z)
        self._change_basis(target, letter, X)
        self._add(cx(control, target))
        self._xs[target] ^= self._xs[control]
        self._zs[control] ^= self._zs[target]

    def _growth(self, link: ControlledPauli, weights: Weights) -> int:
        """An operator that anticommutes with one wire's axis gains or loses the other wire's."""
        (one, other, axis, letter), total = link, 0
        for wire, own, partner, theirs in ((one, axis, other, letter), (other, letter, one, axis)):
            changed = self._anticommuting(partner, theirs) & ~self._anticommuting(wire, own)
            losing = changed & (self._xs[wire] | self._zs[wire])
            for mask, weight in weights:
                total += weight * ((changed & mask).bit_count() - 2 * (losing & mask).bit_count())
        return total

    def _anticommuting(self, wire: int, axis: int) -> int:
        x, z = self._xs[wire], self._zs[wire]
        return x if axis == Z else z if axis == X else x ^ z

    def _change_basis(self, wire: int, axis: int, wanted: int) -> None:
        """Takes an axis of the wire to X or Z."""
        if axis == Y:
            self._add(phase(wire, 0.5))
            self._zs[wire] ^= self._xs[wire]
            axis = X
        if axis != wanted:
            self._add(hadamard(wire))
            self._xs[wire], self._zs[wire] = self._zs[wire], self._xs[wire]

    def _add(self, gate: ElementaryGate) -> None:
        self.gates.append(gate)
        append_gate(self._tableau, gate)


def _clearing(letters: dict[int, int], first: int = -1) -> list[ControlledPauli]:
    """Those that clear their target of the operator."""
    wires = sorted(letters, key=lambda wire: wire != first)[:_MOST_COMPARED_WIRES]
    return [
        (one, other, axis, letters[other])
        for one, other in permutations(wires, 2)
        for axis in (Z, X, Y)
        if axis != letters[one]
    ]
