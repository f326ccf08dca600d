"""Prepares a circuit's measurements for a format that is not its own."""

from dataclasses import replace

from ...circuits import Circuit, Conditional, Measurement, statements_in
from .qasm.classical import bit_register_in
from .qasm.writer import write_qasm
from .stim.converting import with_named_results
from .stim.writer import write_stim


def write_measured(circuit: Circuit, form: str) -> str:
    circuit = measured_as(circuit, form)
    return write_stim(circuit) if form == "stim" else write_qasm(circuit, form)


def measured_as(circuit: Circuit, form: str) -> Circuit:
    """The circuit as the writer of `form`, a format or a library, can take it."""
    if circuit.source_format == "stim":
        return circuit if form == "stim" else with_named_results(circuit, form)
    if (circuit.source_format, form) == ("qasm3", "qasm2") and not any(
        isinstance(each, Measurement | Conditional) for each in circuit.operations
    ):
        return replace(circuit, bit_registers=())  # Nothing uses them.
    if circuit.bit_registers or circuit.source_format not in ("qasm2", "qasm3"):
        return circuit
    # A program may have put it together from the fields that released versions had.
    texts = (*circuit.declarations, *(each.statement for each in statements_in(circuit.operations)))
    registers = tuple(filter(None, map(bit_register_in, texts)))
    return replace(circuit, bit_registers=registers) if registers else circuit
