"""Measurements and conditionals that were made in code, run by Qiskit, Cirq and Stim."""

from dataclasses import replace

import numpy as np
import pytest
import stim
from foreign_outcomes import qiskit_outcomes
from qiskit import ClassicalRegister, QuantumCircuit, QuantumRegister, qasm2, qasm3

from revsynth import (
    Bit,
    Circuit,
    Conditional,
    Gate,
    InputError,
    Measurement,
    Opaque,
    Register,
    Reset,
    optimize,
    read_circuit,
    write_circuit,
)
from revsynth.formats import from_foreign, to_cirq, to_qiskit

cirq, pytket = pytest.importorskip("cirq"), pytest.importorskip("pytket")

A, B, C = cirq.LineQubit.range(3)
H = [Opaque("h", (wire,)) for wire in range(3)]
CZ, TOFFOLI, X = Opaque("z", (1,), (0,)), Gate((0, 1), 2), [Gate((), wire) for wire in range(3)]
M = Bit("m")


def named_m_in_qiskit():
    circuit = QuantumCircuit(QuantumRegister(3, "m"), ClassicalRegister(1, "m_"))
    circuit.measure(0, 0)
    return from_foreign(circuit, to_return=True)


def hidden_m_in_cirq():
    inner = cirq.FrozenCircuit(cirq.measure(A, key="m"))
    steps = cirq.CircuitOperation(inner).with_tags("kept"), cirq.I(B), cirq.I(C)
    return from_foreign(cirq.Circuit(steps), to_return=True)


# In most of them the name m is taken.
ORIGINS = {
    "code": lambda: Circuit(("a", "b", "c")),
    "real": lambda: read_circuit(".numvars 3\n.variables m n o\n.begin\n.end\n"),
    "qasm2": lambda: read_circuit("OPENQASM 2.0; qreg m[3]; creg m_[1]; measure m[0] -> m_[0];"),
    "qasm3": lambda: read_circuit("OPENQASM 3; qubit[3] q; gate m a { h a; } m q[0];"),
    "stim": lambda: read_circuit("# revsynth record: m[1]\nMX 2"),
    "qiskit": named_m_in_qiskit,
    "cirq": hidden_m_in_cirq,
    "pytket": lambda: from_foreign(pytket.Circuit(3, 1).Measure(0, 0), to_return=True),
}


def followed_by(circuit, *operations):
    return circuit.with_operations([*circuit.operations, Reset((0, 1, 2)), *operations])


def erased_and(bit):
    """An AND that a measurement erases. All wires end at 0 only if the CZ acts when it should."""
    erasure = H[2], Measurement((2,), (bit,)), Conditional(bit, (CZ,)), Reset((2,))
    return H[0], H[1], TOFFOLI, *erasure, H[0], H[1]


def end_in_qiskit(circuit):
    """The one basis state that every run ends in, with wire 0 first."""
    chances = np.diag(sum(qiskit_outcomes(circuit).values())).real
    assert np.isclose(chances.max(), 1)
    return f"{chances.argmax():03b}"


def end_in_cirq(circuit):
    measured = circuit + cirq.Circuit(cirq.measure(A, B, C, key="end"))
    (end,) = {
        tuple(row[0]) for row in cirq.Simulator(seed=1).run(measured, repetitions=12).records["end"]
    }
    return "".join(map(str, end))


def end_in_stim(text):
    (end,) = {
        tuple(row[-3:]) for row in stim.Circuit(text + "M 0 1 2").compile_sampler(seed=1).sample(32)
    }
    return "".join(str(int(bit)) for bit in end)


def ends(circuit, formats=("qasm2", "qasm3")):
    loads = {"qasm2": qasm2.loads, "qasm3": qasm3.loads}
    loaded = [loads[form](write_circuit(circuit, form)) for form in formats]
    return {*map(end_in_qiskit, [*loaded, to_qiskit(circuit)]), end_in_cirq(to_cirq(circuit))}


@pytest.mark.parametrize("origin", ORIGINS)
def test_an_erasure_runs_in_every_format(origin):
    circuit = followed_by(ORIGINS[origin](), *erased_and(M))
    assert ends(circuit) == {"000"}
    measured = [step.clbits for step in to_qiskit(circuit).data if step.name == "measure"]
    assert len(set(measured)) == len(measured)


@pytest.mark.parametrize("bit", [Bit("m", 2), Bit("Two words"), Bit("if"), Bit("swap"), Bit("q")])
def test_any_bit_gets_a_name_that_can_be_used(bit):
    assert ends(followed_by(ORIGINS["code"](), *erased_and(bit))) == {"000"}


@pytest.mark.parametrize("basis", [None, "cx", pytest.param("clifford_t", marks=pytest.mark.slow)])
def test_it_goes_through_the_optimiser_and_is_lowered(basis):
    result = optimize(followed_by(ORIGINS["qasm2"](), X[0], X[0], *erased_and(M)), basis=basis)
    assert X[0] not in result.circuit.operations
    circuit = result.lowered.circuit if basis else result.circuit
    (conditional,) = (each for each in circuit.operations if isinstance(each, Conditional))
    assert (conditional.operations == (CZ,)) == (basis is None)
    assert ends(circuit) == {"000"}


