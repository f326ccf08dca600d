"""Inputs that resemble another layout: each gets its own function, a remark, or its cause."""

import numpy as np
import pytest
from format_samples import PRESENT

from revsynth.errors import InputError
from revsynth.formats import read_bit_matrix, read_circuit, read_problem, with_inputs

ASCON = read_problem("Ascon").values
A_AND_NOT_B = "0,0,0\n0,1,0\n1,0,1\n1,1,0"


def row(label, values, cell="{:x}", gap=" "):
    return gap.join([label, *map(cell.format, values)])


@pytest.mark.parametrize("values", [(0, 1, 3, 6, 7, 4, 5, 2), PRESENT, ASCON], ids=len)
def test_s_boxes_as_papers_and_code_give_them(values):
    inputs, half = range(len(values)), len(values) // 2
    parts = (slice(half), slice(half, None))
    for text in (
        "sbox:\n" + "\n".join(f"  - {value}" for value in values),
        "\n".join(f"* {value}" for value in values),
        ", ".join(f'x"{value:X}"' for value in values),
        row("S(x)", values),
        f"{row('S(x)', values)}\n{row('x', inputs)}",
        "\n".join(f"{row('x', inputs[part])}\n{row('S(x)', values[part])}" for part in parts),
        *(
            row("$x$", inputs, cell, " & ") + "\\\\\n" + row(r"$\mathcal{S}(x)$", values, cell, "&")
            for cell in ("${:x}$", r"\texttt{{{:x}}}")
        ),
    ):
        assert read_problem(text).values == values, text


def test_a_dash_that_cannot_be_a_bullet_is_a_free_row():
    table = read_problem("- 1\n- 3")
    assert (table.values, table.cares) == ((0, 1, 0, 3), (0, 3, 0, 3))


