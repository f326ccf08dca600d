"""The elementary gate: what multi-controlled gates, Cliffords and lowered circuits are made of.

Angles are in units of pi, so that the usual ones are exact as floats.
"""

from collections.abc import Iterable, Mapping, Sequence
from functools import lru_cache
from math import remainder
from typing import Literal, NamedTuple

from ..circuit import Operation

NO_WIRE = -1

# A lowered circuit may hold millions of gates, but few that differ, so equal ones are shared.
_shared = lru_cache(maxsize=1 << 14)


class ElementaryGate(NamedTuple):
    """Made by the functions below, which give each gate one spelling: S is `phase(wire, 0.5)`.

    | kind    | fields          | is                                                             |
    |---------|-----------------|----------------------------------------------------------------|
    | cx      | control, target |                                                                |
    | h, x, y | target          |                                                                |
    | p       | target, angle   | diag(1, e^(i pi angle))                                        |
    | global  | angle           | e^(i pi angle)                                                 |
    | keep    | operation       | a measurement, a condition, a gate with an unbound angle, ...  |
    """

    kind: Literal["cx", "h", "x", "y", "p", "global", "keep"]
    target: int = NO_WIRE
    control: int = NO_WIRE
    angle: float = 0.0
    operation: Operation | None = None

    @property
    def wires(self) -> tuple[int, ...]:
        """Any control comes first."""
        if self.operation is not None:
            return self.operation.wires
        if self.kind == "cx":
            return self.control, self.target
        return () if self.kind == "global" else (self.target,)


@_shared
def cx(control: int, target: int) -> ElementaryGate:
    return ElementaryGate("cx", target, control)


@_shared
def hadamard(wire: int) -> ElementaryGate:
    return ElementaryGate("h", wire)


@_shared
def pauli_x(wire: int) -> ElementaryGate:
    return ElementaryGate("x", wire)


@_shared
def pauli_y(wire: int) -> ElementaryGate:
    return ElementaryGate("y", wire)


@_shared
def phase(wire: int, angle: float) -> ElementaryGate:
    return ElementaryGate("p", wire, angle=wrapped(angle))


def global_phase(angle: float) -> ElementaryGate:
    return ElementaryGate("global", angle=wrapped(angle))


def kept(operation: Operation) -> ElementaryGate:
    """Passes go round it: nothing on its wires moves past it."""
    return ElementaryGate("keep", operation=operation)


WITHOUT_ANGLE = {"h": hadamard, "x": pauli_x, "y": pauli_y}


def wrapped(angle: float) -> float:
    """The same angle, above -1 and up to 1."""
    near = remainder(angle, 2)
    return 1.0 if near == -1 else near


def inverse(gates: Sequence[ElementaryGate]) -> list[ElementaryGate]:
    """Of gates among which none is kept."""
    return [
        gate
        if not gate.angle
        else phase(gate.target, -gate.angle)
        if gate.kind == "p"
        else global_phase(-gate.angle)
        for gate in reversed(gates)
    ]


def moved(
    gates: Iterable[ElementaryGate], wires: Sequence[int] | Mapping[int, int]
) -> list[ElementaryGate]:
    """With each wire w moved to `wires[w]`. A kept operation stays on the wires that it names."""
    result = []
    for gate in gates:
        kind = gate.kind
        if kind == "cx":
            gate = cx(wires[gate.control], wires[gate.target])
        elif kind == "p":
            gate = phase(wires[gate.target], gate.angle)
        elif kind in WITHOUT_ANGLE:
            gate = WITHOUT_ANGLE[kind](wires[gate.target])
        result.append(gate)
    return result
