"""What the writers for other libraries need to know of a gate."""

from ...circuits import MATRICES, Fredkin, Opaque, Operation
from ...errors import InputError


def name_and_values(step: Operation, library: str) -> tuple[str, list[int]]:
    """A gate's uncontrolled name, and the value that each of its controls asks."""
    name = step.name if isinstance(step, Opaque) else "swap" if isinstance(step, Fredkin) else "x"
    if name not in MATRICES and name not in ("x", "swap", "gphase"):
        raise InputError(
            f"the circuit holds {name[:60]}, which cannot be handed to {library}; "
            "write it as OpenQASM, and load that there"
        )
    negated: frozenset[int] = getattr(step, "negated", frozenset())
    return name, [int(wire not in negated) for wire in getattr(step, "controls", ())]


def is_global_phase(step: Operation) -> bool:
    return step.name == "gphase" and not step.wires
