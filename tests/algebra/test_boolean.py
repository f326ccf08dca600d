"""Truth tables against evaluating the function at each input."""

import random

import pytest

from revsynth.algebra import (
    anf,
    bits_of,
    cofactors,
    fixed_polarity_form,
    monomials_from_degree,
    parity,
    restricted,
    support,
    truth_tables_of,
    values_of,
    walsh_spectrum,
)

pytestmark = pytest.mark.parametrize("inputs", range(6))


def tables(inputs):
    chance = random.Random(inputs)
    return [chance.getrandbits(1 << inputs) for _ in range(20)]


def table_of(function, inputs):
    return sum((function(x) & 1) << x for x in range(1 << inputs))


def sum_of(monomials, inputs, negated=0):
    return table_of(lambda x: sum((x ^ negated) & each == each for each in monomials), inputs)


def test_both_reed_muller_forms_sum_to_the_function(inputs):
    for table in tables(inputs):
        monomials, negated = fixed_polarity_form(table, inputs)
        assert sum_of(bits_of(anf(table, inputs)), inputs) == table
        assert sum_of(monomials, inputs, negated) == table


def test_monomials_by_degree(inputs):
    for degree in range(inputs + 2):
        wanted = tuple(each for each in range(1 << inputs) if each.bit_count() >= degree)
        assert bits_of(monomials_from_degree(inputs, degree)) == wanted


def test_the_walsh_spectrum_sums_to_the_function(inputs):
    for table in tables(inputs):
        values = values_of([table], 1 << inputs)
        assert truth_tables_of(values, 1) == [table]
        spectrum = walsh_spectrum(values).items()
        for x, value in enumerate(values):
            assert sum(mean * (-1) ** (parity(m, inputs) >> x & 1) for m, mean in spectrum) == value


def test_a_cofactor_holds_one_input_and_so_loses_it(inputs):
    for table in tables(inputs):
        for at in range(inputs):
            low, high = cofactors(table, at, inputs)
            others = [other for other in range(inputs) if other != at]
            assert high == sum((table >> (x | 1 << at) & 1) << x for x in range(1 << inputs))
            assert restricted(low, others) == restricted(table, others)
            assert at not in support(low, inputs)
            assert (at in support(table, inputs)) == (low != high)
