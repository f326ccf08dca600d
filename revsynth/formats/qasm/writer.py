"""Writes OpenQASM that needs nothing beyond each version's original library."""

import re
from collections.abc import Iterator
from itertools import groupby

from ...circuit import Circuit, Fredkin, Opaque, Operation, Peres, Register, expand
from ...errors import InputError
from ...gate import WIRE_NAMES
from ...rewiring import written_out
from ..gate_lines import cannot_write
from ..marks import missing_marks
from . import wide_gates
from .registers import wire_names_of
from .standard_gates import INCLUDED, standard_gate

_OPENING = {
    "qasm2": ["OPENQASM 2.0;", 'include "qelib1.inc";'],
    "qasm3": ["OPENQASM 3.0;", 'include "stdgates.inc";'],
}
_RESERVED = re.compile(
    r"qreg|creg|gate|opaque|measure|reset|barrier|if|include|pi|sin|cos|tan|exp|ln|sqrt|gphase"
)
_RESERVED_IN_3 = re.compile(
    r"qubit|bit|bool|u?int|float|angle|complex|array|void|duration(of)?|stretch|let|box|def|cal"
    r"|defcal(grammar)?|extern|break|continue|else|end|return|for|while|in|switch|case|default"
    r"|pragma|input|output|const|readonly|mutable|inv|pow|(neg)?ctrl|delay|true|false|im|tau|euler"
)
_INDEXED = re.compile(r"\[[0-9]+\]$")
_NAMES_IN_2 = {"p": "u1", "u": "u3"}
_QUARTER_TURNS = {"z": "pi", "s": "pi/2", "sdg": "-pi/2", "t": "pi/4", "tdg": "-pi/4"}


def write_qasm(circuit: Circuit, form: str) -> str:
    return _Writer(circuit, form).write()


