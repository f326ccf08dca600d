"""Reads OpenQASM 2 and 3.

Gates become operations, and loops over constant ranges are written out. Measurements, conditions
and classical code are kept word for word, as opaque operations on the wires that they mention.
"""

import math
import re
from collections import ChainMap
from collections.abc import Sequence
from dataclasses import replace

from ...circuit import Circuit, Opaque, Operation
from ...errors import InputError
from ...rewiring import rewired
from ..limits import Budget, check_nesting
from ..marks import with_marks
from ..source import at_line, line_of, shown
from .expressions import NotConstant, Values, evaluate, inclusive_range, integer
from .gates import GateSet, Operations
from .registers import Registers
from .standard_gates import INCLUDED
from .statements import (
    NAME,
    Call,
    check_complete,
    parse_call,
    split_commas,
    statements,
    without_comments,
)

_KEYWORD = re.compile(r"#?\w*")
_VERSION = re.compile(r"OPENQASM\s+([23])(?:\.[0-9]+)?\s*")
_ONLY_IN_3 = re.compile(r'"stdgates\.inc"|\bqubit\b|@')
_INCLUDE = re.compile(r'include\s*"(?:qelib1|stdgates)\.inc"\s*')
_QREG = re.compile(rf"qreg\s+(?P<name>{NAME})\s*+(?:\[(?P<size>[^\]]*)\])?\s*")
_QUBIT = re.compile(rf"qubit\b\s*+(?:\[(?P<size>[^\]]*)\])?\s*+(?P<name>{NAME})\s*")
_TYPES = ("creg", "bit", "int", "uint", "float", "angle", "bool", "complex", "duration", "array")
_VARIABLE = re.compile(
    rf"(?:(const|input|output)\s+)?\w++\s*+(?:\[[^=]*?\])?\s*+({NAME})\s*+(?:\[[^\]]*\]\s*+)?"
    r"(?:=(.*))?",
    re.DOTALL,
)
_LOOP = re.compile(
    rf"for\s+(?:\w++(?:\[\w*\])?\s++(?!in\b))?({NAME})\s+in\s*+"
    r"(?:\[([^\]]*)\]|\{([^}]*)\})\s*+(.*)",
    re.DOTALL,
)
_PASSED_THROUGH = ("measure", "reset", "if", "while", "for", "switch", "box", "delay", "end")
_UNSUPPORTED = ("def", "defcal", "defcalgrammar", "cal", "extern", "let", "stretch")
_SPECIAL = frozenset(
    {"OPENQASM", "include", "qreg", "qubit", "gate", "opaque", "const", "input", "output"}
    | {"pragma", "#pragma", "barrier", *_TYPES, *_PASSED_THROUGH, *_UNSUPPORTED}
)
# MQT's comments: the wire on which each logical qubit starts (i) and ends (o).
_LAYOUT = re.compile(r"^// ([io])((?: +[0-9]{1,9})+) *$", re.MULTILINE)


def read_qasm(text: str, budget: Budget) -> Circuit:
    code = without_comments(text)
    reader = _Reader("qasm3" if _ONLY_IN_3.search(code) else "qasm2", budget)
    for offset, statement, is_simple in statements(code):
        try:
            reader.read(statement, is_simple)
        except InputError as error:
            raise at_line(line_of(code, offset), error) from None
    return with_marks(_with_layout(reader.circuit(), text), text)


