"""Writes OpenQASM that needs nothing beyond each version's original library."""

import re
from collections.abc import Iterable, Iterator
from itertools import groupby

from ....circuits import (
    WIRE_NAMES,
    Barrier,
    Circuit,
    Conditional,
    Fredkin,
    Gate,
    Measurement,
    Opaque,
    Operation,
    Peres,
    Register,
    Reset,
    expand,
    needs_source,
    written_out,
)
from ....errors import InputError
from ..gate_lines import cannot_write, texts_of
from ..marks import missing_marks
from . import mcx_definitions
from .bit_names import BitNames
from .kept_text import KeptText, is_usable
from .names import unused_name
from .registers import wire_names_of
from .standard_gates import INCLUDED, standard_gate
from .statements import spelled_angles

_OPENING = {
    "qasm2": ["OPENQASM 2.0;", 'include "qelib1.inc";'],
    "qasm3": ["OPENQASM 3.0;", 'include "stdgates.inc";'],
}
_INDEXED = re.compile(r"\[[0-9]+\]$")
_NAMES_IN_2 = {"p": "u1", "u": "u3"}
_AXES = {"crx": "-pi/2,pi/2", "cry": "0,0"}
_QUARTER_TURNS = {"z": "pi", "s": "pi/2", "sdg": "-pi/2", "t": "pi/4", "tdg": "-pi/4"}


def write_qasm(circuit: Circuit, form: str) -> str:
    return _Writer(circuit, form).write()


