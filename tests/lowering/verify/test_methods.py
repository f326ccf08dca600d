"""Each of the verifier's three methods, against plain matrices and against one another."""

import math
import pickle
import random
from dataclasses import replace

import numpy as np
import pytest
from quantum_samples import CLIFFORD, HEADER, QUANTUM, circuit_of, on_random_wires, random_gates

from revsynth import Gate, RevsynthError, optimize, read_circuit
from revsynth.circuits import Opaque, Peres, function_of, inverted
from revsynth.circuits.simulators.unitary import unitary_of
from revsynth.engine import Control
from revsynth.lowering.pipeline import lower
from revsynth.lowering.target import Target
from revsynth.lowering.verify import Promise, transpositions, verify
from revsynth.lowering.verify.comparison import Comparison
from revsynth.lowering.verify.dense import are_equal_as_unitaries
from revsynth.lowering.verify.rotations import are_equal_by_rotations
from revsynth.lowering.verify.sampling import are_equal_on_samples

pytestmark = [pytest.mark.sanitized, pytest.mark.usefixtures("data_folder")]

METHODS = {
    "unitary": are_equal_as_unitaries,
    "rotations": are_equal_by_rotations,
    "sampled": lambda comparison, control: are_equal_on_samples(comparison, control, bool),
}
every_method = pytest.mark.parametrize("method", METHODS)


def verdict(method, source, result, **promise):
    return METHODS[method](Comparison(source, result, Promise(**promise)), Control())


def operations(text, width=4):
    return list(read_circuit(f"{HEADER}qubit[{width}] q; bit[2] c; {text}").operations)


def lowered(circuit, store, basis="cx", ancillas=0, **options):
    target = Target(circuit.width, basis, resynthesises=False, **options)
    return lower([circuit], target.with_ancillas(ancillas), store, Control())


def damaged(gates, chance):
    at, wire = chance.randrange(len(gates)), chance.choice(gates[-1].wires)
    change = chance.choice([[], [gates[at], Opaque(chance.choice(["t", "z", "h"]), (wire,))]])
    return [*gates[:at], *change, *gates[at + 1 :]]


def are_alike(first, second, width):
    ratio = unitary_of(first, width) @ unitary_of(second, width).conj().T
    return np.allclose(ratio, ratio[0, 0] * np.eye(len(ratio)), atol=1e-7)


@pytest.mark.parametrize("lines", [QUANTUM, [*CLIFFORD, "t {}"]], ids=["any", "clifford_t"])
def test_the_methods_agree_with_the_matrices(lines, store):
    chance, told = random.Random(0), dict.fromkeys(METHODS, 0)
    for _ in range(12):
        circuit = on_random_wires(["cx {},{}", *chance.choices(lines, k=9)], 5, chance)
        source, right = circuit.operations, lowered(circuit, store).circuit.operations
        for result in (right, damaged(right, chance)):
            is_equal = are_alike(source, result, 5)
            for method in METHODS:
                found = verdict(method, source, result)
                assert found in (is_equal, None)
                told[method] += found is not None
    assert told["unitary"] == told["sampled"] == 24 and told["rotations"] >= 20


@pytest.mark.parametrize("width", [6, 70])
def test_shots_keep_the_global_phase_through_entangled_states(width):
    """Three times S and H are a phase of an eighth of a turn."""
    chance = random.Random(width)
    for _ in range(6):
        there = on_random_wires(chance.choices(CLIFFORD, k=8 * width), width, chance).operations
        eighth = [Opaque("s", (0,)), Opaque("h", (0,))] * 3
        result = [*there, Opaque("t", (1,)), *eighth, Opaque("tdg", (1,))]
        for angle in (math.pi / 4, 0.0, -math.pi / 4):
            source = [Opaque("gphase", (), parameters=(angle,)), *there]
            assert verdict("sampled", source, result, keeps_phase=True) == (angle > 0)


@every_method
def test_a_relative_phase_counts_and_a_global_one_does_not(method):
    toffoli, relative = operations("ccx q[0],q[1],q[2];"), operations("rccx q[0],q[1],q[2];")
    assert verdict(method, toffoli, relative) is False
    assert verdict(method, toffoli, [*toffoli, *operations("gphase(1);")])
    assert verdict(method, [Peres((0, 1, 2))], [*toffoli, Gate((0,), 1)])
    assert verdict(method, [Peres((0, 1, 2), True)], [Gate((0,), 1), *toffoli])
    assert verdict(method, toffoli, [*toffoli, *operations("p(1e-5) q[1];")]) is False


