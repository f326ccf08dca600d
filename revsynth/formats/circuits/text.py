"""Our own notation: `TOF(a,b,d) CNOT(a,b)`, below any lines such as `wires: x y z`."""

import re
from collections.abc import Iterator
from dataclasses import replace
from string import ascii_lowercase
from typing import Any

from ...circuits import WIRE_NAMES, Circuit, Gates, Opaque, Operation, gate_text
from ...errors import InputError
from ..limits import MAX_OPERATIONS, Budget, check_width
from ..messages import at_line, shown
from ..source import content_lines
from ..titles import Titles
from . import gate_lines
from .gate_lines import Body, Operands, cannot_write, check_count, operand_names, texts_of
from .marks import FIELDS, missing_marks, parse_mark, usable_names, with_marks
from .text_titles import could_be_gates

_FIELD = re.compile(rf"({'|'.join(FIELDS)})[ \t]*:(.*)", re.IGNORECASE | re.ASCII)
_GATE = re.compile(r"""[\s,;"]*+(\w++)[ \t]*\(([^()]*)\)[\s,;"]*""")
_TOFFOLI = re.compile(r"TOF([0-9]{1,6})")
_INDEXED = re.compile(r"(q\[|)(0|[1-9][0-9]{0,8})\]?")
_USABLE_NAME = re.compile(r"\w[\w.\[\]]*")
_WIRE_COUNTS = {"NOT": 1, "CNOT": 2, "TOF": 3, "SWAP": 2}


def read_text(text: str, budget: Budget) -> Circuit:
    fields: dict[str, Any] = {}
    lines: list[tuple[int, str]] = []
    titles = Titles(could_be_gates)
    for number, line in content_lines(text):
        if field := _FIELD.fullmatch(line):
            key = field[1].lower()
            try:
                if FIELDS[key] in fields:
                    raise InputError(f"{key} is given twice")
                fields[FIELDS[key]] = parse_mark(key, field[2])
            except InputError as error:
                raise at_line(number, error) from None
        elif fields or lines or not titles.take(number, line):
            lines.append((number, line))
    names = fields.pop("wire_names", ()) or _implied_names(_used_names(lines, budget.twin()))
    body = Body(names, _make_gate, {}, budget)
    for number, name, words in _gates(lines):
        try:
            body.add(name, words)
        except InputError as error:
            raise at_line(number, error) from None
    fields |= {"source_format": "text", "remarks": titles.remarks}
    return with_marks(Circuit(names, body.operations(), **fields), text)


def _gates(lines: list[tuple[int, str]]) -> Iterator[tuple[int, str, list[str]]]:
    for number, line in lines:
        position = 0
        while position < len(line):
            gate = _GATE.match(line, position)
            if not gate:
                rest = shown(line[position:])
                raise at_line(number, f"expected a gate such as TOF(a,b,c), not {rest}")
            yield number, gate[1], gate[2].replace(",", " ").split()
            position = gate.end()


def _used_names(lines: list[tuple[int, str]], budget: Budget) -> set[str]:
    used: set[str] = set()
    for _, _, words in _gates(lines):
        budget.spend(1, len(words))
        used.update(words)
    return {word.removeprefix("-").removesuffix("'") for word in used}


def _implied_names(used: set[str]) -> tuple[str, ...]:
    """Wires a to d, more letters, or numbers from 0: where the order needs no guess."""
    if used <= set(WIRE_NAMES):
        return WIRE_NAMES
    if used <= set(ascii_lowercase) and min(used) <= WIRE_NAMES[-1]:
        return tuple(ascii_lowercase[: ascii_lowercase.index(max(used)) + 1])
    indexed = [found for name in used if (found := _INDEXED.fullmatch(name))]
    if len(indexed) == len(used) and len({found[1] for found in indexed}) == 1:
        width = max(len(WIRE_NAMES), *(int(found[2]) + 1 for found in indexed))
        check_width(width)
        return tuple(f"q[{wire}]" if indexed[0][1] else str(wire) for wire in range(width))
    raise InputError(
        "the order of the wires is not known; put a line such as "
        f"{shown('wires: ' + ' '.join(sorted(used)))} first"
    )


def _make_gate(name: str, operands: Operands) -> Operation:
    key = name.upper()
    if numbered := _TOFFOLI.fullmatch(key):
        check_count(name, operands, int(numbered[1]))
    elif key in _WIRE_COUNTS:
        check_count(name, operands, _WIRE_COUNTS[key])
    if key in ("FRED", "SWAP"):
        return gate_lines.fredkin(name, operands)
    if key in ("PERES", "IPERES"):
        return gate_lines.peres(name, operands, inverse=key == "IPERES")
    if numbered or key in _WIRE_COUNTS:
        return gate_lines.toffoli(name, operands)
    raise InputError(
        f"the gate {shown(name)} is not one of NOT, CNOT, TOF, TOF4, TOF5, ..., "
        "SWAP, FRED, PERES and IPERES"
    )


def write_text(circuit: Circuit) -> str:
    names = usable_names(circuit.wire_names, _USABLE_NAME)

    def text_of(operation: Operation) -> str:
        if isinstance(operation, Opaque):
            raise cannot_write(operation, "text", circuit.source_format)
        return f"{operation.name}({','.join(operand_names(operation, names, '-{}'))})"

    gates = texts_of(circuit.operations, text_of)
    renamed = replace(circuit, operations=(), wire_names=names)
    lines = [f"# revsynth {mark}" for mark in missing_marks(circuit, renamed)]
    if names != WIRE_NAMES or not gates:
        lines.append(f"wires: {' '.join(names)}")
    lines += missing_marks(renamed, Circuit(names))
    if gates:
        lines.append(" ".join(gates))
    return "\n".join(lines) + "\n"


def with_wires_if_needed(text: str, gates: Gates, names: tuple[str, ...]) -> str:
    """`text` lists the gates. It gets a line of `wires:` if it would be misread or is not plain."""
    try:
        if text.isprintable() and read_text(text, Budget(MAX_OPERATIONS)).operations == gates:
            return text
    except InputError:
        if all(_USABLE_NAME.fullmatch(name.replace(" ", "_")) for name in names):
            return text  # Refused with its cause, which is no misreading.
    return with_wires(gates, names)


def with_wires(gates: Gates, names: tuple[str, ...]) -> str:
    names = usable_names(names, _USABLE_NAME)
    return f"wires: {' '.join(names)}\n" + " ".join([gate_text(gate, names) for gate in gates])