class _Writer:
    def __init__(self, circuit: Circuit, form: str) -> None:
        self._circuit, self._form = circuit, form
        self._is_own = circuit.source_format == form
        # Version 3 still reads the classical registers and measurements of version 2.
        self._keeps_measures = circuit.source_format in (form, "qasm2")
        self._kept = KeptText(circuit, form)
        self._registers = self._choose_registers()
        self._names = [name for register in self._registers for name in wire_names_of(register)]
        self._names = self._names or list(circuit.wire_names)
        self._taken = self._kept.words | {register.name for register in self._registers}
        self._bits = BitNames(circuit, form, self._kept, self._taken)
        self._wide = {("tof", wires): name for wires, name in self._kept.toffolis.items()}
        self._definitions: list[str] = []

    def write(self) -> str:
        body = list(filter(None, texts_of(self._circuit.operations, self._text)))
        # Physical qubits are not declared, so only a mention tells a reader of the last one.
        if not self._registers and not any(self._names[-1] in text for text in body):
            body.append(self._line("barrier", (self._circuit.width - 1,)))
        # Wires a, b, c, d are q[0] to q[3] everywhere, which needs no remark.
        is_default = self._circuit.wire_names == WIRE_NAMES[: self._circuit.width]
        conveyed = Circuit(self._circuit.wire_names if is_default else tuple(self._names))
        kept = self._kept.needed_by(body)
        lines = [
            *(text for text in kept if text.startswith("//")),
            *_OPENING[self._form],
            *(f"// revsynth {mark}" for mark in missing_marks(self._circuit, conveyed)),
            *(f"// {pragma}" for pragma in self._kept.foreign_pragmas),
            *self._definitions,
            *map(self._declaration, self._registers),
            *(text for text in kept if not text.startswith("//")),
            *self._bits.declarations,
            *body,
        ]
        return "\n".join(lines) + "\n"

    def _choose_registers(self) -> tuple[Register, ...]:
        """None for physical qubits."""
        circuit = self._circuit
        if circuit.registers and (self._keeps_measures or circuit.bit_registers):
            lone = 1 if self._form == "qasm2" and not self._is_own else None
            return tuple(
                Register(self._kept.name_of(name), size or lone) for name, size in circuit.registers
            )
        if self._is_own and circuit.wire_names == tuple(
            f"${wire}" for wire in range(circuit.width)
        ):
            return ()
        registers = circuit.registers or _implied_registers(circuit.wire_names)
        names = [register.name for register in registers]
        if names and len(set(names)) == len(names) and all(map(self._is_free, names)):
            if self._form == "qasm2":
                return tuple(Register(name, size or 1) for name, size in registers)
            return registers
        name = "q" if self._is_free("q") else unused_name("q", self._kept.words)
        return (Register(name, circuit.width),)

    def _is_free(self, name: str) -> bool:
        is_plain = is_usable(name, self._form) and name.isascii() and not standard_gate(name, 0)
        return is_plain and all(name != each.name for each in self._circuit.bit_registers)

    def _declaration(self, register: Register) -> str:
        name, size = register
        if self._form == "qasm2":
            return f"qreg {name};" if size is None else f"qreg {name}[{size}];"
        return f"qubit {name};" if size is None else f"qubit[{size}] {name};"

    def _line(self, head: str, wires: tuple[int, ...]) -> str:
        operands = ",".join([self._names[wire] for wire in wires])
        return f"{head} {operands};" if operands else f"{head};"

    def _text(self, operation: Operation) -> str:
        if isinstance(operation, Gate) and len(operation.controls) < 3:
            return self._line("c" * len(operation.controls) + "x", operation.wires)
        return "\n".join(self._lines(operation))

    def _lines(self, operation: Operation) -> Iterator[str]:
        if isinstance(operation, Peres):
            for gate in expand(operation):
                yield from self._lines(gate)
        elif isinstance(operation, Opaque) and operation.spelling and self._is_own:
            yield self._line(self._kept.respelled(operation.spelling), operation.wires)
        elif isinstance(operation, Opaque) and not standard_gate(operation.name, 0):
            yield from self._other_lines(operation)
        elif self._form == "qasm3":
            yield self._line(_head_in_3(operation), operation.wires)
        else:
            flips = [self._line("x", (wire,)) for wire in sorted(getattr(operation, "negated", ()))]
            yield from (*flips, *self._lines_in_2(operation), *flips)

    def _other_lines(self, operation: Opaque) -> Iterator[str]:
        is_measurement = isinstance(operation, Measurement)
        if operation.statement and (self._is_own or (is_measurement and self._keeps_measures)):
            yield self._kept.renamed(operation.statement)
        elif needs_source(operation):
            raise cannot_write(operation, self._form, self._circuit.source_format)
        elif isinstance(operation, Barrier):  # One with text is a pragma of the other version.
            pragma = operation.statement
            yield f"// {pragma}" if pragma else self._line("barrier", operation.wires)
        elif isinstance(operation, Measurement):
            for wire, bit in zip(operation.wires, operation.bits, strict=True):
                yield self._bits.measurement(self._names[wire], bit)
        elif isinstance(operation, Reset):
            yield from (self._line("reset", (wire,)) for wire in operation.wires)
        elif isinstance(operation, Conditional):
            yield from self._conditional_lines(operation)
        elif operation.body is not None:
            for step in written_out([operation]):
                yield from self._lines(step)
        else:
            raise cannot_write(operation, self._form, self._circuit.source_format)

    def _conditional_lines(self, conditional: Conditional) -> Iterator[str]:
        steps = conditional.operations
        lines = [line for step in steps for line in self._lines(step)]
        if self._form == "qasm3":
            test = self._bits.test(conditional)
            yield from (f"if ({test}) {{", *(f"  {line}" for line in lines), "}") if lines else ()
        elif self._bits.can_guard_each_line(conditional):
            yield from guarded(f"if({self._bits.test(conditional)})", lines)
        else:
            raise cannot_write(conditional, self._form, "qasm3")

    def _lines_in_2(self, operation: Operation) -> list[str]:
        """The gate as if all its controls were positive."""
        wires = operation.wires
        if isinstance(operation, Fredkin):
            return [self._line(self._wide_gate("fred", len(wires)), wires)]
        if not isinstance(operation, Opaque):
            return [self._line(self._toffoli(len(wires)), wires)]
        if operation.name == "gphase" and not wires:
            return [f"// global phase {operation.parameters[0]!r}"]
        name = "c" * len(operation.controls) + _NAMES_IN_2.get(operation.name, operation.name)
        if name in INCLUDED["qasm2"]:
            return [self._line(name + _angles(operation), wires)]
        if name in _AXES:
            return [self._line(f"cu3{_angles(operation)[:-1]},{_AXES[name]})", wires)]
        hadamard = self._line("h", operation.targets)
        if operation.name == "z":
            return [hadamard, self._line(self._toffoli(len(wires)), wires), hadamard]
        angle = _QUARTER_TURNS.get(operation.name.replace("sx", "s"))
        if angle is None or len(wires) > 2:
            raise cannot_write(operation, self._form, self._circuit.source_format)
        phase = self._line(f"{'c' * len(operation.controls)}u1({angle})", wires)
        return [hadamard, phase, hadamard] if "x" in operation.name else [phase]

    def _toffoli(self, wires: int) -> str:
        return "c" * (wires - 1) + "x" if wires <= 3 else self._wide_gate("tof", wires)

    def _wide_gate(self, kind: str, wires: int) -> str:
        """The name of the gate, which is defined on first use."""
        if (kind, wires) in self._wide:
            return self._wide[kind, wires]
        if wires > mcx_definitions.MAX_WIRES:
            raise InputError(
                f"a gate has {wires} wires, and qasm2 is written for at most "
                f"{mcx_definitions.MAX_WIRES}; choose qasm3"
            )
        body_of = mcx_definitions.toffoli_body if kind == "tof" else mcx_definitions.fredkin_body
        name, body = f"{kind}{wires}", body_of(wires)
        while (text := mcx_definitions.definition(name, wires, body)) not in self._kept.texts:
            if name not in self._taken:
                self._definitions.append(text)
                break
            name += "_"
        self._wide[kind, wires] = name
        return name


