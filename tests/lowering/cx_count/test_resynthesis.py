"""Lowering a circuit, or windows of it, from the function that it computes."""

import random

from lowered import assert_computes, values_of
from quantum_samples import circuit_of, random_gates

from revsynth import Gate


def test_windows_make_a_wide_circuit_cheaper(lower):
    gates = [*random_gates(1, 4, 14), Gate(tuple(range(10)), 10), *random_gates(2, 3, 9)]
    lowered = lower(circuit_of(gates, 11), resynthesises=True)
    assert_computes(lowered, values_of(gates, 11), inputs=[*range(16), 1023, 2040])
    assert lowered.cx < lower(circuit_of(gates, 11)).cx - 10


def test_a_sum_of_products_is_lowered_from_its_truth_table(lower):
    chance = random.Random(0)
    gates = [Gate(tuple(chance.sample(range(6), 4)), 6 + at % 5) for at in range(60)]
    gates += [Gate((), 2), Gate((0, 2), 7), Gate((1,), 0)]
    lowered = lower(circuit_of(gates, 11), resynthesises=True)
    assert_computes(lowered, values_of(gates, 11), inputs=range(0, 2048, 97))
    assert lowered.cx <= 6 * 64
