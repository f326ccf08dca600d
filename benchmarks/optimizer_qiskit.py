"""Qiskit's side of the optimiser benchmark: its passes, and a simulator for its circuits."""

import random
import signal
import time
from collections import defaultdict
from contextlib import suppress
from typing import Any, NamedTuple, NoReturn

from qiskit.circuit import ControlledGate, Gate
from qiskit.circuit.library import templates
from qiskit.quantum_info import Operator
from qiskit.transpiler.passes import CommutativeInverseCancellation, TemplateOptimization

# All of Qiskit's templates for NOT, CNOT and Toffoli, the small and quick ones first.
TEMPLATES = sorted(
    (getattr(templates, name)() for name in dir(templates) if name.startswith("template_nct")),
    key=lambda template: (template.size(), template.num_qubits),
)
_SAMPLED_ROWS = 64


class QiskitRun(NamedTuple):
    after_cancellation: int
    cancellation_seconds: float
    after_templates: int
    template_seconds: float
    timed_out: bool


class _OutOfTime(BaseException):
    """Not an Exception, so that no handler inside Qiskit swallows it."""


def _stop(*_: object) -> NoReturn:
    raise _OutOfTime


def gate_count(circuit: Any) -> int:
    return sum(isinstance(instruction.operation, Gate) for instruction in circuit.data)


def run_qiskit(circuit: Any, template_limit: float) -> QiskitRun:
    """Cancellation in full, then one template at a time, so that a time-out loses only one."""
    started = time.process_time()
    best = CommutativeInverseCancellation()(circuit)
    cancelled, cancellation_seconds = gate_count(best), time.process_time() - started

    started, timed_out = time.process_time(), True
    signal.signal(signal.SIGPROF, _stop)
    with suppress(_OutOfTime):
        signal.setitimer(signal.ITIMER_PROF, template_limit)
        for template in TEMPLATES:
            # The heuristics are those that its documentation advises; the costs count gates.
            matcher = TemplateOptimization([template], [1], [3, 1], {"x": 1, "cx": 1, "ccx": 1})
            best = min(best, matcher(best), key=gate_count)
        signal.setitimer(signal.ITIMER_PROF, 0)
        timed_out = False
    seconds = min(time.process_time() - started, template_limit)
    return QiskitRun(cancelled, cancellation_seconds, gate_count(best), seconds, timed_out)


def act_alike(first: Any, second: Any) -> bool:
    """Whether the gates of both do the same to a random superposition of a few basis states."""
    chance = random.Random(1)
    rows = [chance.getrandbits(first.num_qubits) for _ in range(_SAMPLED_ROWS)]
    start = {row: complex(1 + chance.random(), chance.random()) for row in rows}
    one, other = _evolve(first, start), _evolve(second, start)
    return all(abs(one.get(row, 0) - other.get(row, 0)) < 1e-6 for row in one | other)


def _evolve(circuit: Any, state: dict[int, complex]) -> dict[int, complex]:
    for instruction in circuit.data:
        gate = instruction.operation
        if not isinstance(gate, Gate):
            continue
        wires = [circuit.find_bit(qubit).index for qubit in instruction.qubits]
        controls = wanted = 0
        if isinstance(gate, ControlledGate):
            controls = _spread(-1, wires[: gate.num_ctrl_qubits])
            wanted = _spread(gate.ctrl_state, wires[: gate.num_ctrl_qubits])
            gate, wires = gate.base_gate, wires[gate.num_ctrl_qubits :]
        columns = {
            _spread(source, wires): [
                (_spread(to, wires), complex(entry)) for to, entry in enumerate(column) if entry
            ]
            for source, column in enumerate(Operator(gate).data.T)
        }
        targets = _spread(-1, wires)
        evolved: defaultdict[int, complex] = defaultdict(complex)
        for row, amplitude in state.items():
            if row & controls != wanted:
                evolved[row] += amplitude
                continue
            for bits, entry in columns[row & targets]:
                evolved[row & ~targets | bits] += amplitude * entry
        state = {row: amplitude for row, amplitude in evolved.items() if abs(amplitude) > 1e-12}
    return state


def _spread(bits: int, wires: list[int]) -> int:
    return sum((bits >> at & 1) << wire for at, wire in enumerate(wires))
