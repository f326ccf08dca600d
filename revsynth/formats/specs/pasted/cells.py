"""Cuts text into rows of cells, as spreadsheets, Markdown, LaTeX and programs lay it out."""

import csv
import re
from typing import NamedTuple

from ....errors import InputError
from ...messages import at_line, line_of, shown
from ...titles import MAX_TITLE_LINES, Titles
from ..tabulating.words import BITS, could_be_values, is_bit, is_value, plain_number, split_words

ARROWS = ("->", "=>", ":", "=")
DIVIDERS = ("", "|", "||", *ARROWS)
BRACKETS = re.compile(r"[\[{(][^\[\]{}()]*[\]})]")

_MOST_BRACKETS = 4096
_SAMPLE = MAX_TITLE_LINES + 20
_DELIMITERS = ("\t", ";", ",", "&", "|", " ")
_RULE = ',;|+=~-:" \t'
# Neither a spreadsheet's #DIV/0! nor a column named # is a comment.
_COMMENT = re.compile(r"\s*(?:#(?!N/A|[A-Z/0]+[!?]| ?[,;\t|])|//|sep=.$)")
_DIVIDER = re.compile(r"\|\|?|[-=]>")
_NOTES = re.compile(r"(?:note|remark|comment|description)s?", re.IGNORECASE)


class Row(NamedTuple):
    line: int
    cells: list[str]


class Grid(NamedTuple):
    header: list[str]
    rows: list[Row]
    titles: Titles


def filled(cells: list[str]) -> list[str]:
    return [cell for cell in cells if cell not in DIVIDERS]


def values_in(rows: list[Row]) -> list[str]:
    return [cell for row in rows for cell in filled(row.cells)]


def first_values(rows: list[Row]) -> list[str]:
    return [next(iter(filled(row.cells)), "") for row in rows]


def counts(cells: list[str], first: int = 0, style: str = "d") -> bool:
    return all(cell.lower() == format(at, style) for at, cell in enumerate(cells, first))


def is_numbering(cells: list[str]) -> bool:
    """Whether they count from 0 or 1, past what a bit can hold."""
    return len(cells) > 2 and (counts(cells) or counts(cells, 1))


def find_grid(text: str) -> Grid | None:
    """None unless there are rows of several values, below nothing but titles and a header."""
    numbered = enumerate(text.split("\n"), 1)
    lines = {n: line for n, line in numbered if line.strip(_RULE) and not _COMMENT.match(line)}
    sample = [line[:2000] for line in lines.values()][:_SAMPLE] if len(lines) > 1 else []
    delimiter = max(_DELIMITERS, key=lambda sign: sum(_score(line, sign) for line in sample))
    rows = [Row(number, _cells(line, delimiter)) for number, line in lines.items() if sample]
    firsts, titles = first_values(rows[:_SAMPLE]), Titles(could_be_values)
    for at, (number, cells) in enumerate(rows[:-1]):
        below = rows[at + 1 :]
        names = _as_names(lines[number], cells, below[0].cells, delimiter)
        # pandas saves a Series below the header `,name` or `,0`.
        is_series = len(names) == 2 and not names[0] and len(below) > 1 and _is_indexed(below)
        if is_series or is_header(filled(names), firsts[at + 1 :]):
            (_, names), *body = _without_notes([Row(number, names), *below])
            body = [row for row in body if row.cells != names]
            top = body[0].cells if body else []
            is_last = _is_row(top) and not is_header(filled(top), firsts[at + 2 :])
            if is_last and (header := _fitted(names, body, delimiter)):
                return Grid(header, body, titles)
        if not titles.take(number, lines[number]):
            return Grid([], rows[at:], titles) if _is_row(cells) else None
    return None


def rows_in_brackets(text: str) -> list[Row]:
    """Those of [[1, 0], [0, 1]], or of MATLAB's [1 0; 0 1]."""
    parts = [(found.start(), found[0]) for found in BRACKETS.finditer(text)]
    if len(parts) > _MOST_BRACKETS:
        raise InputError(f"the input holds {len(parts):,} lists, and a spec is one")
    outside = re.sub(r"\A\s*[A-Za-z_.]{3,40}(?=[(\[])", "", BRACKETS.sub("", text))
    if split_words(outside) or re.search(r"\)\s*\(", text):  # The latter are cycles.
        return []
    if len(parts) == 1 and ";" in text:
        parts = [(parts[0][0], part) for part in re.split(r"[;\n]", parts[0][1])[:_MOST_BRACKETS]]
    rows = [Row(line_of(text, at), words) for at, part in parts if (words := split_words(part))]
    return rows if len(rows) > 1 else []


