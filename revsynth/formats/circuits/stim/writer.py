"""Writes Stim's circuit files."""

from collections.abc import Iterator

from ....circuits import (
    Barrier,
    Bit,
    Circuit,
    Conditional,
    Measurement,
    Opaque,
    Operation,
    Peres,
    Reset,
    Statement,
    bit_registers_of,
    expand,
    needs_source,
    on_first_wires,
    parts_of,
    written_out,
)
from ....errors import InputError
from ..gate_lines import cannot_write
from .comments import ORDER_MARK, comments_among_operations
from .gates import GATES
from .record import record_mark

_NAME_OF = {gate: name for name, gate in GATES.items()}

_Instructions = Iterator[tuple[str, tuple[int, ...]]]


def write_stim(circuit: Circuit) -> str:
    lines: list[list[str]] = []
    indent, last_named, record = 0, False, _Record(circuit)
    for operation in comments_among_operations(circuit):
        is_block_end = False
        for head, wires in record.instructions(operation, indent):
            opens, closes = head.endswith("{") and not head.startswith("#"), head == "}"
            indent -= closes
            line = ["    " * indent + head, *map(str, wires)]
            if wires and lines and lines[-1][0] == line[0]:
                lines[-1] += line[1:]
            else:
                lines.append(line)
            indent += opens
            is_block_end |= opens or closes
        last_named |= not is_block_end and circuit.width - 1 in operation.wires
    if not last_named:  # Stim counts qubits up to the last that it sees.
        lines.append(["I", str(circuit.width - 1)])
    if circuit.permutes_outputs:
        lines.insert(0, [ORDER_MARK, *map(str, circuit.output_wires)])
    if mark := record.mark():
        lines.insert(0, [mark])
    return "".join(" ".join(line) + "\n" for line in lines)


class _Record:
    """Follows the results, since Stim names one by how far back it lies."""

    def __init__(self, circuit: Circuit) -> None:
        self._source, self._sizes = circuit.source_format, bit_registers_of(circuit)
        self._bits: list[Bit] = []
        self._places: dict[Bit, int] = {}  # of those at a known distance
        self._looking_back = [
            each
            for each in circuit.operations[::-1]
            if self._source == "stim" and isinstance(each, Statement) and "rec[" in each.statement
        ]
        self._looks_back = bool(self._looking_back)

    def mark(self) -> str | None:
        sizes = {name: size or 1 for name, size in self._sizes.items()}
        return None if self._source == "stim" else record_mark(self._bits, sizes)

    def instructions(self, operation: Operation, open_blocks: int) -> _Instructions:
        if isinstance(operation, Statement) and operation.statement and self._source == "stim":
            self._pass(operation)
            if isinstance(operation, Conditional) and self._is_misplaced(operation):
                yield from self._feedback(operation)
            else:
                yield from _instructions(operation, self._source)
        elif needs_source(operation):
            raise cannot_write(operation, "stim", self._source)
        elif isinstance(operation, Measurement):
            if self._looking_back or (open_blocks and self._looks_back):
                raise InputError(
                    "a new measurement would change what the file's rec[-k] targets refer to; "
                    "put it after the last of them, and outside any REPEAT block"
                )
            self._add(operation)
            yield "M", operation.wires
        elif isinstance(operation, Reset):
            yield "R", operation.wires
        elif isinstance(operation, Conditional):
            yield from self._feedback(operation)
        else:
            yield from _instructions(operation, self._source)

    def _pass(self, kept: Statement) -> None:
        if self._looking_back and kept is self._looking_back[-1]:
            self._looking_back.pop()
        if kept._parts is None and not isinstance(kept, Barrier):
            self._places.clear()  # It may add results, or repeat them.
        for part in kept._parts or ():
            if isinstance(part, Measurement):
                self._add(part)

    def _add(self, measurement: Measurement) -> None:
        for bit in measurement.bits:
            self._places[bit] = len(self._bits)
            self._bits.append(bit)

    def _target(self, bit: Bit) -> str:
        return f"rec[{self._places[bit] - len(self._bits)}]"

    def _is_misplaced(self, kept: Conditional) -> bool:
        """Whether its text finds another result, since measurements were taken out or moved."""
        bit = kept.condition
        if not isinstance(bit, Bit) or bit not in self._places:
            return False
        return self._target(bit) not in kept.statement

    def _feedback(self, conditional: Conditional) -> _Instructions:
        """Only Paulis can depend on a result, and only on one."""
        bit, value = conditional.condition, conditional.value
        if not isinstance(bit, Bit) and (bit.size or 1) == 1 and value < 2:
            bit = Bit(bit.name)
        if not isinstance(bit, Bit) or bit not in self._places:
            raise cannot_write(conditional, "stim", self._source)
        for gate in written_out(conditional.operations):
            name = _NAME_OF.get(on_first_wires(gate))
            if name in ("X", "Y", "Z"):
                yield from [(name, gate.wires)] * (not value)
                yield f"C{name} {self._target(bit)} {gate.wires[0]}", ()
            elif gate.wires or gate.name != "gphase":
                raise cannot_write(conditional, "stim", self._source)


def _instructions(operation: Operation, source_format: str | None) -> _Instructions:
    wires = operation.wires
    statement = operation.statement if isinstance(operation, Opaque) else ""
    if statement and (source_format == "stim" or operation.name == "comment"):
        yield from ((line, ()) for line in statement.split("\n"))
        return
    name = _NAME_OF.get(on_first_wires(operation))
    if name and (source_format == "stim" or not operation.name.startswith("gate ")):
        yield name, wires
    elif not isinstance(operation, Opaque):
        if len(wires) > 2 or isinstance(operation, Peres):
            raise InputError(
                f"the circuit holds {operation.name}, which format stim cannot express"
            )
        for gate in expand(operation):
            yield from _instructions(gate, source_format)
    elif operation.body is not None:
        for part in parts_of(operation):
            yield from _instructions(part, None)
    elif isinstance(operation, Barrier):
        yield "TICK", ()
    elif operation.name != "gphase" or wires:
        raise cannot_write(operation, "stim", source_format)
