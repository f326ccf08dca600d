"""Qiskit and Cirq as judges. Gate counts cannot show a mirrored or inverted function; these can."""

import random

import numpy as np
import pytest
from format_samples import random_circuit, wire_function

import revsynth
from revsynth.circuits.circuit import Circuit
from revsynth.circuits.gate import Gate
from revsynth.circuits.simulators.functions import function_of, mirrored
from revsynth.circuits.simulators.unitary import unitary_of
from revsynth.errors import InputError
from revsynth.formats import read_circuit, write_circuit
from revsynth.formats.frameworks.exports import to_cirq, to_qiskit

qiskit = pytest.importorskip("qiskit")
cirq = pytest.importorskip("cirq")

GATE_CALLS = [
    *("id", "x", "y", "z", "h", "s", "sdg", "t", "tdg", "sx", "sxdg", "rx(0.3)", "ry(-2^2/3)"),
    *("rz(pi/2^3)", "p(1e-1)", "u1(sin(1))", "u2(0.1,0.2)", "u3(1,2,3)", "u(3,2,1)", "U(1,2,.5)"),
    *("cx", "cy", "cz", "ch", "csx", "swap", "crx(1)", "cry(1)", "crz(1)", "cu1(1)", "cp(1)"),
    *("cu3(1,2,3)", "cu(1,2,3,4)", "rzz(1)", "rxx(1)", "ccx", "cswap", "rccx", "rc3x", "c3x"),
    "c3sqrtx",
]


def matrix_of(function):
    return np.eye(len(function))[:, list(function)]


def operator(circuit):
    return qiskit.quantum_info.Operator(circuit).data


def cirq_matrix(circuit):
    return to_cirq(circuit).unitary(qubit_order=cirq.LineQubit.range(circuit.width)[::-1])


def loaded(text):
    return (qiskit.qasm2 if "OPENQASM 2" in text else qiskit.qasm3).loads(text)


JUDGES = {
    "qasm2": lambda circuit: operator(loaded(write_circuit(circuit, "qasm2"))),
    "qasm3": lambda circuit: operator(loaded(write_circuit(circuit, "qasm3"))),
    "qiskit": lambda circuit: operator(to_qiskit(circuit)),
    "cirq": cirq_matrix,
}


@pytest.mark.parametrize("judge", JUDGES)
def test_classical_circuits_keep_their_function(judge):
    rng = random.Random(3)
    for width in (3, 4, 4, 5):
        circuit = random_circuit(rng, width, 12)
        circuit = circuit.with_operations([*circuit.operations, Gate(tuple(range(1, width)), 0)])
        function = wire_function(circuit)
        matrix = matrix_of(function)
        assert function != mirrored(function) and not np.array_equal(matrix, matrix.T)
        assert np.allclose(JUDGES[judge](circuit), matrix)


@pytest.mark.parametrize("width", [6, 7, 8])
def test_wide_toffoli_definitions(width):
    circuit = Circuit(tuple("abcdefgh"[:width]), [Gate(tuple(range(1, width)), 0)])
    state = qiskit.quantum_info.random_statevector(1 << width, seed=width)
    evolved = state.evolve(loaded(write_circuit(circuit, "qasm2")).decompose())
    assert np.allclose(evolved.data, matrix_of(wire_function(circuit)) @ state.data)


def test_cirq_in_its_own_order_is_msb_and_keeps_idle_wires():
    circuit = read_circuit("wires: a b c\nCNOT(a,b)")
    assert np.allclose(to_cirq(circuit).unitary(), matrix_of((0, 1, 2, 3, 6, 7, 4, 5)))


def test_an_output_order_is_recorded_beside_the_gates():
    circuit = Circuit("xyz", [Gate((0,), 1)], output_wires=(2, 0, 1))
    assert to_qiskit(circuit).metadata == {"wire_names": [*"xyz"], "output_wires": [2, 0, 1]}
    assert to_cirq(circuit).tags == (("output_wires", (2, 0, 1)),)


@pytest.mark.parametrize("names", [["x[0]", "h[0]"], ["A[0]", "in[0]"], ["a\nx q;", "*/"]])
@pytest.mark.parametrize("form", ["qasm2", "qasm3"])
def test_no_wire_name_breaks_the_program(names, form):
    assert np.allclose(JUDGES[form](Circuit(names, [Gate((0,), 1)])), matrix_of((0, 3, 2, 1)))


