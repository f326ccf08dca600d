"""Synthesis plugins for Qiskit's `Clifford` and `LinearFunction`, both named `revsynth`."""

from typing import Any

from qiskit import QuantumCircuit
from qiskit.circuit.library import LinearFunction
from qiskit.quantum_info import Clifford
from qiskit.synthesis import synth_clifford_full, synth_cnot_count_full_pmh
from qiskit.transpiler.passes.synthesis.plugin import HighLevelSynthesisPlugin

from ..api import synthesize_clifford
from ..engine.cliffords import MAX_QUBITS
from ..options import CliffordOptions
from .threads import within_allowed_threads

_TIMEOUT = 10.0
_CX_OF = {"cx": 1, "cz": 1, "swap": 3}


class CliffordSynthesis(HighLevelSynthesisPlugin):  # type: ignore[misc]
    """The fewest CX on up to six qubits, and never more than Qiskit's default."""

    def run(self, high_level_object: Any, *_: Any, **options: Any) -> QuantumCircuit | None:
        if not isinstance(high_level_object, Clifford):
            return None
        return _best(high_level_object, "clifford", options)


class LinearFunctionSynthesis(HighLevelSynthesisPlugin):  # type: ignore[misc]
    """The same, in CX gates alone."""

    def run(self, high_level_object: Any, *_: Any, **options: Any) -> QuantumCircuit | None:
        if not isinstance(high_level_object, LinearFunction):
            return None
        return _best(high_level_object, "linear", options)


@within_allowed_threads()
def _best(operation: Any, library: str, given: dict[str, Any]) -> QuantumCircuit:
    circuits = []
    if 0 < operation.num_qubits <= MAX_QUBITS:
        result = synthesize_clifford(operation, library=library, **_ours(given))
        circuits.append(result.to_qiskit())
        if result.optimal:
            return circuits[0]
    if library == "clifford":
        circuits.append(synth_clifford_full(operation))
    else:
        circuits.append(synth_cnot_count_full_pmh(operation.linear))
        original = operation.original_circuit
        if original is not None and original.count_ops().keys() <= _CX_OF.keys():
            circuits.append(original)
    return min(circuits, key=_cx_count)


def _ours(given: dict[str, Any]) -> dict[str, Any]:
    """Qiskit adds options of its own."""
    ours = {name: given[name] for name in CliffordOptions.declared("qiskit") if name in given}
    if "timeout" in ours:
        return ours
    options = CliffordOptions.parse(ours)
    # With an effort named, the timeout is only a cap.
    return ours | {"timeout": options.time_limit(_TIMEOUT), "effort": options.effort or 1}


def _cx_count(circuit: QuantumCircuit) -> int:
    return sum(_CX_OF.get(name, 0) * count for name, count in circuit.count_ops().items())
