"""Reads Qiskit's circuits. Each `CircuitInstruction` is on the outermost circuit's bits."""

import re
import sys
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from functools import cache
from typing import Any

from ...circuits import Axis, Barrier, Conditional, Measurement, Opaque, Operation, Reset, rewired
from ..limits import check_nesting
from .reader import Parts, Purpose, Reader, Unreadable, Wires

QISKIT_GATES = {
    **{"x": "XGate", "swap": "SwapGate", "id": "IGate", "h": "HGate", "y": "YGate", "z": "ZGate"},
    **{"s": "SGate", "sdg": "SdgGate", "t": "TGate", "tdg": "TdgGate", "sx": "SXGate"},
    **{"sxdg": "SXdgGate", "p": "PhaseGate", "rx": "RXGate", "ry": "RYGate", "rz": "RZGate"},
    **{"u": "UGate", "gphase": "GlobalPhaseGate"},
}
_AXES: dict[str, Axis] = {"rx": "x", "ry": "y", "rz": "z", "p": "z"}
# Qiskit labels XX+YY and MCMT gates by itself, and that asks for nothing.
_NO_LABEL = re.compile(r"(\(XX.YY\)|\d+-\w+)?")


class QiskitReader(Reader):
    library = "qiskit"

    @staticmethod
    def circuit_of(given: Any) -> Any:
        qiskit = sys.modules["qiskit"]
        if isinstance(given, qiskit.circuit.Gate | qiskit.circuit.AnnotatedOperation):
            return circuit_holding(given)
        return given if isinstance(given, qiskit.QuantumCircuit) else None

    def declare(self, circuit: Any) -> None:
        self._kinds = sys.modules["qiskit"].circuit
        self._wires = {qubit: wire for wire, qubit in enumerate(circuit.qubits)}
        self.name_wires(circuit.num_qubits, _sizes(circuit.qregs, circuit.qubits))
        bits = self.name_bits(circuit.num_clbits, _sizes(circuit.cregs, circuit.clbits))
        self._bits = dict(zip(circuit.clbits, bits, strict=True))
        if (layout := circuit.layout) and layout.final_index_layout(False) != [
            *range(circuit.num_qubits)
        ]:
            self.remarks.append(
                "The circuit was transpiled, and its layout was not applied: the wires are its "
                "physical qubits, and swaps that the transpiler took out are no part of it."
            )

    def blank(self, circuit: Any) -> object:
        blank = circuit.copy_empty_like()
        blank.global_phase = 0
        return blank

    def instructions(self, circuit: Any) -> Iterator[Any]:
        phase = circuit.global_phase
        if isinstance(phase, self._kinds.ParameterExpression) or phase:
            yield self._kinds.CircuitInstruction(self._kinds.library.GlobalPhaseGate(phase))
        yield from circuit.data

    def parts(self, instruction: Any, depth: int = 0) -> Parts:
        check_nesting(depth)
        operation, kinds = instruction.operation, self._kinds
        wires = tuple([self._wires[qubit] for qubit in instruction.qubits])
        if self.purpose is not Purpose.RETURN:
            return self._opened(instruction, wires, depth)
        if not (isinstance(operation, kinds.Delay | kinds.IfElseOp) or is_labelled(operation)):
            with suppress(Unreadable):
                return self._opened(instruction, wires, depth)
        return self.kept(
            instruction,
            self._meaning(instruction, wires, depth),
            instruction_may_use_bits(instruction),
            gates_in_blocks(operation),
        )

    def _meaning(self, instruction: Any, wires: Wires, depth: int) -> Opaque:
        kinds, name = self._kinds, f"gate {instruction.operation.name}"
        kind = getattr(instruction.operation, "base_class", None)
        if kind is kinds.Measure:
            return Measurement(wires, (self._bits[instruction.clbits[0]],))
        if kind in (kinds.Reset, kinds.Barrier):
            return Reset(wires) if kind is kinds.Reset else Barrier(wires)
        with suppress(Unreadable):
            if kind is kinds.IfElseOp:
                return replace(self._if(instruction, depth), name=name, targets=wires)
        return Opaque(name, wires, _axis=axis_of_rotation(instruction.operation))

    def _if(self, instruction: Any, depth: int) -> Conditional:
        """Only one on a bit or a register, without `else` and with no control flow inside."""
        gate = instruction.operation
        if not isinstance(gate.condition, tuple) or len(gate.blocks) > 1:
            raise Unreadable(gate.name)
        tested, value = gate.condition
        clbits = [tested] if isinstance(tested, self._kinds.Clbit) else tested
        parts = self._inside(instruction, _without_conditions(gate.blocks[0], gate.name), depth)
        return self.conditional(gate.name, [self._bits[bit] for bit in clbits], int(value), parts)

    def _opened(self, instruction: Any, wires: Wires, depth: int) -> Parts:
        gate, kinds = instruction.operation, self._kinds
        if isinstance(gate, kinds.IfElseOp):
            return [self._if(instruction, depth)]
        if isinstance(gate, kinds.ControlFlowOp | kinds.Store):
            raise Unreadable(gate.name)
        if isinstance(gate, kinds.Delay):
            return self.delay("" if self.purpose is Purpose.ACTION else _duration(gate), wires)
        # A user's block is opened, since only some of its gates may wait for a value.
        is_block = type(gate) in (kinds.Gate, kinds.Instruction) and gate.definition is not None
        if not is_block and any(map(_is_symbolic, getattr(gate, "params", ()))):
            if not self.opens_unbound or (body := unbound_definition(gate)) is None:
                raise Unreadable(gate.name, is_symbolic=True)
            return self._inside(instruction, body, depth)
        kind = getattr(gate, "base_class", None)
        if kind is kinds.Measure:
            return self.measure(wires[0], self._bits[instruction.clbits[0]])
        if kind in (kinds.Reset, kinds.Barrier):
            return self.reset(wires[0]) if kind is kinds.Reset else self.barrier(wires)
        if name := _names().get(kind):
            return self.gate(name, wires, gate.params)
        if count := control_count(gate):
            base = kinds.CircuitInstruction(gate.base_gate, instruction.qubits[count:])
            values = [gate.ctrl_state >> at & 1 for at in range(count)]
            return self.under(gate.name, wires[:count], values, self.parts(base, depth + 1))
        return self._inside(instruction, _body(gate), depth)

    def _inside(self, instruction: Any, body: Any, depth: int) -> Parts:
        outer = dict(
            zip(
                [*body.qubits, *body.clbits],
                [*instruction.qubits, *instruction.clbits],
                strict=True,
            )
        )
        parts: Parts = []
        for inner in self.instructions(body):
            qubits, clbits = ([outer[bit] for bit in bits] for bits in (inner.qubits, inner.clbits))
            parts += self.parts(inner.replace(qubits=qubits, clbits=clbits), depth + 1)
        return parts


