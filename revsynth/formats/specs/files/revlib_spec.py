"""RevLib's `.spec` truth tables, and the layout of input-output pairs that shares the ending."""

import re
from itertools import dropwhile

from ....circuits import TruthTable
from ....errors import InputError
from ...circuits.real_header import RealHeader
from ...messages import at_line, shown
from ...source import content_lines
from ...titles import Titles, could_be_directive
from ..tabulating.rows import Rows
from ..tabulating.words import could_be_values


def read_spec(text: str) -> TruthTable:
    lines = content_lines(text)
    titles = Titles(could_be_directive)
    header = RealHeader(titles)
    header.read(lines)
    names = header.wire_names()
    width = len(names)
    rows = Rows(width, width)
    body = []
    for number, line in lines:
        if line.lower() == ".end":
            break
        body.append((number, "".join(line.split())))
    titles.skip_rest(lines, ".end")
    if len(body) != 1 << width:
        raise InputError(f"{width} variables need {1 << width} rows, but there are {len(body)}")
    for row, (number, outputs) in enumerate(body):
        # Rows count upwards with the first variable as the highest bit.
        _add(rows, number, f"{row:0{width}b}", outputs)
    table = rows.table(names, header.labels(".outputs", width) or names)
    return table._replace(remarks=titles.remarks)


def read_pair_spec(text: str) -> TruthTable:
    """A line with the number of wires and the radix 2, then `input output` on each line."""
    titles = Titles(could_be_values)
    (number, first), *body = dropwhile(lambda line: titles.take(*line), content_lines(text))
    if not re.fullmatch(r"(?:[2-9]|1[0-9])\s+2", first):
        raise at_line(number, f"expected the number of wires and the radix 2, not {shown(first)}")
    width = int(first.split()[0])
    rows = Rows(width, width)
    for number, line in body:
        cube, *outputs = line.split()
        _add(rows, number, cube, "".join(outputs))
    if len(body) != 1 << width:
        raise InputError(f"{width} wires need {1 << width} rows, but there are {len(body)}")
    return rows.table()._replace(remarks=titles.remarks)


def _add(rows: Rows, number: int, cube: str, outputs: str) -> None:
    try:
        for bits in (cube, outputs):
            if len(bits) != rows.inputs or bits.strip("01-"):
                raise InputError(f"expected {rows.inputs} of 0, 1 or -, not {shown(bits)}")
        rows.add(cube, outputs)
    except InputError as error:
        raise at_line(number, error) from None
