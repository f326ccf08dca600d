"""An oracle's look-up table may end before a power of two."""

from pathlib import Path

import numpy as np
import pytest

from revsynth import InputError, simulate, synthesize
from revsynth.formats import read_problem

SIX = [5, 0, 6, 3, 7, 1]
TEXT = (Path(__file__).parents[3] / "data" / "cases" / "six_entry_table.txt").read_text()


@pytest.mark.parametrize("bit_order", ["lsb", "msb"])
@pytest.mark.parametrize(
    "given",
    [TEXT, SIX, np.array(SIX), "t = {5, 0, 6,\n3, 7, 1};", "5\n0\n6\n3\n7\n1", "5 0 6 3\n7 1"],
)
def test_the_missing_rows_are_free(given, bit_order):
    table = read_problem(given, bit_order, oracle=True)
    assert table[:4] == read_problem([*SIX, None, None], bit_order, oracle=True)[:4]
    assert "look-up table of 6 entries; rows 6 and 7 are free" in table.remarks[-1]


@pytest.mark.parametrize("text", ["101 000 110 011 111 001", "x 0 1 2 3 4 5\nf(x) 5 0 6 3 7 1"])
def test_other_layouts(text):
    assert read_problem(text, oracle=True)[:4] == read_problem(SIX, oracle=True)[:4]


def test_the_oracle_meets_the_table():
    result = synthesize(TEXT, oracle=True, timeout=0.1)
    assert result.wires == 6
    assert simulate(result, [*SIX, None, None], oracle=True)["matches"]


def test_a_length_that_may_be_a_slip_is_still_refused():
    with pytest.raises(InputError, match="a power of two, not 6"):
        read_problem(TEXT, embed=True)
    with pytest.raises(InputError, match="may be a table or one list"):
        read_problem("0 1 2 3 4 5\n5 0 6 3 7 1", oracle=True)


def test_a_matrix_does_not_become_a_short_list():
    packed, listed = "110\n011\n001", [[1, 1, 0], [0, 1, 1], [0, 0, 1]]
    for given in (packed, listed):
        result = synthesize(given, oracle=True, library="linear", timeout=0.1)
        assert simulate(result, "a ^ b; b ^ c; c", oracle=True)["matches"]
