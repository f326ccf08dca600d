"""A Qiskit circuit lowered to CX and verified, with no regard to a coupling map."""

from typing import Any, NamedTuple

from ..api import optimised_forms
from ..circuits import Circuit, LoweredCheck
from ..engine import Control
from ..errors import InputError
from ..lowering.verify import Promise, verify
from ..lowering.with_global_phase import lower_forms
from ..options import OptimizeOptions
from ..tables import default_store
from .opening import Opener, circuit_of, opened
from .threads import within_allowed_threads

_ROTATIONS = frozenset({"u", "u3", "u2", "u1", "p", "r", "rx", "ry", "rz"})


class Verified(NamedTuple):
    circuit: Any
    check: LoweredCheck


def has_rotations(config: Any) -> bool:
    """Without them our angles would have to be approximated, at a great cost in T gates."""
    native = set(config.target.operation_names if config.target else config.basis_gates or ())
    return not native or not native.isdisjoint(_ROTATIONS)


@within_allowed_threads()
def lowered_for_qiskit(circuit: Any, config: Any, control: Control) -> Verified | None:
    """None if there is nothing to lower, or if the circuit or the target is past our limits.

    `config` is a `PassManagerConfig`. The result may be dearer than what Qiskit would make.
    """
    if not has_rotations(config) or all(map(_is_elementary, circuit.data)):
        return None
    try:
        return _lowered(circuit, config, control.extend(0))
    except InputError:
        return None


def _is_elementary(instruction: Any) -> bool:
    width = len(instruction.qubits)
    return (
        width < 2 or instruction.is_directive() or (width == 2 and instruction.is_standard_gate())
    )


def _lowered(circuit: Any, config: Any, control: Control) -> Verified:
    options = OptimizeOptions.parse({"basis": "cx"})
    store, width = default_store(), circuit.num_qubits
    circuit = opened(circuit, config)
    meant, plain, afresh = Opener(config, control).forms_of(circuit)
    whole = Circuit(tuple(f"q{wire}" for wire in range(width)), tuple(plain))
    results = optimised_forms(whole, options, store, control, recognise=False)
    forms = [plain, afresh, *(result.circuit.operations for result in results)]
    idle = set(range(width)).difference(*(operation.wires for operation in (*meant, *plain)))
    zeros = sorted(idle) if config.qubits_initially_zero else []
    lowered = lower_forms(forms, width, zeros, store, control)
    promise = Promise(dict.fromkeys(zeros, 0), keeps_phase=True)
    return Verified(circuit_of(lowered, circuit), verify(meant, lowered, promise, control).check)
