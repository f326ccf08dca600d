"""Library linear on five wires and more, and binary matrices."""

import itertools

import numpy as np
import pytest
from qiskit.circuit.library import LinearFunction
from qiskit.synthesis import synth_cnot_count_full_pmh
from qiskit.synthesis.linear import random_invertible_binary_matrix
from wide_samples import assert_computes, table_of

from revsynth import InputError, synthesize, synthesize_clifford


def values_of(matrix, constant=0):
    rows = [sum(int(bit) << j for j, bit in enumerate(row)) for row in matrix]
    return [
        constant ^ sum(((row & x).bit_count() & 1) << i for i, row in enumerate(rows))
        for x in range(1 << len(rows))
    ]


def replayed(result):
    values = list(range(1 << result.wires))
    for controls, target in result.gates:
        values = [x ^ all(x >> wire & 1 for wire in controls) << target for x in values]
    return values


def linear(spec, **options):
    return synthesize(spec, library="linear", **options)


@pytest.mark.parametrize("wires", [5, 6])
def test_lists_and_matrices_are_proven(wires):
    for seed in range(10):
        matrix = random_invertible_binary_matrix(wires, seed)
        plain, affine = linear(matrix), linear(values_of(matrix, 3 * seed + 1))
        assert replayed(plain) == values_of(matrix)
        assert replayed(affine) == values_of(matrix, 3 * seed + 1)
        assert plain.optimal and affine.optimal
        assert plain.size == synthesize_clifford(matrix, library="linear").cx < affine.size


def test_known_costs():
    cycle = np.roll(np.eye(6, dtype=int), 1, axis=0)
    assert linear(values_of(np.eye(6), 63)).size == 6
    assert linear(cycle[:, [1, 0, 2, 3, 4, 5]], timeout=60).size == 12
    assert linear(cycle, relabel_outputs=True).size == 0
    # One NOT, put before the fan-out, flips every wire.
    assert linear([x ^ 30 * (x & 1) ^ 31 for x in range(32)]).size == 5


def test_relabelling_takes_the_best_order():
    matrix = random_invertible_binary_matrix(5, 3)
    best = min(linear(matrix[list(order)]).size for order in itertools.permutations(range(5)))
    result = linear(matrix, relabel_outputs=True)
    assert (result.size, result.optimal) == (best, True)


def test_free_rows_take_the_best_filling():
    values = values_of(random_invertible_binary_matrix(5, 1), 9)
    sizes = []
    for column in set(range(32)) - {value ^ 9 for value in values[:16]}:
        sizes.append(linear(values[:16] + [value ^ column for value in values[:16]]).size)
    result = linear(values[:16] + [None] * 16)
    assert (result.size, result.optimal) == (min(sizes), True)


def test_oracles_and_embeddings():
    parity = [x.bit_count() & 1 for x in range(32)]
    oracle = linear(parity, oracle=True)
    assert (oracle.size, oracle.optimal) == (5, True)
    wide = linear([~x.bit_count() & 1 for x in range(256)], oracle=True)
    assert (wide.size, wide.optimal) == (9, True)
    embedded = linear(parity, embed=True)
    assert embedded.size == 4 >= embedded.lower_bound > 0


def test_other_objectives_claim_no_more_than_is_proven():
    matrix = random_invertible_binary_matrix(5, 0)
    assert linear(matrix, objective="quantum_cost").optimal
    assert linear(matrix, objective="toffoli").lower_bound == 0
    assert not linear(matrix, objective="depth").optimal
    assert linear(matrix, weights=[1, 3, 9, 9]).lower_bound >= linear(matrix).size


@pytest.mark.parametrize("wires", [8, 24])
def test_wide_maps_beat_qiskit_in_cnots_alone(wires):
    matrix = random_invertible_binary_matrix(wires, 0)
    result = synthesize_clifford(matrix, library="linear", effort=0.1)
    assert result.to_qiskit().count_ops().keys() == {"cx"}
    assert (LinearFunction(result.to_qiskit()).linear == matrix).all()
    assert result.cx < synth_cnot_count_full_pmh(matrix).size()
    assert not result.optimal


def test_a_wide_affine_list():
    values = values_of(random_invertible_binary_matrix(7, 0), 77)
    result = linear(values, timeout=0.1)
    assert replayed(result) == values
    assert not result.optimal


def test_a_matrix_is_read_only_where_nothing_else_fits():
    assert replayed(linear("110\n010\n001")) == values_of([[1, 1, 0], [0, 1, 0], [0, 0, 1]])
    assert replayed(linear([[1, 1], [0, 1]])) == [0, 1, 3, 2]
    released = linear(np.eye(4, dtype=int)[[0, 1, 3, 2]])
    assert released.wires == 2
    assert "not read as the binary matrix" in released.remarks[-1]


@pytest.mark.parametrize(
    ("spec", "cause"),
    [
        ([[1, 1, 0], [0, 1, 1], [1, 0, 1]], "row 2, counting from 0, is the XOR"),
        ([*range(30), 31, 30], "only affine"),
        ([0, 1, 2, None, 3] + [None] * 27, "only affine"),
        (np.tri(20), "revsynth clifford --library linear"),
    ],
)
def test_what_is_not_affine_is_refused(spec, cause):
    with pytest.raises(InputError, match=cause):
        linear(spec)


@pytest.mark.parametrize("objective", ["gates", "depth", "toffoli"])
def test_free_bits_on_a_line_are_filled_in_by_an_affine_map(objective):
    values = values_of(random_invertible_binary_matrix(6, 0), 9)
    some_rows = [63 * (x % 7 == 0) for x in range(64)]
    for table, options in [
        (table_of(values, 6, some_rows), {}),
        (table_of(values, 6, some_rows), {"relabel_outputs": True}),
        (table_of(values, 3, [7] * 64), {"embed": True}),
        (table_of(values[:8], 6), {"embed": True}),
        (table_of(values, 6, some_rows), {"oracle": True}),
    ]:
        result = linear(table, connectivity="line", objective=objective, timeout=0.03, **options)
        assert_computes(result, table, oracle="oracle" in options)
        assert all(max(gate.wires) - min(gate.wires) <= 1 for gate in result.gates)


@pytest.mark.parametrize("connectivity", ["all", "line"])
def test_outputs_go_on_the_wires_that_they_resemble(connectivity):
    """The outputs are not c, 0, 0, b and a."""
    result = linear([1, 17, 9, 25, 0, 16, 8, 24], outputs=5, connectivity=connectivity, timeout=1)
    assert (result.size, result.optimal) == (1, True)


def test_ten_relabelled_outputs_cost_nothing_for_their_order():
    mirrored = [int(f"{x:010b}"[::-1], 2) for x in range(1024)]
    assert linear(mirrored, relabel_outputs=True).size == 0


def test_a_line_refuses_a_table_that_only_singular_maps_fit():
    with pytest.raises(InputError, match="only affine"):
        linear([0, 1, 2, None, 3] + [None] * 27, connectivity="line")


def test_a_clifford_must_be_affine_for_library_linear():
    assert synthesize_clifford("X 0\nCX 0 1", library="linear").formats["stim"] == "CX 0 1\nX 0 1\n"
    for text in ("H 0", "Z 0", "CZ 0 1"):
        with pytest.raises(InputError, match="image of X0"):
            synthesize_clifford(text, library="linear")
