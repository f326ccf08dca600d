"""New operations from old: on other wires, under more controls, or inverted."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

from .circuit import Fredkin, MixedGate, Opaque, Operation, Peres, controlled_not, expand
from .gate import Gate

_INVERSE_NAMES = {"s": "sdg", "sdg": "s", "t": "tdg", "tdg": "t", "sx": "sxdg", "sxdg": "sx"}


def rewired(operation: Operation, wires: Sequence[int]) -> Operation:
    """The operation with each wire w moved to `wires[w]`."""
    if isinstance(operation, Peres):
        a, b, c = operation.wires
        return Peres((wires[a], wires[b], wires[c]), operation.inverse)
    controls = tuple([wires[wire] for wire in operation.controls])
    if isinstance(operation, Gate):
        return Gate(controls, wires[operation.target])
    negated = frozenset(wires[wire] for wire in operation.negated)
    if isinstance(operation, MixedGate):
        return MixedGate(controls, wires[operation.target], negated)
    if isinstance(operation, Fredkin):
        first, second = operation.targets
        return Fredkin(controls, (wires[first], wires[second]), negated)
    targets = tuple(wires[wire] for wire in operation.targets)
    return replace(operation, targets=targets, controls=controls, negated=negated)


def controlled(
    operation: Operation, controls: tuple[int, ...], negated: frozenset[int] = frozenset()
) -> Operation:
    """The operation under further controls, which go in front of its own."""
    if not controls:
        return operation
    if isinstance(operation, Peres):
        body = expand(Peres((0, 1, 2), operation.inverse))
        return Opaque("gate peres", operation.wires, controls, negated, body=body)
    controls += operation.controls
    if isinstance(operation, Gate):
        return controlled_not(controls, operation.target, negated)
    negated |= operation.negated
    if isinstance(operation, Opaque):
        return replace(operation, controls=controls, negated=negated, spelling="")
    return replace(operation, controls=controls, negated=negated)


def written_out(operations: Iterable[Operation]) -> Iterator[Operation]:
    """The operations with each Peres gate, and each gate that has a body, replaced by its parts."""
    for operation in operations:
        if isinstance(operation, Peres):
            yield from expand(operation)
        elif isinstance(operation, Opaque) and operation.body is not None:
            steps = (rewired(step, operation.targets) for step in operation.body)
            # Inside a definition, spellings use the names of its parameters.
            plain = (replace(s, spelling="") if isinstance(s, Opaque) else s for s in steps)
            yield from written_out(
                controlled(step, operation.controls, operation.negated) for step in plain
            )
        else:
            yield operation


def inverted(operations: Sequence[Operation]) -> tuple[Operation, ...]:
    """The operations that undo these, which must all be gates."""
    return tuple(_inverse(operation) for operation in reversed(operations))


def _inverse(operation: Operation) -> Operation:
    if isinstance(operation, Peres):
        return Peres(operation.wires, not operation.inverse)
    if not isinstance(operation, Opaque):
        return operation
    if operation.body is not None:
        return replace(operation, body=inverted(operation.body), spelling="")
    angles = tuple(-angle for angle in operation.parameters)
    if operation.name == "u":
        angles = (angles[0], angles[2], angles[1])
    name = _INVERSE_NAMES.get(operation.name, operation.name)
    return replace(operation, name=name, parameters=angles, spelling="")
