"""Reads a file of one spec a line, in constant memory."""

import io
import re
from collections.abc import Iterator
from typing import BinaryIO, NamedTuple, cast

from .errors import InputError
from .formats.lists import HASH_COMMENT
from .formats.source import wide_encoding
from .named import nearest_name
from .specs import read_problem
from .truth_table import TruthTable

MAX_LINE = 1000

_PADDING = " \t\r\n\ufeff\ufffd\xa0\u200b\x1a,;\"'"
_COMMENT = re.compile(rf"{HASH_COMMENT}|^\s*```.*")
# Our own commands print a size, and perhaps a circuit, after each spec.
_AFTER_SPEC = re.compile(r"(?<=^[0-9A-F]{16})\t\d+(?:\t.*)?$")
_COULD_BE_A_SPEC = re.compile(r"[0-9A-Fa-f]{8}|(?:\b\d+\b\W+){3}|^\W*(?:\d\W*)+$")


class SpecLine(NamedTuple):
    number: int
    text: str

    def read(self) -> TruthTable:
        return read_problem(self.text)


def read_spec_lines(stream: BinaryIO) -> Iterator[SpecLine]:
    """Leaves out blank lines, comments, and titles above the first spec."""
    buffered = cast(io.BufferedReader, stream)
    encoding = wide_encoding(buffered.peek(4096)[:4096]) or "utf-8"
    # Specs are ASCII, so whatever a code page hides is in a title or a comment.
    text = io.TextIOWrapper(buffered, encoding, errors="replace")
    has_begun = has_title = False
    for number, raw in enumerate(iter(lambda: text.readline(MAX_LINE + 1), ""), 1):
        if len(raw) > MAX_LINE:
            raise InputError(f"line {number} is longer than the limit of {MAX_LINE:,} characters")
        content = _COMMENT.sub("", _AFTER_SPEC.sub("", raw))
        line = SpecLine(number, " ".join(content.strip(_PADDING).split()))
        if line.text and (has_begun or not _is_title(line)):
            has_begun = True
            yield line
        has_title |= bool(line.text)
    if has_title and not has_begun:
        raise InputError("no line holds a spec: a list, hex digits or a known function's name")


def _is_title(line: SpecLine) -> bool:
    try:
        line.read()
    except InputError:
        return not (_COULD_BE_A_SPEC.search(line.text) or nearest_name(line.text))
    return False