@pytest.mark.slow
def test_gates_between_statements_inside_a_conditional_are_lowered():
    inner = X[1], TOFFOLI, Reset((1,)), Conditional(Bit("n"), (X[1], Gate((1, 2), 0)), 0)
    steps = X[0], Measurement((0,), (M,)), Conditional(M, inner)
    lowered = optimize(followed_by(ORIGINS["code"](), *steps), basis="clifford_t").lowered
    assert (lowered.t, lowered.check) == (14, "unitary")
    assert ends(lowered.circuit, ["qasm3"]) == {"011"}


@pytest.mark.parametrize("value", [1, 2, 6])
def test_a_register_is_a_number_with_its_first_bit_lowest(value):
    measurement = Measurement((0, 1), (Bit("m", 0), Bit("m", 1)))
    steps = X[1], measurement, Conditional(Register("m", 2), (X[2],), value)
    assert ends(followed_by(ORIGINS["code"](), *steps)) == {"011" if value == 2 else "010"}


@pytest.mark.parametrize("value", [0, 1])
def test_a_new_condition_reads_the_last_result_of_one_of_cirqs_keys(value):
    steps = cirq.measure(A, B, key="a key"), cirq.reset(A), cirq.reset(B), cirq.reset(C), cirq.X(B)
    given = from_foreign(cirq.Circuit(*steps, steps[0]), to_return=True)
    circuit = given.with_operations(
        [*given.operations, Conditional(Bit("a key", 1), (X[2],), value)]
    )
    assert ends(circuit, ["qasm3"]) == {f"01{value}"}


@pytest.mark.parametrize("origin", ["code", "qasm2", "stim", "qiskit"])
@pytest.mark.parametrize("value", [0, 1])
def test_stim_takes_paulis_under_a_condition(origin, value):
    later = Measurement((2,), (Bit("n"),))
    steps = H[0], Gate((0,), 1), Measurement((0,), (M,)), later, Conditional(M, X[:2], value)
    circuit = followed_by(ORIGINS[origin](), *steps)
    expected = "000" if value else "110"
    for each in (circuit, optimize(circuit).circuit):
        assert end_in_stim(text := write_circuit(each, "stim")) == expected
    assert ends(read_circuit(text), ["qasm3"]) == {expected}


def test_feedback_in_a_block_reads_the_result_of_its_own_turn():
    text = "R 0 1 2\nM 2\nREPEAT 3 {\nX 0\nM 0\nCX rec[-1] 1\n}\nCY rec[-1] 2\n"
    assert ends(read_circuit(text), ["qasm3"]) == {end_in_stim(text)} == {"101"}


@pytest.mark.parametrize(("bits", "end"), [([0, 1], "011"), ([1, 0], "010")])
def test_the_conditions_of_pytket_and_qiskit_are_written_out(bits, end):
    given = pytket.Circuit(3, 2).Reset(0).Reset(1).Reset(2).X(1).Measure(0, 0).Measure(1, 1)
    circuit = optimize(given.X(2, condition_bits=bits, condition_value=2)).circuit
    assert ends(circuit, ["qasm3"]) == {end}
    if bits == [0, 1]:  # Tests of single bits are nested, and only Qiskit takes that back.
        assert ends(optimize(to_qiskit(circuit)).circuit) == {end}


def flipped_by_feedback(origin):
    """Wire 0 is set and measured, and its result flips wire 1."""
    text = """OPENQASM 2.0; include "qelib1.inc"; qreg q[3]; creg c[1];
        reset q; x q[0]; measure q[0] -> c[0]; if(c==1) x q[1];"""
    circuit = read_circuit(text)
    if origin in ("qiskit", "cirq"):
        return from_foreign((to_cirq if origin == "cirq" else to_qiskit)(circuit), to_return=True)
    return read_circuit(write_circuit(circuit, origin))


def edited(circuit, kind, **fields):
    last = [each for each in circuit.operations if isinstance(each, kind)][-1]
    return circuit.with_operations(
        [replace(each, **fields) if each is last else each for each in circuit.operations]
    )


@pytest.mark.parametrize("origin", ["qasm2", "qasm3", "stim", "qiskit", "cirq"])
@pytest.mark.parametrize(
    ("kind", "fields", "end"),
    [
        (Conditional, {"value": 0}, "100"),
        (Conditional, {"operations": (X[2],)}, "101"),
        (Measurement, {"targets": (1,)}, "100"),
    ],
)
def test_changed_fields_are_written_and_not_the_old_source(origin, kind, fields, end):
    circuit = edited(flipped_by_feedback(origin), kind, **fields)
    if (origin, kind) == ("stim", Measurement):
        with pytest.raises(InputError, match="would change what"):
            write_circuit(circuit, "stim")
    else:
        assert end_in_stim(write_circuit(circuit, "stim")) == end
    assert ends(circuit) == {end}


