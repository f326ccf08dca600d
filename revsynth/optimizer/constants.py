"""Drops the controls and gates that a circuit's declared constants make pointless.

Each wire's value is followed as an XOR of terms: 1, inputs, and products of such values. So a wire
is seen to be constant again once it has been uncomputed, and two wires to be equal after a copy.
That holds on each path of a superposition too. Garbage marks play no part: every wire ends as it
would have.
"""

from collections.abc import Sequence
from dataclasses import replace
from itertools import count

from ..circuits import (
    CouplingGraph,
    Fredkin,
    Gate,
    MixedGate,
    Opaque,
    Operation,
    Peres,
    controlled_not,
    expand,
)
from ..pacing import paced

Value = frozenset[int]

MAX_TERMS = 32  # A longer sum or product becomes an unknown of its own.
_ZERO: Value = frozenset()
_ONE: Value = frozenset({0})


def without_pointless_gates(
    operations: Sequence[Operation],
    constants: Sequence[int | None],
    graph: CouplingGraph | None = None,
) -> Sequence[Operation]:
    """These very operations if the constants change nothing."""
    values = _Values(constants, graph)
    result = [kept for operation in paced(operations) for kept in values.follow(operation)]
    return result if values.has_simplified else operations


class _Values:
    def __init__(self, constants: Sequence[int | None], graph: CouplingGraph | None) -> None:
        self._graph = graph
        self.has_simplified = False
        self._terms = count(1)
        self._on = [self._unknown() if bit is None else (_ZERO, _ONE)[bit] for bit in constants]
        self._products: dict[frozenset[Value], Value] = {}
        self._factors: dict[Value, frozenset[Value]] = {}

    def follow(self, operation: Operation) -> Sequence[Operation]:
        """Applies the operation, and gives what is needed of it."""
        kept: Sequence[Operation] = (operation,)
        if isinstance(operation, Opaque):
            for wire in set(operation.wires).difference(operation.diagonal_wires):
                self._on[wire] = self._unknown()
        elif isinstance(operation, Peres):
            parts = [part for gate in expand(operation) for part in self._flip(gate)]
            kept = parts if len(parts) < 2 else kept
        elif isinstance(operation, Fredkin):
            kept = self._swap(operation)
        else:
            kept = self._flip(operation)
        if self._graph and not all(self._graph.connects(each.wires) for each in kept):
            kept = (operation,)  # A pointless control may be what joins the others.
        self.has_simplified |= not kept or kept[0] is not operation
        return kept

    def _flip(self, gate: Gate | MixedGate) -> Sequence[Operation]:
        negated: frozenset[int] = getattr(gate, "negated", frozenset())
        needed = self._needed(gate.controls, negated)
        if needed is None:
            return ()
        controls, factors = needed
        value = self._on[gate.target] ^ self._product(factors)
        self._on[gate.target] = value if len(value) <= MAX_TERMS else self._unknown()
        if controls == gate.controls:
            return (gate,)
        return (controlled_not(controls, gate.target, negated.intersection(controls)),)

    def _swap(self, gate: Fredkin) -> Sequence[Operation]:
        needed = self._needed(gate.controls, gate.negated)
        if needed is None or self._on[gate.targets[0]] == self._on[gate.targets[1]]:
            return ()
        if (controls := needed[0]) != gate.controls:
            gate = replace(gate, controls=controls, negated=gate.negated.intersection(controls))
        for part in expand(gate):
            self._flip(part)
        return (gate,)

    def _needed(
        self, controls: tuple[int, ...], negated: frozenset[int]
    ) -> tuple[tuple[int, ...], frozenset[Value]] | None:
        """The controls that matter, and the factors of their product; None if that is 0."""
        conditions = {}
        for wire in controls:
            value = self._on[wire] ^ _ONE if wire in negated else self._on[wire]
            conditions[wire] = self._factors.get(value) or frozenset((value,))
        factors, implied = {_ONE}, set()
        for wire in sorted(controls, key=lambda wire: -len(conditions[wire])):
            if conditions[wire] <= factors:
                implied.add(wire)
            factors |= conditions[wire]
        if any(factor ^ _ONE in factors for factor in factors):
            return None
        return tuple(wire for wire in controls if wire not in implied), frozenset(factors - {_ONE})

    def _product(self, factors: frozenset[Value]) -> Value:
        if len(factors) < 2:
            return next(iter(factors), _ONE)
        if factors not in self._products:
            product = self._products[factors] = self._unknown()
            if len(factors) <= MAX_TERMS:
                self._factors[product] = factors
        return self._products[factors]

    def _unknown(self) -> Value:
        return frozenset((next(self._terms),))
