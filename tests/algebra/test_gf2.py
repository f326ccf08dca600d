"""Linear algebra against its definitions, on matrices small enough to list their spans."""

import random

import pytest

from revsynth import InputError
from revsynth.algebra import (
    bits_of,
    combination,
    coordinates,
    inverse_matrix,
    lowest_bit,
    rank,
    span,
    transposed,
)


def matrices():
    chance = random.Random(0)
    for _ in range(200):
        size = chance.randint(1, 6)
        yield [chance.getrandbits(size) for _ in range(size)]


def test_the_bits_of_a_mask():
    for mask in (*range(1, 70), 5 << 200):
        assert bits_of(mask) == tuple(at for at in range(300) if mask >> at & 1)
        assert lowest_bit(mask) == bits_of(mask)[0]


def test_the_rank_is_the_dimension_of_the_span():
    for rows in matrices():
        assert span(rows) == [combination(rows, mask) for mask in range(1 << len(rows))]
        assert 1 << rank(rows) == len(set(span(rows)))


def test_coordinates_give_each_vector_back_even_among_dependent_rows():
    for rows in matrices():
        assert [combination(rows, mask) for mask in coordinates(span(rows), rows)] == span(rows)


def test_a_matrix_has_an_inverse_or_a_first_dependent_row():
    for rows in matrices():
        dependent = [at for at, row in enumerate(rows) if row in span(rows[:at])]
        if dependent:
            with pytest.raises(InputError, match=f"row {dependent[0]},"):
                inverse_matrix(rows)
        else:
            product = [combination(rows, row) for row in inverse_matrix(rows)]
            assert product == [1 << at for at in range(len(rows))]


def test_transposing_exchanges_rows_and_columns():
    for rows in matrices():
        columns = [sum((row >> j & 1) << i for i, row in enumerate(rows)) for j in range(7)]
        assert transposed(rows, 7) == columns
