"""Rows with no header: a matrix, a truth table, pairs, or only a list on several lines."""

import re
from collections import Counter

from ....circuits import TruthTable
from ....errors import InputError
from ...source import at_line
from ...titles import Titles
from ..tabulating.bit_order import Reading
from ..tabulating.entries import LIST_LENGTHS, is_short
from ..tabulating.pairs import Pair, input_width, read_pairs
from ..tabulating.permutation_matrix import read_matrix
from ..tabulating.words import (
    BITS,
    could_be_values,
    is_free,
    is_number,
    is_value,
    read_numbers,
    split_words,
)
from .cells import DIVIDERS, Row, filled
from .columns import complete_inputs, divider_of, notation_of, read_bit_columns

_CAUCHY_LENGTHS = (4, 8, *LIST_LENGTHS[4:])  # The reader of lists knows two rows of 16.
_LABEL = re.compile(r"""[\s|"$]*+([^\W\d]\w*+(?:[(\[]\w+[)\]])?)["$\s]*[:=|&,;\s]""")


def read_bare_rows(grid: list[Row], reading: Reading) -> TruthTable | None:
    """None for a list."""
    widths = Counter(len(filled(cells)) for _, cells in grid)
    width = max(widths, key=lambda count: (widths[count] > 1 or len(widths) == 1, count))
    full = next(cells for _, cells in grid if len(filled(cells)) == width)
    kept = [column for column, cell in enumerate(full) if cell not in DIVIDERS]
    values = [cell for _, cells in grid for cell in filled(cells)]
    is_list_length = len(values) in LIST_LENGTHS[:4]  # More bits than that are a table's.
    if width == 2:
        pairs = [Pair(number, *cells) for number, cells in _aligned(grid, kept, strict=False)]
        return _read_two_columns(pairs, grid, reading) if len(pairs) == len(grid) else None
    if width < 2 or 8 * sum(cell.lower() not in BITS for cell in values) > len(values):
        return _read_two_lines(grid, reading)
    # In a list, x is free and d and f are hex digits.
    if is_list_length and (
        len(grid) < 4 or not set(values) <= {*"01TF-", *filter(is_free, values)}
    ):
        return None
    rows, divider = _aligned(grid, kept, strict=True), divider_of(kept)
    is_square = len(rows) == width and set(values) <= {"0", "1"} and len(values) == width * width
    if is_square and width.bit_count() == 1 and not divider:
        cubes = {"".join(cells) for _, cells in rows}
        if complete_inputs(cubes) != width.bit_length() - 1:
            return read_matrix([list(map(int, cells)) for _, cells in rows], reading)
    if is_list_length and len(set(values) & {"0", "1"}) == sum(map(is_number, values)):
        return None
    if reading.has_own_outputs and len(values) in LIST_LENGTHS and not divider:
        inputs = complete_inputs(
            {"".join(BITS.get(c.lower(), "-") for c in row) for _, row in rows}
        )
        if not inputs or (2 * inputs < width and reading.outputs != width - inputs):
            raise InputError(
                "these rows of bits may be a truth table or one list; give the table a header, "
                "or put the list in brackets"
            )
    return read_bit_columns(None, rows, divider, reading)


def _aligned(grid: list[Row], kept: list[int], *, strict: bool) -> list[Row]:
    """The kept columns. A row that has other cells, or too few, is refused or left out."""
    rows = []
    for number, cells in grid:
        row = [cells[column] if column < len(cells) else "" for column in kept]
        row = [cell if cell not in DIVIDERS else "" for cell in row]
        is_cut = len(cells) <= kept[-1] and not (cells and cells[-1] in DIVIDERS[1:])
        if row[0] and filled(row) == filled(cells) and not is_cut:
            rows.append((number, row))
        elif strict:
            found = len(filled(cells))
            raise at_line(number, f"other rows have {len(kept)} columns, but this one has {found}")
    return rows


