"""Truth tables with a header row, as spreadsheets, Markdown and people write them."""

import csv
import re
from itertools import groupby
from typing import NamedTuple

from ..errors import InputError
from ..truth_table import TruthTable
from .limits import MAX_TABLE_INPUTS
from .lists import FREE_WORDS, Entries, read_pairs
from .rows import Rows, bits_at, covered_inputs
from .source import at_line, shown

_BITS = {
    **{"0": "0", "1": "1", "false": "0", "true": "1"},
    **dict.fromkeys((*FREE_WORDS, "d", "dc", ""), "-"),
}
_DIVIDERS = ("", "|", "||", "->", "=>", ":")
_VALUE = re.compile(r"[0-9a-f]|\d+|0x[0-9a-f]+|0b[01]+|[01-]+", re.IGNORECASE)
_INPUT_NAME = re.compile(r"(?:in|input|i)(?![a-z])|.*[_ ]in$", re.IGNORECASE)
_OUTPUT_NAME = re.compile(r"(?:out|output|o)(?![a-z])|.*(?:[_ ]out|')$", re.IGNORECASE)

_NOTES = re.compile(r"(?:note|remark|comment|description)s?", re.IGNORECASE)
_COMMENT = re.compile(r"\s*#(?!N/A|[A-Z/0]+[!?])")  # but not a spreadsheet's #DIV/0!
_SPREADSHEET_NUMBER = re.compile(r"[0-9]{1,2}(?:[.,][0-9]{1,15}(?:E\+0[01])?|E\+0[01])", re.I)
_LINES_ABOVE_TABLE = 100

Row = tuple[int, list[str]]


class Grid(NamedTuple):
    header: list[str]
    rows: list[Row]


def find_grid(text: str) -> Grid | None:
    """The header and the rows below it, or None if the text is not laid out as such a table."""
    lines = [
        (number, line)
        for number, line in enumerate(text.split("\n"), 1)
        if line.strip(',;|+=-:" \t') and not _COMMENT.match(line)
    ]
    for delimiter in (",", ";", "\t", " ", "|"):
        header: list[str] = []
        for position, (_, line) in enumerate(lines[:_LINES_ABOVE_TABLE]):
            cells = _cells(line, delimiter)
            if _starts_table(header, cells):
                rows = [(number, _cells(row, delimiter)) for number, row in lines[position:]]
                body = [(n, _without_notes(header, row)) for n, row in rows if row != header]
                return Grid(_without_notes(header, header), body)
            if _are_bits(cells) and len(cells) > 1 and not _is_header(cells):
                break
            header = cells
    return None


def _cells(line: str, delimiter: str) -> list[str]:
    if delimiter == " ":
        # Bars between all columns are a Markdown table, which the next delimiter reads.
        return line.replace("|", " | ").split() if line.count("|") <= 1 else []
    try:
        cells = next(csv.reader([line], delimiter=delimiter, skipinitialspace=True))
    except csv.Error:
        return []
    return [_plain_number(cell.strip()) for cell in cells]


def _plain_number(cell: str) -> str:
    """12 for 12.0, 12,00 and 1.2E+01."""
    if _SPREADSHEET_NUMBER.fullmatch(cell) and (value := float(cell.replace(",", "."))) % 1 == 0:
        return str(int(value))
    return cell


def _without_notes(header: list[str], cells: list[str]) -> list[str]:
    notes = {column for column, name in enumerate(header) if _NOTES.fullmatch(name)}
    return [cell for column, cell in enumerate(cells) if column not in notes]


def _filled(cells: list[str]) -> list[str]:
    return [cell for cell in cells if cell not in _DIVIDERS]


def _are_bits(cells: list[str]) -> bool:
    return all(cell.lower() in _BITS for cell in _filled(cells))


def _is_header(cells: list[str]) -> bool:
    names = _filled(cells)
    return (
        len(names) > 1
        and all(any(map(str.isalpha, name)) for name in names)
        and (
            not _are_bits(names)
            or (len(set(names)) == len(names) and "true" not in str(names).lower())
        )
    )


def _starts_table(header: list[str], cells: list[str]) -> bool:
    header, cells = _without_notes(header, header), _without_notes(header, cells)
    values = _filled(cells)
    if len(values) < 2 or not _is_header(header):
        return False
    if len(_filled(header)) == 2 == len(values):
        return _are_bits(values) or (any(map(_VALUE.fullmatch, values)) and not _is_header(cells))
    # One slip in the first row should be reported as such, not make this another format.
    slips = sum(value.lower() not in _BITS for value in values)
    return (
        slips <= (len(values) > 2)
        and abs(len(values) - len(_filled(header))) <= 4
        and (not _is_header(cells))
    )


def read_grid(grid: Grid) -> TruthTable | Entries:
    """A table of bit columns, or the entries of a table with two columns of numbers."""
    names, rows, divider = _named_columns(grid)
    if outputs := _named_outputs(names):
        order = sorted(range(len(names)), key=outputs.__contains__)
        names = [names[column] for column in order]
        rows = [(number, [cells[column] for column in order]) for number, cells in rows]
        divider = len(names) - len(outputs)
    if len(names) == 2 and not all(_are_bits(cells) for _, cells in rows):
        return _read_two_columns(rows, is_order_known=bool(outputs))
    cubes = [(number, _cube(number, cells, names)) for number, cells in rows]
    inputs = divider or _count_inputs(names, [cube for _, cube in cubes])
    for number, cells in rows:
        if "" in cells[:inputs]:
            raise at_line(number, f"input {shown(names[cells.index('')])} is empty")
    return _collect(cubes, inputs, len(names) - inputs).table(names[:inputs], names[inputs:])


