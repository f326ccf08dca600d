"""Tells a table's inputs from its outputs, by its header, a divider or its rows."""

import re
from functools import reduce
from itertools import groupby
from operator import or_

from ....circuits import TruthTable
from ....errors import InputError
from ...limits import MAX_ORACLE_INPUTS, MAX_TABLE_OUTPUTS
from ...messages import at_line, counted, shown
from ..tabulating.bit_order import Notation, Reading
from ..tabulating.entries import listed
from ..tabulating.pairs import Pair, read_pairs, tell_missing
from ..tabulating.rows import collect, covered_inputs
from ..tabulating.words import BITS, is_bit, is_free
from .cells import ARROWS, Row, aligned, filled, first_values, is_numbering, values_in

_INPUT_NAME = re.compile(r"(?:in|input|i)(?![a-z])|.*[_ ]in$", re.IGNORECASE)
_OUTPUT_NAME = re.compile(r"(?:out|output|o)(?![a-z])|.*(?:[_ ]out|')$", re.IGNORECASE)
_PLAIN_OUTPUT = re.compile(r"(?:out|output)[\s_\d]*$|f\(", re.IGNORECASE)
_ROW_NUMBER = re.compile(r"#|row|no\.?|index|unnamed: 0", re.IGNORECASE)
_BUS = re.compile(r"(.+)\[([0-9]{1,2})(?:\.\.|:)([0-9]{1,2})\]")


def read_columns(header: list[str], rows: list[Row], reading: Reading) -> TruthTable | None:
    """None where the header is only a title above a list."""
    values, has_bus = values_in(rows), any(map(_BUS.fullmatch, header))
    is_pairs = len(filled(header)) == 2 and len(values) < 3 * len(rows)
    is_bits = 3 * sum(map(is_bit, values)) >= 2 * len(values)
    if not (has_bus or is_pairs or is_bits or is_numbering(first_values(rows))):
        return None
    names, notation = filled(header), notation_of(rows)
    rows, divider = aligned(rows, header, is_named=True)
    if len(names) > 2 and is_numbering(first_values(rows)):
        has_numbers = any(re.search("[2-9]", cell) for _, row in rows for cell in row[1:])
        if has_numbers and not _ROW_NUMBER.fullmatch(names[0]):
            raise too_many_columns(names)
        reading.remark(f"The column {shown(names[0])} was skipped, since it numbers the rows.")
        names, rows = names[1:], [Row(number, row[1:]) for number, row in rows]
        divider = divider and divider - 1
    if outputs := named_outputs(names):
        order = sorted(range(len(names)), key=outputs.__contains__)
        names = [names[column] for column in order]
        rows = [Row(number, [row[column] for column in order]) for number, row in rows]
        divider = len(names) - len(outputs)
    if len(names) == 2 and not has_bus and not all(map(is_bit, values_in(rows))):
        if not outputs and notation == "columns" and _looks_reversed([row for _, row in rows]):
            raise InputError(
                "the second column counts up like an input and the first does not, so it is "
                "unclear which is which; name them in and out"
            )
        pairs = [Pair(number, *row) for number, row in rows]
        return read_pairs(pairs, notation, reading, is_table=True)
    if has_bus:
        divider = len(_bus_names(names[: divider or len(names) == 2])) or None
        rows = [Row(number, _bus_cells(number, names, row)) for number, row in rows]
        names = _bus_names(names)
        reading.tell_order("columns")
    return read_bit_columns(names, rows, divider, reading)


def too_many_columns(names: list[str]) -> InputError:
    return InputError(
        f"the table has {len(names)} columns of numbers; keep one input and one output, "
        "or give each bit a column"
    )