@pytest.mark.parametrize(
    ("kind", "text"),
    [
        (Conditional, "if(c==0) x q[1];"),
        (Measurement, "measure q[1] -> c[0];"),
        (Reset, "reset q[1];"),
    ],
)
def test_changed_text_is_written_and_not_the_old_fields(kind, text):
    circuit = edited(flipped_by_feedback("qasm2"), kind, statement=text)
    for each in (circuit, optimize(circuit, basis="cx").lowered.circuit):
        assert text in write_circuit(each, "qasm2")
    for convert in (to_qiskit, to_cirq, lambda each: write_circuit(each, "stim")):
        with pytest.raises(InputError, match="cannot"):
            convert(circuit)


def test_feedback_follows_its_result_when_a_measurement_is_taken_out():
    circuit = read_circuit("R 0 1 2\nM 2\nX 0\nM 0\nM 1\nCX rec[-2] 1")
    *start, measurement, _, feedback = circuit.operations
    shorter = circuit.with_operations([*start, measurement, feedback])
    assert ends(shorter, ["qasm3"]) == {end_in_stim(write_circuit(shorter, "stim"))} == {"110"}
    with pytest.raises(InputError, match=r"rec\[1\], which no measurement before it gives"):
        to_qiskit(circuit.with_operations([*start, feedback, measurement]))


def test_a_changed_measurement_keeps_apart_from_a_repeated_key():
    steps = [cirq.reset(each) for each in (A, B, C)]
    steps += [cirq.X(A), *[cirq.measure(A, key="m")] * 2, cirq.measure(A, key="m_1")]
    steps += [cirq.X(C).with_classical_controls("m")]
    given = from_foreign(cirq.Circuit(map(cirq.Moment, steps)), to_return=True)
    assert ends(edited(given, Measurement, targets=(1,))) == {"101"}


def test_conditions_of_version_2_in_other_formats():
    start = 'OPENQASM 2.0; include "qelib1.inc"; qreg q[3]; creg c[3]; creg d[3]; reset q; '
    assert ends(read_circuit(start + "if(c==0) { x q[0]; x q[2]; }"), ["qasm3"]) == {"101"}
    assert "d[2]" in qasm3.dumps(to_qiskit(read_circuit(start + "if(c==0) measure q -> d;")))
    # Qiskit tests this anew for each qubit, and would test it once in version 3.
    unclear = read_circuit(start + "if(c==0) measure q -> c;")
    for convert in (to_qiskit, lambda each: write_circuit(each, "qasm3")):
        with pytest.raises(InputError, match=r"holds 'if\(c==0\) measure q -> c;', which"):
            convert(unclear)


@pytest.mark.parametrize("name", ["bit", "OPENQASM"])
def test_a_key_may_be_a_word_of_openqasm(name):
    steps = *map(cirq.reset, (A, B, C)), cirq.X(A), cirq.measure(A, key=name)
    given = cirq.Circuit(*steps, cirq.X(B).with_classical_controls(name))
    assert ends(from_foreign(given, to_return=True)) == {"110"}


def test_a_new_measurement_may_not_shift_stims_record():
    circuit, new = read_circuit("M 0\nDETECTOR rec[-1]"), Measurement((0,), (M,))
    old, detector = circuit.operations
    text = write_circuit(circuit.with_operations([old, detector, new]), "stim")
    assert text == "M 0\nDETECTOR rec[-1]\nM 0\n"
    with pytest.raises(InputError, match=r"would change what the file's rec\[-k\]"):
        write_circuit(circuit.with_operations([old, new, detector]), "stim")


@pytest.mark.parametrize(
    ("form", "conditional"),
    [
        ("stim", Conditional(M, (CZ,))),
        ("stim", Conditional(Bit("never"), (X[0],))),
        ("qasm2", Conditional(M, (Conditional(M, (CZ,)),))),
        ("qasm2", Conditional(M, (Measurement((1,), (M,)), CZ))),
        ("qasm2", Conditional(Bit("c", 1), (CZ,))),
        ("real", Conditional(M, (X[0],))),
    ],
)
def test_what_a_format_cannot_say_is_refused(form, conditional):
    given = read_circuit("OPENQASM 2.0; qreg q[2]; creg c[2];")
    operations = [*[Measurement((0,), (M,))] * (form != "real"), conditional]
    with pytest.raises(InputError, match=f"a condition on .* format {form} cannot express"):
        write_circuit(given.with_operations(operations), form)


def test_cirq_cannot_measure_under_a_condition():
    measurement = Measurement((0,), (M,))
    with pytest.raises(InputError, match="measures under a condition"):
        to_cirq(Circuit(("a",), (measurement, Conditional(M, (measurement,)))))


def test_a_phase_under_a_condition_is_no_statement_of_version_2():
    phase = Opaque("gphase", (), parameters=(1.0,))
    steps = Measurement((0,), (M,)), Conditional(M, (phase,)), X[1]
    assert ends(followed_by(ORIGINS["code"](), *steps)) == {"010"}


def test_the_picture_says_what_acts_and_when():
    picture = write_circuit(Circuit(("a", "b", "c"), erased_and(M)), "svg")
    assert all(f">{label}<" in picture for label in ("M", "CZ if m[0]=1", "|0&gt;"))
