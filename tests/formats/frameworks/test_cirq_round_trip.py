"""A Cirq circuit comes back from `optimize` as the same program, on the same qubits."""

import pickle
import random

import numpy as np
import pytest
from foreign_outcomes import assert_same_outcomes, cirq_outcomes

import revsynth

cirq = pytest.importorskip("cirq")
sympy = pytest.importorskip("sympy")
pytestmark = pytest.mark.usefixtures("data_folder")

A, B, C, D = QUBITS = cirq.LineQubit.range(4)
BASES = [None, "cx", "clifford_t"]
SYMBOL = sympy.Symbol("t")


class Add(cirq.ArithmeticGate):
    def registers(self):
        return [2, 2], [2]

    def with_registers(self, *registers):
        raise NotImplementedError

    def apply(self, target, addend):
        return target + addend


class OnlyMatrix(cirq.Gate):
    def __init__(self, matrix):
        self.matrix = matrix

    def _num_qubits_(self):
        return len(self.matrix).bit_length() - 1

    def _unitary_(self):
        return self.matrix


class PhaselessParts(OnlyMatrix):
    def _decompose_(self, qubits):
        return cirq.CNOT(*qubits)


class Echo(cirq.Gate):
    def _num_qubits_(self):
        return 1

    def _decompose_(self, qubits):
        return [cirq.X(*qubits), cirq.wait(*qubits, nanos=5), cirq.X(*qubits)]


def returned(circuit, **settings):
    return revsynth.optimize(circuit, **settings).to_cirq()


def assert_same_matrix(result, circuit):
    assert result.all_qubits() == circuit.all_qubits()
    assert np.allclose(result.unitary(), circuit.unitary(), atol=1e-7)


def subcircuit(*operations, **options):
    return cirq.CircuitOperation(cirq.FrozenCircuit(*operations), **options)


@pytest.mark.parametrize("basis", BASES)
@pytest.mark.parametrize(
    "kept",
    [
        cirq.wait(A, nanos=500),
        cirq.wait(A, B, nanos=500),
        cirq.X(A).with_tags("nocompile"),
        cirq.ControlledOperation([B], cirq.H(A).with_tags("inner")),
        cirq.depolarize(0.1)(A),
        cirq.amplitude_damp(0.1)(A),
        cirq.X(A).with_probability(0.5),
        cirq.reset(A),
        cirq.measure(B, A, key="m", invert_mask=(True,)),
        cirq.measure_single_paulistring(cirq.X(A) * cirq.Z(B), key="p"),
        cirq.rz(SYMBOL)(A),
        cirq.CZ(A, B) ** SYMBOL,
        subcircuit(cirq.X(A), repetitions=10**9, use_repetition_ids=False),
        subcircuit(cirq.X(A), repetitions=SYMBOL, use_repetition_ids=False),
        subcircuit(cirq.X(A), cirq.X(A)).with_tags("whole"),
    ],
    ids=lambda kept: type(kept.gate or kept).__name__,
)
def test_what_is_more_than_a_matrix_stays_in_its_place(kept, basis):
    twice = [cirq.CCX(B, C, D)] * 2
    result = revsynth.optimize(cirq.Circuit(cirq.X(A), kept, cirq.X(A), twice), basis=basis)
    steps = [step for step in result.to_cirq().all_operations() if step.gate != cirq.I]
    assert steps == [cirq.X(A), kept, cirq.X(A)]
    hides_gates = not isinstance(kept.gate, cirq.MeasurementGate | cirq.ResetChannel)
    assert sum(result.unopened.values()) == hides_gates
    assert any("Passed through unchanged" in each for each in result.remarks) == hides_gates


def test_a_repeated_subcircuit_of_gates_is_opened():
    result = revsynth.optimize(cirq.Circuit(subcircuit(cirq.CCX(A, B, C), repetitions=2)))
    assert (result.before["toffoli"], result.after["gates"], result.unopened) == (2, 0, {})


def test_waiting_inside_a_gate_or_subcircuit_is_kept():
    for whole in (Echo()(A), subcircuit(Echo()(A))):
        steps = list(returned(cirq.Circuit(whole)).all_operations())
        assert steps == [cirq.X(A), cirq.wait(A, nanos=5), cirq.X(A)]


