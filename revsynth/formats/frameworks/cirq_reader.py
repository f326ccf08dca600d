"""Reads Cirq's circuits. An instruction is an operation, or a whole moment that has tags."""

import re
import sys
from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import replace
from typing import Any, NamedTuple

from ...circuits import (
    Axis,
    Bit,
    Conditional,
    Foreign,
    Measurement,
    Opaque,
    Operation,
    Reset,
    rewired,
    with_bits_renamed,
)
from ...errors import InputError
from ..limits import MAX_OPERATIONS, MAX_REMEMBERED, check_nesting
from .matrices import one_wire_gates, permuting_gates, phase_gate, with_phase_of
from .reader import Parts, Purpose, Reader, Unreadable, Wires, are_gates

_WIDEST_CHECKED = 12
_WIDEST_PERMUTATION = 10
_WIDEST_MATRIX = 6


class CirqBlank(NamedTuple):
    qubits: tuple[Any, ...]
    tags: tuple[Any, ...]


class CirqReader(Reader):
    library = "cirq"

    @staticmethod
    def circuit_of(given: Any) -> Any:
        cirq = sys.modules["cirq"]
        if isinstance(given, cirq.Operation | cirq.Moment):
            return cirq.Circuit(given)
        if isinstance(given, cirq.Gate):
            return cirq.Circuit(given.on(*cirq.LineQid.for_gate(given)))
        return given if isinstance(given, cirq.AbstractCircuit) else None

    def declare(self, circuit: Any) -> None:
        self._cirq = cirq = sys.modules["cirq"]
        qubits = self.blank(circuit).qubits
        if qudits := [qubit for qubit in qubits if qubit.dimension != 2]:
            raise InputError(f"the circuit must be on qubits, and {qudits[0]} is none")
        self._wires = {qubit: wire for wire, qubit in enumerate(qubits)}
        # By the identity of a gate, which is held on to: equal gates may differ by a phase.
        self._known: dict[int, tuple[Parts, Any]] = {}
        self._latest: dict[str, str] = {}  # by key, the register of its last measurement
        self.name_wires(len(qubits))
        if list(qubits) != cirq.LineQubit.range(len(qubits)):
            listed = ", ".join(map(str, qubits))
            self.remarks.append(f"The wires are the qubits that are used: {listed}.")

    def blank(self, circuit: Any) -> CirqBlank:
        if isinstance(circuit, CirqBlank):
            return circuit
        return CirqBlank(tuple(sorted(circuit.all_qubits())), tuple(getattr(circuit, "tags", ())))

    def instructions(self, circuit: Any) -> Iterator[Any]:
        for moment in circuit:
            yield from (moment,) if getattr(moment, "tags", ()) else moment

    def parts(self, instruction: Any, depth: int = 0) -> Parts:
        check_nesting(depth)
        cirq = self._cirq
        if not self._wires.keys() >= set(instruction.qubits):
            raise Unreadable(_name(instruction))
        if self.purpose is not Purpose.RETURN:
            return self._opened(instruction, depth)
        if not _is_more_than_a_matrix(instruction):
            with suppress(Unreadable):
                return self._opened(instruction, depth)
        uses_keys = bool(cirq.measurement_keys_touched(instruction))
        return self.kept(instruction, self._meaning(instruction, depth), uses_keys)

    def declarations(self) -> tuple[str, ...]:
        """Keys get names that OpenQASM can use only when the circuit is read again."""
        return () if self.purpose is Purpose.RETURN else super().declarations()

    def in_new_bits(self, operation: Operation) -> Operation:
        def renamed(bit: Bit) -> Bit:
            if (key := bit.register) not in self._old_registers:
                return bit
            if key not in self._latest:
                self._latest[key] = self.add_bits(key, self._old_registers[key] or 1)
            return Bit(self._latest[key], bit.index)

        return with_bits_renamed(operation, renamed)

    def _meaning(self, instruction: Any, depth: int) -> Opaque:
        """A key is a register here, which each measurement overwrites, as a condition sees it."""
        cirq, gate = self._cirq, getattr(instruction, "gate", None)
        wires = self._wires_of(instruction)
        if isinstance(gate, cirq.MeasurementGate):
            key = self._latest[gate.key] = gate.key
            self.bit_registers[key] = max(len(wires), self.bit_registers.get(key, 0))
            is_plain = not (any(gate.invert_mask) or gate.confusion_map)
            bits = tuple(Bit(key, at) for at in range(len(wires) * is_plain))
            return Measurement(wires, bits, _foreign=Foreign(instruction))
        if isinstance(gate, cirq.ResetChannel):
            return Reset(wires)
        name, wires = f"gate {_name(instruction)}", tuple(sorted(wires))
        with suppress(Unreadable):
            if name == "gate if":
                return replace(self._if(instruction.untagged, depth), name=name, targets=wires)
        return Opaque(name, wires, _axis=self._axis_of(instruction))

    def _axis_of(self, instruction: Any) -> Axis:
        """Of a plain rotation by a symbol. One with a tag stays on its qubit."""
        cirq = self._cirq
        if type(instruction) is not cirq.GateOperation or not cirq.is_parameterized(instruction):
            return ""
        axes: dict[type, Axis] = {cirq.XPowGate: "x", cirq.YPowGate: "y", cirq.ZPowGate: "z"}
        axes |= {cirq.Rx: "x", cirq.Ry: "y", cirq.Rz: "z"}
        return axes.get(type(instruction.gate), "")

    def _if(self, instruction: Any, depth: int) -> Conditional:
        """Only one on the last results of keys of one qubit each."""
        if not isinstance(instruction, self._cirq.ClassicallyControlledOperation):
            raise Unreadable(str(instruction))
        bits = []
        for condition in sorted(instruction.classical_controls, key=str):
            is_plain = type(condition) is self._cirq.KeyCondition and condition.index == -1
            register = self._latest.get(str(condition.key)) if is_plain else None
            if register is None or self.bit_registers[register] != 1:
                raise Unreadable(str(instruction))
            bits.append(Bit(register))
        parts = self.parts(instruction.without_classical_controls(), depth + 1)
        return self.conditional(str(instruction), bits, (1 << len(bits)) - 1, parts)

    def _wires_of(self, instruction: Any) -> Wires:
        return tuple([self._wires[qubit] for qubit in instruction.qubits])

    def _all(self, instructions: Iterable[Any], depth: int) -> Parts:
        return [part for instruction in instructions for part in self.parts(instruction, depth + 1)]

    def _opened(self, instruction: Any, depth: int) -> Parts:
        cirq = self._cirq
        if isinstance(instruction, cirq.Moment):
            return self._all(instruction, depth)
        instruction, wires = instruction.untagged, self._wires_of(instruction)
        if isinstance(instruction, cirq.CircuitOperation):
            return self._subcircuit(instruction, depth)
        gate = instruction.gate
        if known := self._known.get(id(gate)):
            return self.counted([rewired(part, wires) for part in known[0]])
        if cirq.control_keys(instruction):
            return [self._if(instruction, depth)]
        if cirq.is_parameterized(instruction):
            if self.opens_unbound and type(gate) is cirq.ZZPowGate:
                link = cirq.CNOT(*instruction.qubits)
                rotation = cirq.ZPowGate(exponent=gate.exponent, global_shift=gate.global_shift)
                return self._all([link, rotation.on(instruction.qubits[1]), link], depth)
            raise Unreadable(str(instruction), is_symbolic=True)
        if isinstance(gate, cirq.MeasurementGate):
            return self._measurement(gate, wires)
        if isinstance(gate, cirq.ResetChannel):
            return self.reset(wires[0])
        if isinstance(gate, cirq.WaitGate):
            return self.delay(f"{float(gate.duration.total_nanos())!r}ns", wires)
        if isinstance(instruction, cirq.ControlledOperation):  # Its `gate` has lost any tags.
            count, states = len(instruction.controls), instruction.control_values.expand()
            return self._controlled(instruction, instruction.sub_operation, count, states, depth)
        parts = self._gate(instruction, wires, depth)
        if gate is not None and len(self._known) < MAX_REMEMBERED and are_gates(parts):
            places = {wire: place for place, wire in enumerate(wires)}
            self._known[id(gate)] = [rewired(part, places) for part in parts], gate
        return parts

    def _subcircuit(self, instruction: Any, depth: int) -> Parts:
        if instruction.repeat_until:
            raise Unreadable("repeat_until")
        if self._cirq.is_parameterized(instruction.repetitions):
            raise Unreadable(_name(instruction), is_symbolic=True)
        # A long loop is refused before it is written out.
        self.budget.twin().spend(abs(instruction.repetitions) * len(instruction.circuit))
        return self._all(self.instructions(instruction.mapped_circuit()), depth)

    def _measurement(self, gate: Any, wires: Wires) -> Parts:
        """Each has a register of its own, since Cirq keeps every result of a key."""
        mask = gate.full_invert_mask() if self.purpose is Purpose.TEXT else [False] * len(wires)
        if gate.confusion_map and self.purpose is Purpose.TEXT:
            raise Unreadable("confusion_map")
        name = self._latest[gate.key] = self.add_bits(gate.key, len(wires))
        parts: Parts = []
        for at, (wire, is_inverted) in enumerate(zip(wires, mask, strict=True)):
            flip = self.gate("x", (wire,)) if is_inverted else []
            parts += [*flip, *self.measure(wire, Bit(name, at)), *flip]
        return parts

    def _controlled(
        self, instruction: Any, base: Any, count: int, states: Iterable[tuple[int, ...]], depth: int
    ) -> Parts:
        controls, parts = self._wires_of(instruction)[:count], self.parts(base, depth + 1)
        every: Parts = []
        for state in states:
            every += self.under(
                _name(instruction), controls, state, self.counted(parts) if every else parts
            )
        return every

    def _gate(self, instruction: Any, wires: Wires, depth: int) -> Parts:
        cirq, gate = self._cirq, instruction.gate
        if found := _controls(gate):
            base, count, states = found
            return self._controlled(
                instruction, base.on(*instruction.qubits[count:]), count, states, depth
            )
        if isinstance(gate, cirq.SwapPowGate) and gate == cirq.SWAP:
            return self.gate("swap", wires)
        ways = [self._by_decomposition, self._by_matrix]
        # A user's own gate on one qubit may be made of tagged gates, or of waiting.
        is_plain = self.purpose is Purpose.ACTION or type(gate).__module__.startswith("cirq.")
        if isinstance(gate, cirq.MatrixGate) or (len(wires) < 2 and is_plain):
            ways.reverse()
        for way in ways:
            if (parts := way(instruction, wires, depth)) is not None:
                return parts
        raise Unreadable(str(instruction))

    def _by_decomposition(self, instruction: Any, wires: Wires, depth: int) -> Parts | None:
        body = self._cirq.decompose_once(instruction, None)
        if body is None or not all(set(each.qubits) <= set(instruction.qubits) for each in body):
            return None
        return self._exact(instruction, wires, self._all(body, depth))

    def _by_matrix(self, instruction: Any, wires: Wires, depth: int) -> Parts | None:
        cirq = self._cirq
        if len(wires) > _WIDEST_PERMUTATION or not cirq.has_unitary(instruction):
            return None
        matrix = cirq.unitary(instruction)
        if not wires:
            return self.counted(phase_gate(float(sys.modules["numpy"].angle(matrix[0, 0]))))
        gates = one_wire_gates(matrix.ravel().tolist()) if len(wires) == 1 else None
        if gates := gates or permuting_gates(matrix):
            return self.counted([rewired(gate, wires[::-1]) for gate in gates])
        if gates is not None or len(wires) > _WIDEST_MATRIX:
            return gates
        try:
            instructions = _synthesised(matrix, instruction.qubits)
        except ValueError:  # Cirq's numerical methods fail on some matrices.
            return None
        return self._exact(instruction, wires, self._all(instructions, depth))

    def _exact(self, instruction: Any, wires: Wires, parts: Parts) -> Parts | None:
        """The parts with the instruction's global phase; None if they differ from it by more."""
        cirq, width = self._cirq, len(wires)
        has_own = any(
            hasattr(instruction.gate or instruction, name)
            for name in ("_unitary_", "_apply_unitary_")
        )
        if not (
            has_own
            and width <= _WIDEST_CHECKED
            and are_gates(parts)
            and cirq.has_unitary(instruction)
        ):
            return parts

        def apply(state: Any) -> Any:
            tensor = state.reshape((2,) * width)
            arguments = cirq.ApplyUnitaryArgs(tensor, tensor.copy(), range(width))
            return cirq.apply_unitary(instruction, arguments).reshape(-1)

        places = {wire: place for place, wire in enumerate(wires[::-1])}
        exact = with_phase_of(apply, [rewired(part, places) for part in parts], width)
        return None if exact is None else [*parts, *self.counted(exact[len(parts) :])]