@pytest.mark.parametrize("method", ["unitary", "sampled"])
def test_what_a_promise_frees_and_what_it_does_not(method):
    source = operations("h q[0]; ccx q[0],q[1],q[2];")
    late, early = [*source, *operations("t q[0];")], [*operations("t q[0];"), *source]
    assert verdict(method, source, late, up_to_phase=True)
    assert verdict(method, source, early, up_to_phase=True) is False
    measuring, phase = operations("x q[0]; c[0] = measure q[0];"), operations("t q[0];")
    assert verdict(method, measuring, [*measuring, *phase], up_to_phase=True)
    assert verdict(method, measuring, [*phase, *measuring], up_to_phase=True) is False
    assert verdict(method, source, [*source, *operations("gphase(1);")], keeps_phase=True) is False

    simpler = operations("h q[0]; cx q[0],q[2];")
    for constants, is_equal in (({1: 1}, True), ({1: 0}, False), ({}, False)):
        assert verdict(method, source, simpler, constants=constants) is is_equal
    littering = [*source, Gate((1,), 3)]
    assert verdict(method, source, [*littering, Gate((1,), 3)], constants={3: 0})
    assert verdict(method, source, littering, constants={3: 0}) is False


@every_method
@pytest.mark.parametrize("hole", ["c[0] = measure q[0];", "reset q[0];", "barrier q[0];"])
@pytest.mark.parametrize("gate", ["z q[0];", "x q[0];", "cx q[0],q[1];", "t q[1];"])
def test_only_gates_on_other_wires_may_pass_a_hole(method, hole, gate):
    assert verdict(method, operations(gate + hole), operations(hole + gate)) == ("q[0]" not in gate)


def test_holes_must_all_be_there_and_keep_their_order_on_the_bits():
    first, second, third = operations("c[0] = measure q[0]; if (c[0]) x q[1]; c[0] = measure q[2];")
    source = [first, second, third]
    assert verify(source, source, Promise(), Control()).check == "unitary"
    for wrong in ([second, first, third], [third, second, first], source[1:], [*source, third]):
        with pytest.raises(RevsynthError, match="differs from its source"):
            verify(source, wrong, Promise(), Control())
    apart = [replace(each, _may_use_bits=False) for each in source]
    assert verify(apart, apart[::-1], Promise(), Control()).check == "unitary"


def test_a_gate_that_seldom_fires_is_not_missed():
    gates = random_gates(0, 40, 6)
    source = [*gates, Gate(tuple(range(39)), 39), *gates]
    assert verdict("sampled", source, gates * 2) is False


def fourier(width):
    turns = (
        f"cp(pi/{2 ** (b - a)}) q[{b}],q[{a}];" if b > a else f"h q[{a}];"
        for a in range(width)
        for b in range(a, min(a + 6, width))
    )
    return operations("".join(turns), width)


def hadamards(width):
    return [Opaque("h", (wire,)) for wire in range(width)]


@pytest.mark.parametrize(
    ("source", "basis", "check"),
    [
        (random_gates(1, 30, 30), "cx", "sampled"),
        (random_gates(1, 30, 12), "clifford_t", "sampled"),
        ([*hadamards(30), *random_gates(2, 30, 60)], "cx", "sampled"),
        ([*fourier(30), *inverted(fourier(30)[::2])], "cx", "rotations"),
    ],
)
def test_wide_circuits_are_compared_whole(source, basis, check, store):
    made = lowered(circuit_of(source, 30), store, basis)
    assert made.check == check
    chance = random.Random(0)
    for _ in range(3):
        with pytest.raises(RevsynthError, match="differs from its source"):
            verify(source, damaged(made.circuit.operations, chance), Promise(), Control())


def test_it_says_so_where_only_the_pieces_could_be_checked(store):
    rounds = [[*hadamards(30), *random_gates(seed, 30, 30, (3, 6))] for seed in range(3)]
    source = [gate for gates in rounds for gate in gates]
    assert lowered(circuit_of(source, 30), store).check == "pieces"


@pytest.mark.parametrize("error", [1e-11, 2.5e-11])
def test_rotations_keep_a_pauli_that_is_off_by_a_negligible_angle(error):
    for phi, lam in ((0, math.pi), (math.pi / 2, math.pi / 2)):
        for angles in ((math.pi + error, phi, lam), (math.pi, phi + error, lam - error)):
            near, exact = (
                [Opaque("u", (0,), parameters=each)] for each in (angles, (math.pi, phi, lam))
            )
            assert verdict("rotations", [*near, Gate((0,), 1)], [*exact, Gate((0,), 1)])
            assert verdict("rotations", [*near, Gate((0,), 1)], [Gate((0,), 1)]) is False


def test_rotations_give_up_where_each_must_pass_thousands():
    wires = range(4000)
    source = [*(Opaque("t", (w,)) for w in wires), *(Gate((w,), w + 1) for w in wires[::2])]
    later = [*source[4000:], *source[:4000:2]]
    assert verdict("rotations", source, [*source[1:4000:2], *later]) is None


def test_a_truth_table_as_transpositions():
    for wires in range(1, 6):
        values = random.Random(wires).sample(range(1 << wires), 1 << wires)
        assert list(function_of(circuit_of(transpositions(values), wires))) == values


def test_the_check_survives_pickling_but_not_a_change():
    made = optimize("TOF(a,b,c)", basis="cx").lowered
    assert pickle.loads(pickle.dumps(made)).check == "unitary"
    assert made._replace(cx=0).check is None