@pytest.mark.skipif(not hasattr(cirq.Moment, "with_tags"), reason="this Cirq has no such tags")
def test_tags_of_circuits_and_moments_are_kept():
    moment = cirq.Moment(cirq.X(A), cirq.X(B)).with_tags("together")
    result = returned(cirq.Circuit(cirq.X(A), moment, cirq.Moment(cirq.X(B))).with_tags("job"))
    assert result.tags == ("job",)
    assert list(result) == [cirq.Moment(cirq.X(A)), moment, cirq.Moment(cirq.X(B))]
    assert result[1].tags == ("together",)


@pytest.mark.parametrize(
    "qubits",
    [
        [cirq.LineQubit(x) for x in (5, 1, 3, 4)],
        cirq.GridQubit.rect(2, 2, 4, 4),
        [cirq.NamedQubit(name) for name in ("z", "anc0", "a", "z_anc0")],
        [cirq.GridQubit(0, 0), cirq.LineQubit(7), cirq.NamedQubit("n"), cirq.LineQubit(0)],
    ],
)
def test_the_result_is_on_the_same_qubits_and_spare_ones_come_last(qubits):
    circuit = cirq.Circuit(cirq.X(qubits[0]).controlled_by(*qubits[1:]))
    assert_same_matrix(returned(circuit), circuit)
    result = returned(circuit, basis="clifford_t", ancillas=1)
    assert sorted(result.all_qubits())[:-1] == sorted(qubits)
    assert np.allclose(result.unitary()[::2, ::2], circuit.unitary())
    pair = cirq.Circuit(cirq.CNOT(*qubits[:2]))
    assert_same_matrix(revsynth.synthesize_clifford(pair).to_cirq()[:1], pair)


@pytest.mark.parametrize(
    "gate",
    [
        cirq.FSimGate(0.3, 0.2),
        cirq.ms(0.3),
        cirq.PhasedISwapPowGate(phase_exponent=0.2, exponent=0.7),
        cirq.PhasedXZGate(x_exponent=1.3, z_exponent=-0.4, axis_phase_exponent=0.9),
        cirq.CZPowGate(exponent=0.3, global_shift=0.2),
        cirq.X**0.3,
        cirq.ry(-4),
        cirq.DensePauliString("XYZ", coefficient=1j),
        cirq.DiagonalGate([0.1, 0.5, 2, -1]),
        cirq.QubitPermutationGate([1, 2, 0]),
        cirq.IdentityGate(2),
        Add(),
        OnlyMatrix(np.diag(np.exp(1j * np.arange(8) ** 2))[[3, 0, 7, 1, 6, 2, 4, 5]]),
        *(OnlyMatrix(cirq.testing.random_unitary(2**n, random_state=n)) for n in (1, 2, 3)),
        PhaselessParts(1j * cirq.unitary(cirq.CNOT)),
        PhaselessParts(cirq.unitary(cirq.SWAP)),
    ],
    ids=lambda gate: type(gate).__name__,
)
def test_a_gate_with_a_matrix_is_opened_with_its_phase(gate):
    step = gate.on(*QUBITS[::-1][: cirq.num_qubits(gate)])
    for circuit, basis in ((step, "cx"), (step.controlled_by(cirq.LineQubit(9)), None)):
        result = revsynth.optimize(circuit, basis=basis)
        assert not any("Passed through" in remark for remark in result.remarks)
        assert_same_matrix(result.to_cirq(), cirq.Circuit(circuit))


def random_gates(rng, count):
    """With repeats, for the optimiser to remove."""
    gates = [cirq.CNOT, cirq.CNOT, cirq.CZ, cirq.CCX, cirq.H, cirq.S, cirq.T, cirq.Y, cirq.SWAP]
    for gate in rng.choices(gates, k=count):
        yield gate.on(*rng.sample(QUBITS, cirq.num_qubits(gate)))
    a, b, c = rng.sample(QUBITS, 3)
    yield from [cirq.CNOT(a, b), cirq.CNOT(b, c)] * 2


@pytest.mark.parametrize("basis", BASES)
def test_random_circuits_keep_their_matrix_with_its_phase(basis):
    for seed in range(4):
        phase = cirq.global_phase_operation(np.exp(1j * seed))
        circuit = cirq.Circuit(random_gates(random.Random(seed), 8), phase)
        assert_same_matrix(returned(circuit, basis=basis), circuit)


