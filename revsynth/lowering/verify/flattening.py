"""Operations as matrices on one wire each, under controls, with stand-ins for what is unknown.

A measurement, a condition or an unknown gate is a hole. It must be in both circuits, where it gets
the same arbitrary matrix on each of its wires. Products of those span all operators, and a circuit
is linear in each hole, so circuits that agree for arbitrary ones agree for every outcome.
"""

import cmath
import random
from array import array
from collections import Counter
from collections.abc import Hashable, Iterable, Iterator, Mapping, Sequence
from functools import cached_property

from ...circuits import Fredkin, Gate, Opaque, Operation, Peres
from ...engine.simulators import GateList, Matrix, MatrixGate
from ...pacing import paced
from .matrices import STANDARD, X, phase_gate, u_gate


class Wires(dict[int, int]):
    """Numbers the wires that are in use, as it meets them."""

    def __missing__(self, wire: int) -> int:
        self[wire] = number = len(self)
        return number


class StandIns:
    """The same for the n-th hole of one kind in either circuit."""

    def __init__(self) -> None:
        self._chance = random.Random(0)
        self._made: dict[tuple[Hashable, int, int], MatrixGate] = {}
        self._angles: dict[Hashable, float] = {}

    def on(self, target: int, controls: tuple[int, ...], kind: Hashable, n: int) -> MatrixGate:
        if (gate := self._made.get((kind, n, target))) is None:
            angles = (self._chance.uniform(0.3, 2.8) for _ in range(3))
            gate = MatrixGate(u_gate(*angles), target, controls, len(self._made) + 1)
            self._made[kind, n, target] = gate
        return gate

    def rotation(self, axis: str, kind: Hashable) -> Matrix:
        """For an angle that has no value yet. It is the same on any wire."""
        if kind not in self._angles:
            self._angles[kind] = self._chance.uniform(0.3, 1.3)
        return STANDARD[f"r{axis}"](self._angles[kind])


class Flat:
    """`order` is the circuit, as places in `gates`.

    holes: how many there are of each kind.
    classical: the holes that may read or write a classical bit, in their order.
    """

    def __init__(self, operations: Iterable[Operation], wires: Wires, stand_ins: StandIns) -> None:
        self.gates: list[MatrixGate] = []
        self.order = array("I")
        self.holes = Counter[Hashable]()
        self.classical: list[Hashable] = []
        self._stand_ins, self._holes_met = stand_ins, 0
        # Long circuits repeat their objects. Each is held on to, so that its id stays its own.
        known: dict[int, tuple[array[int], Operation]] = {}
        for operation in paced(operations, every=4096):
            if seen := known.get(id(operation)):
                self.order += seen[0]
                continue
            first, holes = len(self.gates), self._holes_met
            self.gates += self._opened(operation, wires, ())
            self.order += (places := array("I", range(first, len(self.gates))))
            if holes == self._holes_met:
                known[id(operation)] = places, operation

    def __len__(self) -> int:
        return len(self.order)

    @cached_property
    def for_c(self) -> GateList:
        return GateList(paced(self.gates), self.order)

    def _opened(
        self, operation: Operation, wires: Mapping[int, int] | Sequence[int], under: tuple[int, ...]
    ) -> Iterator[MatrixGate]:
        if isinstance(operation, Peres):
            a, b, c = operation.wires
            for part in (Gate((a, b), c), Gate((a,), b))[:: -1 if operation.inverse else 1]:
                yield from self._opened(part, wires, under)
            return
        negated = () if isinstance(operation, Gate) else operation.negated
        under += tuple([2 * wires[wire] + (wire not in negated) for wire in operation.controls])
        if isinstance(operation, Fredkin):
            a, b = (wires[wire] for wire in operation.targets)
            for control, target in ((a, b), (b, a), (a, b)):
                yield MatrixGate(X, target, (*under, 2 * control + 1))
        elif isinstance(operation, Opaque):
            yield from self._quantum(operation, [wires[wire] for wire in operation.targets], under)
        else:
            yield MatrixGate(X, wires[operation.target], under)

    def _quantum(
        self, gate: Opaque, targets: list[int], under: tuple[int, ...]
    ) -> Iterator[MatrixGate]:
        is_ours = gate._foreign is None
        if is_ours and gate.body is not None:
            for part in gate.body:
                yield from self._opened(part, targets, under)
        elif is_ours and gate.name in STANDARD:
            yield MatrixGate(STANDARD[gate.name](*gate.parameters), targets[0], under)
        elif is_ours and gate.name == "gphase":
            yield _phase_under(under, gate.parameters[0])
        elif gate._axis and not under:
            unbound = gate.name, gate.spelling, gate._foreign
            self.holes[unbound] += 1
            self._holes_met += 1
            yield MatrixGate(self._stand_ins.rotation(gate._axis, unbound), targets[0])
        else:
            text = gate.name, gate.parameters, gate.spelling, gate.statement
            kind = (*text, gate._foreign, gate._details(), *targets, under)
            self.holes[kind] += 1
            self._holes_met += 1
            if gate._may_use_bits:
                self.classical.append(kind)
            for target in targets:
                yield self._stand_ins.on(target, under, kind, self.holes[kind])
            if under and not targets:  # An unknown phase.
                yield self._stand_ins.on(under[-1] >> 1, under[:-1], kind, self.holes[kind])


def _phase_under(controls: tuple[int, ...], angle: float) -> MatrixGate:
    factor = cmath.rect(1, angle)
    if not controls:
        return MatrixGate((factor, 0, 0, factor), 0)
    last = controls[-1]
    return MatrixGate(
        phase_gate(angle) if last & 1 else (factor, 0, 0, 1), last >> 1, controls[:-1]
    )
