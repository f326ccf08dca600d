"""Writes Qiskit's circuits. One that came from Qiskit gets back all that it came with."""

import importlib
from collections.abc import Iterable, Sequence
from dataclasses import replace
from itertools import islice
from typing import Any

from ...circuits import (
    Barrier,
    Bit,
    Circuit,
    Conditional,
    Measurement,
    Opaque,
    Operation,
    Reset,
    bit_registers_of,
    needs_source,
    written_out,
)
from ..circuits.qasm.names import unused_name
from ..relabelling import order_after
from .gate_names import cannot_hand_over, is_global_phase, name_and_values
from .qiskit_reader import QISKIT_GATES


class Metadata(dict[Any, Any]):
    """The user's own, with the keys that every circuit of ours has. It equals the user's too."""

    given: dict[Any, Any] | None = None

    def __eq__(self, other: object) -> bool:
        if self.given is not None and self.given.items() <= self.items() and other == self.given:
            return True
        return super().__eq__(other)

    def __ne__(self, other: object) -> bool:
        return not self == other


def write_qiskit(qiskit: Any, circuit: Circuit) -> Any:
    origin = circuit._origin
    ours = {"wire_names": list(circuit.wire_names), "output_wires": list(circuit.output_wires)}
    if returns := origin is not None and origin.library == "qiskit":
        result = _widened(qiskit, origin.blank, circuit.width)
        given, result.metadata = result.metadata, Metadata(ours | result.metadata)
        result.metadata.given = given
        if circuit.permutes_outputs:
            _move_outputs(result, given.get("output_wires"), circuit.output_wires)
    else:
        usual = _free_name("q", set(dict(circuit.bit_registers)))
        sizes = [(size or 1, name) for name, size in circuit.registers] or [(circuit.width, usual)]
        registers = (qiskit.QuantumRegister(size, name) for size, name in sizes)
        result = qiskit.QuantumCircuit(*registers, metadata=ours)
    result.global_phase = origin.lost_phase if origin else 0
    _Writer(qiskit, circuit, result, returns).add(circuit.operations)
    return result


def _move_outputs(result: Any, earlier: object, wires: Sequence[int]) -> None:
    """What came with the circuit says where the outputs of its old gates ended."""
    result.metadata["output_wires"] = order_after(earlier, wires)
    if layout := result.layout:
        qubits, routed = list(result.qubits), layout.final_layout
        ends = {qubit: wires[routed[qubit] if routed else at] for at, qubit in enumerate(qubits)}
        final = importlib.import_module("qiskit.transpiler").Layout(ends)
        result._layout = replace(layout, final_layout=final, _output_qubit_list=qubits)


class _Writer:
    """`returns` says that `result` began as the blank of the Qiskit circuit that was read."""

    def __init__(self, qiskit: Any, circuit: Circuit, result: Any, returns: bool) -> None:
        self._qiskit, self._library = qiskit, importlib.import_module("qiskit.circuit.library")
        self._result, self._returns, self._has_origin = result, returns, bool(circuit._origin)
        self._bits: dict[str, list[Any]] = {}
        given, own, taken = iter(list(result.clbits)), dict(circuit.bit_registers), _names(result)
        for name, size in bit_registers_of(circuit).items():
            if returns and name in own:
                self._bits[name] = list(islice(given, size))
            else:
                taken.add(free := _free_name(name, taken))
                result.add_register(register := qiskit.ClassicalRegister(size or 1, free))
                self._bits[name] = list(register)

    def add(self, operations: Iterable[Operation]) -> None:
        result = self._result
        for operation in written_out(operations):
            if isinstance(operation, Opaque) and self._returns and operation._foreign:
                kept: Any = operation._foreign.operation
                if operation._axis:  # It may have moved.
                    kept = kept.replace(qubits=[result.qubits[operation.targets[0]]])
                _put_back(result, kept, self._library)
            elif isinstance(operation, Opaque) and self._has_origin and is_global_phase(operation):
                result.global_phase += operation.parameters[0]
            elif needs_source(operation):
                raise cannot_hand_over(operation, "Qiskit")
            elif isinstance(operation, Measurement):
                result.measure(operation.wires, [self._bit(bit) for bit in operation.bits])
            elif isinstance(operation, Reset):
                result.reset(operation.wires)
            elif isinstance(operation, Barrier):
                result.barrier(*operation.wires)
            elif isinstance(operation, Conditional):
                with result.if_test(self._condition(operation)):
                    self.add(operation.operations)
            else:
                result.append(self._gate(operation), operation.wires)

    def _bit(self, bit: Bit) -> Any:
        return self._bits[bit.register][bit.index]

    def _condition(self, operation: Conditional) -> tuple[Any, int]:
        if isinstance(operation.condition, Bit):
            return self._bit(operation.condition), bool(operation.value)
        bits = self._bits[operation.condition.name]
        for register in self._result.cregs:
            if list(register) == bits:
                return register, operation.value
        self._result.add_register(register := self._qiskit.ClassicalRegister(bits=bits))
        return register, operation.value

    def _gate(self, operation: Operation) -> Any:
        name, values = name_and_values(operation, "Qiskit")
        gate = getattr(self._library, QISKIT_GATES[name])(*getattr(operation, "parameters", ()))
        state = sum(value << position for position, value in enumerate(values))
        return gate.control(len(values), ctrl_state=state, annotated=False) if values else gate


def _names(circuit: Any) -> set[str]:
    named = (*circuit.qregs, *circuit.cregs, *circuit.iter_vars(), *circuit.iter_stretches())
    return {each.name for each in named}


def _free_name(name: str, taken: set[str]) -> str:
    return unused_name(name, taken) if name in taken else name


def _put_back(result: Any, instruction: Any, library: Any) -> None:
    operation = instruction.operation
    if isinstance(operation, library.GlobalPhaseGate) and not operation.label:
        result.global_phase += operation.params[0]
    else:
        result.append(operation, instruction.qubits, instruction.clbits)


def _widened(qiskit: Any, blank: Any, width: int) -> Any:
    """A copy, with any spare wires in a new register that a layout leaves in their place."""
    result = blank.copy_empty_like()
    result._op_start_times = None  # The schedule was that of other gates.
    if width <= blank.num_qubits:
        return result
    taken = _names(blank)
    if layout := blank.layout:
        taken |= {register.name for register in layout.initial_layout.get_registers()}
    name = _free_name("anc", taken)
    result._layout = None  # Or Qiskit warns. It is made anew below.
    result.add_register(spare := qiskit.QuantumRegister(width - blank.num_qubits, name))
    if layout:
        places = dict(zip(spare, range(blank.num_qubits, width), strict=True))

        def with_spare(old: Any) -> Any:
            new = old.copy()
            for qubit, place in places.items():
                new[qubit] = place
            new.add_register(spare)
            return new

        result._layout = replace(
            layout,
            initial_layout=with_spare(layout.initial_layout),
            input_qubit_mapping=layout.input_qubit_mapping | places,
            final_layout=layout.final_layout and with_spare(layout.final_layout),
            _output_qubit_list=list(result.qubits),
        )
    return result