def test_every_standard_gate_means_what_it_does_in_qiskit():
    known = {gate.name: gate.num_qubits for gate in qiskit.qasm2.LEGACY_CUSTOM_INSTRUCTIONS}
    lines = ['OPENQASM 2.0; include "qelib1.inc"; qreg q[4];']
    rng = random.Random(4)
    for call in GATE_CALLS:
        wires = rng.sample(range(4), known.get(call.partition("(")[0], 1))
        lines.append(f"{call} {','.join(f'q[{wire}]' for wire in wires)};")
    text = "\n".join(lines)
    circuit = read_circuit(text)
    expected = operator(qiskit.QuantumCircuit.from_qasm_str(text))
    assert np.allclose(unitary_of(circuit.operations, 4), expected)
    for judge in ("qasm3", "qiskit", "cirq"):
        assert np.allclose(JUDGES[judge](circuit), expected), judge


def test_modifiers_mean_what_they_do_in_qiskit():
    text = """OPENQASM 3.0; include "stdgates.inc"; qubit[3] q;
    gate f(w) a, b { U(w, 1, 2) a; s b; cx a, b; gphase(w); }
    negctrl @ inv @ f(0.4) q[2], q[0], q[1]; pow(2) @ f(1) q[1], q[0]; pow(0.5) @ x q[2];
    ctrl @ U(pi/2, -pi/2, pi/2) q[0], q[2]; inv @ t q[1]; ctrl @ gphase(1) q[0];"""
    circuit = read_circuit(text)
    expected = operator(loaded(text))
    assert np.allclose(unitary_of(circuit.operations, 3), expected)
    for judge in ("qasm3", "qiskit", "cirq"):
        assert np.allclose(JUDGES[judge](circuit), expected), judge


@pytest.mark.parametrize("form", ["qasm2", "qasm3"])
def test_quantum_gates_of_a_qc_file_become_openqasm(form):
    circuit = read_circuit(".v a b c\nBEGIN\nH c\nZ a b' c\nT* a\nP a b\nV a c\nV+ b\nY c a\nEND")
    assert np.allclose(JUDGES[form](circuit), unitary_of(circuit.operations, 3))


@pytest.mark.parametrize("form", ["qasm2", "qasm3"])
def test_we_read_what_qiskit_writes(form):
    circuit = random_circuit(random.Random(5), 5, 25)
    back = read_circuit(getattr(qiskit, form).dumps(to_qiskit(circuit)))
    assert function_of(back) == wire_function(circuit)


@pytest.mark.parametrize("form", ["qasm2", "qasm3"])
def test_measurements_survive(form):
    circuit = read_circuit("qreg r[2]; creg c[2]; reset r[0]; cx r[0],r[1]; measure r -> c;")
    assert loaded(write_circuit(circuit, form)).count_ops() == {"reset": 1, "cx": 1, "measure": 2}
    assert to_qiskit(circuit) == loaded(write_circuit(circuit, form))


@pytest.mark.parametrize("name", ["meas", "x", "output", "Flags"])
@pytest.mark.parametrize("basis", [None, "cx"])
def test_a_measured_circuit_returns_to_qiskit(name, basis):
    def circuit_with(repeats):
        registers = qiskit.ClassicalRegister(1, "first"), qiskit.ClassicalRegister(2, name)
        circuit = qiskit.QuantumCircuit(qiskit.QuantumRegister(3, "q"), *registers)
        circuit.measure(2, 0)
        circuit.reset(2)
        for _ in range(repeats):
            circuit.cx(0, 2)
        circuit.measure([0, 2], [2, 1])
        return circuit

    result = revsynth.optimize(circuit_with(3), basis=basis)
    assert result.to_qiskit() == circuit_with(1)
    assert loaded(result.text()).count_ops() == {"measure": 3, "reset": 1, "cx": 1}


@pytest.mark.parametrize(
    "statement",
    [
        "c = measure q[{1, 0}];",
        "c[0:1] = measure q;",
        "let r = q[1] ++ q[0]; c = measure r;",
        "int i = 1; reset q[i];",
        "measure q[0];",
        "if (c[0]) x q[0]; else h q[0];",
    ],
)
def test_only_plain_measurements_are_handed_to_qiskit(statement):
    circuit = read_circuit(f"OPENQASM 3; qubit[2] q; bit[2] c; {statement}")
    with pytest.raises(InputError, match="cannot be handed to Qiskit"):
        to_qiskit(circuit)
