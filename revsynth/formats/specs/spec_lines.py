"""Reads a file of one spec a line, in constant memory."""

import io
import re
from collections.abc import Callable, Iterator
from contextlib import suppress
from typing import Any, BinaryIO, NamedTuple, cast

from ...circuits import TruthTable
from ...errors import InputError
from ..source import HASH_COMMENT, wide_encoding
from .named import nearest_name
from .reading import read_without_expressions

MAX_LINE = 10_000

_PADDING = " \t\r\n\ufeff\ufffd\xa0\u200b\x1a,;\"'"
_COMMENT = re.compile(rf"{HASH_COMMENT}|^\s*```.*")
# Our own commands print a size, and perhaps a circuit, after each spec.
_AFTER_SPEC = re.compile(r"(?<=^[0-9A-F]{16})\t\d+(?:\t.*)?$")
_HEX_SPEC = re.compile(r"(?<![^\s,;|])[0-9A-Fa-f]{16}(?![^\s,;|])")
_LONG_HEX = re.compile(r"[0-9A-Fa-f]{8}")
_NUMBERS = re.compile(r"(?:\b\d+\b\W+){3}|^\W*+(?:\d\W*+)+$")
_NAME = re.compile(r"([^,;|\s]*[^\W\d_][^,;|\s]*)[,;|\s]+(.+)")


class SpecLine(NamedTuple):
    number: int
    text: str

    def read(self) -> TruthTable:
        """The spec may stand beside a name, and 16 hex digits beside any other columns."""
        if len(digits := _HEX_SPEC.findall(self.text)) == 1:
            return read_without_expressions(digits[0])
        from .tabulating.words import is_value

        named = _NAME.fullmatch(self.text)
        if not named or is_value(named[1]) or set(named[1]) & set("[({"):
            return read_without_expressions(self.text)
        try:
            return read_without_expressions(named[2])
        except InputError:
            with suppress(InputError):
                return read_without_expressions(self.text)  # a declaration, such as S = [1, 0]
            raise


def read_spec_lines(stream: BinaryIO, remark: Callable[[str], None]) -> Iterator[SpecLine]:
    """Leaves out blank lines, comments, and titles above the first spec, which `remark` hears."""
    from ..titles import skipped

    buffered = (
        stream if isinstance(stream, io.BufferedReader) else io.BufferedReader(cast(Any, stream))
    )
    encoding = wide_encoding(buffered.peek(4096)[:4096]) or "utf-8"
    # Specs are ASCII, so whatever a code page hides is in a title or a comment.
    text = io.TextIOWrapper(buffered, encoding, errors="replace")
    has_begun = has_title = False
    for number, raw in enumerate(iter(lambda: text.readline(MAX_LINE + 1), ""), 1):
        if len(raw) > MAX_LINE:
            raise InputError(f"line {number} is longer than the limit of {MAX_LINE:,} characters")
        content = _COMMENT.sub("", _AFTER_SPEC.sub("", raw))
        if "{" not in content:
            content = content.replace('"', "")
        line = SpecLine(number, " ".join(content.strip(_PADDING).split()))
        if line.text and (has_begun or not _is_title(line)):
            has_begun = True
            yield line
        elif line.text:
            has_title = True
            remark(skipped(*line))
    if has_title and not has_begun:
        raise InputError("no line holds a spec: a list, hex digits or a known function's name")


def _is_title(line: SpecLine) -> bool:
    from ..titles import is_title

    try:
        line.read()
    except InputError:
        return is_title(line.text, _could_be_a_spec)
    return False


def _could_be_a_spec(line: str) -> bool:
    return bool(_LONG_HEX.search(line) or _NUMBERS.search(line) or nearest_name(line))
