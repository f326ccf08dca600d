"""Reads pytket's circuits, whose angles are half turns. Nothing goes back to pytket."""

import importlib
import math
import re
import sys
from collections.abc import Iterator
from itertools import groupby
from typing import Any, NamedTuple

from ...algebra import transpositions_for
from ...circuits import rewired
from ..limits import check_nesting
from .matrices import one_wire_gates
from .reader import Parts, Reader, Unreadable, Wires

_NAMES = {
    **{name: name.lower() for name in ("X", "Y", "Z", "H", "S", "Sdg", "T", "Tdg", "SX", "SXdg")},
    **{"Rx": "rx", "Ry": "ry", "Rz": "rz", "U1": "p", "U3": "u", "SWAP": "swap", "noop": "id"},
    **{"Phase": "gphase"},
}
_CONTROLLED = re.compile(r"(?:Cn|C+)(\w+)")


class _Instruction(NamedTuple):
    """On the outermost circuit's wires and bits."""

    operation: Any
    wires: Wires
    bits: tuple[Any, ...] = ()


class PytketReader(Reader):
    library = "pytket"
    advice = "give it as OpenQASM text, in which classical code is passed through"

    @staticmethod
    def circuit_of(given: Any) -> Any:
        return given if isinstance(given, sys.modules["pytket"].Circuit) else None

    def declare(self, circuit: Any) -> None:
        self._kinds = sys.modules["pytket"].circuit
        self.name_wires(circuit.n_qubits, _sizes(circuit.qubits))
        bits = self.name_bits(circuit.n_bits, _sizes(circuit.bits))
        self._bits = dict(zip(circuit.bits, bits, strict=True))
        if self.wire_names != tuple(map(str, circuit.qubits)):
            self.remarks.append(f"The wires are the qubits {', '.join(map(str, circuit.qubits))}.")
        if circuit.opgroups:
            self.remarks.append("The names of operation groups were left out.")

    def blank(self, circuit: Any) -> None:
        return None

    def instructions(self, circuit: Any) -> Iterator[_Instruction]:
        return self._instructions(circuit, tuple(range(circuit.n_qubits)), circuit.bits)

    def _instructions(self, circuit: Any, wires: Wires, bits: Any) -> Iterator[_Instruction]:
        kinds = self._kinds
        wire_of = dict(zip(circuit.qubits, wires, strict=True))
        bit_of = dict(zip(circuit.bits, bits, strict=True))

        def placed(command: Any) -> _Instruction:
            on = tuple([wire_of[qubit] for qubit in command.qubits])
            return _Instruction(
                command.op,
                on,
                tuple([bit_of[each] for each in command.args if isinstance(each, kinds.Bit)]),
            )

        if circuit.phase:
            yield _Instruction(kinds.Op.create(kinds.OpType.Phase, circuit.phase), ())
        for qubit in circuit.created_qubits:
            yield _Instruction(kinds.Op.create(kinds.OpType.Reset), (wire_of[qubit],))
        moves = circuit.implicit_qubit_permutation()
        ends = {wire_of[start]: wire_of[end] for start, end in moves.items() if start != end}
        commands = circuit.get_commands()
        commands, final = _apart_from_final_measurements(commands) if ends else (commands, [])
        yield from map(placed, commands)
        for pair in transpositions_for(ends):
            yield _Instruction(kinds.Op.create(kinds.OpType.SWAP), pair)
        for instruction in map(placed, final):
            yield instruction._replace(
                wires=(ends.get(instruction.wires[0], instruction.wires[0]),)
            )

    def parts(self, instruction: _Instruction, depth: int = 0) -> Parts:
        check_nesting(depth)
        operation, wires, bits = instruction
        kinds, kind = self._kinds, operation.type.name
        if kind == "Conditional":  # The bits that it tests come first.
            tested = [self._bits[bit] for bit in bits[: operation.width]]
            inner = self.parts(_Instruction(operation.op, wires, bits[len(tested) :]), depth + 1)
            return [self.conditional(kind, tested, operation.value, inner)]
        if kind == "Barrier":
            return self.barrier(wires) if wires else []
        if not (wires or kind in _NAMES):
            raise Unreadable(kind)
        if operation.free_symbols():
            raise Unreadable(kind, is_symbolic=True)
        if kind == "Measure":
            return self.measure(wires[0], self._bits[bits[0]])
        if kind == "Reset":
            return self.reset(wires[0])
        if kind in _NAMES:
            return self.gate(_NAMES[kind], wires, (math.pi * float(a) for a in operation.params))
        if isinstance(operation, kinds.QControlBox):
            base, values = operation.get_op(), operation.get_control_state_bits()
            inner = self.parts(_Instruction(base, wires[len(values) :]), depth + 1)
            return self.under(kind, wires[: len(values)], values, inner)
        if (found := _CONTROLLED.fullmatch(kind)) and found[1] in _NAMES:
            name, angles = _NAMES[found[1]], (math.pi * float(a) for a in operation.params)
            count = len(wires) - (2 if name == "swap" else 1)
            return self.under(
                kind, wires[:count], [1] * count, self.gate(name, wires[count:], angles)
            )
        try:
            if len(wires) == 1 and (operation.is_gate() or kind == "Unitary1qBox"):
                gates = one_wire_gates(operation.get_unitary().ravel().tolist())
                return self.counted([rewired(gate, wires) for gate in gates])
            body = _body(operation, len(wires))
        except (AttributeError, RuntimeError):  # It has neither a matrix nor a circuit.
            raise Unreadable(kind) from None
        if (body.n_qubits, body.n_bits) != (len(wires), len(bits)):
            raise Unreadable(kind)
        instructions = self._instructions(body, wires, bits)
        return [part for inner in instructions for part in self.parts(inner, depth + 1)]


def _sizes(units: Any) -> list[tuple[str, int]]:
    """None of them, unless each register counts from 0."""
    sizes = [(name, len(list(run))) for name, run in groupby(units, lambda unit: unit.reg_name)]
    indices = [[at] for _, size in sizes for at in range(size)]
    return sizes if indices == [list(unit.index) for unit in units] else []


def _body(operation: Any, width: int) -> Any:
    if not operation.is_gate():
        return operation.get_circuit()
    body = sys.modules["pytket"].Circuit(width).add_gate(operation, list(range(width)))
    if not importlib.import_module("pytket.passes").DecomposeMultiQubitsCX().apply(body):
        raise Unreadable(operation.type.name)
    return body


def _apart_from_final_measurements(commands: list[Any]) -> tuple[list[Any], list[Any]]:
    """So that these stay final when the swaps that pytket leaves implicit are written out."""
    others: list[Any] = []
    final: list[Any] = []
    in_use: set[Any] = set()
    for command in reversed(commands):
        if command.op.type.name == "Measure" and in_use.isdisjoint(map(str, command.args)):
            final.append(command)
        else:
            others.append(command)
            in_use.update(map(str, command.args))
    return others[::-1], final[::-1]