@pytest.mark.parametrize(
    ("spec", "shape", "values"),
    [
        ("0 1 2 3\n0 1 1 0", (2, 1), (0, 1, 1, 0)),
        ("00 01 10 11\n0 1 0 0", (2, 1), (0, 1, 0, 0)),
        ("0 1 2 3\n0 1 4 9", (2, 4), (0, 1, 4, 9)),
        ("0 1 2 3\n4 5 7 6", (3, 3), (0, 1, 2, 3, 4, 5, 7, 6)),
        ("000 1\n011 1\n101 0\n100 1", (3, 1), (1, 1, 0, 0, 0, 0, 1, 0)),
        ({(0, 0): 0, (0, 1): False, (1, 0): True, (1, 1): 0}, (2, 1), (0, 1, 0, 0)),
        ({"01": 1}, (2, 1), (0, 1, 0, 0)),
        (f"p,q,p -> q\n{A_AND_NOT_B}", (2, 1), (0, 1, 0, 0)),
        (f"p,q,p|q\n{A_AND_NOT_B}", (2, 1), (0, 1, 0, 0)),
        (f"A,B,f(A,B)\n{A_AND_NOT_B}", (2, 1), (0, 1, 0, 0)),
        (f"A,B,A AND NOT B\n{A_AND_NOT_B}".replace(",", "\t"), (2, 1), (0, 1, 0, 0)),
        ("Half adder\ns = a ^ b\nc = a & b", (2, 2), (0, 1, 1, 2)),
        ("lambda ab, x0x1: ab & ~x0x1", (2, 1), (0, 1, 0, 0)),
        ("en & ~rst", (2, 1), (0, 1, 0, 0)),
        ("carry\ncarry ^ sum", (2, 2), (0, 3, 2, 1)),
        (with_inputs(lambda *bits: sum(bits) % 2, 2), (2, 1), (0, 1, 1, 0)),
        (with_inputs(np.vectorize(lambda x: x // 3), 2), (2, 1), (0, 0, 0, 1)),
    ],
    ids=lambda value: value[:20] if isinstance(value, str) else "",
)
def test_oracles(spec, shape, values):
    assert read_problem(spec, oracle=True)[:3] == (*shape, values)


@pytest.mark.parametrize(
    ("spec", "cause"),
    [
        ("Σm(1,3,5,7)", "minterms"),
        ("F(A,B,C) = m(1,2) + d(0,3)", "minterms"),
        ("F = sum(1,2,4,7)", "minterms"),
        ("minterms: 1, 2, 4, 7", "minterms"),
        ("p cnf 3 4\n1 2 3 0\n1 2 3 0\n1 3 2 0\n2 3 1 0", "DIMACS"),
        (".model x\n.inputs a b\n.outputs y\n.names a b y\n11 1\n.end", "line 4: BLIF"),
        ("Permutation(0, 1, 2, 3)", "cycle"),
        ("np.argsort([1, 2, 3, 0])", "code is not run"),
        ("range(0, 4)", "code is not run"),
        ("1 -> 2\n2 -> 3\n3 -> 4\n4 -> 1", "count from 1"),
        ("b, a", "hex digits or the names"),
        ("x0x1 ⊕ x2", "'x0 & x1'"),
        ("x₀x₁ ⊕ x₂", "product"),
        ("ab ^ bc ^ ac", "'a & b'"),
        ("s ^ t ^ st", "'s & t'"),
        ("Majority\na & b | a & c | b & c", "title"),
        ("carry nand enable\na & b", "needs an operator"),
        ("out,a,b\n0,0,0\n1,0,1\n1,1,0\n0,1,1", "cannot tell the input columns"),
        ("left,right,sum,product\n0,2,2,0\n1,2,3,2\n2,2,4,4\n3,2,5,6", "4 columns of numbers"),
        ({(0,): 2, (1,): 3}, "a bit or a tuple of bits"),
    ],
    ids=lambda value: value[:20] if isinstance(value, str) else "",
)
def test_what_would_pass_for_another_function_is_refused(spec, cause):
    with pytest.raises(InputError, match=cause):
        read_problem(spec, oracle=True)


@pytest.mark.parametrize(
    ("spec", "remark"),
    [
        ("a,b,c,f\n0,0,0,0\n0,1,1,1\n1,0,1,1\n1,1,0,0", "taken to be 'a' and 'b'"),
        ("A B C Y\n0 X X 0\n1 0 X 0\n1 1 X 1", "taken to be 'A' and 'B'"),
        ("0 1 2 3\n0 1 1 0", "two rows were read as one list"),
        ("\n".join([row("", PRESENT)] * 4), "DES"),
        (lambda a, b: True if a and b else None, "None for 3 of the 4"),
    ],
    ids=lambda value: value[:20] if isinstance(value, str) else "",
)
def test_a_choice_is_reported(spec, remark):
    assert remark in " ".join(read_problem(spec, embed=True).remarks)


@pytest.mark.parametrize("line", ["NOT a, NOT b", "a ^= b"])
def test_gates_in_another_spelling_are_no_title(line):
    with pytest.raises(InputError, match="line 1"):
        read_circuit(f"{line}\nNOT(a)")


def test_a_tableau_may_have_bars():
    assert read_bit_matrix("0 | 1 | 0\n1 | 0 | 1")[:2] == ([2, 5], 3)


def test_the_index_of_a_series_is_not_dropped_silently():
    pandas = pytest.importorskip("pandas")
    assert not read_problem(pandas.Series([1, 2, 3, 0])).remarks
    series = pandas.Series({0: 1, 1: 2, 3: 3, 2: 0})
    assert "to_dict()" in read_problem(series).remarks[0]
    assert read_problem(series.to_dict()).values == (1, 2, 0, 3)


def test_qiskits_gates_operators_and_layouts():
    qiskit = pytest.importorskip("qiskit")
    from qiskit.quantum_info import Operator

    assert read_problem(qiskit.circuit.library.CXGate()).values == (0, 3, 2, 1)
    circuit = qiskit.QuantumCircuit(3)
    circuit.swap(0, 2)
    circuit.ccx(0, 1, 2)
    rotations = qiskit.transpile(circuit, basis_gates=["u", "cx"], optimization_level=0)
    assert read_problem(Operator(rotations)).values == read_problem(circuit).values
    assert not read_problem(rotations).remarks
    elided = qiskit.transpile(circuit, basis_gates=["cx", "ccx"], optimization_level=3)
    assert "layout was not applied" in read_problem(elided).remarks[0]


def test_cirqs_gates_and_operations():
    cirq = pytest.importorskip("cirq")
    assert read_problem(cirq.CNOT).values == (0, 3, 2, 1)
    assert not read_problem(cirq.CNOT).remarks
    assert read_problem(cirq.CNOT(*cirq.LineQubit.range(2)[::-1])).values == (0, 1, 3, 2)