def _named_columns(grid: Grid) -> tuple[list[str], list[Row], int | None]:
    """The names, their cells, and how many of them stand left of a dividing column."""
    header = grid.header
    kept = [column for column, name in enumerate(header) if name not in _DIVIDERS]
    rows = []
    for index, (number, cells) in enumerate(grid.rows):
        if len(cells) <= kept[-1]:
            found = len(_filled(cells))
            raise at_line(number, f"the header has {len(kept)} columns, but this row has {found}")
        for column, cell in enumerate(cells):
            is_row_number = column == 0 and cell in (str(index), str(index + 1))
            is_named = column < len(header) and header[column] not in _DIVIDERS
            if not is_named and cell not in _DIVIDERS and not is_row_number:
                raise at_line(number, f"{shown(cell)} stands in a column with no name")
        rows.append((number, [cells[column] for column in kept]))
    gaps = [at for at in range(1, len(kept)) if kept[at] != kept[at - 1] + 1]
    return [header[column] for column in kept], rows, gaps[0] if len(gaps) == 1 else None


def _named_outputs(names: list[str]) -> set[int]:
    """The output columns, wherever they stand, if the names tell every column's side."""
    if len(names) == 2:
        for column, (name, other) in enumerate((names, names[::-1])):
            if name.endswith((f"({other})", f"[{other}]")):
                return {column}
    outputs = {column for column, name in enumerate(names) if _OUTPUT_NAME.match(name)}
    inputs = [name for column, name in enumerate(names) if column not in outputs]
    return outputs if inputs and all(map(_INPUT_NAME.match, inputs)) else set()


def _cube(number: int, cells: list[str], names: list[str]) -> str:
    for name, cell in zip(names, cells, strict=True):
        if cell.lower() not in _BITS:
            raise at_line(number, f"column {shown(name)} holds {shown(cell)}, not 0, 1 or -")
    return "".join(_BITS[cell.lower()] for cell in cells)


def _collect(cubes: list[tuple[int, str]], inputs: int, outputs: int) -> Rows:
    rows = Rows(inputs, outputs)
    for number, cube in cubes:
        try:
            rows.add(cube[:inputs], bits_at(cube[inputs:], "1"), bits_at(cube[inputs:], "0"))
        except InputError as error:
            raise at_line(number, error) from None
    return rows


def _read_two_columns(rows: list[Row], *, is_order_known: bool) -> TruthTable | Entries:
    """Whole inputs beside whole outputs: strings of bits, or numbers."""
    left, right = ([cells[side] for _, cells in rows] for side in (0, 1))
    if not is_order_known and _counts_up(right) and not _counts_up(left):
        raise InputError(
            "the second column counts up like an input and the first does not, so it is unclear "
            "which is which; name them in and out"
        )
    shapes = {(len(given), len(output)) for _, (given, output) in rows}
    cubes = [(number, "".join(cells)) for number, cells in rows]
    if len(shapes) == 1 and not any(cube.strip("01-") for _, cube in cubes):
        return _collect(cubes, *shapes.pop()).table()
    return read_pairs(
        [(number, cells[0]) for number, cells in rows],
        [(number, cells[1] or "-") for number, cells in rows],
    )


def _counts_up(cells: list[str]) -> bool:
    keys = [(len(cell), cell.lower()) for cell in cells]
    return keys == sorted(set(keys))


def _count_inputs(names: list[str], cubes: list[str]) -> int:
    """Where the outputs start, if the names say so or the rows list every input once."""
    by_rows, by_names = _complete_inputs(len(names), set(cubes)), _inputs_by_names(names)
    if by_rows and (not by_names or by_names <= by_rows):
        return by_rows
    if by_names and not by_rows:
        return by_names
    raise InputError(
        "cannot tell the input columns from the outputs: put an empty column between them, "
        "or name them in0, in1, ... and out0, out1, ..."
    )


def _complete_inputs(columns: int, cubes: set[str]) -> int | None:
    if len(cubes) > 1 << MAX_TABLE_INPUTS:
        count = len(cubes).bit_length() - 1
        complete = count < columns and len({cube[:count] for cube in cubes}) == 1 << count
        return count if complete and len(cubes) == 1 << count else None
    for count in range(1, min(columns, MAX_TABLE_INPUTS + 1)):
        covered = sorted(row for cube in cubes for row in covered_inputs(cube[:count]))
        if covered == list(range(1 << count)):
            return count
    return None


def _inputs_by_names(names: list[str]) -> int | None:
    """The split in headers such as `x0 x1 y0 y1`, `a b a' b'` or `a b A B`."""
    half = len(names) // 2
    if [name.lower() for name in names[:half]] == [name.lower() for name in names[half:]]:
        return half
    marked = [bool(_OUTPUT_NAME.match(name)) for name in names]
    stems = [name.rstrip("0123456789[]_") for name in names]
    for keys in (marked, stems):
        runs = [len(list(run)) for _, run in groupby(keys)]
        if len(runs) == 2 and (runs[0] == runs[1] or keys is stems):
            return runs[0]
    return None
