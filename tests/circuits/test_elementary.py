"""All that works on elementary gates agrees on what each kind means."""

import cmath
import math
import random

import numpy as np
import pytest

from revsynth.circuits import Barrier, Opaque
from revsynth.circuits.elementary import (
    cancelled,
    cx,
    gate_named,
    global_phase,
    inverse,
    joined_operations,
    kept,
    moved,
    operations_of,
    pauli_x,
    phase,
    tableau_of_gates,
)
from revsynth.circuits.elementary.simulating import added_phases, are_zero_angles
from revsynth.circuits.simulators.unitary import unitary_of
from revsynth.clifford.unitaries import tableau_of

CLIFFORDS = ("h", "x", "y", "z", "s", "sdg")


def random_gates(seed, is_clifford=False):
    chance, gates = random.Random(seed), []
    for _ in range(60):
        a, b = chance.sample(range(3), 2)
        some = [cx(a, b), cx(b, a), *(gate_named(name, a) for name in CLIFFORDS)]
        others = [phase(a, 0.75), phase(a, chance.random()), global_phase(chance.random())]
        gates.append(chance.choice(some if is_clifford else some + others))
    return gates


def matrix_of(gates):
    angle = sum(gate.angle for gate in gates if gate.kind == "global")
    return unitary_of(operations_of(gates), 3) * cmath.exp(1j * math.pi * angle)


def test_a_gate_has_one_spelling():
    assert gate_named("s", 0) == phase(0, 0.5) == phase(0, -1.5)
    assert inverse([gate_named("z", 0)]) == [gate_named("z", 0)]
    assert moved([cx(0, 1), pauli_x(1)], [5, 3]) == [gate_named("cx", 5, 3), gate_named("x", 3)]
    for name in ("h", "y", "z", "s", "sdg", "t", "tdg"):
        assert operations_of([gate_named(name, 2)]) == [Opaque(name, (2,))]


@pytest.mark.parametrize("seed", range(10))
def test_cancelling_joining_and_inverting_keep_the_global_phase(seed):
    gates = random_gates(seed)
    matrix, fewer = matrix_of(gates), cancelled(gates)
    operations, angle = joined_operations(gates)
    assert len(fewer) < len(gates)
    assert np.allclose(matrix_of(fewer), matrix)
    assert np.allclose(unitary_of(operations, 3) * cmath.exp(1j * angle), matrix)
    assert are_zero_angles(added_phases([*gates, *inverse(fewer)], np.arange(8)))


@pytest.mark.parametrize("seed", range(5))
def test_clifford_gates_have_the_tableau_of_their_matrix(seed):
    gates = random_gates(seed, is_clifford=True)
    assert tableau_of_gates(gates, 3) == tableau_of(matrix_of(gates))
    with pytest.raises(ValueError, match="no Clifford gate"):
        tableau_of_gates([phase(0, 0.25)], 1)


def test_nothing_cancels_across_a_kept_operation_on_its_wires():
    gates = [pauli_x(0), cx(1, 0), kept(Barrier((0,))), cx(1, 0), pauli_x(0)]
    assert len(cancelled(gates)) == len(gates)
    elsewhere = kept(Barrier((2,)))
    assert cancelled([*gates[:2], elsewhere, *gates[3:]]) == [elsewhere]
