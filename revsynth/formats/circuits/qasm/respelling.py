"""A condition, loop or box with other gates in it."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from typing import Any

from ....circuits import Circuit, Conditional, Opaque, Operation, Statement, grouped, runs_of
from .writer import guarded, head_of

_BOX = re.compile(r"\bbox\b")


class Respeller:
    """For the statements of one circuit."""

    def __init__(self, circuit: Circuit) -> None:
        self._names, self._form = circuit.wire_names, circuit.source_format
        # By the identity of an operation, which is held on to so that no other takes its place.
        self._lines: dict[int, tuple[str, Operation]] = {}

    def with_runs(
        self, statement: Statement, runs: Iterable[Sequence[Operation]]
    ) -> Statement | None:
        """The statement with these in place of its runs; None if nothing is left of it.

        They may hold CX, standard gates on one wire, and whatever the old runs could not open.
        """
        new, is_timed = iter(runs), bool(_BOX.search(statement.statement))
        if isinstance(statement, Conditional) and not statement._sections:
            operations = tuple(self._among(statement.operations, new))
            return replace(statement, operations=operations) if operations else None
        sections = tuple(
            old if isinstance(old, str) else _padded(next(new), old if is_timed else ())
            for old in statement._sections
        )
        match sections:
            case (str(guard), tuple(run)):
                lines = guarded(guard, map(self._line, run))
            case _:
                lines = list(self._indented(sections))
        fields: dict[str, Any] = {"statement": "\n".join(lines), "_sections": sections}
        if isinstance(statement, Conditional):  # With text, it is a head and one run.
            fields["operations"] = sections[1]
        return replace(statement, _as_read=None, **fields) if lines else None

    def _among(
        self, operations: Iterable[Operation], new: Iterator[Sequence[Operation]]
    ) -> Iterator[Operation]:
        for group in grouped(operations):
            if not isinstance(group, Statement):
                yield from next(new)
            elif inner := self.with_runs(group, new) if runs_of(group) else group:
                yield inner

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
