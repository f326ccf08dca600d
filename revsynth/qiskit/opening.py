"""A Qiskit circuit, with its wrapped gates opened, as operations to lower; and back."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any, NamedTuple

from qiskit.circuit import ControlledGate, ParameterExpression
from qiskit.circuit.library import get_standard_gate_name_mapping
from qiskit.transpiler.passes import HighLevelSynthesis, HLSConfig

from ..circuits import Gate, Opaque, Operation, has_matrix, rewired
from ..engine import Control
from ..lowering.verify import transpositions
from ..lowering.with_global_phase import lower_oracle, lower_permutation
from .clifford_plugins import CliffordSynthesis, LinearFunctionSynthesis
from .convert import from_instruction, passed_through, to_instruction
from .truth_table_gate import TruthTableGate

_ORACLES = ("Bit-flip Oracle", "Phase Oracle")
_STANDARD = get_standard_gate_name_mapping()
# Relative-phase Toffoli gates are known only by their definitions, which are cheap already.
_WHOLE = {*_STANDARD, "mcx", "mcphase", "truth_table", *_ORACLES} - {"rccx", "rcccx"}


class Forms(NamedTuple):
    """One circuit three times.

    meant: what the verifier compares with, which owes nothing to a lowering.
    plain: with each truth table lowered.
    afresh: with each oracle lowered on its own, too.
    """

    meant: Sequence[Operation]
    plain: Sequence[Operation]
    afresh: Sequence[Operation]


def opened(circuit: Any, config: Any) -> Any:
    """Down to standard gates and oracles, by the syntheses that Qiskit would choose."""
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


def circuit_of(operations: Sequence[Operation], like: Any) -> Any:
    circuit = like.copy_empty_like()
    circuit.global_phase = like.global_phase
    for operation in operations:
        qubits = [circuit.qubits[wire] for wire in operation.wires]
        if isinstance(operation, Gate):
            circuit.append(to_instruction(operation), qubits, copy=False)
            continue
        assert isinstance(operation, Opaque)
        if operation._foreign:
            kept: Any = operation._foreign.operation
            circuit.append(kept.operation, qubits, kept.clbits, copy=False)
        elif operation.name == "gphase":
            circuit.global_phase += operation.parameters[0]
        else:
            gate = _STANDARD[operation.name].base_class(*operation.parameters)
            circuit.append(gate, qubits, copy=False)
    return circuit


class Opener:
    """Lowers each truth table and oracle once, however often it is used."""

    def __init__(self, config: Any, control: Control) -> None:
        self._config, self._control = config, control
        self._tables: dict[tuple[int, ...], Forms] = {}
        self._oracles: dict[object, list[Operation]] = {}

    def forms_of(self, circuit: Any) -> Forms:
        """Of an opened circuit. What passes through is the same object in all of them."""
        forms: tuple[list[Operation], ...] = [], [], []
        wire_of = {qubit: wire for wire, qubit in enumerate(circuit.qubits)}
        for instruction in circuit.data:
            gate = instruction.operation
            wires = tuple([wire_of[qubit] for qubit in instruction.qubits])
            if inside := self._inside(gate):
                for form, parts in zip(forms, inside, strict=True):
                    form += [rewired(part, wires) for part in parts]
                continue
            operation = None if self._is_free(gate) else _known(gate, wires)
            operation = operation or passed_through(instruction, wires)
            for form in forms:
                form.append(operation)
        return Forms(*forms)

    def _is_free(self, gate: Any) -> bool:
        """Qiskit drops a swap and renames the qubits instead, wherever it may route."""
        return bool(gate.name == "swap" and self._config.routing_method != "none")

    def _inside(self, gate: Any) -> Forms | None:
        if isinstance(gate, TruthTableGate):
            if (values := tuple(gate.params)) not in self._tables:
                lowered = lower_permutation(values, self._control)
                self._tables[values] = Forms(transpositions(values), lowered, lowered)
            return self._tables[values]
        if not _is_oracle(gate):
            return None
        # A definition's qubits hold anything, whatever the whole circuit's start with.
        definition = HighLevelSynthesis(basis_gates=sorted(_WHOLE), qubits_initially_zero=False)(
            gate.definition
        )
        phase = Opaque("gphase", (), parameters=(float(definition.global_phase),))
        phases = [phase] * bool(phase.parameters[0])
        meant, plain, afresh = ((*form, *phases) for form in self.forms_of(definition))
        if (key := (gate.num_qubits, afresh)) not in self._oracles:
            self._oracles[key] = lower_oracle(afresh, gate.num_qubits, self._control)
        return Forms(meant, plain, self._oracles[key])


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
    if not has_matrix(operation) or len(gate.params) != len(base.params):
        return None
    if any(isinstance(angle, ParameterExpression) and angle.parameters for angle in gate.params):
        return None
    return replace(operation, parameters=tuple(map(float, gate.params)))
