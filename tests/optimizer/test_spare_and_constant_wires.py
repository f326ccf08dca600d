"""`ancillas` and `use_constants`: the same function on the rows that can occur."""

import random
from dataclasses import replace

import numpy as np
import pytest
from sample_circuits import circuit_of, function_of, on, random_operations, x

import revsynth
from revsynth.circuits import Fredkin, MixedGate, Peres
from revsynth.circuits.simulators.unitary import unitary_of
from revsynth.formats import read_circuit

pytestmark = pytest.mark.usefixtures("data_folder")


def with_constants(constants, operations):
    bits = tuple(None if sign == "-" else int(sign) for sign in constants)
    return replace(circuit_of(len(bits), operations), constants=bits)


def rows_of(circuit):
    fixed = [(wire, bit) for wire, bit in enumerate(circuit.constants) if bit is not None]
    return [r for r in range(1 << circuit.width) if all(r >> w & 1 == bit for w, bit in fixed)]


def checked(circuit, **settings):
    result = revsynth.optimize(circuit, **settings)
    old, new = function_of(circuit), function_of(result.circuit)
    assert all(old[row] == new[row] for row in rows_of(circuit))
    objective = settings.get("objective", "gates")
    assert result.after[objective] <= result.before[objective]
    return result


@pytest.mark.parametrize(
    ("constants", "operations", "left"),
    [
        ("0--", [x(0, 1, 2)], []),
        ("1--", [x(0, 1, 2)], [x(1, 2)]),
        ("0--", [MixedGate((0, 1), 2, frozenset({0}))], [x(1, 2)]),
        ("1--", [Fredkin((0,), (1, 2))], [Fredkin((), (1, 2))]),
        ("-11", [Fredkin((0,), (1, 2))], []),
        ("0--", [Peres((0, 1, 2))], []),
        ("-0-", [x(0, 1), x(0, 1, 2)], [x(0, 1), x(0, 2)]),
        ("-1-", [x(0, 1), x(0, 1, 2)], [x(0, 1)]),
        ("--0--", [x(0, 1, 2), x(0, 2, 3, 4)], [x(0, 1, 2), x(2, 3, 4)]),
    ],
)
def test_constants_drop_controls_and_gates(constants, operations, left):
    circuit = with_constants(constants, operations)
    result = checked(circuit, use_constants=True, objective="quantum_cost")
    assert list(result.circuit.operations) == left
    assert not result.optimal


def test_an_uncomputed_wire_is_constant_again():
    operations = [x(0, 1, 2), on("z", 2, 3), x(0, 1, 2), x(2, 4)]
    result = revsynth.optimize(with_constants("--0--", operations), use_constants=True)
    assert list(result.circuit.operations) == operations[:3]


def test_constants_count_only_when_asked_and_garbage_never():
    circuit = replace(with_constants("0--", [x(0, 1), x(1, 2)]), garbage=(True,) * 3)
    assert revsynth.optimize(circuit).after["gates"] == 2
    assert checked(circuit, use_constants=True).circuit.operations == (x(1, 2),)


@pytest.mark.parametrize("objective", ["gates", "quantum_cost"])
def test_random_circuits_with_constants(objective):
    for seed in range(25):
        constants = random.Random(seed).choices("--001", k=6)
        circuit = with_constants(constants, random_operations(seed, 6, 14))
        checked(circuit, use_constants=True, objective=objective)


def test_constants_hold_through_superpositions():
    for seed in range(40):
        chance, operations = random.Random(seed), random_operations(seed, 5, 10)
        for name in ("h", "t", "sx"):
            operations.insert(chance.randrange(10), on(name, chance.randrange(5)))
        circuit = with_constants("0010-", operations)
        result = revsynth.optimize(circuit, use_constants=True).circuit
        old, new = (unitary_of(each.operations, 5) for each in (circuit, result))
        assert np.allclose(old[:, rows_of(circuit)], new[:, rows_of(circuit)])


def sum_of_products(seed):
    chance, operations = random.Random(seed), []
    for _ in range(16):
        product = tuple(chance.sample(range(6), chance.randint(3, 6)))
        negated = frozenset(wire for wire in product if chance.random() < 0.15)
        target = chance.choice((6, 7))
        operations.append(MixedGate(product, target, negated) if negated else x(*product, target))
    return circuit_of(8, operations)


@pytest.mark.parametrize(
    "objective", ["quantum_cost", pytest.param("toffoli", marks=pytest.mark.slow)]
)
def test_ancillas_share_products(objective):
    for seed in range(2):
        circuit = sum_of_products(seed)
        results = [checked(circuit, objective=objective, ancillas=count) for count in (0, 1, 2)]
        assert [result.circuit.width for result in results[:2]] == [8, 9]
        assert results[2].circuit.width <= 10
        assert results[1].circuit.constants[8:] == (0,)
        assert max(each.after[objective] for each in results[1:]) < results[0].after[objective]


def test_random_circuits_with_ancillas():
    widths = set()
    for seed in range(12):
        circuit = circuit_of(6, random_operations(seed, 6, 30))
        widths.add(checked(circuit, objective="quantum_cost", ancillas=2).circuit.width)
    assert {7} <= widths <= {6, 7, 8}


def test_ancillas_get_a_register_of_their_own():
    text = "OPENQASM 3; qubit[7] q; h q[0]; mcx q[0],q[1],q[2],q[3],q[4],q[5];"
    text += "mcx q[0],q[1],q[2],q[3],q[5],q[6]; mcx q[0],q[1],q[2],q[3],q[6],q[4];"
    result = revsynth.optimize(text, objective="quantum_cost", ancillas=5)
    assert read_circuit(result.text()).wire_names[7] == "anc[0]"
    assert result.after["quantum_cost"] < result.before["quantum_cost"] / 2


def test_ancillas_save_no_gates_and_the_result_says_so():
    result = revsynth.optimize(sum_of_products(0), ancillas=3)
    assert result.circuit.width == 8
    assert "objectives toffoli and quantum_cost" in result.remarks[0]
