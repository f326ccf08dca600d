"""Writes Stim's circuit files."""

from collections.abc import Iterator

from ....circuits import Circuit, Opaque, Operation, Peres, expand, on_first_wires, parts_of
from ....errors import InputError
from ..gate_lines import cannot_write
from .comments import comments_among_operations
from .gates import GATES

_NAME_OF = {gate: name for name, gate in GATES.items()}
_NAME_OF |= {Opaque("measure", (0,)): "M", Opaque("reset", (0,)): "R"}


def write_stim(circuit: Circuit) -> str:
    if circuit.permutes_outputs:
        raise InputError("the circuit has an order of outputs, which format stim cannot express")
    lines: list[list[str]] = []
    indent, last_named = 0, False
    for operation in comments_among_operations(circuit):
        is_block_end = False
        for head, wires in _instructions(operation, circuit.source_format):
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
    return "".join(" ".join(line) + "\n" for line in lines)


def _instructions(
    operation: Operation, source_format: str | None
) -> Iterator[tuple[str, tuple[int, ...]]]:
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
    elif operation.name == "barrier":
        yield "TICK", ()
    elif operation.name != "gphase" or wires:
        raise cannot_write(operation, "stim", source_format)
