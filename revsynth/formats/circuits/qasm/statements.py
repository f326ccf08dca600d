"""Cuts OpenQASM text into statements, and a gate call into its parts.

The reference parser, `openqasm3`, is too slow for large circuits; docs/formats.md has the figures.
"""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ....errors import InputError
from ....pacing import look_at_clock, paced
from ...messages import at_line, line_of, shown

NAME = r"[^\W\d]\w*+"
DECLARED = re.compile(
    r"(?:(?:const|input|output)\s+)?\b"
    r"(?:creg|let|bit|u?int|float|angle|bool|complex|duration|stretch|array)\b"
    rf"\s*+(?:\[[^=;]{{0,200}}?\])?\s*+({NAME})"
)
LOOP_VARIABLE = re.compile(
    rf"\bfor\s+(?:\w++\s*+(?:\[[^\[\]]*+\]\s*+)?(?!in\b))?({NAME})\s+in\b\s*+"
)
WHOLE_LINE = re.compile(r"(?:#?pragma\b|@).*")

_KEYWORD = re.compile(r"#?\w*")
_COMMENT = re.compile(r'"[^"\n]*"|//[^\n]*|/\*.*?(?:\*/|\Z)', re.DOTALL)
# The rest of a pragma's line is its own, // and all.
_COMMENT_OR_PRAGMA = re.compile(
    rf"(?m:^)[ \t]*+#?pragma\b(?:(?!/\*)[^\n])*+|{_COMMENT.pattern}", re.DOTALL
)
_BLANKS = re.compile(r"[\s;]*")
_SIMPLE = re.compile(r"((?!(?:if|for|while|pragma)\b)[^;{}#@][^;{}]*+);[\s;]*")
_PUNCTUATION = re.compile(r"(?:\bin|=)\s*\{|[;(){}\[\]]")
_ELSE = re.compile(r"\s*else\b")
_MODIFIER = re.compile(r"(ctrl|negctrl|inv|pow)\s*+(?:\(([^@]*)\)\s*+)?@\s*+")
_CALL = re.compile(rf"({NAME})\s*+(?:\((.*)\))?([^()=]*+)", re.DOTALL)


class Call(NamedTuple):
    """`modifiers` are pairs such as ("ctrl", "2"); `head` is all that precedes the operands."""

    modifiers: tuple[tuple[str, str], ...]
    name: str
    arguments: tuple[str, ...]
    operands: tuple[str, ...]
    head: str


def without_comments(text: str) -> str:
    """Line numbers stay as they were."""

    def blanked(found: re.Match[str]) -> str:
        piece = found[0]
        look_at_clock()
        if piece.startswith("/*") and not piece[2:].endswith("*/"):
            raise at_line(line_of(text, found.start()), "this comment is never closed")
        return " " + "\n" * piece.count("\n") if piece.startswith("/") else piece

    pattern = _COMMENT_OR_PRAGMA if "pragma" in text else _COMMENT
    return pattern.sub(blanked, text) if "//" in text or "/*" in text else text


def keyword_of(text: str, start: int = 0) -> str:
    found = _KEYWORD.match(text, start)
    return found[0] if found else ""


def statements(text: str) -> Iterator[tuple[int, str, bool]]:
    """Each statement's offset, its text, and whether a `;` ended it, which is then left off."""
    position = _skip_blanks(text, 0)
    while position < len(text):
        if simple := _SIMPLE.match(text, position):
            yield position, simple[1], True
            position = simple.end()
            continue
        line = WHOLE_LINE.match(text, position)
        end = line.end() if line else _end_of_compound(text, position)
        if end is None:
            # Left to the caller, which knows the line.
            yield position, text[position:], False
            return
        yield position, text[position:end], False
        position = _skip_blanks(text, end)


def _skip_blanks(text: str, position: int) -> int:
    found = _BLANKS.match(text, position)
    return found.end() if found else position


def _end_of_compound(text: str, start: int) -> int | None:
    opened: list[str] = []
    for found in _PUNCTUATION.finditer(text, start):
        look_at_clock()
        sign = found[0]
        if sign[-1] in "({[":
            opened.append(sign)
            continue
        if sign != ";" and not opened:
            return None
        # Braces after `in` or `=` hold values; any others hold a block, which ends a statement.
        ends = sign == ";" or opened.pop() == "{"
        if ends and not opened and not _ELSE.match(text, found.end()):
            return found.end()
    return None


def check_complete(statement: str) -> None:
    if _end_of_compound(statement, 0) != len(statement):
        raise InputError(f"{shown(statement)} lacks its ; or has brackets that do not match")


def split_commas(text: str) -> tuple[str, ...]:
    """Splits at the commas outside brackets. One may follow the last entry."""
    if not text.strip():
        return ()
    text = text.rstrip().removesuffix(",")
    if "(" not in text and "{" not in text:
        return tuple([piece.strip() for piece in text.split(",")])
    pieces, depth, start = [], 0, 0
    for position, sign in paced(enumerate(text + ",")):
        depth += (sign in "([{") - (sign in ")]}")
        if sign == "," and (depth == 0 or position == len(text)):
            pieces.append(text[start:position].strip())
            start = position + 1
    return tuple(pieces)


def parse_call(statement: str) -> Call | None:
    """None if the statement does not have the shape of a gate call."""
    modifiers = []
    position = 0
    while modifier := _MODIFIER.match(statement, position):
        modifiers.append((modifier[1], modifier[2] or ""))
        position = modifier.end()
    # Brackets in an index, as in q[(i+1)%4], are no part of the arguments.
    bracket = statement.find("[", position)
    call = _CALL.fullmatch(statement, position, len(statement) if bracket < 0 else bracket)
    if not call or "=" in statement:
        return None
    return Call(
        tuple(modifiers),
        call[1],
        split_commas(call[2] or ""),
        split_commas(statement[call.start(3) :]),
        " ".join(statement[: call.start(3)].split()),
    )


def spelled_angles(angles: Sequence[float]) -> str:
    # Version 2 wants a point in every real number.
    spelled = [re.sub(r"^(-?[0-9]+)e", r"\1.0e", repr(float(angle))) for angle in angles]
    return f"({','.join(spelled)})" if angles else ""
