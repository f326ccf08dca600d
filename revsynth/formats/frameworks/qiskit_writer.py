"""Writes Qiskit's circuits. One that came from Qiskit gets back all that it came with."""

import importlib
from dataclasses import replace
from typing import Any

from ...circuits import Circuit, Opaque, written_out
from ..circuits.qasm.measurements import Measurements
from ..circuits.qasm.names import unused_name
from .gate_names import is_global_phase, name_and_values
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
    library = importlib.import_module("qiskit.circuit.library")
    origin, measurements = circuit._origin, Measurements(circuit)
    ours = {"wire_names": list(circuit.wire_names), "output_wires": list(circuit.output_wires)}
    classical: dict[str, Any] = {}
    if returns := origin is not None and origin.library == "qiskit":
        result = _widened(qiskit, origin.blank, circuit.width)
        given, result.metadata = result.metadata, Metadata(ours | result.metadata)
        result.metadata.given = given
    else:
        sizes = [(size or 1, name) for name, size in circuit.registers] or [(circuit.width, "q")]
        for name, size in measurements.registers.items():
            classical[name] = qiskit.ClassicalRegister(size, name)
        registers = (qiskit.QuantumRegister(size, name) for size, name in sizes)
        result = qiskit.QuantumCircuit(*registers, *classical.values(), metadata=ours)
    result.global_phase = origin.lost_phase if origin else 0
    for step in written_out(circuit.operations):
        if isinstance(step, Opaque) and returns and step.foreign:
            _put_back(result, step.foreign.operation, library)
        elif isinstance(step, Opaque) and returns and step.name == "measure" and step.bits:
            result.measure(step.wires, step.bits)
        elif isinstance(step, Opaque) and origin and is_global_phase(step):
            result.global_phase += step.parameters[0]
        elif isinstance(step, Opaque) and (bits := measurements.bits_of(step)):
            result.measure(step.wires, [classical[name][at] for name, at in bits])
        elif isinstance(step, Opaque) and measurements.is_plain_reset(step):
            result.reset(step.wires)
        elif step.name == "barrier":
            result.barrier(*step.wires)
        else:
            name, values = name_and_values(step, "Qiskit")
            gate = getattr(library, QISKIT_GATES[name])(*getattr(step, "parameters", ()))
            if values:
                state = sum(value << position for position, value in enumerate(values))
                gate = gate.control(len(values), ctrl_state=state, annotated=False)
            result.append(gate, step.wires)
    return result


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
    named = (*blank.qregs, *blank.cregs, *blank.iter_vars(), *blank.iter_stretches())
    taken = {each.name for each in named}
    if layout := blank.layout:
        taken |= {register.name for register in layout.initial_layout.get_registers()}
    name = unused_name("anc", taken) if "anc" in taken else "anc"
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
