"""Finds the rows and cells of a table, as spreadsheets, Markdown, LaTeX and people lay it out."""

import csv
import re
from typing import NamedTuple

from ...titles import MAX_TITLE_LINES, Titles
from ..tabulating.words import BITS, could_be_values, is_value, plain_number

ARROWS = ("->", "=>", ":", "=")
DIVIDERS = ("", "|", "||", *ARROWS)

_DELIMITERS = ("\t", ";", ",", "&", "|", " ")
_RULE = ',;|+=~-:" \t'
# Neither a spreadsheet's #DIV/0! nor a column named # is a comment.
_COMMENT = re.compile(r"\s*(?:#(?!N/A|[A-Z/0]+[!?]| ?[,;\t|])|//|sep=.$)")
_DIVIDER = re.compile(r"\|\|?|[-=]>")
_BIT_STRING = re.compile(r"[01xX-]+")
_NOTES = re.compile(r"(?:note|remark|comment|description)s?", re.IGNORECASE)

Row = tuple[int, list[str]]


class Grid(NamedTuple):
    header: list[str] | None
    rows: list[Row]
    remarks: tuple[str, ...] = ()


def find_grid(text: str) -> Grid | None:
    """None unless there are rows of several values, below nothing but titles and a header."""
    lines = [
        (number, line)
        for number, line in enumerate(text.split("\n"), 1)
        if line.strip(_RULE) and not _COMMENT.match(line)
    ]
    if len(lines) < 2:
        return None
    sample = [line[:2000] for _, line in lines[: MAX_TITLE_LINES + 20]]
    delimiter = max(_DELIMITERS, key=lambda sign: sum(_score(line, sign) for line in sample))
    rows = [(number, _cells(line, delimiter)) for number, line in lines]
    firsts = [next(iter(filled(cells)), "") for _, cells in rows[: MAX_TITLE_LINES + 20]]
    titles = Titles(could_be_values)
    for at, (number, cells) in enumerate(rows[:-1]):
        below = rows[at + 1 :]
        if delimiter == " " and len(filled(cells)) > len(filled(below[0][1])):
            cells = _split(lines[at][1], r"\s{2,}|\t")  # Names such as "p and q" hold blanks.
        elif len(filled(cells)) > len(below[0][1]) == len(filled(below[0][1])):
            formulas = _formulas(lines[at][1], delimiter)
            cells = formulas if len(formulas) == len(below[0][1]) else cells
        if is_header(filled(cells), firsts[at + 1 :]) or _names_one_column(cells, below):
            header, *body = _without_notes([(number, cells), *below])
            body = [row for row in body if row[1] != header[1]]
            starts = (
                body and _is_row(body[0][1]) and not is_header(filled(body[0][1]), firsts[at + 2 :])
            )
            if starts and (names := _fitted(header[1], body, delimiter)):
                return Grid(names, body, titles.remarks)
        if not titles.take(number, lines[at][1]):
            return Grid(None, rows[at:], titles.remarks) if _is_row(rows[at][1]) else None
    return None


def is_header(names: list[str], inputs_below: list[str]) -> bool:
    """Whether the cells are names. Hex digits and T and F can be either."""
    if len(names) < 2 or not all(re.search(r"[^\W\d_]|#", name) for name in names):
        return False
    if any(name[0].isdigit() and is_value(name) for name in names):
        return False
    first, below = names[0].lower(), [word.lower() for word in inputs_below]
    if all(name.lower() in BITS for name in names):
        return len(set(names)) == len(names) and BITS[first] == "-" and first not in below
    is_hex = any(word in ("a", "b", "c", "d", "e") for word in below)
    return not (is_hex and all(map(is_value, names)) and first != "x" and first not in below)


def filled(cells: list[str]) -> list[str]:
    return [cell for cell in cells if cell not in DIVIDERS]


def _cells(line: str, delimiter: str) -> list[str]:
    if delimiter == " ":
        return _split(line, r"\s+")
    if delimiter != "|" and '"' not in line:
        line = _DIVIDER.sub(rf"{delimiter}\g<0>{delimiter}", line)
    try:
        cells = next(csv.reader([line], delimiter=delimiter, skipinitialspace=True))
    except csv.Error:
        return []
    return [plain_number(_bare(cell)) for cell in cells]


def _formulas(line: str, delimiter: str) -> list[str]:
    """Names such as p -> q and f(a,b) stay whole."""
    gap = rf"{re.escape(delimiter)}(?![^()]{{0,80}}\))"
    return [_bare(cell) for cell in re.split(gap, line)]


def _split(line: str, gap: str) -> list[str]:
    cells = re.split(gap, _DIVIDER.sub(r"  \g<0>  ", line).strip())
    return [plain_number(_bare(cell)) for cell in cells]


def _bare(cell: str) -> str:
    """Without Markdown's emphasis, LaTeX's dollars, or what makes a spreadsheet keep text."""
    cell = cell.strip().removeprefix("'")
    for start, end in (("**", "**"), ("`", "`"), ("$", "$"), ('="', '"'), ('"', '"')):
        if len(cell) > len(start + end) and cell.startswith(start) and cell.endswith(end):
            cell = cell[len(start) : -len(end)]
    return cell


def _is_entry(cell: str) -> bool:
    return cell.lower() in BITS or is_value(cell) or bool(_BIT_STRING.fullmatch(cell))


def _score(line: str, delimiter: str) -> int:
    if delimiter != " " and delimiter not in line:
        return 0
    cells = _cells(line, delimiter)
    return sum(map(_is_entry, filled(cells))) if len(cells) > 1 else 0


def _is_row(cells: list[str]) -> bool:
    """One slip in the first row should be reported as such, not make this another format."""
    values = filled(cells)
    return len(cells) > 1 and 2 * sum(map(_is_entry, values)) >= len(values) > 0


def _names_one_column(cells: list[str], below: list[Row]) -> bool:
    """pandas saves a Series below the header `,name` or `,0`."""
    is_indexed = all(row[:1] == [str(at)] for at, (_, row) in enumerate(below))
    return len(cells) == 2 and not cells[0] and len(below) > 1 and is_indexed


def _without_notes(rows: list[Row]) -> list[Row]:
    notes = {column for column, name in enumerate(rows[0][1]) if _NOTES.fullmatch(name)}
    return [(n, [cell for at, cell in enumerate(row) if at not in notes]) for n, row in rows]


def _fitted(header: list[str], body: list[Row], delimiter: str) -> list[str] | None:
    """The header as it stands above the columns, or None if it is a title of several words."""
    if len(filled(header)) == 1:
        return ["in", "out"]
    if delimiter != " ":
        return header
    values = [cell for _, cells in body for cell in cells]
    is_prose = len(header) == 2 and all(
        re.fullmatch(r"(?i)(?!in|out)[a-z-]{2,}", w) for w in header
    )
    if is_prose and len(set(values)) == len(values) and "".join(values).strip("01-"):
        return None  # As pairs, a list of two entries a line would have rows missing.
    counts = {len(filled(cells)) for _, cells in body}
    is_indexed = all(cells[0] == str(at) for at, (_, cells) in enumerate(body))
    if is_indexed and counts == {len(filled(header)) + 1} and len(body) > 2:
        return ["", *header]  # as pandas prints a DataFrame
    return header if len(filled(header)) in counts else None
