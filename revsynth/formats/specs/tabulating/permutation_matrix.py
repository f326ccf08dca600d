"""Permutation matrices, in which column x has its 1 in row f(x)."""

from collections.abc import Sequence

from ....circuits import TruthTable
from ....errors import InputError
from ...messages import counted
from .bit_order import Reading
from .entries import check_length, list_table


def read_matrix(rows: Sequence[Sequence[object]], reading: Reading) -> TruthTable:
    """The rows are as many as they are long, and hold numbers equal to 0 or 1."""
    check_length(len(rows))
    columns = list(zip(*rows, strict=True))
    for what, lines in (("row", rows), ("column", columns)):
        for position, line in enumerate(lines):
            if (ones := line.count(1)) != 1:
                raise InputError(
                    f"this square of 0s and 1s is not a permutation matrix: {what} {position}, "
                    f"counting from 0, has {counted(ones, 'one')}. A truth table with missing rows "
                    "needs a header, and a list of bits goes on one line"
                )
    reading.remark(
        "The input was read as a permutation matrix: column x has its 1 in row f(x), "
        f"with bit_order {reading.bit_order}."
    )
    return list_table([column.index(1) for column in columns], reading)