def aligned(rows: list[Row], model: list[str], *, is_named: bool) -> tuple[list[Row], int | None]:
    """The cells below those that `model` fills, and how many stand before its only gap."""
    kept = [column for column, cell in enumerate(model) if cell not in DIVIDERS]
    expected = f"{'the header has' if is_named else 'other rows have'} {len(kept)} columns"
    margin = first_values([Row(line, cells[: kept[0]]) for line, cells in rows])
    is_numbered = all(cell in (str(at), str(at + 1)) for at, cell in enumerate(margin))
    known = {*kept, *range(kept[0] if is_numbered else 0)}
    fitted = []
    for line, cells in rows:
        # Blanks cannot show empty cells after a divider. Below a header, only one may be left out.
        is_open = cells and cells[-1] in DIVIDERS[1:] and (len(cells) == kept[-1] or not is_named)
        if len(cells) <= kept[-1] and not is_open:
            raise at_line(line, f"{expected}, but this row has {len(filled(cells))}")
        if stray := filled([cell for column, cell in enumerate(cells) if column not in known]):
            raise at_line(line, f"{expected}, and {shown(stray[0])} is in none")
        fitted.append(Row(line, [cells[column] if column < len(cells) else "" for column in kept]))
    gaps = [at for at in range(1, len(kept)) if kept[at] != kept[at - 1] + 1]
    return fitted, gaps[0] if len(gaps) == 1 else None


def is_header(names: list[str], inputs_below: list[str]) -> bool:
    """Whether the cells are names. Hex digits and T and F can be either."""
    if len(names) < 2 or not all(re.search(r"[^\W\d_]|#", name) for name in names):
        return False
    if any(name[0].isdigit() and is_value(name) for name in names):
        return False
    first, below = names[0].lower(), [word.lower() for word in inputs_below]
    if all(map(is_bit, names)):
        return len(set(names)) == len(names) and BITS[first] == "-" and first not in below
    is_hex = any(word in ("a", "b", "c", "d", "e") for word in below)
    return not (is_hex and all(map(is_value, names)) and first != "x" and first not in below)


def _cells(line: str, delimiter: str, blanks: str = r"\s+") -> list[str]:
    if delimiter == " ":
        cells = re.split(blanks, _DIVIDER.sub(r"  \g<0>  ", line).strip())
    else:
        if delimiter != "|" and '"' not in line:
            line = _DIVIDER.sub(rf"{delimiter}\g<0>{delimiter}", line)
        try:
            cells = next(csv.reader([line], delimiter=delimiter, skipinitialspace=True))
        except csv.Error:
            return []
    return [plain_number(_bare(cell)) for cell in cells]


def _as_names(line: str, cells: list[str], below: list[str], delimiter: str) -> list[str]:
    """Cut again if it has more cells than the next: names such as `p or q` and f(a,b) are one."""
    if len(filled(cells)) <= len(filled(below)):
        return cells
    if delimiter == " ":
        return _cells(line, delimiter, blanks=r"\s{2,}|\t")
    names = [*map(_bare, re.split(rf"{re.escape(delimiter)}(?![^()]{{0,80}}\))", line))]
    return names if len(names) == len(below) == len(filled(below)) else cells


def _bare(cell: str) -> str:
    """Without Markdown's emphasis, LaTeX's dollars, or what makes a spreadsheet keep text."""
    cell = cell.strip().removeprefix("'")
    for start, end in (("**", "**"), ("`", "`"), ("$", "$"), ('="', '"'), ('"', '"')):
        if len(cell) > len(start + end) and cell.startswith(start) and cell.endswith(end):
            cell = cell[len(start) : -len(end)]
    return cell


def _entries(cells: list[str]) -> int:
    """How many are values, if there are several cells."""
    values = filled(cells) if len(cells) > 1 else []
    return sum(is_bit(cell) or is_value(cell) or not cell.strip("01xX-") for cell in values)


def _score(line: str, delimiter: str) -> int:
    return _entries(_cells(line, delimiter)) if delimiter in f" {line}" else 0


def _is_row(cells: list[str]) -> bool:
    """One slip in the first row should be reported as such, not make this another format."""
    return 2 * _entries(cells) >= len(filled(cells)) > 0


def _is_indexed(rows: list[Row]) -> bool:
    return counts(["".join(row.cells[:1]) for row in rows])


def _without_notes(rows: list[Row]) -> list[Row]:
    notes = {column for column, name in enumerate(rows[0].cells) if _NOTES.fullmatch(name)}
    return [Row(n, [cell for at, cell in enumerate(row) if at not in notes]) for n, row in rows]


def _fitted(header: list[str], body: list[Row], delimiter: str) -> list[str]:
    """The header as it stands above the columns, or none if it is a title of several words."""
    if (width := len(filled(header))) == 1:
        return ["in", "out"]
    if delimiter != " ":
        return header
    cells = [cell for row in body for cell in row.cells]
    is_prose = all(re.fullmatch(r"(?i)(?!in|out)[a-z-]{2,}", name) for name in header)
    if is_prose and width == 2 and len(set(cells)) == len(cells) and "".join(cells).strip("01-"):
        return []  # As pairs, a list of two entries a line would have rows missing.
    widths = {len(filled(row.cells)) for row in body}
    if widths == {width + 1} and len(body) > 2 and _is_indexed(body):
        return ["", *header]  # as pandas prints a DataFrame
    return header if width in widths else []
