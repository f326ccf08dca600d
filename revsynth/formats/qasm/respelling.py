"""A condition, loop or box with other gates in it."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

from ...circuits import Circuit, Opaque, Operation
from .statements import keyword_of
from .writer import head_of

_BOX = re.compile(r"\bbox\b")


def with_runs(
    statement: Opaque, runs: Iterable[Sequence[Operation]], circuit: Circuit
) -> Opaque | None:
    """The statement of `circuit` with these in place of its runs; None if nothing is left of it.

    They may hold CX, standard gates on one wire, and whatever the old runs could not open.
    """
    new, is_timed = iter(runs), bool(_BOX.search(statement.statement))
    sections = tuple(
        old if isinstance(old, str) else _padded(next(new), old if is_timed else ())
        for old in statement.sections
    )
    match sections:
        case (str(guard), tuple(run)):
            # Version 2 has no blocks, and no condition on a barrier.
            lines = [_line(each, circuit) for each in run]
            lines = [line if keyword_of(line) == "barrier" else f"{guard} {line}" for line in lines]
        case _:
            lines = list(_indented(sections, circuit))
    return replace(statement, statement="\n".join(lines), sections=sections) if lines else None


def _padded(run: Sequence[Operation], old: Sequence[Operation]) -> tuple[Operation, ...]:
    """A box holds up just the qubits that it names, so it must go on naming them."""
    if not old:
        return tuple(run)
    lost = {wire for each in old for wire in each.wires}
    lost.difference_update(wire for each in run for wire in each.wires)
    return (*run, *(Opaque("id", (wire,)) for wire in sorted(lost)))


def _indented(sections: Iterable[str | Sequence[Operation]], circuit: Circuit) -> Iterator[str]:
    depth = 0
    for section in sections:
        if isinstance(section, str):
            depth -= section.startswith("}")
            yield "  " * depth + section
            depth += section.endswith("{")
        else:
            yield from ("  " * depth + _line(each, circuit) for each in section)


def _line(operation: Operation, circuit: Circuit) -> str:
    if isinstance(operation, Opaque) and operation.statement:
        return operation.statement
    operands = ",".join([circuit.wire_names[wire] for wire in operation.wires])
    return f"{head_of(operation, circuit.source_format)} {operands}".rstrip() + ";"
