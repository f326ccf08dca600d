"""The header that RevLib's `.real` circuits and `.spec` tables share."""

import re
from collections.abc import Callable, Iterator

from ...circuits import WIRE_NAMES
from ...errors import InputError
from ..limits import check_width
from ..messages import at_line, shown
from ..source import whole_number
from ..titles import Titles

Lines = Iterator[tuple[int, str]]

_FIELDS = (".version", ".numvars", ".variables", ".inputs", ".outputs", ".constants", ".garbage")
_KEPT = (".inputbus", ".outputbus", ".state", ".model")
_LABEL = re.compile(r'"([^"]*)"|(\S+)')


class RealHeader:
    def __init__(self, titles: Titles) -> None:
        self._titles = titles
        self._fields: dict[str, tuple[int, str]] = {}
        self.kept_lines: list[str] = []

    def read(self, lines: Lines, define: Callable[[str, Lines], None] | None = None) -> None:
        """Reads up to `.begin`. `define` is given each `.define` or `.module` line."""
        for number, line in lines:
            key = line.split(None, 1)[0].lower()
            try:
                if key == ".begin":
                    return
                if key in self._fields:
                    raise InputError(f"{key} is given twice")
                if key in _FIELDS:
                    self._fields[key] = (number, line[len(key) :].strip())
                elif key in _KEPT:
                    self.kept_lines.append(line)
                elif define and key in (".define", ".module"):
                    define(line, lines)
                elif key.startswith("."):
                    raise InputError(f"the directive {shown(key)} is not supported")
                elif self._fields or not self._titles.take(number, line):
                    raise InputError(f"expected a directive or .begin, not {shown(line)}")
            except InputError as error:
                raise at_line(number, error) from None
        raise InputError("the file has no .begin")

    def wire_names(self) -> tuple[str, ...]:
        number, listed = self._fields.get(".variables", (0, ""))
        names = tuple(listed.split())
        if ".numvars" in self._fields:
            count = whole_number(self._fields[".numvars"][1], ".numvars")
            check_width(count)
            if names and count != len(names):
                raise at_line(number, f".numvars is {count}, but .variables lists {len(names)}")
            if not names:
                names = WIRE_NAMES[:count] if count <= 4 else tuple(f"x{n}" for n in range(count))
        if not names:
            raise InputError("the header names no wires: .variables is missing or empty")
        return names

    def labels(self, key: str, width: int) -> tuple[str, ...]:
        """One label a wire. A line with another count cannot be matched up, and is only kept."""
        listed = self._fields.get(key, (0, ""))[1]
        labels = tuple(quoted or bare for quoted, bare in _LABEL.findall(listed))
        if labels and len(labels) != width:
            self.kept_lines.append(f"{key} {listed}")
            return ()
        return labels

    def flags(self, key: str, width: int) -> str:
        """One of 0, 1 and - for each wire."""
        number, listed = self._fields.get(key, (0, ""))
        flags = "".join(listed.split()) or "-" * width
        if len(flags) != width or flags.strip("01-"):
            raise at_line(
                number, f"{key} needs 0, 1 or - for each of {width} wires, not {shown(listed)}"
            )
        return flags
