"""Finds the layout of a list or table that has no format of its own."""

import re

from ....circuits import TruthTable
from ....errors import InputError
from ...source import line_of, shown
from ...titles import refuse_options
from ..tabulating.bit_order import Reading
from ..tabulating.words import split_words
from .bare_rows import read_bare_rows, read_labelled_rows
from .cells import Row, filled, find_grid
from .columns import read_columns, too_many_columns
from .lists import BRACKETS, list_part, read_list
from .lookalikes import refuse_lookalikes
from .mappings import read_mapping
from .markup import plain_text, without_comments

_MOST_BRACKETS = 4096
_MOST_LINES = 5000


def read_values(text: str, reading: Reading) -> TruthTable:
    if (lines := sum(1 for line in text.split("\n") if line.strip(",; \t"))) > _MOST_LINES:
        raise InputError(
            f"the input has {lines:,} lines, and the limit for a list or table is {_MOST_LINES:,}"
        )
    text = plain_text(text)
    code = without_comments(text)
    refuse_options(code)
    if re.search(r"[:=>]|\)\)", code) and (table := read_mapping(code, reading)):
        return table
    header: list[str] = []
    if "\n" in text.strip():
        if table := read_labelled_rows(code, reading):
            return table
        grid = find_grid(text)
        if grid and grid.header:
            header = filled(grid.header)
            table = read_columns(grid.header, grid.rows, reading)
        elif (grid := find_grid(code)) and not re.search(r"[\[{(]", "".join(grid.rows[0][1])):
            table = read_bare_rows(grid.rows, reading)
        if grid and table:
            reading.remarks[:0] = grid.remarks
            return table
    refuse_lookalikes(code)
    # Where a list may hold any values, nothing would show that these are columns.
    if len(header) > 2 and reading.has_own_outputs:
        raise too_many_columns(header)
    try:
        return _read_as_list(code, reading)
    except InputError as error:
        if len(header) > 2 and any(f"{shown(name)} is not" in str(error) for name in header):
            raise too_many_columns(header) from None
        raise


def _read_as_list(code: str, reading: Reading) -> TruthTable:
    code = list_part(code, reading)
    if (rows := _nested_rows(code)) and (table := read_bare_rows(rows, reading)):
        return table
    return read_list(code, reading)


def _nested_rows(text: str) -> list[Row] | None:
    """The rows of [[1, 0], [0, 1]], or of MATLAB's [1 0; 0 1]."""
    found = list(BRACKETS.finditer(text))
    if len(found) > _MOST_BRACKETS:
        raise InputError(f"the input holds {len(found):,} lists, and a spec is one")
    if split_words(re.sub(r"\A\s*[A-Za-z_.]{3,40}(?=[(\[])", "", BRACKETS.sub("", text))):
        return None
    if len(found) == 1:
        parts = [(found[0].start(), part) for part in re.split(r"[;\n]", found[0][0])]
        parts = parts[:_MOST_BRACKETS] if ";" in text else []
    else:
        parts = [(part.start(), part[0]) for part in found]
    rows = [(line_of(text, at), words) for at, part in parts if (words := split_words(part))]
    is_cycles = re.search(r"\)\s*\(", text)
    return rows if len(rows) > 1 and not is_cycles else None
