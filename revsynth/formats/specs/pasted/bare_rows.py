"""Rows with no header: a matrix, a truth table, pairs, or only a list on several lines."""

import re
from collections import Counter

from ....circuits import TruthTable
from ....errors import InputError
from ...messages import LineError, at_line
from ...titles import Titles
from ..tabulating.bit_order import Reading
from ..tabulating.entries import LIST_LENGTHS, is_short
from ..tabulating.pairs import Pair, input_width, read_pairs
from ..tabulating.permutation_matrix import read_matrix
from ..tabulating.words import is_bit, is_free, is_number, is_value, read_numbers, split_words
from .cells import DIVIDERS, Row, aligned, counts, filled, values_in
from .columns import as_cube, complete_inputs, is_function_of, notation_of, read_bit_columns
from .lookalikes import table_or_list

_LABEL = re.compile(r"""[\s|"$]*+([^\W\d]\w*+(?:[(\[]\w+[)\]])?)["$\s]*[:=|&,;\s]""")


def read_bare_rows(grid: list[Row], reading: Reading) -> TruthTable | None:
    """None for a list."""
    widths = Counter(len(filled(cells)) for _, cells in grid)
    width = max(widths, key=lambda count: (widths[count] > 1 or len(widths) == 1, count))
    values = values_in(grid)
    if width == 2:
        return _read_two_columns(grid, reading)
    if width < 2 or 8 * sum(map(is_bit, values)) < 7 * len(values):
        return _read_two_rows(grid, reading)
    is_list_length = len(values) in LIST_LENGTHS[:4]  # More bits than that are a table's.
    # In a list, x is free and d and f are hex digits.
    are_bits = all(cell in ("0", "1", "T", "F") or is_free(cell) for cell in values)
    if is_list_length and (len(grid) < 4 or not are_bits):
        return None
    rows, divider = _aligned(grid, width)
    is_unclear = len(values).bit_count() == 1 and not divider  # A list or a matrix has as many.
    inputs = complete_inputs({as_cube(row.cells) for row in rows}) if is_unclear else None
    is_square = len(rows) == width and set(values) <= {"0", "1"} and len(values) == width**2
    if is_unclear and is_square and inputs != width.bit_length() - 1:
        return read_matrix([list(map(int, cells)) for _, cells in rows], reading)
    if is_list_length and len(set(values) & {"0", "1"}) == sum(map(is_number, values)):
        return None
    is_table = inputs and (2 * inputs >= width or reading.outputs == width - inputs)
    if is_unclear and reading.has_own_outputs and len(values) in LIST_LENGTHS and not is_table:
        raise table_or_list("rows of bits", len(values))
    return read_bit_columns(None, rows, divider, reading)


def _aligned(grid: list[Row], width: int) -> tuple[list[Row], int | None]:
    """With a full row in place of a header."""
    model = next(cells for _, cells in grid if len(filled(cells)) == width)
    rows, divider = aligned(grid, model, is_named=False)
    for line, cells in rows:
        cells[:] = ["" if cell in DIVIDERS else cell for cell in cells]
        if not cells[0]:
            raise at_line(line, "the first column is empty")
    return rows, divider


def _read_two_columns(grid: list[Row], reading: Reading) -> TruthTable | None:
    try:
        pairs = [Pair(line, *cells) for line, cells in _aligned(grid, 2)[0]]
    except LineError:
        return None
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


def _read_two_rows(grid: list[Row], reading: Reading) -> TruthTable | None:
    """Cauchy's notation: the inputs in order, above their outputs."""
    if len(grid) != 2:
        return None
    first, second = ([cell.lower() for cell in filled(row.cells)] for row in grid)
    if len(first) != len(second) or len(first) not in LIST_LENGTHS[1:]:
        return None
    styles = ("d", "x", f"0{len(first).bit_length() - 1}b")
    if not any(counts(first, style=style) for style in styles) or not all(map(is_value, second)):
        return None
    # With any values allowed, only a list that goes on to be a permutation shows that it is one.
    repeats = len({*first, *second}) < 2 * len(first)
    if (counts(first) and set(first) == set(second)) or (reading.has_own_outputs and repeats):
        reading.remark("The first row was read as the inputs, and the second as their outputs.")
        return read_pairs(_as_pairs(grid), "numbers", reading, is_table=False)
    if reading.embed and repeats and len(first) < 16:
        reading.remark(
            "The two rows were read as one list. If they are inputs and outputs, "
            "put x and f(x) in front of them."
        )
    return None


def read_labelled_rows(text: str, titles: Titles, reading: Reading) -> TruthTable | None:
    """A table on its side, as in cipher papers: `x 0 1 2 3` above `S(x) 1 2 3 0`."""
    named: dict[str, Row] = {}
    for number, line in enumerate(text.split("\n"), 1):
        label = _LABEL.match(line)
        words = split_words(line[label.end() :]) if label else []
        is_long_enough = len(words) in LIST_LENGTHS or len(words) > 4  # Less may be a title.
        if label and is_long_enough and all(map(is_value, words)):
            if label[1] in named and len(named) != 2:  # Two long rows may be folded into blocks.
                return None
            named.setdefault(label[1], Row(number, [])).cells.extend(words)
        elif line.strip("-|:+= \t") and (named or not titles.take(number, line)):
            return None
    names, rows = list(named), list(named.values())
    if len(rows) < 2 or len({len(row.cells) for row in rows}) > 1:
        return None
    length = len(rows[0].cells)
    if len(rows) > 2:
        is_table = length in LIST_LENGTHS[1:] and set(rows[0].cells) <= {"0", "1"}
        return read_bit_columns(names, _transposed(rows), None, reading) if is_table else None
    if length not in LIST_LENGTHS and not is_short(length, reading):
        return None
    if is_function_of(*names):
        rows.reverse()
    pairs, (at, inputs) = _as_pairs(rows), rows[0]
    is_binary = (input_width(pairs) or 0) > 1 and not "".join(inputs).strip("01")
    if read_numbers([(at, word) for word in inputs], is_binary=is_binary) != list(range(length)):
        return None
    return read_pairs(pairs, "numbers", reading, is_table=False)


def _transposed(rows: list[Row]) -> list[Row]:
    columns = zip(*(filled(row.cells) for row in rows), strict=True)
    return [Row(rows[-1].line, list(column)) for column in columns]


def _as_pairs(rows: list[Row]) -> list[Pair]:
    return [Pair(line, *cells) for line, cells in _transposed(rows)]
