"""Maslov's `.tfc` circuits, and `.qc`, which has blanks for commas and adds quantum gates."""

import re
from collections.abc import Iterator
from functools import partial

from ...circuits import Circuit, Fredkin, Opaque, Operation, Peres, expand
from ...errors import InputError
from ..limits import MAX_OPERATIONS, Budget
from ..messages import at_line, shown
from ..source import content_lines
from ..titles import Titles, could_be_directive
from . import gate_lines
from .gate_lines import Block, Body, Operands, cannot_write, check_count, operand_names, texts_of
from .marks import missing_marks, usable_names, with_marks
from .tfc_header import TfcHeader, header_lines, split_names

_BEGIN = re.compile(r"begin(?:\s+([^\s(]+)\s*\(([^()]*)\))?", re.IGNORECASE)
_NUMBERED = re.compile(r"([tf])([0-9]{1,6})", re.IGNORECASE)
_ROTATION = re.compile(r"R[xyz]?\([^()]*\)", re.IGNORECASE)
_CALL = re.compile(r"([^\s(^]+(?:\([^()]*\))?)(?:\^([0-9]{1,9}))?(?:\s+(.*))?")
_USABLE_NAME = re.compile(r"\w[\w.]*")
_READABLE_NAME = re.compile(r"[^\s#,;|]+(?<!')")

_QUANTUM = {
    **{"H": "h", "Y": "y", "Z": "z", "ZD": "z", "S": "s", "S*": "sdg", "P": "s", "P*": "sdg"},
    **{"T": "t", "T*": "tdg", "V": "sx", "V+": "sxdg", "V*": "sxdg"},
}
_QUANTUM_SPELLINGS = {name: spelling for spelling, name in reversed(_QUANTUM.items())}


def read_tfc(text: str, budget: Budget, form: str) -> Circuit:
    """`form` is "tfc" or "qc"."""
    header = TfcHeader(form)
    blocks: dict[str, Block] = {}
    make = partial(_make_gate, form)
    main: Body | None = None
    titles = Titles(could_be_directive)
    lines = content_lines(text)
    for number, line in lines:
        try:
            if begin := _BEGIN.fullmatch(line):
                name = begin[1]
                if name in blocks or (main and not name):
                    raise InputError(f"{shown(name or 'the main circuit')} is defined twice")
                names = split_names(begin[2]) if name else header.wire_names()
                body = Body(names, make, blocks, budget)
                _read_body(body, lines)
                if name:
                    blocks[name] = body.block()
                else:
                    main = body
            elif main:
                if not titles.take(number, line):
                    raise InputError(f"{shown(line)} stands after END")
            elif line.startswith("."):
                header.add(number, line)
            elif header or not titles.take(number, line):
                raise InputError(f"expected a directive or BEGIN, not {shown(line)}")
        except InputError as error:
            raise at_line(number, error) from None
    if main is None:
        raise InputError("the file has no BEGIN")
    return with_marks(header.circuit(main.operations(), titles.remarks), text)


def _read_body(body: Body, lines: Iterator[tuple[int, str]]) -> None:
    for number, line in lines:
        for statement in line.split(";"):
            if not statement.strip():
                continue
            call = _CALL.fullmatch(statement.strip())
            try:
                if not call:
                    raise InputError(f"expected a gate and its wires, not {shown(statement)}")
                if call[1].upper() == "END":
                    return
                # A bar may part the controls of a sub-circuit from its own wires.
                words = split_names((call[3] or "").replace("|", " "))
                body.add(call[1], words, int(call[2] or 1))
            except InputError as error:
                raise at_line(number, error) from None
    raise InputError("this BEGIN has no END, so the file may be cut short")


def _make_gate(form: str, name: str, operands: Operands) -> Operation:
    key = name.upper()
    if numbered := _NUMBERED.fullmatch(name):
        if form == "tfc":  # Tools that write .qc do not keep the digit right.
            check_count(name, operands, int(numbered[2]))
        key = "TOF" if key[0] == "T" else "F"
    if key in ("TOF", "X", "NOT", "CNOT"):
        return gate_lines.toffoli(name, operands)
    if key in ("F", "FRED", "SWAP"):
        return gate_lines.fredkin(name, operands)
    if name == "t" or (key in ("T", "P") and form == "tfc" and len(operands.wires) > 1):
        raise InputError(
            f"{shown(name)} could be a phase gate or a classical one; "
            f"write t{len(operands.wires)} for a Toffoli gate"
        )
    if key in _QUANTUM:
        return gate_lines.quantum(_QUANTUM[key], name, operands)
    if _ROTATION.fullmatch(name):
        # Tools disagree on the unit of the angle, so the action stays unknown.
        return gate_lines.quantum(f"gate {name}", name, operands)
    raise InputError(f"the gate {shown(name)} is not known, and no sub-circuit has that name")


def write_tfc(circuit: Circuit, form: str) -> str:
    is_own = circuit.source_format == form
    names = usable_names(circuit.wire_names, _READABLE_NAME if is_own else _USABLE_NAME)
    header = [*header_lines(circuit, names, form), "BEGIN"]
    conveyed = read_tfc("\n".join([*header, "END"]), Budget(MAX_OPERATIONS), form)
    lines = [f"# revsynth {mark}" for mark in missing_marks(circuit, conveyed)] + header
    separator = "," if form == "tfc" else " "

    def text_of(operation: Operation) -> str:
        if isinstance(operation, Peres):
            return "\n".join(map(text_of, expand(operation)))
        operands = separator.join(operand_names(operation, names, "{}'"))
        return f"{_gate_name(operation, form, circuit.source_format)} {operands}"

    return "\n".join([*lines, *texts_of(circuit.operations, text_of), "END\n"])


def _gate_name(operation: Operation, form: str, source_format: str | None) -> str:
    count = len(operation.wires)
    if isinstance(operation, Fredkin):
        return f"f{count}" if form == "tfc" else "fred" if operation.controls else "swap"
    if not isinstance(operation, Opaque):
        return f"t{count}" if form == "tfc" else "tof"
    if operation.spelling and source_format == form:
        return operation.spelling
    if source_format == form and operation.name.startswith("gate "):
        return operation.name.removeprefix("gate ")
    is_known = form in ("qc", source_format) or operation.name in ("sx", "sxdg")
    if not is_known or operation.name not in _QUANTUM_SPELLINGS:
        raise cannot_write(operation, form, source_format)
    return _QUANTUM_SPELLINGS[operation.name]
