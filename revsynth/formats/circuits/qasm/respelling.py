"""A condition, loop or box with other gates in it."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

from ....circuits import Circuit, Opaque, Operation
from .writer import head_of

_BOX = re.compile(r"\bbox\b")


class Respeller:
    """For the statements of one circuit."""

    def __init__(self, circuit: Circuit) -> None:
        self._names, self._form = circuit.wire_names, circuit.source_format
        # By the identity of an operation, which is held on to so that no other takes its place.
        self._lines: dict[int, tuple[str, Operation]] = {}

    def with_runs(self, statement: Opaque, runs: Iterable[Sequence[Operation]]) -> Opaque | None:
        """The statement with these in place of its runs; None if nothing is left of it.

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
                lines = [
                    line if line.startswith("barrier ") else f"{guard} {line}"
                    for line in map(self._line, run)
                ]
            case _:
                lines = list(self._indented(sections))
        return replace(statement, statement="\n".join(lines), sections=sections) if lines else None

    def _indented(self, sections: Iterable[str | Sequence[Operation]]) -> Iterator[str]:
        depth = 0
        for section in sections:
            if isinstance(section, str):
                depth -= section.startswith("}")
                yield "  " * depth + section
                depth += section.endswith("{")
            else:
                yield from ("  " * depth + self._line(each) for each in section)

    def _line(self, operation: Operation) -> str:
        if known := self._lines.get(id(operation)):
            return known[0]
        if isinstance(operation, Opaque) and operation.statement:
            return operation.statement
        operands = ",".join([self._names[wire] for wire in operation.wires])
        line = f"{head_of(operation, self._form)} {operands}".rstrip() + ";"
        self._lines[id(operation)] = line, operation
        return line


def _padded(run: Sequence[Operation], old: Sequence[Operation]) -> tuple[Operation, ...]:
    """A box holds up just the qubits that it names, so it must go on naming them."""
    if not old:
        return tuple(run)
    lost = {wire for each in old for wire in each.wires}
    lost.difference_update(wire for each in run for wire in each.wires)
    return (*run, *(Opaque("id", (wire,)) for wire in sorted(lost)))
