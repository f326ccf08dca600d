"""Reads OpenQASM 2 and 3.

Gates become operations, and loops over constant ranges are written out. Measurements, conditions
and classical code keep their text too, as statements on the wires that they mention.
The gates inside a condition, loop or box are read too, for lowering.
"""

import math
import re
from dataclasses import replace
from functools import cached_property

from ....circuits import (
    Barrier,
    Circuit,
    Gate,
    Opaque,
    Operation,
    Sections,
    Statement,
    are_classical,
    rewired,
)
from ....errors import InputError
from ....pacing import paced
from ...limits import MAX_REMEMBERED, Budget
from ...messages import at_line, line_of, shown
from ..marks import with_marks
from . import pragmas
from .classical import ClassicalBits
from .expressions import NotConstant, Values, evaluate, integer, type_holds
from .gates import GateSet, Operations
from .kept_text import toffoli_definition
from .layout import with_layout
from .loops import Loops
from .names import rename_gates, words_in
from .registers import PHYSICAL, Registers
from .sections import COMPOUND, Cutter
from .standard_gates import ALIASES
from .statements import (
    NAME,
    Call,
    check_complete,
    keyword_of,
    parse_call,
    split_commas,
    statements,
    without_comments,
)

_VERSION = re.compile(r"OPENQASM\s+([23])(?:\.[0-9]+)?\s*")
_ONLY_IN_3 = re.compile(r'"stdgates\.inc"|\bqubit\b|[@$]')
_INCLUDE = re.compile(r'include\s*"(?:qelib1|stdgates)\.inc"\s*')
_QREG = re.compile(rf"qreg\s+(?P<name>{NAME})\s*+(?:\[(?P<size>[^\]]*)\])?\s*")
_QUBIT = re.compile(rf"qubit\b\s*+(?:\[(?P<size>[^\]]*)\])?\s*+(?P<name>{NAME})\s*")
_TYPES = ("creg", "bit", "int", "uint", "float", "angle", "bool", "complex", "duration", "array")
_VARIABLE = re.compile(
    rf"(?:(const|input|output)\s+)?\w++\s*+(?:\[[^=]*?\])?\s*+({NAME})\s*+(?:\[[^\]]*\]\s*+)?"
    r"(?:=(.*))?",
    re.DOTALL,
)
_ALIAS = re.compile(rf"let\s+({NAME})\s*+=(.*)", re.DOTALL)
_PASSED_THROUGH = ("measure", "reset", "delay", "nop", "end", *COMPOUND)
# `end` stops every wire, and a barrier or delay without operands holds them all.
_ON_EVERY_WIRE = re.compile(
    r"\b(?:end|pragma)\b|\b(?:barrier|nop)\s*+;|\$0[0-9]"
    r"|\bdelay\s*+\[(?:[^\[\]]++|\[[^\[\]]*+\])*+(?:\]\s*+;|\[)"
)
_DECLARES_QUBITS = re.compile(r"(?:^|;)\s*+(?:qubit|qreg)\b", re.MULTILINE)
_DECLARES_BITS = re.compile(r"(?:bit|creg)\b")
_UNSUPPORTED = ("def", "defcal", "defcalgrammar", "cal", "extern", "stretch")
_SPECIAL = frozenset(
    {"OPENQASM", "include", "qreg", "qubit", "gate", "opaque", "const", "input", "output"}
    | {*pragmas.KEYWORDS, "barrier", "let", *_TYPES, *_PASSED_THROUGH, *_UNSUPPORTED}
)


def read_qasm(text: str, budget: Budget) -> Circuit:
    code = without_comments(text)
    reader = _Reader(code, budget)
    for offset, statement, is_simple in paced(statements(code)):
        try:
            reader.read(statement, is_simple)
        except InputError as error:
            raise at_line(line_of(code, offset), error) from None
    return with_marks(with_layout(reader.circuit(), text), text)


