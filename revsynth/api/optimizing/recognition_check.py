"""The optimiser checks its work against the Toffoli gates that it saw, not against the input."""

from collections.abc import Sequence
from dataclasses import replace

from ...circuits import Circuit, Opaque, Operation, opened
from ...engine import Control
from ...optimizer import Shortened
from ...options import OptimizeOptions

# The optimiser's own lateness is a quarter of a second.
_OVERTIME = 0.1


def with_recognition_verified(
    result: Shortened, given: Circuit, options: OptimizeOptions, control: Control
) -> Shortened:
    """Compares the two whole, wherever quantum gates have been taken for classical ones."""
    if result.check != "replacements" or result.circuit is given or control.expired():
        return result
    left = _quantum_gates(result.circuit.operations)
    if left == _quantum_gates(opened(given.operations)):
        return result
    from ...lowering.verify import promise_for, verify  # NumPy is slow to import.

    promise = promise_for(given, result.circuit.width, options.use_constants)
    check, _ = verify(given.operations, result.circuit.operations, promise, control, _OVERTIME)
    return result if left or check == "pieces" else replace(result, check=check)


def _quantum_gates(operations: Sequence[Operation]) -> int:
    return sum(isinstance(each, Opaque) and bool(each.wires) for each in operations)
