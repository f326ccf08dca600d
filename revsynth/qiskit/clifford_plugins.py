"""Synthesis plugins for Qiskit's `Clifford` and `LinearFunction`, both named `revsynth`."""

from collections.abc import Iterator, Sequence
from typing import Any, ClassVar

import numpy as np
from qiskit import QuantumCircuit
from qiskit.circuit.library import LinearFunction
from qiskit.quantum_info import Clifford
from qiskit.synthesis import synth_clifford_full, synth_cnot_count_full_pmh
from qiskit.transpiler.passes.synthesis.plugin import HighLevelSynthesisPlugin

from ..api import synthesize_clifford
from ..circuits import CouplingGraph
from ..engine.cliffords import MAX_QUBITS
from ..options import CliffordOptions
from .placement import Placement, fits
from .threads import within_allowed_threads

_TIMEOUT = 10.0
_CX_OF = {"cx": 1, "cz": 1, "swap": 3}


class _Plugin(HighLevelSynthesisPlugin):  # type: ignore[misc]
    _KIND: ClassVar[type]

    def run(
        self,
        high_level_object: Any,
        coupling_map: Any = None,
        target: Any = None,
        qubits: Sequence[int] | None = None,
        **options: Any,
    ) -> QuantumCircuit | None:
        if not isinstance(high_level_object, self._KIND):
            return None
        placement = Placement.of(coupling_map, target, qubits)
        with within_allowed_threads():
            if placement is None:
                return _best(high_level_object, None, options)
            return placement.directed(_on_device(high_level_object, placement, options))


class CliffordSynthesis(_Plugin):
    """The fewest CX on up to six qubits, and never more than Qiskit's default.

    After layout it keeps to the coupling map's edges among the gate's qubits.
    """

    _KIND = Clifford


class LinearFunctionSynthesis(_Plugin):
    """The same, in CX gates alone, but for Hadamard gates around those that a map turns round."""

    _KIND = LinearFunction


def _on_device(operation: Any, placement: Placement, given: dict[str, Any]) -> QuantumCircuit:
    """Parts that the device keeps apart get no gate between them, unless they act on each other."""
    wires = range(operation.num_qubits)
    if placement.graph.connects(wires):
        return _best(operation, placement.graph, given)
    links = CouplingGraph.of(len(wires), [*placement.graph.edges, *_interactions(operation)])
    circuit, left = QuantumCircuit(len(wires)), set(wires)
    while left:
        part = sorted(links.distances_from(min(left)))
        left.difference_update(part)
        own = _best(_restricted(operation, part), placement.joined(part), given)
        circuit.compose(own, part, inplace=True)
    return circuit


def _interactions(operation: Any) -> list[tuple[int, int]]:
    matrix = operation.symplectic_matrix if isinstance(operation, Clifford) else operation.linear
    return [(a, b) for a, b in (np.argwhere(matrix) % operation.num_qubits).tolist() if a != b]


def _restricted(operation: Any, wires: list[int]) -> Any:
    if isinstance(operation, LinearFunction):
        return LinearFunction(operation.linear[np.ix_(wires, wires)])
    rows = [*wires, *(operation.num_qubits + wire for wire in wires)]
    return Clifford(operation.tableau[np.ix_(rows, [*rows, -1])], validate=False)


def _best(operation: Any, graph: CouplingGraph | None, given: dict[str, Any]) -> QuantumCircuit:
    circuits = []
    if 0 < operation.num_qubits <= MAX_QUBITS:
        library = "clifford" if isinstance(operation, Clifford) else "linear"
        result = synthesize_clifford(
            operation, library=library, connectivity=graph or "all", **_ours(given)
        )
        circuits.append(result.to_qiskit())
        if result.optimal:
            return circuits[0]
    others = list(_by_qiskit(operation))
    circuits += [each for each in others if graph is None or fits(each, graph)]
    return min(circuits or others, key=_cx_count)


def _by_qiskit(operation: Any) -> Iterator[QuantumCircuit]:
    """Its methods for lines are left out: they take longer than ours, for far more CX."""
    if isinstance(operation, Clifford):
        yield synth_clifford_full(operation)
        return
    yield synth_cnot_count_full_pmh(operation.linear)
    original = operation.original_circuit
    if original is not None and original.count_ops().keys() <= _CX_OF.keys():
        yield original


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
