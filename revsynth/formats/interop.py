"""Circuits as Qiskit and Cirq objects. Both libraries are optional, and imported on first use.

Wire i is qubit i. An output order adds no gates; it is recorded beside the circuit.
"""

import importlib
import math
from collections.abc import Sequence
from typing import Any

from ..circuits import Circuit, Fredkin, Opaque, Operation, written_out
from ..errors import InputError

QISKIT_GATES = {
    **{"x": "XGate", "swap": "SwapGate", "id": "IGate", "h": "HGate", "y": "YGate", "z": "ZGate"},
    **{"s": "SGate", "sdg": "SdgGate", "t": "TGate", "tdg": "TdgGate", "sx": "SXGate"},
    **{"sxdg": "SXdgGate", "p": "PhaseGate", "rx": "RXGate", "ry": "RYGate", "rz": "RZGate"},
    **{"u": "UGate", "gphase": "GlobalPhaseGate"},
}
_CIRQ_GATES = {"x": "X", "swap": "SWAP", "id": "I", "h": "H", "y": "Y", "z": "Z"}
_CIRQ_POWERS = {
    **{"s": ("Z", 0.5), "sdg": ("Z", -0.5), "t": ("Z", 0.25), "tdg": ("Z", -0.25)},
    **{"sx": ("X", 0.5), "sxdg": ("X", -0.5)},
}


def to_qiskit(circuit: Circuit) -> Any:
    """A `qiskit.QuantumCircuit`, with `output_wires` and `wire_names` in its metadata.

    Qiskit counts qubit 0 as the lowest bit, as `bit_order="lsb"` does.
    """
    from .measured import measured_as
    from .qasm.measurements import Measurements

    circuit = measured_as(circuit, "qasm3")
    qiskit = require("qiskit")
    library = importlib.import_module("qiskit.circuit.library")
    sizes = [(size or 1, name) for name, size in circuit.registers] or [(circuit.width, "q")]
    result = qiskit.QuantumCircuit(
        *(qiskit.QuantumRegister(size, name) for size, name in sizes),
        metadata={
            "wire_names": list(circuit.wire_names),
            "output_wires": list(circuit.output_wires),
        },
    )
    measurements = Measurements(circuit)
    classical = {
        name: qiskit.ClassicalRegister(size, name) for name, size in measurements.registers.items()
    }
    result.add_register(*classical.values())
    for step in written_out(circuit.operations):
        if isinstance(step, Opaque) and (bits := measurements.bits_of(step)):
            result.measure(step.wires, [classical[name][at] for name, at in bits])
        elif isinstance(step, Opaque) and measurements.is_plain_reset(step):
            result.reset(step.wires)
        elif step.name == "barrier":
            result.barrier(*step.wires)
        else:
            name, values = _parts(step, "Qiskit")
            gate = getattr(library, QISKIT_GATES[name])(*getattr(step, "parameters", ()))
            if values:
                state = sum(value << position for position, value in enumerate(values))
                gate = gate.control(len(values), ctrl_state=state, annotated=False)
            result.append(gate, step.wires)
    return result


def to_cirq(circuit: Circuit) -> Any:
    """A `cirq.Circuit` on `LineQubit`s; an output order is in its tags, as ("output_wires", ...).

    Cirq counts the first qubit as the highest bit, so its matrix is that of a `bit_order="msb"`
    spec. For an "lsb" spec, give Cirq the qubits in reverse as `qubit_order`.
    """
    cirq = require("cirq")
    qubits = cirq.LineQubit.range(circuit.width)
    operations = []
    for step in written_out(circuit.operations):
        if step.name != "barrier":
            name, values = _parts(step, "Cirq")
            gate = _cirq_gate(cirq, name, getattr(step, "parameters", ()))
            if values:
                gate = gate.controlled(len(values), control_values=values)
            operations.append(gate.on(*(qubits[wire] for wire in step.wires)))
    # Cirq forgets a qubit that no gate touches, and its matrix would shrink.
    used = {qubit for operation in operations for qubit in operation.qubits}
    result = cirq.Circuit(operations, [cirq.I(qubit) for qubit in qubits if qubit not in used])
    if circuit.permutes_outputs:
        return result.with_tags(("output_wires", circuit.output_wires))
    return result


def _cirq_gate(cirq: Any, name: str, angles: Sequence[float]) -> Any:
    if name in _CIRQ_GATES:
        return getattr(cirq, _CIRQ_GATES[name])
    if name in _CIRQ_POWERS:
        base, exponent = _CIRQ_POWERS[name]
        return getattr(cirq, base) ** exponent
    if name == "p":
        return cirq.Z ** (angles[0] / math.pi)
    if name == "gphase":
        return cirq.GlobalPhaseGate(complex(math.cos(angles[0]), math.sin(angles[0])))
    if name == "u":
        from ..circuits.unitary import unitary_of

        return cirq.MatrixGate(unitary_of([Opaque("u", (0,), parameters=tuple(angles))], 1))
    return getattr(cirq, name)(*angles)


def _parts(step: Operation, library: str) -> tuple[str, list[int]]:
    """A gate's uncontrolled name, and the value that each of its controls asks."""
    name = step.name if isinstance(step, Opaque) else "swap" if isinstance(step, Fredkin) else "x"
    if name not in QISKIT_GATES:
        raise InputError(
            f"the circuit holds {name[:60]}, which cannot be handed to {library}; "
            "write it as OpenQASM, and load that there"
        )
    negated: frozenset[int] = getattr(step, "negated", frozenset())
    return name, [int(wire not in negated) for wire in getattr(step, "controls", ())]


def require(name: str) -> Any:
    try:
        return importlib.import_module(name)
    except ImportError as error:
        raise ImportError(f"to_{name} needs {name}: pip install 'revsynth[{name}]'") from error
