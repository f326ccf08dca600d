"""A Qiskit circuit, with its wrapped gates opened, as operations to lower; and back."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any

from qiskit.circuit import ControlledGate, ParameterExpression
from qiskit.circuit.library import get_standard_gate_name_mapping
from qiskit.transpiler.passes import HighLevelSynthesis, HLSConfig

from ..circuits import Gate, Opaque, Operation, rewired
from ..engine import Control
from ..lowering.exact import lower_oracle, lower_permutation
from .clifford_plugins import CliffordSynthesis, LinearFunctionSynthesis
from .convert import from_instruction, passed_through, to_instruction
from .truth_table_gate import TruthTableGate

_ORACLES = ("Bit-flip Oracle", "Phase Oracle")
_ONE_QUBIT = frozenset("id h y z s sdg t tdg sx sxdg p rx ry rz u".split())  # noqa: SIM905
_STANDARD = get_standard_gate_name_mapping()
# Relative-phase Toffoli gates are known only by their definitions, which are cheap already.
_WHOLE = {*_STANDARD, "mcx", "mcphase", "truth_table", *_ORACLES} - {"rccx", "rcccx"}


class Opener:
    def __init__(self, config: Any, control: Control) -> None:
        self._config, self._control = config, control
        self._lowered: dict[object, list[Operation]] = {}

    def opened(self, circuit: Any) -> Any:
        """Down to standard gates and oracles, by the syntheses that Qiskit would choose."""
        config = self._config
        given = config.hls_config or HLSConfig()
        methods = {
            "clifford": [CliffordSynthesis()],
            "linear_function": [LinearFunctionSynthesis()],
            **given.methods,
        }
        chosen = HLSConfig(
            given.use_default_on_unspecified,
            given.plugin_selection,
            given.plugin_evaluation_fn,
            **methods,
        )
        native = config.target.operation_names if config.target else config.basis_gates or ()
        return HighLevelSynthesis(
            hls_config=chosen,
            basis_gates=sorted({*native, *_WHOLE} - given.methods.keys()),
            qubits_initially_zero=config.qubits_initially_zero,
        )(circuit)

    def operations_of(self, circuit: Any, afresh: bool) -> list[Operation]:
        """Of an opened circuit. With `afresh`, each oracle is lowered on its own."""
        return list(self._operations(circuit, afresh))

    def circuit_of(self, operations: Sequence[Operation], like: Any) -> Any:
        circuit = like.copy_empty_like()
        circuit.global_phase = like.global_phase
        for operation in operations:
            qubits = [circuit.qubits[wire] for wire in operation.wires]
            if isinstance(operation, Gate):
                circuit.append(to_instruction(operation), qubits, copy=False)
            elif isinstance(operation, Opaque) and operation.foreign:
                kept: Any = operation.foreign.operation
                circuit.append(kept.operation, qubits, kept.clbits, copy=False)
            elif isinstance(operation, Opaque) and operation.name == "gphase":
                circuit.global_phase += operation.parameters[0]
            else:
                assert isinstance(operation, Opaque)
                gate = _STANDARD[operation.name].base_class(*operation.parameters)
                circuit.append(gate, qubits, copy=False)
        return circuit

    def _operations(self, circuit: Any, afresh: bool) -> Iterator[Operation]:
        wire_of = {qubit: wire for wire, qubit in enumerate(circuit.qubits)}
        for instruction in circuit.data:
            gate = instruction.operation
            wires = tuple([wire_of[qubit] for qubit in instruction.qubits])
            if isinstance(gate, TruthTableGate) or _is_oracle(gate):
                yield from (rewired(each, wires) for each in self._inside(gate, afresh))
            elif (operation := _known(gate, wires)) is not None and not self._is_free(gate):
                yield operation
            else:
                yield passed_through(instruction, wires)

    def _is_free(self, gate: Any) -> bool:
        """Qiskit drops a swap and renames the qubits instead, wherever it may route."""
        return bool(gate.name == "swap" and self._config.routing_method != "none")

    def _inside(self, gate: Any, afresh: bool) -> list[Operation]:
        if isinstance(gate, TruthTableGate):
            values = tuple(gate.params)
            if values not in self._lowered:
                self._lowered[values] = lower_permutation(values, self._control)
            return self._lowered[values]
        # A definition's qubits hold anything, whatever the whole circuit's start with.
        definition = HighLevelSynthesis(basis_gates=sorted(_WHOLE), qubits_initially_zero=False)(
            gate.definition
        )
        operations = tuple(self._operations(definition, afresh))
        if angle := float(definition.global_phase):
            operations += (Opaque("gphase", (), parameters=(angle,)),)
        if not afresh:
            return list(operations)
        if (key := (gate.num_qubits, operations)) not in self._lowered:
            self._lowered[key] = lower_oracle(operations, gate.num_qubits, self._control)
        return self._lowered[key]


def _is_oracle(gate: Any) -> bool:
    return (
        gate.name in _ORACLES and not gate.num_clbits and not gate.params and bool(gate.definition)
    )


def _known(gate: Any, wires: tuple[int, ...]) -> Operation | None:
    """None for all but classical gates, and one-qubit gates of known angles under any controls."""
    operation = from_instruction(gate, wires)
    if not isinstance(operation, Opaque):
        return operation
    base = gate.base_gate if isinstance(gate, ControlledGate) else gate
    if operation.name not in _ONE_QUBIT or len(gate.params) != len(base.params):
        return None
    if any(isinstance(angle, ParameterExpression) and angle.parameters for angle in gate.params):
        return None
    return replace(operation, parameters=tuple(map(float, gate.params)))
