"""RevLib's `.spec` truth tables, and the layout of input-output pairs that shares the ending."""

from itertools import dropwhile

from ..errors import InputError
from ..truth_table import TruthTable
from .real_header import RealHeader
from .rows import Rows, bits_at
from .source import at_line, content_lines, shown


def read_spec(text: str) -> TruthTable:
    lines = content_lines(text)
    header = RealHeader()
    header.read(lines)
    names = header.wire_names()
    width = len(names)
    rows = Rows(width, width)
    body = []
    for number, line in lines:
        if line.lower() == ".end":
            break
        body.append((number, "".join(line.split())))
    if len(body) != 1 << width:
        raise InputError(f"{width} variables need {1 << width} rows, but there are {len(body)}")
    for row, (number, outputs) in enumerate(body):
        # Rows count upwards with the first variable as the highest bit.
        _add(rows, number, f"{row:0{width}b}", outputs)
    return rows.table(names, header.labels(".outputs", width) or names)


def read_pair_spec(text: str) -> TruthTable:
    """A line with the number of wires and the radix 2, then `input output` on each line."""
    (_, first), *body = dropwhile(lambda line: not line[1][0].isdecimal(), content_lines(text))
    width = int(first.split()[0])
    rows = Rows(width, width)
    for number, line in body:
        cube, *outputs = line.split()
        _add(rows, number, cube, "".join(outputs))
    if len(body) != 1 << width:
        raise InputError(f"{width} wires need {1 << width} rows, but there are {len(body)}")
    return rows.table()


def _add(rows: Rows, number: int, cube: str, outputs: str) -> None:
    try:
        for bits in (cube, outputs):
            if len(bits) != rows.inputs or bits.strip("01-"):
                raise InputError(f"expected {rows.inputs} of 0, 1 or -, not {shown(bits)}")
        rows.add(cube, bits_at(outputs, "1"), bits_at(outputs, "0"))
    except InputError as error:
        raise at_line(number, error) from None
