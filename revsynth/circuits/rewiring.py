"""New operations from old: on other wires, under more controls, or inverted."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace

from ..pacing import paced
from .circuit import Fredkin, MixedGate, Opaque, Operation, Peres, controlled_not, expand
from .gate import Gate
from .statements import Conditional, Statement, are_classical

_INVERSE_NAMES = {"s": "sdg", "sdg": "s", "t": "tdg", "tdg": "t", "sx": "sxdg", "sxdg": "sx"}
# These have a body only so that they can be simulated: each is one gate of OpenQASM's libraries.
_LIBRARY_GATES = frozenset(f"gate {name}" for name in ("cu", "rzz", "rxx", "rccx", "rc3x"))


def rewired(operation: Operation, wires: Sequence[int] | Mapping[int, int]) -> Operation:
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
    if isinstance(operation, Conditional):
        inner = tuple(rewired(each, wires) for each in operation.operations)
        return replace(operation, targets=targets, operations=inner)
    if isinstance(operation, Statement):
        return replace(operation, targets=targets, controls=controls, negated=negated)
    return Opaque(  # `replace` would take three times as long
        operation.name,
        targets,
        controls,
        negated,
        operation.parameters,
        spelling=operation.spelling,
        statement=operation.statement,
        body=operation.body,
        _foreign=operation._foreign,
        _may_use_bits=operation._may_use_bits,
        _axis=operation._axis,
    )


def on_first_wires(operation: Operation) -> Operation:
    """The operation with its wires, in their order, moved to 0, 1, ..."""
    return rewired(operation, {wire: place for place, wire in enumerate(operation.wires)})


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


def parts_of(gate: Opaque) -> Iterator[Operation]:
    """The gate's body, on the gate's wires and under its controls."""
    for part in gate.body or ():
        yield controlled(rewired(part, gate.targets), gate.controls, gate.negated)


def written_out(operations: Iterable[Operation]) -> Iterator[Operation]:
    """The operations with each Peres gate, and each gate that has a body, replaced by its parts."""
    for operation in operations:
        if isinstance(operation, Peres):
            yield from expand(operation)
        elif isinstance(operation, Opaque) and operation.body is not None:
            yield from written_out(parts_of(operation))
        else:
            yield operation


def opened(operations: Sequence[Operation]) -> Sequence[Operation]:
    """The operations with a file's own gates replaced by their parts; these very ones if none is.

    A gate stays whole if a part of it is unknown, and could not be written by itself.
    """
    if are_classical(operations) or not any(map(is_wrapper, operations)):
        return operations
    parts: list[Operation] = []
    known: dict[int, Sequence[Operation]] = {}
    for operation in paced(operations, every=16):
        if id(operation) not in known:
            known[id(operation)] = _open_parts(operation)
        parts += known[id(operation)]
    return parts


def stays_whole(operation: Operation) -> bool:
    """Whether it is a file's own gate with a part that could not be written by itself."""
    return is_wrapper(operation) and any(part is operation for part in _open_parts(operation))


def is_wrapper(operation: Operation) -> bool:
    """Whether it is a file's own gate, and its body is known."""
    has_body = isinstance(operation, Opaque) and operation.body is not None
    return has_body and operation.name not in _LIBRARY_GATES


def _open_parts(operation: Operation) -> Sequence[Operation]:
    if not (isinstance(operation, Opaque) and is_wrapper(operation)):
        return (operation,)
    parts = opened(list(paced(parts_of(operation))))
    return (operation,) if any(map(_needs_its_wrapper, parts)) else parts


def _needs_its_wrapper(part: Operation) -> bool:
    if not isinstance(part, Opaque) or part.spelling or not part.name.startswith("gate "):
        return False
    return part.name not in _LIBRARY_GATES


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
