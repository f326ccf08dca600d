"""Linear algebra over GF(2). A vector is an integer, and a matrix is a list of its rows."""

from collections.abc import Iterable, Sequence

from ..errors import InputError


def combination(vectors: Iterable[int], mask: int) -> int:
    """The XOR of the vectors that the mask selects."""
    total = 0
    for vector in vectors:
        if mask & 1:
            total ^= vector
        mask >>= 1
    return total


def span(vectors: Iterable[int]) -> list[int]:
    """Every `combination`, by its mask."""
    table = [0]
    for vector in vectors:
        table += [entry ^ vector for entry in table]
    return table


def spread_table(places: Iterable[int]) -> list[int]:
    """Entry x is x with its bit i moved to `places[i]`."""
    return span(1 << place for place in places)


def reduced(vector: int, basis: Iterable[int]) -> int:
    """0 if it lies in the span. Each member of the basis was reduced by those before it."""
    for member in basis:
        if (other := vector ^ member) < vector:
            vector = other
    return vector


def echelon_basis(vectors: Iterable[int]) -> list[int]:
    """By Gaussian elimination. No two members have the same highest bit."""
    basis: list[int] = []
    for vector in vectors:
        if rest := reduced(vector, basis):
            basis.append(rest)
    return basis


def rank(vectors: Iterable[int]) -> int:
    return len(echelon_basis(vectors))


def coordinates(vectors: Iterable[int], rows: Sequence[int]) -> list[int]:
    """For each vector, a mask whose `combination` of the rows it is. It must have one."""
    basis = _labelled_basis(rows)
    return [reduced(vector << len(rows), basis) for vector in vectors]


def inverse_matrix(rows: Sequence[int]) -> list[int]:
    """An InputError names the first row that depends on those before it."""
    size, basis = len(rows), _labelled_basis(rows)
    for number, member in enumerate(basis):
        if not member >> size:
            cause = "is the XOR of rows before it" if rows[number] else "is all zeros"
            raise InputError(
                f"the matrix is not invertible: row {number}, counting from 0, {cause}"
            )
    return [reduced(1 << size + column, basis) for column in range(size)]


def _labelled_basis(rows: Sequence[int]) -> list[int]:
    """The low bits of each member say which rows it is the XOR of."""
    return echelon_basis(row << len(rows) | 1 << number for number, row in enumerate(rows))


def transposed(rows: Sequence[int], columns: int) -> list[int]:
    digits = "".join([f"{row:0{columns}b}" for row in reversed(rows)])
    return [int(digits[start::columns] or "0", 2) for start in reversed(range(columns))]
