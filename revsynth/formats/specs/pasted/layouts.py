"""Offers the text to each layout in turn, from the most evident down to the plain list."""

from ....circuits import TruthTable
from ....errors import InputError
from ...titles import Titles, refuse_options
from ..tabulating.bit_order import Reading
from ..tabulating.words import NotANumberError, could_be_values
from .bare_rows import read_bare_rows, read_labelled_rows
from .cells import filled, find_grid, rows_in_brackets
from .columns import read_columns, too_many_columns
from .lists import read_list
from .lookalikes import refuse_lookalikes
from .mappings import read_mapping
from .markup import without_comments, without_markup
from .wrapping import unwrapped_list

_MOST_LINES = 5000


def read_pasted(text: str, reading: Reading) -> TruthTable:
    if (lines := sum(1 for line in text.split("\n") if line.strip(",; \t"))) > _MOST_LINES:
        raise InputError(
            f"the input has {lines:,} lines, and the limit for a list or table is {_MOST_LINES:,}"
        )
    text = without_markup(text)
    code = without_comments(text)
    refuse_options(code)
    for layout in (read_mapping, read_labelled_rows):
        if table := layout(code, titles := Titles(could_be_values), reading):
            reading.remarks[:0] = titles.remarks
            return table
    grid = find_grid(text)  # A header may hold what starts a comment.
    names = filled(grid.header) if grid else []
    if grid and names:
        table = read_columns(grid.header, grid.rows, reading)
    elif (grid := find_grid(code)) and not set("[{(") & set("".join(grid.rows[0].cells)):
        table = read_bare_rows(grid.rows, reading)
    if grid and table:
        reading.remarks[:0] = grid.titles.remarks
        return table
    refuse_lookalikes(code)
    # Where a list may hold any values, nothing would show that these are columns.
    if len(names) > 2 and reading.has_own_outputs:
        raise too_many_columns(names)
    try:
        code = unwrapped_list(code, reading)
        rows = rows_in_brackets(code)
        return (rows and read_bare_rows(rows, reading)) or read_list(code, reading)
    except NotANumberError as error:
        raise (
            too_many_columns(names) if len(names) > 2 and error.word in names else error
        ) from None