class _Writer:
    def __init__(self, circuit: Circuit, form: str) -> None:
        self._circuit, self._form = circuit, form
        self._is_own = circuit.source_format == form
        # Version 3 still reads the classical registers and measurements of version 2.
        self._keeps_measures = circuit.source_format in (form, "qasm2")
        self._kept = [
            text
            for text in circuit.declarations
            if self._is_own or (self._keeps_measures and text.startswith("creg"))
        ]
        self._registers = self._choose_registers()
        self._names = [name for register in self._registers for name in wire_names_of(register)]
        self._taken = set(re.findall(r"\w+", " ".join([*self._kept, *self._names])))
        self._wide: dict[tuple[str, int], str] = {}
        self._definitions: list[str] = []

    def write(self) -> str:
        body = [line for operation in self._circuit.operations for line in self._lines(operation)]
        # Wires a, b, c, d are q[0] to q[3] everywhere, which needs no remark.
        is_default = self._circuit.wire_names == WIRE_NAMES[: self._circuit.width]
        conveyed = Circuit(self._circuit.wire_names if is_default else tuple(self._names))
        lines = [
            *(text for text in self._kept if text.startswith("//")),
            *_OPENING[self._form],
            *(f"// revsynth {mark}" for mark in missing_marks(self._circuit, conveyed)),
            *self._definitions,
            *map(self._declaration, self._registers),
            *(text for text in self._kept if not text.startswith("//")),
            *body,
        ]
        return "\n".join(lines) + "\n"

    def _choose_registers(self) -> tuple[Register, ...]:
        circuit = self._circuit
        if circuit.registers and self._is_own:
            return circuit.registers
        registers = circuit.registers or _implied_registers(circuit.wire_names)
        names = [register.name for register in registers]
        if names and len(set(names)) == len(names) and all(map(self._is_free, names)):
            if self._form == "qasm2":
                return tuple(Register(name, size or 1) for name, size in registers)
            return registers
        # Statements kept word for word would still use the old names.
        self._keeps_measures = self._is_own
        self._kept = self._kept if self._is_own else []
        return (Register("q", circuit.width),)

    def _is_free(self, name: str) -> bool:
        if _RESERVED.fullmatch(name) or standard_gate(name, 0):
            return False
        if self._form == "qasm2":
            return bool(re.fullmatch(r"[a-z]\w*", name, re.ASCII))
        return name.isidentifier() and name.isascii() and not _RESERVED_IN_3.fullmatch(name)

    def _declaration(self, register: Register) -> str:
        name, size = register
        if self._form == "qasm2":
            return f"qreg {name};" if size is None else f"qreg {name}[{size}];"
        return f"qubit {name};" if size is None else f"qubit[{size}] {name};"

    def _line(self, head: str, wires: tuple[int, ...]) -> str:
        operands = ",".join([self._names[wire] for wire in wires])
        return f"{head} {operands};" if operands else f"{head};"

    def _lines(self, operation: Operation) -> Iterator[str]:
        if isinstance(operation, Peres):
            for gate in expand(operation):
                yield from self._lines(gate)
        elif isinstance(operation, Opaque) and operation.spelling and self._is_own:
            yield self._line(operation.spelling, operation.wires)
        elif isinstance(operation, Opaque) and not standard_gate(operation.name, 0):
            yield from self._other_lines(operation)
        elif self._form == "qasm3":
            yield self._line(_head_in_3(operation), operation.wires)
        else:
            flips = [self._line("x", (wire,)) for wire in sorted(getattr(operation, "negated", ()))]
            yield from (*flips, *self._lines_in_2(operation), *flips)

    def _other_lines(self, operation: Opaque) -> Iterator[str]:
        if (operation.statement and self._is_own) or (
            operation.name == "measure" and self._keeps_measures
        ):
            yield operation.statement
        elif operation.name == "barrier":
            yield self._line("barrier", operation.wires)
        elif operation.name == "reset" and not re.search(
            r"\[(?!\s*[0-9]+\s*\])", operation.statement
        ):
            yield from (self._line("reset", (wire,)) for wire in operation.wires)
        elif operation.body is not None:
            for step in written_out([operation]):
                yield from self._lines(step)
        else:
            raise cannot_write(operation, self._form, self._circuit.source_format)

    def _lines_in_2(self, operation: Operation) -> list[str]:
        """The gate as if all its controls were positive."""
        wires = operation.wires
        if isinstance(operation, Fredkin):
            return [self._line(self._wide_gate("fred", len(wires)), wires)]
        if not isinstance(operation, Opaque):
            return [self._line(self._toffoli(len(wires)), wires)]
        name = "c" * len(operation.controls) + _NAMES_IN_2.get(operation.name, operation.name)
        if name in INCLUDED["qasm2"]:
            return [self._line(name + _angles(operation), wires)]
        hadamard = self._line("h", operation.targets)
        if operation.name == "z":
            return [hadamard, self._line(self._toffoli(len(wires)), wires), hadamard]
        turn = _QUARTER_TURNS.get(operation.name.replace("sx", "s"))
        if turn is None or len(wires) > 2:
            raise cannot_write(operation, self._form, self._circuit.source_format)
        phase = self._line(f"{'c' * len(operation.controls)}u1({turn})", wires)
        return [hadamard, phase, hadamard] if "x" in operation.name else [phase]

    def _toffoli(self, wires: int) -> str:
        return "c" * (wires - 1) + "x" if wires <= 3 else self._wide_gate("tof", wires)

    def _wide_gate(self, kind: str, wires: int) -> str:
        """The name of the gate, which is defined on first use."""
        if (kind, wires) in self._wide:
            return self._wide[kind, wires]
        if wires > wide_gates.MAX_WIRES:
            raise InputError(
                f"a gate has {wires} wires, and qasm2 is written for at most "
                f"{wide_gates.MAX_WIRES}; choose qasm3"
            )
        body = (wide_gates.toffoli_body if kind == "tof" else wide_gates.fredkin_body)(wires)
        name = f"{kind}{wires}"
        while (text := wide_gates.definition(name, wires, body)) not in self._kept:
            if name not in self._taken:
                self._definitions.append(text)
                break
            name += "_"
        self._wide[kind, wires] = name
        return name


def _implied_registers(wire_names: tuple[str, ...]) -> tuple[Register, ...]:
    """The registers of names such as a[0], a[1], b[0]; none if the names are of another kind."""
    runs = groupby(wire_names, lambda name: _INDEXED.sub("", name))
    registers = tuple(Register(name, len(list(run))) for name, run in runs)
    names = tuple(name for register in registers for name in wire_names_of(register))
    return registers if names == wire_names else ()


def _angles(operation: Operation) -> str:
    angles = operation.parameters if isinstance(operation, Opaque) else ()
    # Version 2 wants a point in every real number.
    spelled = [re.sub(r"^(-?[0-9]+)e", r"\1.0e", repr(float(angle))) for angle in angles]
    return f"({','.join(spelled)})" if angles else ""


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
