"""Circuits as Qiskit and Cirq objects. Both libraries are optional, and imported on first use.

Wire i is qubit i. An output order adds no gates; it is recorded beside the circuit.
"""

import importlib
from typing import Any

from ...circuits import Circuit
from . import in_own_terms


def to_qiskit(circuit: Circuit) -> Any:
    """A `qiskit.QuantumCircuit`, with `output_wires` and `wire_names` in its metadata.

    Qiskit counts qubit 0 as the lowest bit, as `bit_order="lsb"` does.
    """
    from .qiskit_writer import write_qiskit

    return write_qiskit(require("qiskit"), _fit_for("qiskit", circuit))


def to_cirq(circuit: Circuit) -> Any:
    """A `cirq.Circuit`; an output order is in its tags, as ("output_wires", ...).

    Cirq counts the first qubit as the highest bit, so its matrix is that of a `bit_order="msb"`
    spec. For an "lsb" spec, give Cirq the qubits in reverse as `qubit_order`.
    """
    from .cirq_writer import write_cirq

    return write_cirq(require("cirq"), _fit_for("cirq", circuit))


def _fit_for(library: str, circuit: Circuit) -> Circuit:
    """A library takes back its own objects, and no other's."""
    from ..circuits.measured import measured_as

    origin = circuit._origin
    if origin and origin.library == library:
        return circuit
    return measured_as(in_own_terms(circuit), library)


def require(name: str) -> Any:
    try:
        return importlib.import_module(name)
    except ImportError as error:
        raise ImportError(f"to_{name} needs {name}: pip install 'revsynth[{name}]'") from error
