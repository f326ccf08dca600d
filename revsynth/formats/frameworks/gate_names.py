"""What the writers for other libraries need to know of a gate."""

from ...circuits import MATRICES, Fredkin, Opaque, Operation
from ...errors import InputError
from ..messages import shown


def cannot_hand_over(operation: Operation, library: str) -> InputError:
    text = " ".join(getattr(operation, "statement", "").split())
    what = shown(text) if text else operation.name[:60]
    return InputError(
        f"the circuit holds {what}, which cannot be handed to {library}; "
        "write it as OpenQASM, and load that there"
    )


def name_and_values(operation: Operation, library: str) -> tuple[str, list[int]]:
    """A gate's uncontrolled name, and the value that each of its controls asks."""
    name = (
        operation.name
        if isinstance(operation, Opaque)
        else "swap"
        if isinstance(operation, Fredkin)
        else "x"
    )
    if name not in MATRICES and name not in ("x", "swap", "gphase"):
        raise cannot_hand_over(operation, library)
    negated: frozenset[int] = getattr(operation, "negated", frozenset())
    return name, [int(wire not in negated) for wire in getattr(operation, "controls", ())]


def is_global_phase(operation: Operation) -> bool:
    return operation.name == "gphase" and not operation.wires