class _Reader:
    def __init__(self, code: str, budget: Budget) -> None:
        if version := _VERSION.search(code):
            self._form = f"qasm{version[1]}"
        else:
            self._form = "qasm3" if _ONLY_IN_3.search(code) else "qasm2"
        self._budget = budget
        self._values: dict[str, float] = {}
        self._registers = Registers()
        self._bits = ClassicalBits(self._registers)
        self._gates = GateSet(code, self._form, self._values, budget)
        self._code = code
        self._operations: list[Operation] = []
        self._declarations: list[str] = []
        self._defined_at: dict[str, int] = {}  # by gate, its place among the declarations
        self._on_every_wire: list[int] = []  # positions of statements; wires may yet be declared
        # By head and operand count: the operations, and what they cost in gates and operands.
        self._resolved: dict[tuple[str, int], tuple[Operations, int, int]] = {}
        self._seen: dict[str, tuple[list[Operation], int, int]] = {}  # likewise, by statement
        self._plain_heads: set[tuple[str, int]] = set()  # of NOTs, with their operand counts
        self._loops = Loops(lambda *call: self._call(*call)[0], self._gates.knows, _SPECIAL, budget)
        self._cutter = Cutter(self._gates_in, self._registers, self._form)
        self._in_blocks = budget.twin()  # What goes past it is passed through, not refused.
        self._in_place: set[str] = set()  # variables whose declarations stay among the operations
        self._has_bits_in_place = False
        self._follows_pragma = False  # one that may govern a box

    def circuit(self) -> Circuit:
        if not self._registers.wire_names:
            raise InputError("the file declares no qubits")
        every_wire = tuple(range(len(self._registers.wire_names)))
        self._budget.spend(0, len(self._on_every_wire) * len(every_wire))
        for position in self._on_every_wire:
            if isinstance(statement := self._operations[position], Opaque):
                self._operations[position] = replace(statement, targets=every_wire)
        # Classical definitions were written out, so they matter only to what passes through.
        needs_gates = not are_classical(self._operations)
        for name, at in self._defined_at.items():
            # Version 2 has no gate with many controls, and the file's own may be cheaper than ours.
            if (wires := self._gates.toffoli_wires(name)) > 3 and self._form == "qasm2":
                self._declarations[at] = toffoli_definition(self._declarations[at], wires)
                needs_gates = True
        return Circuit(
            tuple(self._registers.wire_names),
            tuple(self._operations),
            registers=tuple(self._registers.declared),
            bit_registers=tuple(self._bits.registers.values()),
            source_format=self._form,
            declarations=tuple(
                text for text in self._declarations if needs_gates or text[:4] != "gate"
            ),
            remarks=tuple(self._gates.remarks),
        )

    def read(self, statement: str, is_simple: bool) -> None:
        follows_pragma, self._follows_pragma = self._follows_pragma, False
        if is_simple and (seen := self._seen.get(statement)):
            self._budget.spend(seen[1], seen[2])
            self._operations += seen[0]
            return
        if is_simple and (gate := self._plain_gate(statement)):
            self._budget.spend(1, count := len(gate.controls) + 1)
            self._operations.append(gate)
            if len(self._seen) < MAX_REMEMBERED:
                self._seen[statement] = [gate], 1, count
            return
        if statement.startswith("@"):
            raise InputError(f"annotations such as {shown(statement)} are not supported")
        given, keyword = statement, keyword_of(statement)
        if keyword in pragmas.KEYWORDS:
            self._read_pragma(statement.strip())
            return
        is_verbatim = follows_pragma and keyword == "box"
        is_usual = keyword not in self._gates.new_names and self._gates.knows(keyword)
        if not is_usual and keyword not in ("gate", "opaque"):
            new_names = self._gates.new_names
            if is_verbatim:
                new_names = dict(new_names.items() - ALIASES[self._form].items())
            statement = rename_gates(statement, new_names)
        if not self._registers.wire_names and "$" in statement:
            self._declare_physical()
        if not is_simple:
            check_complete(statement)
            if statement.endswith(";") and keyword not in _PASSED_THROUGH:
                statement, is_simple = statement[:-1], True
        whole = statement.strip() + (";" if is_simple else "")
        if is_verbatim and not self._gates.knows(keyword):
            self._read_verbatim(whole)
        elif keyword in _SPECIAL and not self._gates.knows(keyword):
            self._read_special(keyword, statement.strip(), whole)
        elif is_simple and (call := parse_call(statement)):
            seen = self._call(call, self._values)
            self._operations += seen[0]
            *controls, target = range(count := len(call.operands) or 1)
            steps = self._resolved[call.head, len(call.operands)][0]
            if is_usual and call.head == keyword and steps == (Gate(tuple(controls), target),):
                self._plain_heads.add((keyword, count))
            if len(self._seen) < MAX_REMEMBERED:
                self._seen[given] = seen
        elif keyword in self._values and "=" in statement:
            self._pass_through(whole)
        else:
            raise InputError(f"cannot read {shown(whole)}")

    def _declare_physical(self) -> None:
        numbers = map(int, PHYSICAL.findall(self._code))
        self._registers.declare_physical(max(numbers, default=0) + 1)

    def _plain_gate(self, statement: str) -> Gate | None:
        """A short cut for a known NOT on single wires, of which long files consist."""
        head, _, rest = statement.partition(" ")
        operands = rest.split(",")
        if (head, len(operands)) not in self._plain_heads:
            return None
        wires = self._registers.single_wires(operands)
        return Gate(wires[:-1], wires[-1]) if wires else None

    def _read_special(self, keyword: str, statement: str, whole: str) -> None:
        if keyword in _UNSUPPORTED:
            raise InputError(f"{keyword} statements are not supported")
        if keyword == "OPENQASM":
            if not _VERSION.fullmatch(statement):
                raise InputError(f"expected OPENQASM 2.0; or 3.0; not {shown(whole)}")
        elif keyword == "include":
            if not _INCLUDE.fullmatch(statement):
                raise InputError(
                    f"cannot follow {shown(whole)}: only qelib1.inc and stdgates.inc are known; "
                    "put the definitions in the file itself"
                )
            self._gates.has_library = True
        elif keyword in ("qreg", "qubit"):
            if not (found := _QREG.fullmatch(statement) or _QUBIT.fullmatch(statement)):
                raise InputError(f"cannot read the declaration {shown(whole)}")
            size = None if found["size"] is None else integer(found["size"], self._values)
            self._registers.declare(found["name"], size)
        elif keyword in ("gate", "opaque"):
            self._resolved.clear()
            self._seen.clear()
            self._plain_heads.clear()
            if kept := self._gates.define(statement):
                self._defined_at[kept[0]] = len(self._declarations)
                self._declarations.append(kept[1] + whole[len(statement) :])
        elif keyword == "let":
            self._declare_alias(statement, whole)
        elif keyword == "barrier":
            self._operations.append(self._barrier(statement, self._values))
        elif keyword == "for":
            self._read_loop(whole)
        elif keyword in COMPOUND:
            self._read_block(whole)
        elif keyword in _PASSED_THROUGH:
            self._pass_through(whole)
        else:
            self._declare_variable(statement, whole)

    def _call(self, call: Call, values: Values) -> tuple[list[Operation], int, int]:
        """The operations, and what they have cost in gates and operands."""
        rows = self._registers.rows(call.operands, values, self._budget)
        key = (call.head, len(call.operands))
        known = self._resolved.get(key) if values is self._values else None
        if known is None:
            steps = self._gates.resolve(call, values)
            known = steps, self._gates.weight(steps) or 1, sum(len(step.wires) for step in steps)
            if values is self._values:
                self._resolved[key] = known
        steps, weight, operands = known
        weight, operands = len(rows) * weight, len(rows) * operands
        self._budget.spend(weight, operands)
        placed = (rewired(step, row) for row in rows for step in steps)
        return list(placed if weight == 1 else paced(placed)), weight, operands

    def _barrier(self, statement: str, values: Values) -> Barrier:
        wires: dict[int, None] = {}
        for operand in split_commas(statement.removeprefix("barrier")):
            named = self._registers.wires(operand, values)
            self._budget.spend(0, len(named))
            wires.update(dict.fromkeys(named))
        targets = tuple(wires or range(len(self._registers.wire_names)))
        self._budget.spend(1, 0 if wires else len(targets))
        return Barrier(targets)

    def _pass_through(self, whole: str, sections: Sections = ()) -> None:
        wires = self._registers.mentioned(whole)
        if not wires and keyword_of(whole) in ("measure", "reset"):
            raise InputError(f"{shown(whole)} names no declared qubit")
        if not sections and (collapsing := self._bits.measurement_or_reset(whole, wires)):
            self._keep(collapsing)
            return
        # Any declared qubit may be the one that is placed on a physical one.
        is_mixed = "$" in whole and self._registers.declared
        statement = self._bits.conditional(whole, wires, sections)
        self._keep(
            statement or Statement(wires, statement=whole, _sections=sections),
            is_on_every_wire=bool(is_mixed or _ON_EVERY_WIRE.search(whole)),
        )

    def _keep(self, statement: Statement, is_on_every_wire: bool = False) -> None:
        """Without wires it gets them all: plain classical code is simplest kept in its place."""
        if is_on_every_wire := is_on_every_wire or not statement.targets:
            self._on_every_wire.append(len(self._operations))
        self._budget.spend(1, 0 if is_on_every_wire else len(statement.targets))
        self._operations.append(statement)

    def _read_block(self, whole: str) -> None:
        budget, self._budget = self._budget, self._in_blocks
        sections = self._cutter.sections(whole)
        self._budget = budget
        self._pass_through(whole, sections)

    def _gates_in(self, text: str) -> list[Operation]:
        keyword = keyword_of(text)
        if keyword == "for":
            return self._loops.unrolled(text, self._values)
        is_special = keyword in _SPECIAL and not self._gates.knows(keyword)
        if is_special or not (call := parse_call(text[:-1])):
            raise InputError("not a gate")
        return self._call(call, self._values)[0]

    def _read_pragma(self, pragma: str) -> None:
        is_first_mention = not self._registers.wire_names and PHYSICAL.search(pragma)
        if is_first_mention and not self._declares_qubits:
            self._declare_physical()
        wires = self._registers.mentioned(pragma)
        self._follows_pragma = pragmas.may_govern_a_box(pragma)
        if operation := pragmas.operation_for(pragma, wires, is_first=not self._operations):
            self._keep(operation)
        else:
            self._declarations.append(pragma)

    @cached_property
    def _declares_qubits(self) -> bool:
        return bool(_DECLARES_QUBITS.search(self._code))

    def _read_verbatim(self, box: str) -> None:
        """Both are on every wire, so that nothing comes between them."""
        if not self._operations:
            self._keep(Barrier((), statement=self._declarations.pop()))
        self._keep(Statement((), statement=box))

    def _declare_alias(self, statement: str, whole: str) -> None:
        if not (found := _ALIAS.fullmatch(statement)):
            raise InputError(f"cannot read the alias {shown(whole)}")
        parts = [part.strip() for part in found[2].split("++")]
        if keyword_of(parts[0]) in self._values:  # classical bits
            self._values[found[1]] = math.nan
            indices = words_in(" ".join(part.partition("[")[2] for part in parts))
            if self._in_place & words_in(found[2]) or any(
                math.isnan(self._values.get(name, 0)) for name in indices
            ):
                self._declare_in_place(found[1], whole)
                return
        else:
            self._registers.alias(found[1], parts, self._values, self._budget)
        self._declarations.append(whole)

    def _declare_in_place(self, name: str, whole: str) -> None:
        self._in_place.add(name)
        self._pass_through(whole)

    def _declare_variable(self, statement: str, whole: str) -> None:
        found = _VARIABLE.fullmatch(statement)
        if not found:
            raise InputError(f"cannot read the declaration {shown(whole)}")
        qualifier, name, initial = found.groups()
        if name in self._values:
            raise InputError(f"{shown(name)} is declared twice")
        value = math.nan
        # Other types wrap or round in ways of their own, so their values are left unknown.
        if qualifier == "const" and initial and re.match(r"const\s+(?:u?int|float)\b", statement):
            is_float = statement.split()[1].startswith("float")
            value = (evaluate if is_float else integer)(initial.strip(), self._values)
            if not type_holds([value], statement.removeprefix("const"), self._values):
                value = math.nan
        self._values[name] = value
        self._bits.declare(whole)
        is_bits = bool(_DECLARES_BITS.match(statement))
        if (
            (qualifier != "const" and re.search(r"[^\W\d]", initial or ""))
            or self._in_place & words_in(statement)
            or (is_bits and self._has_bits_in_place)  # Their order is that of the results.
        ):
            self._has_bits_in_place |= is_bits
            self._declare_in_place(name, whole)
        else:
            self._declarations.append(whole)

    def _read_loop(self, whole: str) -> None:
        try:
            self._operations += self._loops.unrolled(whole, self._values)
        except NotConstant:
            self._read_block(whole)
