"""Sees through classical gates written as H, controlled Z, H."""

from collections.abc import Callable, Sequence

from ..circuits import Opaque, Operation, controlled_not
from ..pacing import paced


def unmask(operations: Sequence[Operation], may_have: Callable[[int], bool]) -> Sequence[Operation]:
    """Drops each pair of H gates that encloses, on its wire, nothing but Z, CZ, CCZ and so on.

    H Z H is X, so the enclosed gates become NOT, CNOT, TOF and so on with that wire as their
    target. `may_have` says which numbers of controls such a gate may have.
    """
    result: list[Operation | None] = list(operations)
    # For each wire with an unpaired H: where that is, then the Z gates since.
    opened: dict[int, list[int]] = {}
    for at, operation in enumerate(paced(operations)):
        if not isinstance(operation, Opaque):
            _close(opened, operation.wires)
        elif operation.name == "h" and not operation.controls and len(operation.targets) == 1:
            wire = operation.targets[0]
            run = opened.pop(wire, None)
            if run and _convert(result, run[1:], wire):
                result[run[0]] = result[at] = None
            else:
                opened[wire] = [at]
        elif operation.name == "z" and may_have(len(operation.controls)):
            _close(opened, tuple(operation.negated))
            for wire in opened.keys() & operation.wires:
                opened[wire].append(at)
        else:
            _close(opened, operation.wires)
    return [operation for operation in result if operation is not None]


def _close(opened: dict[int, list[int]], wires: tuple[int, ...]) -> None:
    for wire in wires:
        opened.pop(wire, None)


def _convert(result: list[Operation | None], enclosed: list[int], target: int) -> bool:
    """Fails if a pair of H gates on another wire has claimed one of these gates already."""
    phases = [operation for at in enclosed if isinstance(operation := result[at], Opaque)]
    if len(phases) < len(enclosed):
        return False
    for at, phase in zip(enclosed, phases, strict=True):
        controls = tuple(wire for wire in phase.wires if wire != target)
        result[at] = controlled_not(controls, target, phase.negated)
    return True
