"""Cuts a condition, loop or box into lines of text and the runs of gates between them."""

import re
from collections.abc import Callable, Container, Sequence
from itertools import groupby

from ....circuits import Operation, Sections, Statement
from ....errors import InputError
from ....pacing import look_at_clock
from ...limits import check_nesting
from .names import words_in
from .pragmas import may_govern_a_box
from .statements import DECLARED, LOOP_VARIABLE, NAME, WHOLE_LINE, keyword_of

COMPOUND = ("if", "while", "for", "switch", "box")

_BLANKS = re.compile(r"\s*+")
_GUARD = re.compile(r"((?:if\s*+\([^();]*+\)\s*+)++)([^;{}]*+;)")
_SIGN = re.compile(r"[;(){}\[\]]")
_PLAIN = re.compile(r"[^;{}]*+;")
_CASE = re.compile(r"(?:case\b[^;{}]*+|default\s*+)(?=\{)")
_ASSIGNMENT = re.compile(rf"{NAME}\s*+(?:\[[^=]*\]\s*+)?[-+*/%&|^~<>]{{0,2}}=(?!=)")
_NO_GATES = ("measure", "reset", "barrier", "delay", "nop", "break", "continue", "end", "")


class Cutter:
    """`gates_in` reads a gate call, or writes out a loop, and raises InputError if it cannot."""

    def __init__(
        self, gates_in: Callable[[str], Sequence[Operation]], registers: Container[str], form: str
    ) -> None:
        self._gates_in, self._registers, self._form = gates_in, registers, form
        self._text = ""
        self._pieces: list[str | list[Operation]] = []

    def sections(self, statement: str) -> Sections:
        """Empty if its shape is not understood."""
        self._text, self._pieces = statement, []
        if self._form == "qasm2" and (guarded := _GUARD.fullmatch(statement)):
            self._pieces.append(guarded[1].rstrip())
            self._simple(guarded[2], set())
        else:
            try:
                if self._statement(0, set(), 0) != len(statement):
                    return ()
            except InputError:
                return ()
        sections: list[str | tuple[Operation, ...]] = []
        for are_gates, group in groupby(self._pieces, _holds_gates):
            pieces = [each if isinstance(each, str) else tuple(each) for each in group]
            if are_gates:
                pieces = [tuple(gate for run in pieces if not isinstance(run, str) for gate in run)]
            sections += pieces
        return tuple(sections)

    def _statement(self, start: int, local: set[str], depth: int) -> int:
        """Returns where it ends. `local` has the names that the scopes around it declare."""
        check_nesting(depth)
        text, keyword = self._text, keyword_of(self._text, start)
        if line := WHOLE_LINE.match(text, start):
            return self._directive(line[0].rstrip(), line.end(), local, depth)
        if keyword == "if":
            return self._branches(start, local, depth)
        if keyword == "for":
            return self._loop(start, local, depth)
        after = self._skip(start + len(keyword))
        if keyword == "while":
            return self._body(start, self._past("(", after), local, depth)
        if keyword == "switch":
            return self._cases(start, self._past("(", after), local, depth)
        if keyword == "box" or text.startswith("{", start):
            after = self._past("[", after) if text.startswith("[", after) else after
            return self._body(start, after, local, depth)
        end = self._past_semicolon(start)
        self._simple(text[start:end], local)
        return end

    def _simple(self, statement: str, local: set[str]) -> None:
        if declared := DECLARED.match(statement):
            local.add(declared[1])
        elif (gates := self._gates(statement, local)) is not None:
            self._pieces.append(gates)
            return
        if declared or keyword_of(statement) in _NO_GATES or _ASSIGNMENT.match(statement):
            self._pieces.append(statement)
        else:
            self._leave(statement)

    def _gates(self, text: str, local: set[str]) -> list[Operation] | None:
        # Where a local name hides a register, that register's wires could not be written.
        if local and (words_in(text) & local or any(name in self._registers for name in local)):
            return None
        try:
            return list(self._gates_in(text))
        except InputError:
            return None

    def _leave(self, text: str) -> None:
        self._pieces.append([Statement((), statement=text)])

    def _directive(self, line: str, end: int, local: set[str], depth: int) -> int:
        """A pragma or annotation. Whatever it may govern stays word for word."""
        self._leave(line)
        start, count = self._skip(end), len(self._pieces)
        if line[0] != "@" and not (
            may_govern_a_box(line) and keyword_of(self._text, start) == "box"
        ):
            return end
        end = self._statement(start, local, depth + 1)
        del self._pieces[count:]
        self._leave(self._text[start:end])
        return end

    def _branches(self, start: int, local: set[str], depth: int) -> int:
        """A chain of `else if` may be longer than nesting may be deep."""
        keyword, before = start, ""
        while True:
            end = self._past("(", self._skip(keyword + len("if")))
            end = self._body(start, end, local, depth, before)
            if keyword_of(self._text, start := self._skip(end)) != "else":
                return end
            before = f"{self._pieces.pop()} "
            if keyword_of(self._text, keyword := self._skip(start + len("else"))) != "if":
                return self._body(start, keyword, local, depth, before)

    def _loop(self, start: int, local: set[str], depth: int) -> int:
        text, count = self._text, len(self._pieces)
        if not (head := LOOP_VARIABLE.match(text, start)):
            raise InputError("not a loop")
        end = self._skip(head.end() + len(keyword_of(text, head.end())))
        if text.startswith(("[", "{") if end == head.end() else "[", end):
            end = self._past(text[end], end)
        end = self._body(start, end, local | {head[1]}, depth)
        # Written out, it may need no variable. The reader has tried that on the outermost.
        needs_variable = depth and any(map(_is_left, self._pieces[count:]))
        if needs_variable and (gates := self._gates(text[start:end], local)) is not None:
            self._pieces[count:] = [gates]
        return end

    def _cases(self, start: int, end: int, local: set[str], depth: int) -> int:
        self._pieces.append(f"{self._text[start:end]} {{")
        if not self._text.startswith("{", end := self._skip(end)):
            raise InputError("not a switch")
        end = self._skip(end + 1)
        while case := _CASE.match(self._text, end):
            end = self._skip(self._body(end, case.end(), local, depth + 1))
        if not self._text.startswith("}", end):
            raise InputError("not a case")
        self._pieces.append("}")
        return end + 1

    def _body(self, start: int, end: int, outer: set[str], depth: int, before: str = "") -> int:
        """What follows the header from `start` to `end`. It gets braces, since it may grow."""
        self._pieces.append(f"{before}{self._text[start:end].rstrip()} {{".lstrip())
        local = set(outer)
        if self._text.startswith("{", end := self._skip(end)):
            end += 1
            while not self._text.startswith("}", end := self._skip(end)):
                end = self._statement(end, local, depth + 1)
            end += 1
        else:
            end = self._statement(end, local, depth + 1)
        self._pieces.append("}")
        return end

    def _skip(self, position: int) -> int:
        found = _BLANKS.match(self._text, position)
        return found.end() if found else position

    def _past(self, bracket: str, start: int) -> int:
        """The end of the brackets that open at `start`."""
        if not self._text.startswith(bracket, start):
            raise InputError(f"expected {bracket}")
        return self._past_first(")]}", start)

    def _past_semicolon(self, start: int) -> int:
        plain = _PLAIN.match(self._text, start)
        return plain.end() if plain else self._past_first(";", start)

    def _past_first(self, signs: str, start: int) -> int:
        depth = 0
        for found in _SIGN.finditer(self._text, start):
            look_at_clock()
            depth += (found[0] in "([{") - (found[0] in ")]}")
            if depth < 0:
                break
            if depth == 0 and found[0] in signs:
                return found.end()
        raise InputError("the brackets do not match")


def _holds_gates(piece: str | list[Operation]) -> bool:
    return not isinstance(piece, str) and not _is_left(piece)


def _is_left(piece: str | list[Operation]) -> bool:
    return not isinstance(piece, str) and bool(piece) and type(piece[0]) is Statement
