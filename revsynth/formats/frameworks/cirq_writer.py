"""Writes Cirq's circuits. One that came from Cirq gets back its qubits and tags."""

import cmath
import math
from collections.abc import Hashable, Iterable, Iterator, Sequence
from itertools import count, islice
from typing import Any, NamedTuple, cast

from ...circuits import (
    Barrier,
    Circuit,
    Conditional,
    Measurement,
    Opaque,
    Operation,
    Reset,
    may_use_bits,
    needs_source,
    written_out,
)
from ...errors import InputError
from ..relabelling import order_after
from .cirq_keys import Keys
from .gate_names import cannot_hand_over, is_global_phase, name_and_values
from .matrices import phase_gate

_GATES = {"x": "X", "swap": "SWAP", "id": "I", "h": "H", "y": "Y", "z": "Z"}
_POWERS = {
    **{"s": ("Z", 0.5), "sdg": ("Z", -0.5), "t": ("Z", 0.25), "tdg": ("Z", -0.25)},
    **{"sx": ("X", 0.5), "sxdg": ("X", -0.5)},
}


def write_cirq(cirq: Any, circuit: Circuit) -> Any:
    origin = circuit._origin
    returns = origin is not None and origin.library == "cirq"
    qubits, tags = origin.blank if origin and returns else (cirq.LineQubit.range(circuit.width), ())
    qubits = [*qubits, *islice(_spare_qubits(cirq, qubits), max(0, circuit.width - len(qubits)))]
    operations = list(written_out(circuit.operations))
    if origin:
        phases = (each for each in operations if isinstance(each, Opaque) and is_global_phase(each))
        angle = math.fsum([origin.lost_phase, *(each.parameters[0] for each in phases)])
        operations = [each for each in operations if not is_global_phase(each)]
        operations += phase_gate(math.remainder(angle, math.tau))
    writer = _Writer(cirq, qubits, Keys(cirq, circuit, returns), returns)
    placed = writer.paired(operations)
    # Cirq forgets a qubit that no gate touches, and its matrix would shrink.
    used = {qubit for _, instruction in placed for qubit in instruction.qubits}
    idle = (wire for wire in range(circuit.width) if qubits[wire] not in used)
    placed += writer.paired(Opaque("id", (wire,)) for wire in idle)
    result = cirq.Circuit(_moments(cirq, placed))
    if circuit.permutes_outputs:
        tags = _with_order(tags, circuit.output_wires)
    if not tags:
        return result
    # In Cirq 1.4, only a frozen circuit can have tags.
    return (result if hasattr(result, "with_tags") else result.freeze()).with_tags(*tags)


def _with_order(tags: Sequence[Hashable], wires: Sequence[int]) -> tuple[Hashable, ...]:
    marks = [tag for tag in tags if isinstance(tag, tuple) and tag[:1] == ("output_wires",)]
    order = order_after(marks[0][-1] if marks else None, wires)
    return (*(tag for tag in tags if tag not in marks), ("output_wires", tuple(order)))


class _Writer(NamedTuple):
    cirq: Any
    qubits: Sequence[Any]
    keys: Keys
    returns: bool

    def paired(self, operations: Iterable[Operation]) -> list[tuple[Operation, Any]]:
        return [(each, made) for each in operations for made in self._instructions(each)]

    def _instructions(self, operation: Operation) -> Iterator[Any]:
        cirq, qubits = self.cirq, [self.qubits[wire] for wire in operation.wires]
        if isinstance(operation, Opaque) and self.returns and operation._foreign:
            self.keys.note(kept := cast(Any, operation._foreign.operation))
            yield kept.with_qubits(*qubits) if operation._axis else kept
        elif needs_source(operation):
            raise cannot_hand_over(operation, "Cirq")
        elif isinstance(operation, Measurement):
            for qubit, bit in zip(qubits, operation.bits, strict=True):
                yield cirq.measure(qubit, key=self.keys.for_result(bit))
        elif isinstance(operation, Reset):
            yield from map(cirq.reset, qubits)
        elif isinstance(operation, Conditional):
            yield from self._conditional(operation)
        elif not isinstance(operation, Barrier):
            name, values = name_and_values(operation, "Cirq")
            gate = _gate(cirq, name, getattr(operation, "parameters", ()))
            if values:
                gate = gate.controlled(len(values), control_values=values)
            yield gate.on(*qubits)

    def _conditional(self, conditional: Conditional) -> Iterator[Any]:
        if (tests := self.keys.tests(conditional)) is None:
            return
        inner = (each for each in written_out(conditional.operations) if not is_global_phase(each))
        for _, instruction in self.paired(inner):
            if self.cirq.is_measurement(instruction):
                raise InputError("the circuit measures under a condition, which Cirq cannot")
            yield instruction.with_classical_controls(*tests)


def _spare_qubits(cirq: Any, qubits: Sequence[Any]) -> Iterator[Any]:
    """Of the last qubit's kind, and after it in Cirq's order, so that they are the last wires."""
    last, taken = qubits[-1], set(qubits)
    for at in count(1):
        if isinstance(last, cirq.LineQubit | cirq.LineQid):
            spare = last + at
        elif isinstance(last, cirq.GridQubit | cirq.GridQid):
            spare = last + (0, at)  # noqa: RUF005
        else:
            stem = f"{last.name}_" if isinstance(last, cirq.NamedQubit | cirq.NamedQid) else ""
            spare = cirq.NamedQubit(f"{stem}anc{at - 1}")
        if spare not in taken:
            yield spare


def _moments(cirq: Any, operations: Iterable[tuple[Operation, Any]]) -> list[Any]:
    """Each instruction as early as it can be, but measurements and their readers stay in order.

    Cirq's own placing would let a measurement overtake one with another key.
    """
    moments: list[Any] = []
    free_from: dict[Hashable, int] = {}  # by qubit, and by key
    classical_from = every_from = 0
    for operation, instruction in operations:
        if isinstance(instruction, cirq.Moment):
            moments.append(instruction)
            every_from = len(moments)
            continue
        is_classical = may_use_bits(operation)
        keys = cirq.measurement_keys_touched(instruction) if is_classical else ()
        lanes = (*instruction.qubits, *keys)
        at = max(every_from, classical_from * is_classical, *(free_from.get(x, 0) for x in lanes))
        free_from |= dict.fromkeys(lanes, at + 1)
        classical_from = at if is_classical else classical_from
        if at == len(moments):
            moments.append([])
        moments[at].append(instruction)
    return [cirq.Moment(each) if isinstance(each, list) else each for each in moments]


def _gate(cirq: Any, name: str, angles: Sequence[float]) -> Any:
    if name in _GATES:
        return getattr(cirq, _GATES[name])
    if name in _POWERS:
        base, exponent = _POWERS[name]
        return getattr(cirq, base) ** exponent
    if name == "p":
        return cirq.Z ** (angles[0] / math.pi)
    if name == "gphase":
        return cirq.GlobalPhaseGate(cmath.exp(1j * angles[0]))
    if name == "u":
        from ...circuits.simulators.unitary import unitary_of

        return cirq.MatrixGate(unitary_of([Opaque("u", (0,), parameters=tuple(angles))], 1))
    return getattr(cirq, name)(*angles)
