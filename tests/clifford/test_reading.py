"""Cliffords as people print them, and the limits on reading one."""

import json
from pathlib import Path

import numpy as np
import pytest
import stim
from clifford_samples import random_tableau
from qiskit import QuantumCircuit
from qiskit.quantum_info import Operator, PauliList, StabilizerState, random_clifford

from revsynth import InputError, ResourceError, pacing, synthesize, synthesize_clifford

CASES = Path(__file__).parents[1] / "data" / "cases"
ROWS = "1 1 0\n0 1 1\n0 0 1\n"
WIDE = np.tri(10, dtype=int)


def case(name):
    return (CASES / name).read_text()


def linear(given):
    return synthesize_clifford(given, library="linear", timeout=0.01)


def lines_of(matrix, gap=" "):
    return "\n".join(gap.join(map(str, row)) for row in matrix)


@pytest.mark.parametrize(
    ("text", "remark"),
    [
        (case("titled_matrix.txt"), "Line 1 was skipped as text: 'Encoder matrix'"),
        (f"CNOT matrix of the encoder, as the paper prints it\n\n{ROWS}", "Line 1"),
        (f"{ROWS}from our own notes", "Line 4"),
        ("Encoder\n110\n011\n001", "Line 1"),
        ("Encoder\nM = np.array([[1, 1, 0],\n [0, 1, 1], // so\n [0, 0, 1]])", "Line 1"),
        (f"3\n{ROWS}", "size"),
        (f"1\n3 3\n{ROWS}", "size"),
        (f"Encoder\n3 x 3\n{ROWS}", "size"),
        (f"a b c\n{ROWS}", "header 'a b c'"),
        (f"x0 x1 x2\n{ROWS}", "header"),
        ("Encoder,,\n,,\nq0,q1,q2\n1,1,0\n0,1,1\n0,0,1", "header"),
        (",0,1,2\n0,1,1,0\n1,0,1,1\n2,0,0,1", "labels '0 1 2'"),
        ("   0  1  2\n0  1  1  0\n1  0  1  1\n2  0  0  1", "header '0 1 2'"),
        (
            "| | p | q | r |\n|-|-|-|-|\n| u | 1 | 1 | 0 |\n| v | 0 | 1 | 1 |\n| w | 0 | 0 | 1 |",
            "labels",
        ),
        (r"$M = \begin{pmatrix}1&1&0\\0&1&1\\0&0&1\end{pmatrix}$", ""),
        (r"\left[\begin{array}{cc|c}1 & 1 & 0\\0 & 1 & 1\\ \hline 0 & 0 & 1\end{array}\right]", ""),
        (
            "\\[\nA = \\begin{bmatrix}\n1&1&0 \\\\\n0&1&1 \\\\\n0&0&1\n\\end{bmatrix}\n\\]",
            "",
        ),
    ],
)
def test_what_stands_around_a_matrix_is_skipped_with_a_remark(text, remark):
    result = linear(text)
    assert result.to_matrix() == linear(ROWS).to_matrix()
    assert remark in " ".join(result.remarks)
    assert synthesize(text, library="linear").gates == synthesize(ROWS, library="linear").gates


@pytest.mark.parametrize("size", ["10", "10 10", "1\n10 10"])
def test_a_size_of_zeros_and_ones_is_no_row(size):
    for gap in (" ", ""):
        assert linear(f"{size}\n{lines_of(WIDE, gap)}").to_matrix() == linear(WIDE).to_matrix()


def test_a_symplectic_matrix_in_latex():
    text = case("bmatrix.txt")
    rows = [[int(sign) for sign in line if sign in "01"] for line in text.splitlines()[1:-1]]
    assert [row[:-1] for row in synthesize_clifford(text).to_matrix()] == rows


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (f"4 4\n{ROWS}", "'4 4' looks like the size of the matrix, but that is 3 by 3"),
        (f"2\n3 3\n{ROWS}{ROWS}", "size"),
        (f"Encoder\n1 l 0\n{ROWS}", "holds 'l'"),
        (f"First\n{ROWS}Second\n{ROWS}", "holds 'Second'"),
    ],
)
def test_a_faulty_matrix_is_not_mended(text, cause):
    with pytest.raises(InputError, match=cause):
        linear(text)


def test_a_faulty_table_does_not_pass_for_a_matrix():
    with pytest.raises(InputError, match="line"):
        synthesize("in0,in1,out0,out1\n1,0,0,0\n0,1,0,0\n1,0,1,0\n0,0,0,1", library="linear")