def gates_in_blocks(operation: Any) -> tuple[Operation, ...] | None:
    """See `Foreign.gates_inside`. None for all but control flow."""
    kinds = sys.modules["qiskit"].circuit
    if not isinstance(operation, kinds.ControlFlowOp):
        return None
    gates: dict[Operation, None] = {}
    for block in operation.blocks:
        for inner in block.data:
            if len(inner.qubits) < 2 or inner.name in ("barrier", "break_loop", "continue_loop"):
                continue
            wires = tuple(block.find_bit(qubit).index for qubit in inner.qubits)
            if (nested := gates_in_blocks(inner.operation)) is None:
                gates[Opaque(f"gate {inner.name}", wires)] = None
            else:
                gates |= dict.fromkeys(rewired(each, wires) for each in nested)
    return tuple(gates)


def unbound_definition(gate: Any) -> Any:
    """Of a standard gate with unbound angles, on the way to one-qubit rotations; or None."""
    qiskit, kind = sys.modules["qiskit"], getattr(gate, "base_class", None)
    if _names().get(kind) == "u":
        (theta, phi, lam), rotations = gate.params, qiskit.QuantumCircuit(1)
        rotations.p(lam, 0)
        rotations.ry(theta, 0)
        rotations.p(phi, 0)
        return rotations
    return gate.definition if kind in _standard_kinds() and kind not in _names() else None


