"""Follows what each wire holds through a circuit of any width, to tell when two hold the same.

A value is an XOR of atoms: inputs, products of values, and whatever a quantum gate leaves. Each
atom is named by 128 random bits, so a value is the XOR of names. Its lowest bit is the constant.
"""

import random
from collections.abc import Iterable, Sequence

from ...mcx import Piece


class Values:
    """`on[w]` is the value of wire w. Equal values are equal on every input."""

    def __init__(self, width: int, zeros: Iterable[int] = ()) -> None:
        self._chance = random.Random(0)
        self._products: dict[tuple[int, ...], int] = {}
        self.on = [self._atom() for _ in range(width)]
        for wire in zeros:
            self.on[wire] = 0

    def toggle(self, controls: Sequence[int], target: int) -> None:
        on = self.on
        on[target] ^= on[controls[0]] if len(controls) == 1 else self.product(controls)

    def follow(self, piece: Piece) -> None:
        decomposition, wires = piece
        for controls, target in decomposition.gates:
            self.toggle([wires[control] for control in controls], wires[target])
        for wire in decomposition.scrambles:
            self.on[wires[wire]] = self._atom()

    def product(self, wires: Iterable[int]) -> int:
        factors = {self.on[wire] for wire in wires} - {1}
        if 0 in factors or any(factor ^ 1 in factors for factor in factors):
            return 0
        if len(factors) < 2:
            return factors.pop() if factors else 1
        if len(factors) > 2:
            return self._named(*factors)
        a, b = factors  # Multiplied out, so that negated controls share their atom.
        return self._named(a & ~1, b & ~1) ^ (a & 1) * b ^ (b & 1) * (a & ~1)

    def _named(self, *factors: int) -> int:
        key = tuple(sorted(factors))
        if key not in self._products:
            self._products[key] = self._atom()
        return self._products[key]

    def _atom(self) -> int:
        return self._chance.getrandbits(128) << 1


class PhasePolynomial:
    """A sum of angles on values, in units of pi. The keys are values without a constant."""

    def __init__(self) -> None:
        self.angles: dict[int, float] = {}
        self.global_angle = 0.0

    def add(self, value: int, angle: float) -> None:
        if value & 1:
            self.global_angle += angle
            value, angle = value ^ 1, -angle
        if value:
            self.angles[value] = self.angles.get(value, 0) + angle