def test_the_printed_cases():
    assert synthesize_clifford(case("tableau_repr.txt")).cx == 3
    assert synthesize_clifford(case("clifford_labels.txt")).cx == 3
    circuit = QuantumCircuit(2)
    circuit.h(0), circuit.cx(0, 1), circuit.s(1)
    assert synthesize_clifford(Operator(circuit)).cx == 1


@pytest.mark.parametrize("qubits", [1, 2, 3, 4])
def test_prints_and_unitaries_keep_their_qubit_order_and_signs(qubits):
    for seed in range(5):
        tableau, clifford = random_tableau(qubits, seed), random_clifford(qubits, seed)
        for given in (repr(tableau), str(tableau), 1j * tableau.to_unitary_matrix(endian="little")):
            assert synthesize_clifford(given).to_stim_tableau() == tableau
        labels = clifford.to_dict()
        for given in (
            *(str(clifford), repr(clifford), labels, json.dumps(labels, indent=1)),
            *(Operator(clifford), 1j * clifford.to_matrix(), (1j * clifford.to_matrix()).tolist()),
        ):
            assert synthesize_clifford(given).to_qiskit_clifford() == clifford


def test_a_choice_of_reading_is_remarked_on():
    hadamard = synthesize_clifford(np.array([[1, 1], [1, -1]]) / 2**0.5)
    assert hadamard.to_format("stim") == "H 0\n"
    assert "qubit 0 as the lowest bit" in hadamard.remarks[0]
    titled = synthesize_clifford("The encoder\n" + case("tableau_repr.txt"))
    assert "'The encoder'" in titled.remarks[0]


def test_real_zeros_and_ones_stay_a_binary_matrix_where_they_can():
    cx = np.eye(4, dtype=complex)[[0, 3, 2, 1]]
    assert synthesize_clifford(cx.real).to_format("stim") == "H 1\n"
    assert synthesize_clifford(cx).to_format("stim") == "CX 0 1\n"
    assert synthesize_clifford(Operator(cx)).to_format("stim") == "CX 0 1\n"
    assert (
        synthesize_clifford(np.eye(4, dtype=complex)[[0, 1, 3, 2]]).to_format("stim") == "CX 1 0\n"
    )


@pytest.mark.parametrize(
    ("given", "cause"),
    [
        ([stim.PauliString("XX"), stim.PauliString("ZZ")], "list of Pauli strings"),
        (["+XX", "+ZZ"], "list of Pauli strings"),
        (PauliList(["XX", "ZZ"]), "list of Pauli strings"),
        (StabilizerState(QuantumCircuit(2)), "list of Pauli strings"),
        (case("stabilizers.txt"), "list of Pauli strings"),
        (case("tableau_repr.txt").replace("+ZZZ", "+ZZ"), "one of them is on 2"),
        (case("tableau_repr.txt").replace("+ZZZ", "+iZZZ"), "not a Pauli string"),
        (case("tableau_repr.txt").replace("+ZZZ", "+ZZX"), "commute"),
        (case("clifford_labels.txt") * 2, "one list of"),
        ("+-xz-\n| ++\n| XQ", "row 'XQ'"),
        (np.diag([1, np.exp(1.57j)]), "not a Clifford"),
        (Operator(np.eye(8)[[0, 1, 2, 7, 4, 5, 6, 3]]), "not a Clifford"),
        (np.array([[1, 1j], [1j, 1]]), "not unitary"),
        (np.full((2, 2), np.nan, dtype=complex), "not unitary"),
        (1j * np.eye(3), r"shape \(3, 3\)"),
    ],
)
def test_the_true_cause_is_named(given, cause):
    with pytest.raises(InputError, match=cause):
        synthesize_clifford(given)


@pytest.mark.parametrize(
    "text",
    [
        case("repeated_spp.stim"),
        case("repeated_spp.stim").replace("1000000", "4000"),
        "REPEAT 500 {\nREPEAT 500 {\nH 0\n}\n}",
    ],
    ids=["a million products", "4000 products", "nested"],
)
def test_blocks_count_as_written_out(text):
    with pytest.raises(InputError, match="limit of 200,000 operations"):
        synthesize_clifford(text, timeout=1)


def test_reading_counts_against_the_timeout(monkeypatch):
    monkeypatch.setattr(pacing, "GRACE_SECONDS", 0)
    with pytest.raises(ResourceError, match="while the input was being read"):
        synthesize_clifford("REPEAT 1000 {\nH 0\n}", timeout=1e-9)
