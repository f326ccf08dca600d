"""Clifford+T for a circuit whose gates leave no wire to borrow."""

from lowered import assert_computes, values_of
from quantum_samples import circuit_of

from revsynth import Gate


def test_an_even_permutation_needs_no_spare_wire_for_clifford_t(lower):
    gates = [Gate((0, 1, 2), 3), Gate((0, 1, 3), 2)]
    assert_computes(lower(circuit_of(gates, 4), "clifford_t"), values_of(gates, 4))