def _is_more_than_a_matrix(instruction: Any) -> bool:
    cirq = sys.modules["cirq"]
    if getattr(instruction, "tags", ()):
        return True
    instruction = instruction.untagged
    if not isinstance(instruction, cirq.CircuitOperation):
        kinds = cirq.MeasurementGate, cirq.PauliMeasurementGate, cirq.ResetChannel, cirq.WaitGate
        return isinstance(instruction.gate, kinds) or isinstance(
            instruction, cirq.ClassicallyControlledOperation
        )
    if getattr(instruction.circuit, "tags", ()) or cirq.is_parameterized(instruction.repetitions):
        return True
    if not cirq.measurement_keys_touched(instruction.circuit):
        return bool(abs(instruction.repetitions) * len(instruction.circuit) > MAX_OPERATIONS)
    # Keys get their meaning from the scope that they stand in.
    is_scope = (
        instruction.parent_path
        or instruction.repetition_ids is not None
        or cirq.control_keys(instruction)
    )
    return bool(instruction.repetitions not in (1, -1) or is_scope)


def _name(instruction: Any) -> str:
    cirq = sys.modules["cirq"]
    instruction = getattr(instruction, "untagged", instruction)
    if isinstance(instruction, cirq.ClassicallyControlledOperation):
        return "if"
    gate = getattr(instruction, "gate", None)
    if isinstance(gate, cirq.WaitGate):
        return "wait"
    word = None if gate is None else re.match(r"\w+(?![\w.])", str(gate))
    return word[0] if word else type(instruction if gate is None else gate).__name__


