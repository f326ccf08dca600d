"""`basis` in a synthesis, against a simulator of the tests' own."""

import math
import random

import pytest
from lowered import CLIFFORD_T, assert_computes, values_of

import revsynth
from revsynth import InputError, synthesize
from revsynth.lowering import deadline

pytestmark = pytest.mark.usefixtures("data_folder")

PRESENT = [int(digit, 16) for digit in "C56B90AD3EF84712"]
TOFFOLI = [0, 1, 2, 7, 4, 5, 6, 3]
TOF4 = [*range(7), 15, *range(8, 15), 7]


@pytest.fixture(autouse=True)
def searches_may_hand_in_late(monkeypatch):
    """So that no count depends on the speed of the machine."""
    monkeypatch.setattr(deadline, "LAST_CHANCE", math.inf)


def shuffled(wires, seed=0):
    return random.Random(seed).sample(range(1 << wires), 1 << wires)


@pytest.mark.parametrize(
    ("values", "exact", "up_to_phase"),
    [
        ([0, 1], 0, 0),
        ([1, 0], 0, 0),
        ([0, 1, 2, 3], 0, 0),
        ([0, 3, 2, 1], 1, 1),
        (TOFFOLI, 6, 3),
        ([0, 3, 2, 5, 4, 7, 6, 1], 5, 4),  # Peres
        ([0, 1, 2, 5, 4, 3, 6, 7], 7, 4),  # Fredkin
        (TOF4, 14, 6),
        ([*range(9), 11, 10, 9, 14, 15, 12, 13], 15, 5),  # d AND (a OR c) onto b
    ],
)
def test_known_gates_cost_no_more_than_their_known_circuits(values, exact, up_to_phase):
    for loose, most in ((False, exact), (True, up_to_phase)):
        lowered = synthesize(values, basis="cx", up_to_phase=loose).lowered
        assert_computes(lowered, values, loose)
        assert lowered.cx <= most


@pytest.mark.parametrize(("wires", "most"), [(3, 14), (4, 30)])
def test_random_permutations(wires, most):
    values = shuffled(wires)
    result = synthesize(values, basis="cx")
    assert_computes(result.lowered, values)
    assert result.lowered.cx <= most
    assert (result.objective, result.optimal) == ("gates", True)
    assert result.size == synthesize(values).size


def test_a_random_permutation_up_to_phase():
    values = shuffled(4)
    lowered = synthesize(values, basis="cx", up_to_phase=True).lowered
    assert_computes(lowered, values, True)
    assert lowered.cx <= 22


@pytest.mark.slow
@pytest.mark.parametrize(("wires", "toffoli_box"), [(5, 130), (6, 370), (7, 900), (9, 4600)])
def test_wide_permutations_beat_multiplexed_rotations(wires, toffoli_box):
    values = shuffled(wires)
    lowered = synthesize(values, basis="cx", timeout=1).lowered
    assert_computes(lowered, values, inputs=range(0, 1 << wires, 1 if wires < 8 else 61))
    assert lowered.cx < toffoli_box


@pytest.mark.parametrize(("inputs", "outputs", "most"), [(4, 1, 30), (3, 2, 22), (6, 1, 126)])
def test_oracles(inputs, outputs, most):
    chance = random.Random(inputs)
    table = [chance.getrandbits(outputs) for _ in range(1 << inputs)]
    values = [x ^ table[x % len(table)] << inputs for x in range(len(table) << outputs)]
    options = {"oracle": True, "outputs": outputs, "timeout": 0.3}
    lowered = synthesize(table, basis="cx", **options).lowered
    assert_computes(lowered, values)
    assert lowered.cx <= most


def test_with_an_objective_the_lowered_circuit_follows_its_gates():
    values = shuffled(4)
    result = synthesize(values, basis="cx", objective="gates")
    assert result.gates == synthesize(values).gates
    assert_computes(result.lowered, values)
    assert result.lowered.cx > synthesize(values, basis="cx").lowered.cx


