"""Writes Cirq's circuits. One that came from Cirq gets back its qubits and tags."""

import cmath
import math
from collections.abc import Hashable, Iterable, Iterator, Sequence
from itertools import count, islice
from typing import Any

from ...circuits import Circuit, Opaque, Operation, may_use_bits, written_out
from .gate_names import is_global_phase, name_and_values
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
    steps = [step for step in written_out(circuit.operations) if step.name != "barrier"]
    if origin:
        angles = (s.parameters[0] for s in steps if isinstance(s, Opaque) and is_global_phase(s))
        phase = phase_gate(math.remainder(math.fsum([origin.lost_phase, *angles]), math.tau))
        steps = [*(step for step in steps if not is_global_phase(step)), *phase]
    # Cirq forgets a qubit that no gate touches, and its matrix would shrink.
    used = {wire for step in steps for wire in step.wires}
    steps += [Opaque("id", (wire,)) for wire in range(circuit.width) if wire not in used]

    def operation_of(step: Operation) -> Any:
        if isinstance(step, Opaque) and returns and step.foreign:
            return step.foreign.operation
        name, values = name_and_values(step, "Cirq")
        gate = _gate(cirq, name, getattr(step, "parameters", ()))
        if values:
            gate = gate.controlled(len(values), control_values=values)
        return gate.on(*(qubits[wire] for wire in step.wires))

    result = cirq.Circuit(_moments(cirq, ((step, operation_of(step)) for step in steps)))
    if circuit.permutes_outputs:
        tags = (*tags, ("output_wires", circuit.output_wires))
    if not tags:
        return result
    # In Cirq 1.4, only a frozen circuit can have tags.
    return (result if hasattr(result, "with_tags") else result.freeze()).with_tags(*tags)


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


def _moments(cirq: Any, steps: Iterable[tuple[Operation, Any]]) -> list[Any]:
    """Each operation as early as it can be, but measurements and their readers stay in order.

    Cirq's own placing would let a measurement overtake one with another key.
    """
    moments: list[Any] = []
    free_from: dict[Hashable, int] = {}  # by wire, and by key
    classical_from = every_from = 0
    for step, operation in steps:
        if isinstance(operation, cirq.Moment):
            moments.append(operation)
            every_from = len(moments)
            continue
        is_classical = may_use_bits(step)
        lanes = (*step.wires, *(getattr(step, "bits", None) or ()))
        at = max(every_from, classical_from * is_classical, *(free_from.get(x, 0) for x in lanes))
        free_from |= dict.fromkeys(lanes, at + 1)
        classical_from = at if is_classical else classical_from
        if at == len(moments):
            moments.append([])
        moments[at].append(operation)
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
