"""The search among Pauli rotations, against matrices."""

import random

import pytest

from revsynth import RevsynthError
from revsynth.circuits import Bit, Measurement
from revsynth.circuits.elementary import (
    cx,
    hadamard,
    inverse,
    kept,
    moved,
    operations_of,
    pauli_x,
    phase,
    t_count,
)
from revsynth.circuits.simulators.unitary import phase_between
from revsynth.engine import Control, reduce_rotations
from revsynth.lowering.t_count import rotation_rewriting, sweeps
from revsynth.lowering.t_count.pauli_rotations import (
    RotationForm,
    identity_rows,
    provably_make,
    rotation_form,
)
from revsynth.lowering.t_count.rotation_networks import rotation_network
from revsynth.lowering.t_count.sweeps import check_rotations
from revsynth.lowering.target import Target
from revsynth.mcx import exact_mcx


def with_fewer_t(gates, width, control):
    target = Target(width, "clifford_t")
    return rotation_rewriting.with_rotations_rewritten(gates, target, None, control)


def toffolis(*each):
    return [gate for wires in each for gate in moved(exact_mcx(2).elementary, wires)]


def random_gates(seed, width, count):
    """Toffoli gates, among some others."""
    chance, gates = random.Random(seed), []
    for _ in range(count):
        a, b, c = chance.sample(range(width), 3)
        others = [cx(a, b), cx(b, c), hadamard(a), pauli_x(b), phase(c, chance.randrange(8) / 4)]
        gates += [*toffolis((a, b, c)), *chance.sample(others, 2)]
    return gates


def assert_equal(old, new, width):
    assert phase_between(operations_of(old), operations_of(new), width) is not None


@pytest.mark.parametrize(
    ("wires", "t"),
    [
        ([(0, 1, 2)], 7),
        ([(0, 1, 2), (3, 4, 5)], 13),  # One Toffoli gate takes a T from another,
        ([(0, 1, 2), (2, 3, 4)], 13),  # even if they do not commute.
        ([(0, 1, 2), (0, 3, 4)], 11),
        ([(0, 1, 2), (0, 2, 1)], 8),  # A controlled Clifford gate of four rotations by pi/2.
    ],
)
def test_known_counts(wires, t):
    gates = toffolis(*wires)
    new = with_fewer_t(gates, 6, Control())
    assert_equal(gates, new, 6)
    assert t_count(new) == t


@pytest.mark.sanitized
@pytest.mark.parametrize("width", [3, 4, 5, 6])
def test_random_circuits_keep_their_unitary(width):
    gates = random_gates(width, width, 9)
    new = with_fewer_t(gates, width, Control())
    assert_equal(gates, new, width)
    assert t_count(new) < len(rotation_form(gates, width).axes)


@pytest.mark.parametrize("seed", range(4))
def test_small_windows_and_stretches_join_up(seed, monkeypatch):
    monkeypatch.setattr(sweeps, "_WINDOW_WIRES", 5)
    monkeypatch.setattr(sweeps, "_WINDOW_ROTATIONS", 20)
    monkeypatch.setattr(sweeps, "_LOOK_AHEAD", 25)
    monkeypatch.setattr(rotation_rewriting, "_STRETCH_GATES", 150)
    gates = random_gates(seed, 7, 14)
    new = with_fewer_t(gates, 7, Control())
    assert_equal(gates, new, 7)
    assert t_count(new) < t_count(gates)


def test_wires_far_apart():
    places = [3, 70, 71, 500, 640, 999]
    gates = toffolis((0, 1, 2), (3, 4, 5))
    new = with_fewer_t(moved(gates, places), 1000, Control())
    assert_equal(gates, moved(new, {wire: at for at, wire in enumerate(places)}), 6)
    assert t_count(new) == 13


def test_nothing_passes_a_measurement():
    measurement = kept(Measurement((0,), (Bit("c"),)))
    gates = [*toffolis((0, 1, 2)), measurement, *toffolis((0, 2, 1))]
    assert with_fewer_t(gates, 3, Control()) == gates


def test_after_the_deadline_the_gates_stay():
    gates = toffolis((0, 1, 2), (0, 2, 1))
    assert with_fewer_t(gates, 3, Control(0)) == gates
    assert rotation_network(rotation_form(gates, 3), Control(0)) is None


@pytest.mark.sanitized
def test_the_search_takes_as_many_rotations_and_wires_as_it_has_room_for():
    bits = [1 << wire for wire in range(16)]
    axes = [(0, bit, 0) for bit in bits] + [(0, bit | bit << 1 & 0xFFFF, 0) for bit in bits[:15]]
    axes += [(z, x, k) for x, z, k in axes] + [(0, 5, 0), (0, 7, 2)]
    found = RotationForm(*reduce_rotations(axes, identity_rows(16), 3000, 0, Control()))
    assert len(found.axes) <= len(axes) == 64
    check_rotations(axes, found)


def test_the_check_of_a_window_sees_any_wrong_sign():
    axes = rotation_form(toffolis((0, 1, 2), (2, 3, 4)), 5).axes
    found = RotationForm(*reduce_rotations(axes, identity_rows(5), 1000, 0, Control()))
    check_rotations(axes, found)
    both, count = found.axes + found.rows, len(found.axes)
    for at, (x, z, k) in enumerate(both):
        wrong = [*both[:at], (x, z, k ^ 2), *both[at + 1 :]]
        with pytest.raises(RevsynthError, match="differs from its source"):
            check_rotations(axes, RotationForm(wrong[:count], wrong[count:]))


def test_the_check_of_a_network_sees_any_gate_that_is_missing():
    form = rotation_form(random_gates(0, 4, 2), 4)
    gates = [gate for gate in rotation_network(form, Control()) if gate.kind != "global"]
    assert provably_make(gates, form)
    assert not provably_make(inverse(gates), form)
    for at in range(len(gates)):
        assert not provably_make([*gates[:at], *gates[at + 1 :]], form)


def test_the_seed_chooses_the_search_and_more_effort_gives_no_more_t():
    gates = random_gates(1, 5, 6)
    first, again, other = (with_fewer_t(gates, 5, Control(seed=seed)) for seed in (1, 1, 2))
    assert first == again != other
    assert t_count(with_fewer_t(gates, 5, Control(seed=1, effort=3))) <= t_count(first)