@pytest.mark.parametrize("basis", BASES)
def test_dynamic_circuits_keep_their_outcomes(basis):
    for seed in range(5):
        rng, keys, steps = random.Random(seed), [], []
        for _ in range(3):
            measured, steered, noisy = rng.sample(QUBITS, 3)
            keys.append(rng.choice("mn"))
            steps += random_gates(rng, 2)
            steps.append(cirq.measure(measured, key=keys[-1], invert_mask=(rng.random() < 0.5,)))
            steps.append(cirq.H(steered).with_classical_controls(rng.choice(keys)))
            steps += rng.choice([[], [cirq.reset(noisy)], [cirq.amplitude_damp(0.3)(noisy)]])
        circuit = cirq.Circuit(steps)
        result = revsynth.optimize(circuit, basis=basis)
        assert result.after["gates"] < result.before["gates"]
        outcomes = cirq_outcomes(result.to_cirq(), QUBITS)
        assert_same_outcomes(outcomes, cirq_outcomes(circuit, QUBITS))


@pytest.mark.parametrize("basis", BASES)
def test_no_measurement_overtakes_another(basis):
    first, second = cirq.measure(A, key="first"), cirq.measure(B, key="second")
    circuit = cirq.Circuit(cirq.H(A), cirq.T(A), first, cirq.Moment(second))
    steps = returned(circuit, basis=basis).all_operations()
    assert list(filter(cirq.is_measurement, steps)) == [first, second]


def test_text_has_waiting_keys_and_masks_or_is_refused():
    measure = cirq.measure(B, A, key="my key", invert_mask=(True,))
    circuit = cirq.Circuit(cirq.X(A).with_tags("tag"), cirq.wait(A, nanos=500), measure)
    assert revsynth.optimize(circuit).text().splitlines()[3:] == [
        *("bit[2] my_key;", "x q[0];", "delay[500.0ns] q[0];"),
        *("x q[1];", "measure q[1] -> my_key[0];", "x q[1];", "measure q[0] -> my_key[1];"),
    ]
    earlier = cirq.X(A).with_classical_controls(cirq.KeyCondition(cirq.MeasurementKey("m"), 0))
    for step in (cirq.rz(SYMBOL)(A), cirq.bit_flip(0.1)(A), earlier):
        result = revsynth.optimize(cirq.Circuit(cirq.measure(B, key="m"), step))
        for form in ("qasm2", "qasm3", "real", "text"):
            with pytest.raises(revsynth.InputError, match=r"only to_cirq\(\)"):
                result.text(form)


def test_a_function_or_a_clifford_is_read_through_tags_waiting_and_repetitions():
    thrice = subcircuit(cirq.CNOT(A, B).with_tags("tag"), cirq.wait(A, nanos=5), repetitions=3)
    circuit = cirq.Circuit(thrice)
    kept = pickle.loads(pickle.dumps(revsynth.optimize(circuit))).circuit
    for given in (circuit, kept):
        assert revsynth.synthesize(given).gates == (revsynth.Gate((0,), 1),)
        assert revsynth.simulate(given, [0, 3, 2, 1])["matches"]
        assert revsynth.synthesize_clifford(given).cx == 1
    with pytest.raises(revsynth.InputError, match="limit"):
        revsynth.synthesize(subcircuit(cirq.X(A), repetitions=10**9, use_repetition_ids=False))


def test_controlled_rotations_are_written_in_openqasm_2():
    circuit = cirq.Circuit(cirq.rx(0.3)(B).controlled_by(A), cirq.ry(0.4)(A).controlled_by(B))
    text = revsynth.optimize(circuit).text("qasm2")
    assert_same_matrix(returned(text), circuit)


def test_a_circuit_goes_on_to_qiskit_with_its_keys():
    pytest.importorskip("qiskit")
    circuit = cirq.Circuit(cirq.X(A).with_tags("tag"), cirq.measure(A, B, key="q"), cirq.reset(B))
    other = revsynth.optimize(circuit).to_qiskit()
    assert other.count_ops() == {"x": 1, "measure": 2, "reset": 1}
    assert [(each.name, each.size) for each in other.cregs] == [("q_0", 2)]