@pytest.mark.parametrize(
    ("spec", "options"),
    [([0, 0, 0, 1], {"embed": True}), (shuffled(3, 2), {"relabel_outputs": True})],
)
def test_free_choices_are_made_alike_in_both_circuits(spec, options):
    result = synthesize(spec, basis="cx", **options)
    assert_computes(result.lowered, values_of(result.gates, result.wires))
    assert list(result.lowered.circuit.output_wires) == result.output_wires


@pytest.mark.parametrize(
    ("values", "options", "wires", "t"),
    [
        (TOFFOLI, {}, 3, 7),
        (TOFFOLI, {"up_to_phase": True, "ancillas": 3}, 3, 4),
        (TOF4, {"up_to_phase": True}, 4, 8),
        (TOF4, {"ancillas": 2}, 5, 15),
        (PRESENT, {}, 4, 28),
    ],
)
def test_clifford_t(values, options, wires, t):
    lowered = synthesize(values, basis="clifford_t", **options).lowered
    assert_computes(lowered, values, options.get("up_to_phase", False))
    names = [gate.name for gate in lowered.circuit.operations]
    assert set(names) <= CLIFFORD_T
    assert lowered.t_depth <= lowered.t == names.count("t") + names.count("tdg") <= t
    assert lowered.wires == wires


def test_clifford_t_says_when_it_needs_a_spare_wire():
    with pytest.raises(InputError, match=r"spare wire .* odd permutation.*set ancillas to 1"):
        synthesize(TOF4, basis="clifford_t")


def test_only_the_qasm_formats_hold_the_lowered_circuit():
    reply = synthesize(TOFFOLI, basis="clifford_t", formats=["qasm2", "qasm3", "real"]).to_dict()
    assert reply["lowered"].keys() == {"wires", "cx", "t", "t_depth", "depth", "check"}
    assert reply["lowered"].items() >= {"wires": 3, "cx": 6, "t": 7, "check": "unitary"}.items()
    assert reply["claim"].startswith("Proven optimal in toffoli (1) before lowering, for")
    assert "t3 a b c" in reply["formats"]["real"]
    for name in ("qasm2", "qasm3"):
        assert reply["formats"][name].count("cx ") == 6
        assert revsynth.simulate(reply["formats"][name])["spec"] == TOFFOLI


def test_without_a_basis_nothing_is_lowered():
    result = synthesize(TOFFOLI, basis=None, ancillas=0, up_to_phase=False)
    assert result.lowered is None
    assert "lowered" not in result.to_dict()


def test_many_specs():
    results = revsynth.synthesize_many([TOFFOLI, [0, 3, 2, 1]], basis="cx")
    assert [result.lowered.cx for result in results] == [6, 1]


def test_a_deadline_that_has_passed_still_gives_a_circuit():
    assert_computes(synthesize(PRESENT, basis="cx", timeout=1e-6).lowered, PRESENT)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"basis": "u"}, "choose from cx, clifford_t"),
        ({"ancillas": 1}, "ancillas needs a basis"),
        ({"up_to_phase": True}, "up_to_phase needs a basis"),
        ({"basis": "cx", "ancillas": -1}, "whole number"),
        ({"basis": "cx", "ancillas": True}, "whole number"),
        ({"basis": "cx", "connectivity": "ring", "ancillas": 1}, "ancillas need a place"),
        ({"basis": "cx", "any_objective": True}, "not an option"),
    ],
)
def test_bad_options(options, message):
    with pytest.raises(InputError, match=message):
        synthesize(TOFFOLI, **options)


def test_clifford_t_completes_a_partial_spec_to_an_even_permutation():
    result = synthesize([None, None, *TOF4[2:]], basis="clifford_t", timeout=1)
    assert result.function[:2] == [1, 0]
    assert_computes(result.lowered, result.function)
