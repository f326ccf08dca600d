"""Paulis against their matrices, and tableaux against Stim's."""

import itertools
import random

import numpy as np
import pytest
import stim

from revsynth.algebra import Tableau, anticommute, pauli_product


def matrix_of(pauli):
    x, z, k = pauli
    matrix = np.zeros((4, 4), complex)
    for state in range(4):
        matrix[state ^ x, state] = 1j**k * (-1) ** (state & z).bit_count()
    return matrix


def test_paulis_multiply_and_commute_as_their_matrices():
    paulis = [(x, z, (x + z) % 4) for x in range(4) for z in range(4)]
    for left, right in itertools.product(paulis, repeat=2):
        product = matrix_of(left) @ matrix_of(right)
        assert (matrix_of(pauli_product(left, right)) == product).all()
        assert anticommute(left, right) == (product != matrix_of(right) @ matrix_of(left)).any()


def rows_of(tableau):
    x2x, x2z, z2x, z2z, x_signs, z_signs = tableau.to_numpy()
    return np.block([[x2x, x2z, x_signs[:, None]], [z2x, z2z, z_signs[:, None]]]).tolist()


@pytest.mark.parametrize("qubits", [2, 3, 5, 9])
def test_a_random_circuit_has_stim_s_tableau(qubits):
    chance, ours, theirs = random.Random(qubits), Tableau.identity(qubits), stim.Tableau(qubits)
    for _ in range(30):
        a, b = chance.sample(range(qubits), 2)
        power = chance.randrange(4)
        ours.h(a)
        ours.s(a, power)
        ours.cx(a, b)
        ours.x(b)
        theirs.append(stim.Circuit(f"H 0\nS{' 0' * power}\nCX 0 1\nX 1").to_tableau(), [a, b])
        assert ours.to_matrix() == rows_of(theirs)
        assert ours.inverse().to_matrix() == rows_of(theirs.inverse())
        packed = [sum(bit << at for at, bit in enumerate(row)) for row in rows_of(theirs)]
        assert Tableau.of_matrix(packed) == ours


def test_a_linear_map_has_the_tableau_of_its_cx_gates():
    chance, tableau, matrix = random.Random(0), Tableau.identity(5), [1, 2, 4, 8, 16]
    for _ in range(30):
        control, target = chance.sample(range(5), 2)
        tableau.cx(control, target)
        matrix[target] ^= matrix[control]
        assert Tableau.of_linear_map(matrix) == tableau
