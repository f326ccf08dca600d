"""Qiskit's, Cirq's and pytket's circuits as ours, and back. No library is imported to tell."""

import sys
from dataclasses import replace
from typing import Any

from ...circuits import Circuit, Opaque, Operation
from ...errors import InputError
from ...pacing import paced
from ..limits import MAX_OPERATIONS
from .cirq_reader import CirqReader
from .pytket_reader import PytketReader
from .qiskit_reader import QiskitReader
from .reader import Purpose, Reader, Unreadable

_READERS: dict[str, type[Reader]] = {
    reader.library: reader for reader in (QiskitReader, CirqReader, PytketReader)
}


def from_foreign(
    given: Any,
    max_operations: int = MAX_OPERATIONS,
    *,
    to_return: bool = False,
    opens_unbound: bool = False,
) -> Circuit | None:
    """None for all but another library's circuit or gate, or a circuit that was read from one.

    It is read for its action, in which labels and waiting play no part. With `to_return`, whatever
    is more than its action, or has none that is known, is kept whole, to be put back.
    With `opens_unbound`, a gate with unbound angles first comes down to rotations on one qubit.
    """
    if isinstance(given, Circuit):
        return _read_again(given, Purpose.ACTION, max_operations)
    purpose = Purpose.RETURN if to_return else Purpose.ACTION
    for library, reader in _READERS.items():
        if sys.modules.get(library) and (circuit := reader.circuit_of(given)) is not None:
            try:
                return reader(circuit, purpose, max_operations, opens_unbound).read(circuit)
            except Unreadable as error:
                raise InputError(f"{error}; {error.advice or reader.advice}") from None
    return None


def in_own_terms(circuit: Circuit) -> Circuit:
    """For writing: with gates and statements in place of another library's objects."""
    return _read_again(circuit, Purpose.TEXT, MAX_OPERATIONS)


def _read_again(circuit: Circuit, purpose: Purpose, max_operations: int) -> Circuit:
    origin = circuit._origin
    if origin is None or not any(getattr(each, "_foreign", None) for each in circuit.operations):
        return circuit
    reader = _READERS[origin.library](origin.blank, purpose, max_operations)
    reader.go_by(circuit)
    operations: list[Operation] = []
    try:
        for each in paced(circuit.operations):
            kept = each._foreign if isinstance(each, Opaque) else None
            operations += reader.parts(kept.operation) if kept else (reader.in_new_bits(each),)
    except Unreadable as error:
        advice = f"it cannot be written out, and only to_{origin.library}() gives it back"
        if purpose is Purpose.ACTION:
            advice = error.advice or reader.advice
        raise InputError(f"{error}; {advice}") from None
    return replace(
        circuit,
        operations=tuple(operations),
        bit_registers=reader.declared_bits(),
        declarations=reader.declarations(),
    )


def matrix_of_operator(given: Any) -> Any:
    """Qiskit's `Operator` can be called, but is no function of a number. None for all else."""
    module = sys.modules.get("qiskit.quantum_info")
    return given.data if module and isinstance(given, module.Operator) else None
