"""Matrices of 0s and 1s, from lists, arrays or text, and the linear maps that they stand for."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from numbers import Number
from typing import Any, NamedTuple

from ...algebra import inverse_matrix, span, transposed
from ...circuits import TruthTable
from ...errors import InputError
from ..limits import MAX_TABLE_WIRES
from ..messages import counted, shown, type_name
from ..source import decode
from .pasted.wrapping import OperatorError
from .tabulating.entries import AS_SHORT_TABLE

MAX_MATRIX_SIDE = 513
_MAX_TEXT = 32 * MAX_MATRIX_SIDE**2


class BitMatrix(NamedTuple):
    """Bit j of a row is its column j."""

    rows: list[int]
    columns: int
    remarks: tuple[str, ...] = ()


def looks_like_bit_matrix(text: str) -> bool:
    from .pasted.matrices import is_matrix_text

    return is_matrix_text(text)


def remarks_around_tableau(text: str) -> tuple[str, ...]:
    """`[]` stands for the tableau. The text around it is read as around a matrix."""
    from .pasted.wrapping import remarks_around

    return remarks_around(text, "tableau")


def read_bit_matrix(given: Any) -> BitMatrix:
    remarks: tuple[str, ...] = ()
    if isinstance(given, str | bytes):
        digits, remarks = _text_rows(decode(given))
    else:
        shape = getattr(given, "shape", None)
        if isinstance(shape, tuple) and len(shape) != 2:
            raise InputError(f"a matrix has rows and columns, and this array has the shape {shape}")
        if isinstance(shape, tuple) and max(shape) > MAX_MATRIX_SIDE:
            raise _too_large()
        digits = _listed_rows(given.tolist() if hasattr(given, "tolist") else given)
    if not digits or not digits[0]:
        raise InputError("the matrix is empty")
    if max(len(digits), len(digits[0])) > MAX_MATRIX_SIDE:
        raise _too_large()
    for number, row in enumerate(digits):
        if len(row) != len(digits[0]):
            raise InputError(
                f"row {number} of the matrix, counting from 0, has {counted(len(row), 'column')}, "
                f"and row 0 has {len(digits[0])}"
            )
    return BitMatrix([int(row[::-1], 2) for row in digits], len(digits[0]), remarks)


def or_linear_map(spec: Any, read: Callable[[], TruthTable]) -> TruthTable:
    """What `read` makes of the spec; failing that, the linear map of a square matrix."""
    matrix = table = None
    try:
        matrix = read_bit_matrix(spec)
    except OperatorError:
        with suppress(InputError):
            return read()
        if looks_like_bit_matrix(decode(spec)):
            raise
    except InputError:
        pass
    if matrix is None or not 1 < len(matrix.rows) == matrix.columns:
        return read()
    with suppress(InputError):
        table = read()
    if table is None or any(AS_SHORT_TABLE in remark for remark in table.remarks):
        linear = _linear_table(matrix.rows)
        return linear._replace(remarks=(*matrix.remarks, *linear.remarks))
    remark = (
        f"It was not read as the binary matrix of a map on {matrix.columns} wires; for that, use "
        "`revsynth clifford --library linear`."
    )
    return table._replace(remarks=(*table.remarks, remark))


def _linear_table(matrix: Sequence[int]) -> TruthTable:
    """Row i of the square matrix lists the inputs whose XOR is output i."""
    wires = len(matrix)
    if wires > MAX_TABLE_WIRES:
        raise InputError(
            f"the matrix is for {wires} wires, and a spec has at most {MAX_TABLE_WIRES}; "
            "`revsynth clifford --library linear` takes wider ones"
        )
    inverse_matrix(matrix)
    values = span(transposed(matrix, wires))
    remark = "The input was read as a binary matrix: row i lists the wires whose XOR is output i."
    cares = (len(values) - 1,) * len(values)
    return TruthTable(wires, wires, tuple(values), cares, remarks=(remark,))


def _too_large() -> InputError:
    return InputError(f"the matrix is past the limit of {MAX_MATRIX_SIDE} rows and columns")


def _not_a_bit(number: int, cell: object) -> InputError:
    what = shown(str(cell)) if isinstance(cell, str | float) else "a value"
    if isinstance(cell, int) and abs(cell) < 10**9:
        what = str(cell)
    return InputError(f"row {number} of the matrix, counting from 0, holds {what}, not 0 or 1")


def _text_rows(text: str) -> tuple[list[str], tuple[str, ...]]:
    from .pasted.matrices import BIT, matrix_cells

    if len(text) > _MAX_TEXT:
        raise _too_large()
    rows, remarks = matrix_cells(text)
    for number, cells in enumerate(rows):
        for cell in dict.fromkeys(cells):
            if not BIT.fullmatch(cell):
                raise _not_a_bit(number, cell)
    return ["".join(["1" if cell[0] in "1tT" else "0" for cell in row]) for row in rows], remarks


def _listed_rows(rows: Any) -> list[str]:
    if not isinstance(rows, list | tuple):
        raise InputError(f"a matrix is a list of rows, not {type_name(rows)}")
    if len(rows) > MAX_MATRIX_SIDE:
        raise _too_large()
    digits = []
    for number, given in enumerate(rows):
        row = given.tolist() if hasattr(given, "tolist") else given
        if not isinstance(row, list | tuple):
            raise InputError(f"row {number} of the matrix, counting from 0, is not a list")
        if len(row) > MAX_MATRIX_SIDE:
            raise _too_large()
        for cell in row:
            is_number = isinstance(cell, int | Number) or getattr(cell, "shape", None) == ()
            if not is_number or cell not in (0, 1):
                raise _not_a_bit(number, cell)
        digits.append("".join(["1" if cell else "0" for cell in row]))
    return digits
