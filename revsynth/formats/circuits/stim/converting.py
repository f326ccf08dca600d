"""A Stim circuit for other formats, which have bits with names where Stim has a record."""

from collections.abc import Iterator
from dataclasses import replace

from ....circuits import (
    Barrier,
    Bit,
    Circuit,
    Conditional,
    Measurement,
    Operation,
    Register,
    Statement,
    bit_registers_of,
    statements_in,
    with_bits_renamed,
)
from ....errors import InputError
from ....pacing import paced
from ...limits import MAX_OPERATIONS, Budget
from ..gate_lines import cannot_write
from .reader import unrolled_stim
from .record import RECORD, marked_record


def with_named_results(circuit: Circuit, form: str) -> Circuit:
    """Without Stim's own words, and with a bit for each result in each iteration of a block."""
    tick = Barrier(tuple(range(circuit.width)))
    parts = [part for each in paced(circuit.operations) for part in _parts(each, tick)]
    if not any(isinstance(each, Statement) for each in parts):
        return circuit.with_operations(parts)
    plain = unrolled_stim(circuit.with_operations(parts), Budget(MAX_OPERATIONS))
    for kept in statements_in(plain.operations):
        if kept.statement:
            raise cannot_write(kept, form, "stim")
    results = [bit for each in plain.operations for bit in _results(each)]
    in_order = [Bit(RECORD, at) for at in range(len(results))], {RECORD: len(results)}
    bits, sizes = marked_record(circuit, len(results)) or in_order
    others = bit_registers_of(replace(plain, bit_registers=())).keys() - {RECORD}
    tested = [each.condition for each in statements_in(parts) if isinstance(each, Conditional)]
    # The marked bits must hold whatever is tested, and be no others' too.
    loses_results = len(set(bits)) < len(bits) or any(isinstance(t, Register) for t in tested)
    if (tested and loses_results) or not others.isdisjoint(sizes):
        bits, sizes = in_order
    next_bits = iter(bits)
    latest: dict[Bit, Bit] = {}

    def renamed(bit: Bit) -> Bit:
        if bit.register == RECORD and bit not in latest:
            raise InputError(f"the circuit uses {bit}, which no measurement before it gives")
        return latest.get(bit, bit)

    operations = []
    for each in paced(plain.operations):
        latest.update((bit, next(next_bits)) for bit in _results(each))
        operations.append(with_bits_renamed(each, renamed))
    registers = tuple(Register(name, size) for name, size in sizes.items() if size)
    return replace(plain, operations=tuple(operations), bit_registers=registers)


def _parts(operation: Operation, tick: Barrier) -> Iterator[Operation]:
    if not (isinstance(operation, Statement) and operation.statement):
        yield operation
    elif isinstance(operation, Barrier):
        yield tick
    else:
        yield from (operation,) if operation._parts is None else operation._parts


def _results(operation: Operation) -> list[Bit]:
    bits = operation.bits if isinstance(operation, Measurement) else ()
    return [bit for bit in bits if bit.register == RECORD]
