"""Qiskit's instructions as revsynth's operations, and new gates as Qiskit's."""

from functools import cache
from typing import Any

from qiskit.circuit import ControlledGate
from qiskit.circuit.library import CCXGate, CXGate, MCXGate, XGate, get_standard_gate_name_mapping

from ..circuits import Foreign, Fredkin, Gate, MixedGate, Opaque, Operation, controlled_not
from ..formats import axis_of_rotation, instruction_may_use_bits


@cache
def _standard_names() -> dict[type, str]:
    """By class, since a user's own gate may bear any name."""
    names = {gate.base_class: name for name, gate in get_standard_gate_name_mapping().items()}
    return {kind: {"u1": "p", "u3": "u"}.get(name, name) for kind, name in names.items()}


def standard_name(gate: Any) -> str | None:
    return _standard_names().get(getattr(gate, "base_class", object))


def from_instruction(instruction: Any, wires: tuple[int, ...]) -> Operation:
    """Whatever is not known for sure is opaque, and so is a gate that the user has labelled."""
    if any(
        getattr(gate, "label", None)
        for gate in (instruction, getattr(instruction, "base_gate", None))
    ):
        return Opaque(f"gate {instruction.name}", wires)
    base, count, negated = instruction, 0, frozenset[int]()
    if (
        isinstance(instruction, ControlledGate)
        and len(wires) == instruction.num_ctrl_qubits + instruction.base_gate.num_qubits
    ):
        base, count = instruction.base_gate, instruction.num_ctrl_qubits
        negated = frozenset(wires[at] for at in range(count) if ~instruction.ctrl_state >> at & 1)
    name = standard_name(base) or f"gate {base.name}"
    controls, targets = wires[:count], wires[count:]
    if name == "x":
        return controlled_not(controls, targets[0], negated)
    if name == "swap":
        return Fredkin(controls, (targets[0], targets[1]), negated)
    return Opaque(name, targets, controls, negated)


def passed_through(instruction: Any, wires: tuple[int, ...]) -> Opaque:
    name, uses_bits = f"gate {instruction.operation.name}", instruction_may_use_bits(instruction)
    axis = axis_of_rotation(instruction.operation)
    return Opaque(name, wires, _foreign=Foreign(instruction), _may_use_bits=uses_bits, _axis=axis)


def to_instruction(gate: Gate | MixedGate) -> Any:
    count = len(gate.controls)
    if count == 0:
        return XGate()
    state = None
    if isinstance(gate, MixedGate):
        state = sum(1 << at for at, wire in enumerate(gate.controls) if wire not in gate.negated)
    if count <= 2:
        return (CXGate if count == 1 else CCXGate)(ctrl_state=state)
    return MCXGate(count, ctrl_state=state)