def _controls(gate: Any) -> tuple[Any, int, Iterable[tuple[int, ...]]] | None:
    """The gate under the controls, their number, and the states of theirs in which it acts."""
    cirq = sys.modules["cirq"]
    if isinstance(gate, cirq.ControlledGate):
        return gate.sub_gate, gate.num_controls(), gate.control_values.expand()
    if isinstance(gate, cirq.CSwapGate):
        return cirq.SWAP, 1, [(1,)]
    for kinds, base in (
        (cirq.CXPowGate | cirq.CCXPowGate, cirq.X),
        (cirq.CZPowGate | cirq.CCZPowGate, cirq.Z),
    ):
        if isinstance(gate, kinds) and not gate.global_shift:
            count = gate.num_qubits() - 1
            return base**gate.exponent, count, [(1,) * count]
    return None


def _synthesised(matrix: Any, qubits: tuple[Any, ...]) -> Iterable[Any]:
    """Up to a global phase."""
    cirq = sys.modules["cirq"]
    if len(qubits) == 2:
        instructions = cirq.two_qubit_matrix_to_cz_operations(
            *qubits, matrix, allow_partial_czs=False
        )
    elif len(qubits) == 3:
        instructions = cirq.three_qubit_matrix_to_operations(*qubits, matrix)
    else:
        instructions = cirq.quantum_shannon_decomposition(list(qubits), matrix)
    return list(cirq.flatten_to_ops(instructions))
