"""Files' own gates, decomposed Toffoli gates, and the naming of what stays shut."""

import math
import random

import numpy as np
import pytest
from reference import DATA
from sample_circuits import circuit_of, on, random_gates, x

import revsynth
from revsynth.circuits import Opaque, function_of
from revsynth.circuits.simulators.unitary import phase_between, unitary_of
from revsynth.formats import read_circuit

pytestmark = [pytest.mark.usefixtures("data_folder"), pytest.mark.sanitized]

TWO = 'OPENQASM 2.0;\ninclude "qelib1.inc";\nqreg q[4];\n'
THREE = 'OPENQASM 3;\ninclude "stdgates.inc";\nqubit[4] q;\n'


def case(name):
    return (DATA / "cases" / f"{name}.qasm").read_text()


def optimized(text, **settings):
    """The result, once its text has been read back and compared with the input."""
    result = revsynth.optimize(text, **settings)
    given, again = read_circuit(text), read_circuit(result.text())
    phase = phase_between(given.operations, again.operations, given.width)
    assert phase == 0 or (phase and given.source_format == "qasm2")
    return result


def clifford_t(a, b, c):
    first = [on("h", c), x(b, c), on("tdg", c), x(a, c), on("t", c), x(b, c), on("tdg", c), x(a, c)]
    return [*first, on("t", b), on("t", c), on("h", c), x(a, b), on("t", a), on("tdg", b), x(a, b)]


def shallow_in_t(a, b, c):
    first = [on("h", c), on("t", a), on("t", b), on("t", c), x(b, a), x(c, b), x(a, c)]
    middle = [on("tdg", b), x(a, b), on("tdg", a), on("tdg", b), on("t", c)]
    return [*first, *middle, x(c, b), x(a, c), x(b, a), on("h", c)]


def roots_of_not(a, b, c):
    return [on("sx", b, c), x(a, b), on("sxdg", b, c), x(a, b), on("sx", a, c)]


SPELLINGS = [clifford_t, shallow_in_t, roots_of_not]


@pytest.mark.parametrize(
    ("name", "before", "after"),
    [
        ("physical_qubits", (3, 1), (1, 1)),
        ("braket_names", (2, 1), (2, 1)),
        ("mqt_cccccx", (1, 7), (1, 7)),
        ("int_division", (0, 0), (0, 0)),
        ("own_x_with_phase", (2, 0), (2, 0)),
        ("reg_s", (1, 0), (1, 0)),
        ("mcx6_twice", (2, 18), (0, 0)),
        ("wrapped_with_one_h", (6, 2), (2, 0)),
        ("cirq_c3x_twice", (68, 6), (0, 0)),
        ("two_clifford_t_toffolis", (30, 2), (0, 0)),
        ("half_adder_gate", (10, 3), (7, 4)),
    ],
)
def test_gates_and_toffolis_of_the_cases(name, before, after):
    result = optimized(case(name))
    assert (result.before["gates"], result.before["toffoli"]) == before
    assert (result.after["gates"], result.after["toffoli"]) == after


def test_a_files_own_x_keeps_its_phase_under_a_control():
    operations = read_circuit(revsynth.optimize(case("own_x_with_phase")).text()).operations
    assert np.allclose(unitary_of(operations, 2), np.diag([1, -1, 1, -1]))


def test_final_measurements_are_no_part_of_the_function():
    assert revsynth.synthesize(case("final_measure")).size == 2
    assert function_of(read_circuit(case("final_measure"))) == (0, 3, 2, 5, 4, 7, 6, 1)


def test_nested_gates_with_parameters_are_opened_and_counted():
    result = optimized(case("hrs_multiplier"))
    assert (result.before["gates"], result.before["toffoli"]) == (234, 66)
    assert result.after["gates"] < 130
    assert result.unopened["cp"] == 28


def test_gates_are_opened_under_modifiers():
    own = "gate f(t) a,b { rz(t/2) a; cx a,b; x b; gphase(t); x b; }\n"
    result = optimized(THREE + own + "negctrl @ inv @ f(0.3) q[2],q[1],q[0]; f(1) q[0],q[1];")
    assert result.after["gates"] < result.before["gates"] == 9


def test_a_file_that_gains_nothing_keeps_its_own_gates():
    result = optimized(TWO + "gate f a,b,c { h a; ccx a,b,c; } f q[0],q[1],q[2];")
    assert "f q[0],q[1],q[2];" in result.text()
    assert (result.after["gates"], result.after["toffoli"]) == (2, 1)