def _read_two_columns(pairs: list[Pair], grid: list[Row], reading: Reading) -> TruthTable | None:
    if [pair[1:] for pair in pairs] == [("1", "0"), ("0", "1")]:
        raise InputError(
            "this may be the identity matrix or the pairs of a NOT gate; give the list 0 1 or 1 0"
        )
    notation, rows = notation_of(grid), len(pairs)
    if width := input_width(pairs):
        lengths = {len(pair.output) for pair in pairs if not is_free(pair.output)}
        is_list = 2 * rows == 1 << min(width, 16) and (width in lengths or not lengths)
    elif not all(is_number(pair.input) for pair in pairs):
        return None
    else:
        inputs = [value or 0 for value in read_numbers([pair[:2] for pair in pairs])]
        outputs = read_numbers([(pair.line, pair.output or "-") for pair in pairs])
        is_counting = set(inputs) == set(range(rows)) and rows.bit_count() == 1
        is_whole = is_counting and (rows > 2 or set(outputs) <= {0, 1, None})
        is_binary = {pair.input for pair in pairs} == {f"{row:b}" for row in range(rows)}
        could_be_list = 2 * rows in LIST_LENGTHS or inputs != sorted(set(inputs))
        is_list = not is_whole and not (is_binary and rows > 2) and could_be_list
    if is_list and notation == "columns" and all(pair.output for pair in pairs):
        reading.remark(
            "The two columns were read as one list, row by row. If they are inputs and outputs, "
            "put the header in,out above them."
        )
        return None
    reading.remark("Each row was read as an input and its output.")
    return read_pairs(pairs, notation, reading, is_table=False)


def _read_two_lines(grid: list[Row], reading: Reading) -> TruthTable | None:
    """Cauchy's notation: the inputs in order, above their outputs."""
    lines = [filled(cells) for _, cells in grid]
    if len(lines) != 2 or len(lines[0]) != len(lines[1]) or len(lines[0]) not in LIST_LENGTHS[1:]:
        return None
    first, second = ([cell.lower() for cell in line] for line in lines)
    styles = ("d", "x", f"0{len(first).bit_length() - 1}b")
    if not any(first == [format(row, style) for row in range(len(first))] for style in styles):
        return None
    if not all(map(is_value, second)):
        return None
    is_cauchy = sorted(first) == sorted(second) and first[-1] == str(len(first) - 1)
    # With any values allowed, only a list that goes on to be a permutation shows that it is one.
    repeats = not set(first).isdisjoint(second) or len(set(second)) < len(second)
    if not (is_cauchy and len(first) in _CAUCHY_LENGTHS) and not (
        reading.has_own_outputs and repeats
    ):
        if reading.embed and repeats and len(first) < 16:
            reading.remark(
                "The two rows were read as one list. If they are inputs and outputs, "
                "put x and f(x) in front of them."
            )
        return None
    reading.remark("The first row was read as the inputs, and the second as their outputs.")
    pairs = [Pair(grid[1][0], *pair) for pair in zip(*lines, strict=True)]
    return read_pairs(pairs, "numbers", reading, is_table=False)


def read_labelled_rows(text: str, reading: Reading) -> TruthTable | None:
    """A table on its side, as in cipher papers: `x 0 1 2 3` above `S(x) 1 2 3 0`."""
    titles = Titles(could_be_values)
    names: list[str] = []
    rows: list[Row] = []
    for number, line in enumerate(text.split("\n"), 1):
        label = _LABEL.match(line)
        words = split_words(line[label.end() :]) if label else []
        is_long_enough = len(words) in LIST_LENGTHS or len(words) > 4  # Less may be a title.
        if label and is_long_enough and all(map(is_value, words)):
            if len(names) == 2 and label[1] in names:  # A long table is folded into blocks.
                rows[names.index(label[1])][1].extend(words)
                continue
            names.append(label[1])
            rows.append((number, words))
        elif line.strip("-|:+= \t") and (rows or not titles.take(number, line)):
            return None
    if len(rows) < 2 or len({len(words) for _, words in rows}) > 1 or len(set(names)) < len(names):
        return None
    length = len(rows[0][1])
    if length not in LIST_LENGTHS and not (len(rows) == 2 and is_short(length, reading)):
        return None
    if len(rows) == 2 and names[0].endswith((f"({names[1]})", f"[{names[1]}]")):
        rows.reverse()
    columns = [(rows[-1][0], list(cells)) for cells in zip(*(w for _, w in rows), strict=True)]
    if len(rows) > 2:
        if len(columns) < 4 or not all(word in ("0", "1") for word in rows[0][1]):
            return None
        reading.remark(*titles.remarks)
        return read_bit_columns(names, columns, None, reading)
    pairs = [Pair(number, *cells) for number, cells in columns]
    inputs = [(rows[0][0], word) for word in rows[0][1]]
    is_binary = (input_width(pairs) or 0) > 1 and not "".join(rows[0][1]).strip("01")
    if read_numbers(inputs, is_binary=is_binary) != list(range(len(pairs))):
        return None
    reading.remark(*titles.remarks)
    return read_pairs(pairs, "numbers", reading, is_table=False)
