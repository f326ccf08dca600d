"""Proves that a ladder of controlled rotations is a Toffoli gate, without a matrix.

Each wire is held as X^r |0>, or H times that, where r is a polynomial in the input bits, modulo 2.
That stays true as long as a wire controls only while r is whole, and so the wire is 0 or 1.
"""

import math
from collections.abc import Iterable

from ....circuits import Gate, Opaque, Operation
from ....pacing import paced

# By the bit set of a product's inputs, its coefficient in units of 1 / _ONE.
Polynomial = dict[int, int]

_ONE = 1 << 40
_ANGLE_ERROR = 1e-14  # In half turns: what printing and reading a float may lose.
_MAX_TERMS = 256


class _NotALadder(Exception):
    pass


def is_toffoli_ladder(gates: Iterable[Operation], width: int) -> bool:
    """True if the gates flip the last wire under all others, phase included. False is no proof."""
    state = _State(width)
    try:
        for gate in paced(gates, every=16):
            state.apply(gate)
    except _NotALadder:
        return False
    wanted = _State(width)
    wanted.apply(Gate(tuple(range(width - 1)), width - 1))
    return vars(state) == vars(wanted)


class _State:
    def __init__(self, width: int) -> None:
        self.powers: list[Polynomial] = [{1 << wire: _ONE} for wire in range(width)]
        self.under_h: set[int] = set()
        self.phase: Polynomial = {}

    def apply(self, gate: Operation) -> None:
        if isinstance(gate, Gate):
            self._rotate(gate.controls, gate.target, _ONE)
        elif not isinstance(gate, Opaque) or gate.negated:
            raise _NotALadder
        elif gate.name == "h" and not gate.controls:
            self.under_h ^= set(gate.targets)
        elif gate.name == "rx":
            half = _half_turns(gate.parameters[0] / 2)
            self._rotate(gate.controls, gate.targets[0], 2 * half)
            _add(self.phase, self._product(gate.controls), -half)
        elif gate.name == "p":
            # H P H is a power of X, and a phase gate has no favourite among its wires.
            turned = next((wire for wire in gate.wires if wire in self.under_h), None)
            fires = self._product([wire for wire in gate.wires if wire != turned])
            into = self.phase if turned is None else self.powers[turned]
            _add(into, fires, _half_turns(gate.parameters[0]))
        else:
            raise _NotALadder

    def _rotate(self, controls: Iterable[int], target: int, amount: int) -> None:
        if target in self.under_h:
            raise _NotALadder
        _add(self.powers[target], self._product(controls), amount)

    def _product(self, wires: Iterable[int]) -> Polynomial:
        """With whole coefficients: 1 where all the wires are 1, and 0 elsewhere."""
        product = {0: 1}
        for wire in wires:
            if wire in self.under_h:
                raise _NotALadder
            parity: Polynomial = {}
            for term, coefficient in self.powers[wire].items():
                if coefficient != _ONE:
                    raise _NotALadder
                # a XOR b is a (1 - 2b) + b.
                parity = _times(parity, {0: 1, term: -2} if term else {0: -1})
                parity[term] = parity.get(term, 0) + 1
            product = _times(product, parity)
        return product


def _half_turns(angle: float) -> int:
    if abs(angle) > 100:
        raise _NotALadder
    units = round(angle / math.pi * _ONE)
    if abs(angle / math.pi - units / _ONE) > _ANGLE_ERROR:
        raise _NotALadder
    return units


def _times(first: Polynomial, second: Polynomial) -> Polynomial:
    if len(first) * len(second) > _MAX_TERMS:
        raise _NotALadder
    product: Polynomial = {}
    for left, a in first.items():
        for right, b in second.items():
            product[left | right] = product.get(left | right, 0) + a * b
    return product


def _add(into: Polynomial, terms: Polynomial, factor: int) -> None:
    for term, coefficient in terms.items():
        if total := (into.pop(term, 0) + coefficient * factor) % (2 * _ONE):
            into[term] = total
