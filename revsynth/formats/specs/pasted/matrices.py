"""Finds the cells of a matrix in text. What stands around them is read as around a table."""

import re

from ....errors import InputError
from ...messages import shown
from ...registry import detect_format
from ...signatures import starts_like_stim
from ...source import HASH_COMMENT
from ..tabulating.bit_order import Reading
from .cells import filled, find_grid, is_numbering
from .columns import named_outputs
from .markup import without_comments, without_markup
from .wrapping import (
    KEYWORD_ARGUMENT,
    lists_in,
    refuse_all_but_wrappers,
    refuse_prime,
    without_titles,
)

Cells = list[list[str]]

BIT = re.compile(r"[01](?:\.0*)?(?:e[+-]?0+)?|true|false", re.IGNORECASE)

# Past these, nothing is looked for around the cells, since that is slow.
_MOST_CHARACTERS = 1200 << 10
_MOST_ROWS = 1000
_WRAPPER = re.compile(
    r"\A\s*(?:\w+\s*=\s*)?(?:Clifford\()?(?:(?:np\.|numpy\.)?(?:array|matrix)\()?|, *dtype=\w+"
)
_ROW_END = re.compile(r"[\])}]")
_CELL = re.compile(r"[^\s,;|&\[\](){}\"']+")
_SIZE = re.compile(r"(?:[0-9]+\n)?([0-9]{1,4})(?: ?(?:[ x\u00d7]|by) ?([0-9]{1,4}))?")
_SIZE_OR_NUMBER = re.compile(r"\s*+(?:[0-9](?:[0-9\s\u00d7x]|by)*+)?")
# y0: or Row 0: or R's [1,]. What is called a column is no row.
_ROW_LABEL = re.compile(
    r"^[ \t]*+(?!col)(\w++(?: [0-9]++|\[[0-9]++\])? ?:|\[[0-9]++,\])(.*)", re.MULTILINE | re.I
)
_R_HEADER = re.compile(r"\A\s*+(?:\[,[0-9]++\] *+)++$", re.MULTILINE)


def is_matrix_text(text: str) -> bool:
    """By one row of bits or by most of its first cells, so that the reader can name a bad one."""
    start = _WRAPPER.sub("", without_comments(_plain(text[:16384])))
    start = _without_marked_labels(re.sub(KEYWORD_ARGUMENT, "", start), Reading("lsb", None))
    lines = [
        [*map(_is_bits, _CELL.findall(line))] for line in start.split("\n") if line.strip("|-: ")
    ]
    is_mostly_bits = 2 * sum(map(sum, lines)) > sum(map(len, lines))
    has_bits = is_mostly_bits or sum(_is_row(found[0]) for found in lists_in(start)) > 1
    has_row = any(line and all(line) for line in lines)
    return (has_row or (has_bits and not starts_like_stim(text))) and not detect_format(text)


def matrix_cells(text: str) -> tuple[Cells, tuple[str, ...]]:
    """The rows, and remarks on what was skipped."""
    reading = Reading("lsb", None)
    refuse_prime(without_comments(text), "matrix")
    rows = _rows(_WRAPPER.sub("", re.sub(HASH_COMMENT, "", text)))
    if len(text) > _MOST_CHARACTERS or len(rows) > _MOST_ROWS:
        return [*map(_unpacked, rows)], ()
    if not all(map(_is_bits, {cell for row in rows for cell in row})):
        rows = _among_text(_without_marked_labels(_plain(text), reading), reading)
    rows = _without_size(rows, reading)
    return _without_labels([*map(_unpacked, rows)], reading), tuple(reading.remarks)


def _plain(text: str) -> str:
    """LaTeX may have all rows on one line, and marks of a formula around them."""
    text = re.sub(r"\\\\(?![ \t]*$)", "\n", text, flags=re.MULTILINE)
    return without_markup(re.sub(r"\\[\[\]]|\$", "", text))