def axis_of_rotation(operation: Any) -> Axis:
    """Of a standard rotation on one qubit whose angle is unbound. Empty for anything else."""
    axis = _AXES.get(_names().get(getattr(operation, "base_class", None), ""), "")
    return axis if axis and not operation.label and _is_symbolic(operation.params[0]) else ""


def instruction_may_use_bits(instruction: Any) -> bool:
    """Control flow, a `store` or a user's instruction may use variables that it does not list."""
    kinds = sys.modules["qiskit"].circuit
    return not isinstance(instruction.operation, kinds.Gate | kinds.Barrier | kinds.Reset)


@cache
def _names() -> dict[Any, str]:
    """By class, since a user's own gate may bear any name."""
    kinds = sys.modules["qiskit"].circuit
    return {getattr(kinds.library, kind): name for name, kind in QISKIT_GATES.items()}


def _sizes(registers: Any, bits: Any) -> list[tuple[str, int]]:
    """None of them, unless they hold each bit once and in order."""
    in_order = [bit for register in registers for bit in register] == list(bits)
    return [(register.name, register.size) for register in registers] if in_order else []


def is_labelled(operation: Any) -> bool:
    """A label singles out a standard gate, as for a noise model. On a block it is a caption."""
    base = getattr(operation, "base_op", None) or getattr(operation, "base_gate", None)
    has_label = not _NO_LABEL.fullmatch(getattr(operation, "label", None) or "")
    if base is None:
        return has_label and getattr(operation, "base_class", None) in _standard_kinds()
    return is_labelled(base) or (
        has_label and getattr(base, "base_class", None) in _standard_kinds()
    )


@cache
def _standard_kinds() -> set[Any]:
    kinds = sys.modules["qiskit"].circuit
    standard = kinds.library.get_standard_gate_name_mapping().values()
    return {kinds.Barrier, *(gate.base_class for gate in standard)}


def _is_symbolic(value: Any) -> bool:
    kinds = sys.modules["qiskit"].circuit
    return isinstance(value, kinds.ParameterExpression) and bool(value.parameters)


def _duration(delay: Any) -> str:
    if delay.unit == "expr" or _is_symbolic(delay.duration):
        raise Unreadable(delay.name, is_symbolic=True)
    if delay.unit == "dt":
        return f"{int(delay.duration)}dt"
    length = float(delay.duration)
    return f"{length / 1000!r}ns" if delay.unit == "ps" else f"{length!r}{delay.unit}"


def control_count(gate: Any) -> int:
    """0 unless the gate is its base gate under controls, and no more."""
    kinds = sys.modules["qiskit"].circuit
    if not isinstance(gate, kinds.ControlledGate):
        return 0
    base, count = gate.base_gate, int(gate.num_ctrl_qubits)
    # The fourth angle of a controlled U is a phase, which is no part of the base gate.
    has_phase = isinstance(base, kinds.library.UGate) and len(gate.params) > 3
    return 0 if has_phase or gate.num_qubits != count + base.num_qubits else count


def circuit_holding(gate: Any) -> Any:
    circuit = sys.modules["qiskit"].QuantumCircuit(gate.num_qubits)
    circuit.append(gate, circuit.qubits)
    return circuit


def _without_conditions(body: Any, name: str) -> Any:
    """Conditions and variables name the body's own bits, which mean nothing outside it."""
    names = {"store", *sys.modules["qiskit"].circuit.CONTROL_FLOW_OP_NAMES}
    if body.num_identifiers or not names.isdisjoint(body.count_ops()):
        raise Unreadable(name)
    return body


def _body(gate: Any) -> Any:
    qiskit = sys.modules["qiskit"]
    if (body := getattr(gate, "definition", None)) is not None:
        return _without_conditions(body, gate.name)
    if gate.num_clbits:
        raise Unreadable(gate.name)
    alone, basis = circuit_holding(gate), ["x", "cx", "ccx", "swap", "h", "u"]
    try:
        body = qiskit.transpile(
            alone, basis_gates=basis, optimization_level=0, qubits_initially_zero=False
        )
    except qiskit.QiskitError:
        raise Unreadable(gate.name) from None
    if body == alone:
        raise Unreadable(gate.name)
    return body
