"""Programs as Qiskit's users write them: with the circuit library, and with measurements."""

import math
import random
from collections.abc import Callable

from qiskit import ClassicalRegister, QuantumCircuit, QuantumRegister
from qiskit.circuit import Gate, library
from qiskit.quantum_info import SparsePauliOp

from revsynth.qiskit import TruthTableGate

FORMULA = "(a | b | ~c) & (~a | c | d) & (b | ~d | e) & (~b | ~c | ~e) & (a | d | e)"


def _grover(oracle: QuantumCircuit, rounds: int) -> QuantumCircuit:
    circuit = QuantumCircuit(oracle.num_qubits)
    circuit.h(circuit.qubits)
    circuit.compose(library.grover_operator(oracle).power(rounds), inplace=True)
    circuit.measure_all()
    return circuit


def grover_formula() -> QuantumCircuit:
    oracle = QuantumCircuit(5)
    oracle.append(library.PhaseOracleGate(FORMULA), oracle.qubits)
    return _grover(oracle, 1)


def grover_mcx() -> QuantumCircuit:
    """Marks 01101 and 11000."""
    oracle = QuantumCircuit(5)
    for zeros in ([1, 4], [0, 1, 2]):
        oracle.x(zeros)
        oracle.h(4)
        oracle.mcx([0, 1, 2, 3], 4)
        oracle.h(4)
        oracle.x(zeros)
    return _grover(oracle, 2)


def shor_15() -> QuantumCircuit:
    """The order of 7 modulo 15, to three bits."""
    times_7 = QuantumCircuit(4, name="7 mod 15")
    for qubit in range(3):
        times_7.swap(qubit, qubit + 1)
    times_7.x(range(4))
    counting, work = QuantumRegister(3, "counting"), QuantumRegister(4, "work")
    circuit = QuantumCircuit(counting, work, ClassicalRegister(3))
    circuit.h(counting)
    circuit.x(work[0])
    for at, qubit in enumerate(counting):
        power = times_7.repeat(2**at).to_gate()
        circuit.append(power.control(annotated=False), [qubit, *work])
    circuit.append(library.QFTGate(3).inverse(), counting)
    circuit.measure(counting, circuit.clbits)
    return circuit


def _on_all_inputs(gate: Gate, inputs: range) -> QuantumCircuit:
    circuit = QuantumCircuit(gate.num_qubits)
    circuit.h(inputs)
    circuit.append(gate, circuit.qubits)
    circuit.measure_all()
    return circuit


def draper_adder() -> QuantumCircuit:
    a, b = QuantumRegister(4, "a"), QuantumRegister(4, "b")
    circuit = QuantumCircuit(a, b, ClassicalRegister(4))
    circuit.h(a)
    circuit.x([b[0], b[2]])
    circuit.append(library.QFTGate(4), b)
    for low in range(4):
        for high in range(4 - low):
            circuit.cp(math.tau * 2 ** (low + high) / 16, a[low], b[high])
    circuit.append(library.QFTGate(4).inverse(), b)
    circuit.measure(b, circuit.clbits)
    return circuit


def qft() -> QuantumCircuit:
    circuit = QuantumCircuit(8)
    circuit.h(range(3, 8))
    circuit.x(0)
    circuit.append(library.QFTGate(8), circuit.qubits)
    circuit.measure_all()
    return circuit


def walk() -> QuantumCircuit:
    """Three steps on a cycle of eight nodes, with qubit 3 as the coin."""
    increment = QuantumCircuit(3, name="increment")
    increment.ccx(0, 1, 2)
    increment.cx(0, 1)
    increment.x(0)
    forward = increment.to_gate().control(annotated=False)
    back = increment.inverse().to_gate().control(ctrl_state=0, annotated=False)
    circuit = QuantumCircuit(4, 3)
    for _ in range(3):
        circuit.h(3)
        circuit.append(forward, [3, 0, 1, 2])
        circuit.append(back, [3, 0, 1, 2])
    circuit.measure(range(3), range(3))
    return circuit


def qaoa() -> QuantumCircuit:
    """Two layers of MaxCut on a ring of ten nodes with five chords, with unbound angles."""
    chance, ring = random.Random(0), {frozenset((node, (node + 1) % 10)) for node in range(10)}
    chords = ring
    while not ring.isdisjoint(chords):
        order = chance.sample(range(10), 10)
        chords = {frozenset(order[at : at + 2]) for at in range(0, 10, 2)}
    terms = [("ZZ", edge, 1.0) for edge in sorted(map(sorted, ring | chords))]
    circuit = library.qaoa_ansatz(SparsePauliOp.from_sparse_list(terms, 10), reps=2)
    circuit.measure_all()
    return circuit


def dynamic() -> QuantumCircuit:
    """A counter that a measured coin moves up or down, three times; then a test of its value."""
    counter, coin = QuantumRegister(4, "counter"), QuantumRegister(1, "coin")
    toss, value = ClassicalRegister(1, "toss"), ClassicalRegister(4, "value")
    circuit = QuantumCircuit(counter, coin, toss, value)
    circuit.h(counter[:2])
    with circuit.for_loop(range(3)):
        circuit.h(coin)
        circuit.measure(coin, toss)
        with circuit.if_test((toss, 1)) as otherwise:
            for top in (3, 2, 1):
                circuit.mcx(counter[:top], counter[top])
            circuit.x(counter[0])
        with otherwise:
            circuit.x(counter[0])
            for top in (1, 2, 3):
                circuit.mcx(counter[:top], counter[top])
        circuit.reset(coin)
    circuit.append(library.IntegerComparatorGate(4, 5), [*counter, *coin])
    circuit.measure(coin, toss)
    circuit.measure(counter, value)
    return circuit


PROGRAMS: dict[str, Callable[[], QuantumCircuit]] = {
    "grover_formula": grover_formula,
    "grover_mcx": grover_mcx,
    "shor_15": shor_15,
    "ripple_adder": lambda: _on_all_inputs(library.FullAdderGate(4), range(1, 9)),
    "draper_adder": draper_adder,
    "comparator": lambda: _on_all_inputs(library.IntegerComparatorGate(4, 11), range(4)),
    "multiplier": lambda: _on_all_inputs(library.MultiplierGate(3), range(6)),
    "qft": qft,
    "walk": walk,
    "qaoa": qaoa,
    "present": lambda: _on_all_inputs(TruthTableGate("PRESENT"), range(4)),
    "dynamic": dynamic,
}