class _Reader:
    def __init__(self, form: str, budget: Budget) -> None:
        self._form = form
        self._budget = budget
        self._turns = budget.twin()  # loops cost time even where they yield no gate
        self._values: dict[str, float] = {}
        self._registers = Registers()
        self._gates = GateSet(self._values, budget)
        self._operations: list[Operation] = []
        self._declarations: list[str] = []
        self._on_every_wire: list[int] = []  # positions of statements; wires may yet be declared
        # By head and operand count: the operations, and what they cost in gates and operands.
        self._resolved: dict[tuple[str, int], tuple[Operations, int, int]] = {}

    def circuit(self) -> Circuit:
        if not self._registers.declared:
            raise InputError("the file declares no qubits")
        every_wire = tuple(range(len(self._registers.wire_names)))
        self._budget.spend(0, len(self._on_every_wire) * len(every_wire))
        for position in self._on_every_wire:
            if isinstance(statement := self._operations[position], Opaque):
                self._operations[position] = replace(statement, targets=every_wire)
        # Classical definitions were written out, so they matter only to what passes through.
        is_classical = not any(isinstance(operation, Opaque) for operation in self._operations)
        return Circuit(
            tuple(self._registers.wire_names),
            tuple(self._operations),
            registers=tuple(self._registers.declared),
            source_format=self._form,
            declarations=tuple(
                text for text in self._declarations if not (is_classical and text[:4] == "gate")
            ),
        )

    def read(self, statement: str, is_simple: bool) -> None:
        keyword = _keyword(statement)
        if not is_simple and "pragma" not in keyword:
            check_complete(statement)
            if statement.endswith(";") and keyword not in _PASSED_THROUGH:
                statement, is_simple = statement[:-1], True
        whole = statement.strip() + (";" if is_simple else "")
        if keyword in _SPECIAL and not self._gates.knows(keyword):
            self._read_special(keyword, statement.strip(), whole)
        elif is_simple and (call := parse_call(statement)):
            self._operations += self._call(call, self._values)
        elif keyword in self._values and "=" in statement:
            self._pass_through("statement", whole)
        else:
            raise InputError(f"cannot read {shown(whole)}")

    def _read_special(self, keyword: str, statement: str, whole: str) -> None:
        if keyword in _UNSUPPORTED:
            raise InputError(f"{keyword} statements are not supported")
        if keyword == "OPENQASM":
            if not (version := _VERSION.fullmatch(statement)):
                raise InputError(f"expected OPENQASM 2.0; or 3.0; not {shown(whole)}")
            self._form = f"qasm{version[1]}"
        elif keyword == "include":
            if not _INCLUDE.fullmatch(statement):
                raise InputError(
                    f"cannot follow {shown(whole)}: only qelib1.inc and stdgates.inc are known; "
                    "put the definitions in the file itself"
                )
        elif keyword in ("qreg", "qubit"):
            if not (found := _QREG.fullmatch(statement) or _QUBIT.fullmatch(statement)):
                raise InputError(f"cannot read the declaration {shown(whole)}")
            size = None if found["size"] is None else integer(found["size"], self._values)
            self._registers.declare(found["name"], size)
        elif keyword in ("gate", "opaque"):
            self._resolved.clear()
            if self._gates.define(statement, INCLUDED[self._form]):
                self._declarations.append(whole)
        elif "pragma" in keyword:
            self._declarations.append(whole)
        elif keyword == "barrier":
            self._operations.append(self._barrier(statement, self._values))
        elif keyword == "for":
            self._read_loop(whole)
        elif keyword in _PASSED_THROUGH:
            self._pass_through(keyword if keyword in ("measure", "reset") else "statement", whole)
        else:
            self._declare_variable(statement, whole)

    def _call(self, call: Call, values: Values) -> list[Operation]:
        rows = self._registers.rows(call.operands, values, self._budget)
        key = (call.head, len(call.operands))
        known = self._resolved.get(key) if values is self._values else None
        if known is None:
            steps = self._gates.resolve(call, values)
            known = steps, self._gates.weight(steps) or 1, sum(len(step.wires) for step in steps)
            if values is self._values:
                self._resolved[key] = known
        steps, weight, operands = known
        self._budget.spend(len(rows) * weight, len(rows) * operands)
        return [rewired(step, row) for row in rows for step in steps]

    def _barrier(self, statement: str, values: Values) -> Opaque:
        wires: dict[int, None] = {}
        for operand in split_commas(statement.removeprefix("barrier")):
            named = self._registers.wires(operand, values)
            self._budget.spend(0, len(named))
            wires.update(dict.fromkeys(named))
        targets = tuple(wires or range(len(self._registers.wire_names)))
        self._budget.spend(1, 0 if wires else len(targets))
        return Opaque("barrier", targets)

    def _pass_through(self, name: str, whole: str) -> None:
        wires = self._registers.mentioned(whole)
        if name != "statement" and not wires:
            raise InputError(f"{shown(whole)} names no declared qubit")
        # `end` stops every wire, and plain classical code is simplest kept in its place.
        if not wires or re.search(r"\bend\b|\bbarrier\s*;", whole):
            self._on_every_wire.append(len(self._operations))
        self._budget.spend(1, len(wires))
        if re.search(r"=\s*measure\b", whole) and _keyword(whole) in self._values:
            name = "measure"
        self._operations.append(Opaque(name, wires, statement=whole))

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
        self._values[name] = value
        if qualifier == "const" or not re.search(r"[^\W\d]", initial or ""):
            self._declarations.append(whole)
        else:
            self._pass_through("statement", whole)

    def _read_loop(self, whole: str) -> None:
        try:
            self._operations += self._unrolled(whole, self._values, 1, 1)
        except NotConstant:
            self._pass_through("statement", whole)

    def _unrolled(
        self, loop: str, values: dict[str, float] | ChainMap[str, float], depth: int, runs: int
    ) -> list[Operation]:
        """Raises NotConstant unless the loop holds only gates that can be fixed now."""
        check_nesting(depth)
        found = _LOOP.fullmatch(loop)
        if not found:
            raise NotConstant("not a loop over a range or set")
        variable, bounds, members, body = found.groups()
        turns: Sequence[float]
        if bounds is None:
            turns = [integer(member, values) for member in split_commas(members)]
        elif ":" in bounds:
            turns = inclusive_range(bounds, values)
        else:
            raise InputError(f"{shown(bounds)} is not a range")
        parts = [
            (text, parse_call(text) if is_simple and _keyword(text) not in _SPECIAL else None)
            for _, text, is_simple in statements(body[1:-1] if body.startswith("{") else body)
        ]
        if any(
            _keyword(text) != "for" and (call is None or not self._gates.knows(call.name))
            for text, call in parts
        ):
            raise NotConstant("the loop holds more than gates")
        # With bounds that no outer loop affects, the total is known before any of it is built.
        runs = len(turns) * (1 if re.search(r"[^\W\d]", bounds or members) else runs)
        self._budget.twin().spend(runs)
        self._turns.spend(len(turns) * max(1, len(parts)), len(turns) * len(body) // 8)
        operations: list[Operation] = []
        for turn in turns:
            inner = ChainMap({variable: float(turn)}, values)
            for text, call in parts:
                if call is None:
                    operations += self._unrolled(text, inner, depth + 1, runs)
                    continue
                steps = self._call(call, inner)
                # Such a gate is written back as it was spelled, which needs the loop around it.
                if "(" in call.head and any(isinstance(step, Opaque) for step in steps):
                    raise NotConstant("an angle may depend on the loop")
                operations += steps
        return operations


def _keyword(statement: str) -> str:
    found = _KEYWORD.match(statement)
    return found[0] if found else ""


def _with_layout(circuit: Circuit, text: str) -> Circuit:
    lines = {found[1]: found for found in _LAYOUT.finditer(text)}
    if not lines:
        return circuit
    every = list(range(circuit.width))
    starts, ends = (
        list(map(int, lines[key][2].split())) if key in lines else every for key in "io"
    )
    if "o" not in lines:
        ends = starts
    if sorted(starts) != every or len(set(ends).intersection(every)) != len(ends):
        raise InputError("the layout comments // i and // o must list each wire at most once")
    garbage = sorted(set(every).difference(ends))
    end_of = dict(zip(starts, ends + garbage, strict=True))
    return replace(
        circuit,
        output_wires=tuple(end_of[wire] for wire in every),
        garbage=tuple(map(set(garbage).__contains__, every)),
        declarations=(*(found[0] for found in lines.values()), *circuit.declarations),
    )
