"""Runs dynamic Qiskit and Cirq circuits exactly, by those libraries' matrices alone.

A branch is a classical record with the unnormalised state that goes with it. The result gives each
record its density matrix, whose trace is its probability.
"""

from collections import defaultdict

import numpy as np

_PROJECTORS = [np.diag([1, 0]), np.diag([0, 1])]
_RESETS = [np.array([[1, 0], [0, 0]]), np.array([[0, 1], [0, 0]])]


def assert_same_outcomes(first, second):
    for record in first.keys() | second.keys():
        assert np.allclose(first.get(record, 0), second.get(record, 0), atol=1e-7), record


def _start(width):
    parts = np.random.default_rng(0).normal(size=(2,) * (width + 1))
    return (parts[0] + 1j * parts[1]) / np.linalg.norm(parts)


def _applied(matrix, axes, state):
    """The first of the axes is the matrix's highest bit."""
    count = len(axes)
    tensor = np.reshape(matrix, (2,) * 2 * count)
    moved = np.tensordot(tensor, state, (range(count, 2 * count), axes))
    return np.moveaxis(moved, range(count), axes)


def _densities(branches):
    result = defaultdict(int)
    for record, state in branches:
        result[frozenset(record.items())] += np.outer(state, state.conj())
    return result


def qiskit_outcomes(circuit):
    start = dict.fromkeys(circuit.clbits, 0), _start(circuit.num_qubits)
    return _densities(_qiskit_run(circuit, range(circuit.num_qubits), [start]))


def _qiskit_run(circuit, wires, branches):
    from qiskit.quantum_info import Operator

    for step in circuit.data:
        gate, axes = step.operation, [wires[circuit.find_bit(q).index] for q in step.qubits]
        if gate.name == "measure":
            branches = [
                (record | {step.clbits[0]: bit}, _applied(_PROJECTORS[bit], axes, state))
                for record, state in branches
                for bit in (0, 1)
            ]
        elif gate.name == "reset":
            branches = [(r, _applied(m, axes, state)) for r, state in branches for m in _RESETS]
        elif gate.name == "store":
            bit, source = gate.lvalue.var, gate.rvalue.var
            branches = [(record | {bit: record[source]}, state) for record, state in branches]
        elif gate.name == "if_else":
            taken = [each for each in branches if _holds(gate.condition, each[0])]
            branches = [each for each in branches if not _holds(gate.condition, each[0])]
            branches += _qiskit_run(gate.blocks[0], axes, taken)
        else:
            matrix = Operator(gate).data
            branches = [(r, _applied(matrix, axes[::-1], state)) for r, state in branches]
    return branches


def _holds(condition, record):
    tested, value = condition
    bits = [tested] if tested in record else tested
    return sum(record[bit] << at for at, bit in enumerate(bits)) == value


def cirq_outcomes(circuit, qubits):
    """A record gives each key all of its results, in order."""
    import cirq

    branches = [({}, _start(len(qubits)))]
    for step in circuit.all_operations():
        axes = [qubits.index(qubit) for qubit in step.qubits]
        if cirq.is_measurement(step):
            key, (flip,) = step.gate.key, step.gate.full_invert_mask()
            branches = [
                (r | {key: (*r.get(key, ()), bit ^ flip)}, _applied(_PROJECTORS[bit], axes, state))
                for r, state in branches
                for bit in (0, 1)
            ]
        elif keys := cirq.control_keys(step):
            matrix = cirq.unitary(step.without_classical_controls())
            branches = [
                (r, _applied(matrix, axes, state) if all(r[str(k)][-1] for k in keys) else state)
                for r, state in branches
            ]
        else:
            matrices = cirq.kraus(step)
            branches = [(r, _applied(m, axes, state)) for r, state in branches for m in matrices]
    return _densities(branches)
