"""What must keep its order. Whatever moves an operation past another asks here.

Operations on a common lane keep their order, unless a pass knows both matrices. Each qubit is a
lane. All classical state is one more: bits, variables, and Stim's record of measurements, whose
order is its meaning.
"""

from .circuit import Opaque, Operation
from .matrices import MATRICES

_CLASSICAL_LANE = -1


def lanes_of(operation: Operation) -> tuple[int, ...]:
    wires = operation.wires
    return (*wires, _CLASSICAL_LANE) if may_use_bits(operation) else wires


def may_use_bits(operation: Operation) -> bool:
    """True unless it is known to read and write no classical state."""
    if not isinstance(operation, Opaque) or has_matrix(operation):
        return False
    if operation.body is not None:
        return any(map(may_use_bits, operation.body))
    return operation._may_use_bits


def has_matrix(operation: Opaque) -> bool:
    """Whether it is a standard gate on one target, or a phase, under any controls."""
    is_standard = operation.name in MATRICES or operation.name == "gphase"
    return is_standard and operation._foreign is None
