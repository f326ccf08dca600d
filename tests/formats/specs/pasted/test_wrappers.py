"""Code around a matrix, tableau or list is harmless or refused."""

import re

import numpy as np
import pytest
import stim

from revsynth import InputError, synthesize, synthesize_clifford
from revsynth.clifford.reading import read_clifford
from revsynth.formats import read_problem

NESTED, MATLAB = "[[1, 1, 0], [0, 1, 1], [0, 0, 1]]", "[1 1 0; 0 1 1; 0 0 1]"
CYCLE = "[0 0 0 1; 1 0 0 0; 0 1 0 0; 0 0 1 0]"
TABLEAU = stim.Tableau.from_named_gate("CXSWAP")


def naming(operator):
    return pytest.raises(InputError, match=rf"{re.escape(operator)}.*code is not run")


@pytest.mark.parametrize(
    ("text", "operator"),
    [
        (f"M = {MATLAB}'", "'"),
        (f"M = {MATLAB}.';", "'"),
        ("[[1 1 0]' [0 1 1]' [0 0 1]']", "'"),
        ("\\begin{bmatrix}1&1&0\\\\0&1&1\\\\0&0&1\\end{bmatrix}'", "'"),
        (f"inv({MATLAB})", "inv"),
        (f"{MATLAB}^-1", "^-1"),
        (f"np.linalg.inv({NESTED})", "np.linalg.inv"),
        (f"M = np.linalg.inv(\n    np.array({NESTED})\n)", "np.linalg.inv"),
        (f"np.array({NESTED}).T", ".T"),
        (f"np.array({NESTED}, dtype=int).T", ".T"),
        (f"~matrix(GF(2), {NESTED})", "~"),
        (f"matrix_of_my_own({NESTED})", "matrix_of_my_own"),
        (f"A @ np.array({NESTED})", "A @"),
        (f"M = {NESTED}\nM.transpose()", "M.transpose"),
    ],
)
def test_an_operator_on_a_matrix_is_named(text, operator):
    for synthesis in (synthesize, synthesize_clifford):
        with naming(operator):
            synthesis(text, library="linear")


@pytest.mark.parametrize(
    "text",
    [
        f"M = {MATLAB};",
        f"'{NESTED}'",
        "'110'\n'011'\n'001'",
        "['[1, 1, 0]', '[0, 1, 1]', '[0, 0, 1]']",
        f"# Gauss's (it's ours)'\n{NESTED}",
        f"import numpy as np\nM = np.array({NESTED}, dtype=np.uint8) % 2",
        f"sympy.Matrix({NESTED})",
        f"matrix(GF(2), {NESTED})",
        f"GF({NESTED}, order=2)",
        "GF([[1, 1, 0],\n    [0, 1, 1],\n    [0, 0, 1]], order=2)",
        f"galois.GF(2)({NESTED})",
        "int m[3][3] = {{1, 1, 0}, {0, 1, 1}, {0, 0, 1}};",
        "y0: 1 1 0\ny1: 0 1 1\ny2: 0 0 1",
        "Encoder\nRow 0: [1, 1, 0]\nRow 1: [0, 1, 1]\nRow 2: [0, 0, 1]",
        "Row 0: 110\nRow 1: 011\nRow 2: 001",
        "     [,1] [,2] [,3]\n[1,]    1    1    0\n[2,]    0    1    1\n[3,]    0    0    1",
    ],
)
def test_wrappers_and_labels_leave_the_matrix(text):
    plain = read_clifford([[1, 1, 0], [0, 1, 1], [0, 0, 1]], linear=True)
    assert read_clifford(text, linear=True).tableau == plain.tableau


def test_labelled_columns_are_not_read_as_rows():
    with pytest.raises(InputError):
        read_clifford("col0: 1 1 0\ncol1: 0 1 1\ncol2: 0 0 1", linear=True)


@pytest.mark.parametrize("code", ["{}.inverse()", "{}**-1", "{}**2", "t * {}", "{}\n** 2"])
def test_an_operator_on_a_tableau_is_named(code):
    with naming(code.replace("{}", "").strip()):
        synthesize_clifford(code.format(repr(TABLEAU)))


def test_a_tableau_may_be_assigned():
    assert synthesize_clifford(f"t = {TABLEAU!r}").to_stim_tableau() == TABLEAU


@pytest.mark.parametrize(
    ("text", "operator"),
    [
        (f"{CYCLE}'", "'"),
        (f"transpose({CYCLE})", "transpose"),
        (f"pinv({CYCLE})", "pinv"),
        ("SBox([1, 2, 3, 0]).inverse()", ".inverse"),
        ("Permutation([1, 2, 3, 0])**-1", "**-1"),
        ("~Permutation([1, 2, 3, 0])", "~"),
        ("np.argsort([1, 2, 3, 0])", "argsort"),
    ],
)
def test_an_operator_on_a_list_is_named(text, operator):
    with naming(operator):
        read_problem(text)


def test_a_transposed_row_is_the_same_list():
    table = read_problem("[1 2 3 0]'")
    assert (table.values, table.remarks) == ((1, 2, 3, 0), ())


def test_a_real_unitary_of_bits_gets_a_hint():
    with pytest.raises(InputError, match="give it as a complex array"):
        synthesize_clifford(np.eye(4)[[0, 1, 3, 2]])