def read_bit_columns(
    names: list[str] | None, rows: list[Row], divider: int | None, reading: Reading
) -> TruthTable:
    """The rows are equally long. `divider` is the number of inputs, where the layout shows it."""
    labels = [shown(name) for name in names or ()] or [
        str(n + 1) for n in range(len(rows[0].cells))
    ]
    for number, cells in rows:
        for label, cell in zip(labels, cells, strict=True):
            if not is_bit(cell):
                raise at_line(number, f"column {label} holds {shown(cell)}, not 0, 1 or -")
    cubes = [(number, as_cube(cells)) for number, cells in rows]
    inputs = divider or _count_inputs(names, [cube for _, cube in cubes])
    for number, cells in rows:
        if "" in cells[:inputs]:
            raise at_line(number, f"input {labels[cells.index('')]} is empty")
    table = collect(cubes, inputs, len(labels) - inputs)
    tell_missing(table.missing, 1 << inputs, reading)
    if names and not divider:
        is_guess = len(names) - inputs > 1 and _inputs_by_names(names) != inputs
        sides = [[cube[:inputs], cube[inputs:]] for _, cube in cubes]
        if is_guess or 2 * inputs < len(names) or _looks_reversed(sides):
            reading.remark(f"The inputs were taken to be {listed(labels[:inputs])}.")
    if names:
        return table.table(names[:inputs], names[inputs:])
    reading.remark(
        f"The rows were read as a truth table of {counted(inputs, 'input')} and "
        f"{counted(len(labels) - inputs, 'output')}, whose first column is the first wire."
    )
    return table.table()


def notation_of(rows: list[Row]) -> Notation:
    return "numbers" if any(cell in ARROWS for _, row in rows for cell in row) else "columns"


def _bus_names(names: list[str]) -> list[str]:
    """Logisim's A[1..0] stands for the columns A1 and A0."""
    columns = []
    for name in names:
        if bus := _BUS.fullmatch(name):
            first, last = int(bus[2]), int(bus[3])
            step = 1 if last > first else -1
            columns += [f"{bus[1]}{bit}" for bit in range(first, last + step, step)]
        else:
            columns.append(name)
    if len(columns) > MAX_ORACLE_INPUTS + MAX_TABLE_OUTPUTS:
        raise InputError(f"the table has {len(columns)} columns of bits, which is past the limit")
    return columns


def _bus_cells(number: int, names: list[str], row: list[str]) -> list[str]:
    cells: list[str] = []
    for name, cell in zip(names, row, strict=True):
        width = len(_bus_names([name]))
        if BITS.get(cell.lower()) == "-" or width == 1:
            cells += [cell] * width
        elif len(cell) == width:
            cells += cell
        else:
            raise at_line(number, f"column {shown(name)} holds {shown(cell)}, not {width} bits")
    return cells


def _looks_reversed(pairs: list[list[str]]) -> bool:
    left, right = ([(len(pair[side]), pair[side].lower()) for pair in pairs] for side in (0, 1))
    is_whole = all(cell and not is_free(cell) for _, cell in right)
    return is_whole and right == sorted(set(right)) and left != sorted(set(left))


def is_function_of(name: str, argument: str) -> bool:
    return name.endswith((f"({argument})", f"[{argument}]"))


def named_outputs(names: list[str]) -> set[int]:
    """The output columns, wherever they stand, if the names tell every column's side."""
    for column in (0, 1):
        if len(names) == 2 and is_function_of(names[column], names[1 - column]):
            return {column}
    outputs = {column for column, name in enumerate(names) if _OUTPUT_NAME.match(name)}
    inputs = [name for column, name in enumerate(names) if column not in outputs]
    return outputs if inputs and all(map(_INPUT_NAME.match, inputs)) else set()


def as_cube(cells: list[str]) -> str:
    return "".join(BITS.get(cell.lower(), "-") for cell in cells)


def _count_inputs(names: list[str] | None, cubes: list[str]) -> int:
    """Where the outputs start, if the names say so or the rows list every input once."""
    by_rows, by_names = complete_inputs(set(cubes)), names and _inputs_by_names(names)
    starts_with_output = names and any(map(_PLAIN_OUTPUT.match, names[:by_rows]))
    if by_rows and not starts_with_output and (not by_names or by_names <= by_rows):
        return by_rows
    if by_names and not by_rows:
        return by_names
    raise InputError(
        "cannot tell the input columns from the outputs: put an empty column between them, "
        "or name them in0, in1, ... and out0, out1, ..."
    )


def complete_inputs(cubes: set[str]) -> int | None:
    """How many of the first columns list every input exactly once."""
    for count in range(1, min(min(map(len, cubes)), MAX_ORACLE_INPUTS + 1)):
        if sum(1 << cube.count("-", 0, count) for cube in cubes) == 1 << count:
            covered = reduce(or_, (covered_inputs(cube[:count]) for cube in cubes))
            if covered.bit_count() == 1 << count:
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