def test_what_stays_shut_is_counted_and_named():
    text = THREE + "bit c; input float w; gate f(t) a { rz(t) a; x a; x a; }\n"
    text += "f(w) q[0]; f(w) q[1]; if (c) ccx q[0],q[1],q[2]; ctrl(3) @ h q[0],q[1],q[2],q[3];"
    result = revsynth.optimize(text + "c = measure q[0]; barrier q;")
    assert result.unopened == {"f": 2, "if": 1, "c3h": 1}
    text = TWO + "opaque o a; gate g a { o a; x a; x a; } g q[0]; rccx q[0],q[1],q[2];"
    result = revsynth.optimize(text)
    assert result.unopened == {"o": 1, "rccx": 1}
    assert len(read_circuit(result.text()).operations) == 2


def test_the_readers_remarks_are_passed_on():
    assert "1/2 is 0" in revsynth.optimize(case("int_division")).remarks[0]


@pytest.mark.parametrize("spelling", SPELLINGS)
def test_a_spelled_toffoli_is_recognised_between_other_gates(spelling):
    around = [on("h", 0), on("t", 1), on("s", 2)]
    result = revsynth.optimize(circuit_of(3, [*around, *spelling(2, 0, 1), *around]))
    gates = [each for each in result.circuit.operations if len(each.wires) > 1]
    assert [sorted(gate.wires) for gate in gates] == [[0, 1, 2]]
    assert result.after["gates"] <= 7


def shuffled(operations, chance):
    """In another order that keeps the order on each wire."""
    left, result = list(operations), []
    while left:
        busy, ready = set(), []
        for at, operation in enumerate(left):
            if busy.isdisjoint(operation.wires):
                ready.append(at)
            busy.update(operation.wires)
        result.append(left.pop(chance.choice(ready)))
    return result


@pytest.mark.parametrize("spelling", SPELLINGS)
def test_spelled_toffolis_are_recognised_however_they_are_interleaved(spelling):
    for seed in range(8):
        gates = random_gates(seed, range(6), 20)
        spelled = [spelling(*g.wires) if len(g.controls) == 2 else [g] for g in gates]
        operations = shuffled([each for some in spelled for each in some], random.Random(seed))
        result = revsynth.optimize(circuit_of(6, operations))
        assert result.circuit.is_classical
        assert function_of(result.circuit) == function_of(circuit_of(6, gates))


@pytest.mark.parametrize("objective", ["gates", "quantum_cost", "toffoli"])
def test_random_quantum_circuits_keep_their_matrix(objective):
    for seed in range(20):
        chance, operations = random.Random(seed), []
        for _ in range(14):
            a, b, c = chance.sample(range(5), 3)
            near_miss = clifford_t(a, b, c)
            del near_miss[chance.randrange(15)]
            singles = [[on(name, a)] for name in ("h", "h", "t", "tdg", "sx", "z")]
            wider = [[x(a)], [x(a, b)], [x(a, b, c)], [on("z", a, b, c)], [on("s", a, b)]]
            operations += chance.choice(
                [*singles, *wider, near_miss, *(spelling(a, b, c) for spelling in SPELLINGS)]
            )
        circuit = circuit_of(5, shuffled(operations, chance))
        result = revsynth.optimize(circuit, objective=objective)
        assert phase_between(circuit.operations, result.circuit.operations, 5) == 0
        assert result.after[objective] <= result.before[objective]


def test_nearly_a_toffoli_is_none():
    operations = clifford_t(0, 1, 2)
    operations[4] = Opaque("p", (2,), parameters=(math.pi / 4 + 1e-9,))
    assert revsynth.optimize(circuit_of(3, operations)).after["gates"] == 15


def test_a_global_phase_is_kept_wherever_it_can_matter():
    operations = clifford_t(0, 1, 2)
    operations[4] = Opaque("rz", (2,), parameters=(math.pi / 4,))
    circuit = circuit_of(3, operations)
    assert revsynth.optimize(circuit).after["gates"] == 15
    in_3, in_2 = (optimized(revsynth.write_circuit(circuit, form)) for form in ("qasm3", "qasm2"))
    assert [each.name for each in in_3.circuit.operations] == ["gphase", "TOF"]
    assert in_3.after["gates"] == len(in_2.circuit.operations) == 1
    assert "global phase" in in_2.remarks[-1]


def test_no_gate_outside_the_library_is_recognised():
    assert optimized(case("cirq_c3x_twice"), library="nct").after["gates"] > 60
    assert optimized(case("two_clifford_t_toffolis"), library="linear").after["toffoli"] == 0