def _is_bits(cell: str) -> bool:
    return not cell.strip("01") or bool(BIT.fullmatch(cell))


def _rows(text: str) -> Cells:
    """A row is a line, a list in brackets, or what ends at a semicolon among commas."""
    # NumPy folds long rows, so where rows have brackets a line's end means nothing.
    parts = _ROW_END.split(text) if len(re.findall(r"[\[({]", text)) > 1 else text.split("\n")
    if len(parts := [part for part in parts if _CELL.search(part)]) == 1:
        parts = re.split(r"[;\n]", parts[0])
    return [cells for cells in map(_CELL.findall, parts) if cells]


def _unpacked(row: list[str]) -> list[str]:
    return list(row[0]) if len(row) == 1 and not row[0].strip("01") else row


def _among_text(text: str, reading: Reading) -> Cells:
    if (grid := find_grid(text)) and grid.header:
        if 0 < len(named_outputs(filled(grid.header))) < len(filled(grid.header)):
            raise InputError("the header names inputs and outputs: this is a table, not a matrix")
        reading.remark(*grid.titles.remarks, _was_skipped("header", filled(grid.header)))
        return [filled(cells) for _, cells in grid.rows]
    text = without_titles(re.sub(KEYWORD_ARGUMENT, "", without_comments(text)), reading)
    if not (lists := lists_in(text)):
        return _rows(text)
    start, end = lists[0].start(), lists[-1].end()
    numbers = found[0] if (found := _SIZE_OR_NUMBER.match(text, 0, start)) else ""
    refuse_all_but_wrappers(text[len(numbers) : start], text[end:], "matrix")
    return _rows(numbers + text[start:end])


def _without_marked_labels(text: str, reading: Reading) -> str:
    """Only if every row has one, since a title may look the same."""
    labels = [found[1] for found in _ROW_LABEL.finditer(text) if _is_row(found[2])]
    if len(labels) < 2 or any(map(_is_row, _ROW_LABEL.sub("", text).split("\n"))):
        return text
    reading.remark(_was_skipped("column of labels", labels))
    text = _ROW_LABEL.sub(lambda found: found[2] if _is_row(found[2]) else found[0], text)
    return _R_HEADER.sub("", text)


def _is_row(line: str) -> bool:
    cells = _CELL.findall(line)
    return bool(cells) and all(map(_is_bits, cells))


def _without_size(rows: Cells, reading: Reading) -> Cells:
    """The size may follow the number of matrices, as in the benchmarks of linear layers."""
    for count in (2, 1):
        lines, body = [" ".join(row) for row in rows[:count]], rows[count:]
        if not body or not (size := _SIZE.fullmatch("\n".join(lines))):
            continue
        stated = int(size[1]), int(size[2] or size[1])
        found = len(body), len(_unpacked(body[0]))
        if stated == found and found != (1, 1):
            reading.remark(f"{shown(lines[-1])} was read as the size of the matrix.")
            return body
        if found[1] > 2 and not all(map(_is_bits, rows[count - 1])):
            raise InputError(
                f"{shown(lines[-1])} looks like the size of the matrix, "
                f"but that is {found[0]} by {found[1]}"
            )
    return rows


def _without_labels(rows: Cells, reading: Reading) -> Cells:
    """Without numbers above the columns, and without numbers or names in front of the rows."""
    if len(rows) > 3 and is_numbering(rows[0]):
        reading.remark(_was_skipped("header", rows[0]))
        rows = rows[1:]
    labels = [row[0] for row in rows if len(row) > 1]
    are_names = all(label[0].isalpha() and not _is_bits(label) for label in labels)
    if len(labels) == len(rows) > 1 and (are_names or is_numbering(labels)):
        reading.remark(_was_skipped("column of labels", labels))
        return [_unpacked(row[1:]) for row in rows]
    return rows


def _was_skipped(what: str, cells: list[str]) -> str:
    return f"The {what} {shown(' '.join(cells))} was skipped: the wires go by position."