def guarded(guard: str, lines: Iterable[str]) -> list[str]:
    """Version 2 has no blocks, and no condition on a barrier or a comment."""
    return [line if line.startswith(("barrier ", "//")) else f"{guard} {line}" for line in lines]


def _implied_registers(wire_names: tuple[str, ...]) -> tuple[Register, ...]:
    """The registers of names such as a[0], a[1], b[0]; none if the names are of another kind."""
    runs = groupby(wire_names, lambda name: _INDEXED.sub("", name))
    registers = tuple(Register(name, len(list(run))) for name, run in runs)
    names = tuple(name for register in registers for name in wire_names_of(register))
    return registers if names == wire_names else ()


def _angles(operation: Operation) -> str:
    return spelled_angles(operation.parameters if isinstance(operation, Opaque) else ())


def head_of(operation: Operation, form: str | None) -> str:
    """All but the operands, of a gate that is spelled or that the version's library has."""
    if isinstance(operation, Opaque) and (operation.spelling or isinstance(operation, Barrier)):
        return operation.spelling or operation.name
    if isinstance(operation, Opaque) and form == "qasm2":
        return _NAMES_IN_2.get(operation.name, operation.name) + _angles(operation)
    return _head_in_3(operation)


def _head_in_3(operation: Operation) -> str:
    if isinstance(operation, Opaque):
        base = {"u": "U", "sxdg": "inv @ sx"}.get(operation.name, operation.name)
    else:
        base = "swap" if isinstance(operation, Fredkin) else "x"
    negated: frozenset[int] = getattr(operation, "negated", frozenset())
    controls: tuple[int, ...] = getattr(operation, "controls", ())
    if not negated and "c" * len(controls) + base in INCLUDED["qasm3"]:
        return "c" * len(controls) + base + _angles(operation)
    modifiers = []
    for is_negated, run in groupby(controls, negated.__contains__):
        count = len(list(run))
        modifiers.append(f"{'neg' * is_negated}ctrl{f'({count})' * (count > 1)} @ ")
    return "".join(modifiers) + base + _angles(operation)
