"""The one place that decides whether a line above the content is a title, and reports it.

A title is prose. Whatever could be content with a slip in it is left to the reader to refuse.
"""

import re
from collections.abc import Callable, Iterable

from .messages import at_line, shown

MAX_TITLE_LINES = 100
_QUOTED_LINES = 3

_OPTION = re.compile(
    r"""(?:^[\s-]{0,20}|["'])(?:bit.order|relabel.outputs|tie.break|embed|objective|weights|library"""
    r"""|connectivity)["' \t]*[:=]"""
)
_DIRECTIVE = re.compile(
    r"\.\w|tof\s|\W*(?:[vioc]|[io]l|ilb|ob|type|numvars|variables|inputs|outputs|constants|garbage"
    r"|[tfTF]\d+|[tf]|pi?\d*|v\+)\s|[01][01\s|,;-]*$"
)


class Titles:
    """The lines that one reading skipped."""

    def __init__(self, could_be_content: Callable[[str], bool]) -> None:
        self._could_be_content = could_be_content
        self._lines: list[tuple[int, str]] = []

    def take(self, number: int, line: str) -> bool:
        """Skips the line if it is a title."""
        if len(self._lines) >= MAX_TITLE_LINES or not is_title(line, self._could_be_content):
            return False
        if any(map(str.isalnum, line)):
            self._lines.append((number, line.strip()))
        return True

    def blank_leading(self, text: str) -> list[str]:
        """The lines, with the titles at the top made blank. A declaration is no title."""
        lines = text.rstrip().split("\n")
        for at, line in enumerate(lines[:-1]):
            if line.strip() and ("=" in line or not self.take(at + 1, line)):
                break
            lines[at] = ""
        return lines

    def skip_rest(self, lines: Iterable[tuple[int, str]], end: str) -> None:
        """Only prose may follow the line that ends a file."""
        for number, line in lines:
            if line.lower() not in (".e", ".end") and not self.take(number, line):
                raise at_line(number, f"{shown(line)} stands after {end}")

    @property
    def remarks(self) -> tuple[str, ...]:
        remarks = [skipped(number, line) for number, line in self._lines[:_QUOTED_LINES]]
        if more := self._lines[_QUOTED_LINES:]:
            remarks.append(f"More lines were skipped as text, from line {more[0][0]} on.")
        return tuple(remarks)


def skipped(number: int, line: str) -> str:
    return f"Line {number} was skipped as text: {shown(line)}."


def is_title(line: str, could_be_content: Callable[[str], bool]) -> bool:
    line = line.strip()[:1000]
    return not (_OPTION.search(line) or could_be_content(line))


def refuse_options(text: str) -> None:
    """An option beside a list would otherwise pass for its label, and be lost."""
    for number, line in enumerate(text.split("\n"), 1):
        if _OPTION.search(line):
            raise at_line(
                number,
                f"{shown(line.strip())} looks like an option; a spec and its options go alone "
                'in a JSON object such as {"spec": [0, 1, 3, 2], "bit_order": "msb"}',
            )


def could_be_directive(line: str) -> bool:
    return bool(_DIRECTIVE.match(line))
