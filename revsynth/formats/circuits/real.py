"""RevLib's `.real` circuits."""

import re
from dataclasses import replace

from ...circuits import Circuit, Fredkin, Opaque, Operation, Peres, expand
from ...errors import InputError
from ..limits import MAX_OPERATIONS, Budget
from ..messages import at_line, shown
from ..source import content_lines, is_plain
from ..titles import Titles, could_be_directive
from . import gate_lines
from .gate_lines import Block, Body, Operands, cannot_write, check_count, operand_names, texts_of
from .marks import missing_marks, usable_names, with_marks
from .real_header import Lines, RealHeader

_GATE = re.compile(r"(t|f|pi|p|v\+|v)([0-9]{0,6})", re.IGNORECASE)
_NUMBERED = re.compile(r"(\D+)([0-9]{1,6})")
_USABLE_NAME = re.compile(r"\w[\w.]*")
_READABLE_NAME = re.compile(r"[^\s#-][^\s#]*")
_ROOTS_OF_NOT = {"sx": "v", "sxdg": "v+"}


def read_real(text: str, budget: Budget) -> Circuit:
    return with_marks(_Reader(budget).read(content_lines(text)), text)


def _make_gate(name: str, operands: Operands) -> Operation:
    found = _GATE.fullmatch(name)
    if not found:
        raise InputError(f"the gate {shown(name)} is not one of t, f, p, pi, v and v+")
    if found[2]:
        check_count(name, operands, int(found[2]))
    kind = found[1].lower()
    if kind == "t":
        return gate_lines.toffoli(name, operands)
    if kind == "f":
        return gate_lines.fredkin(name, operands)
    if kind in ("p", "pi"):
        return gate_lines.peres(name, operands, inverse=kind == "pi")
    return gate_lines.quantum("sx" if kind == "v" else "sxdg", name, operands)


class _Reader:
    def __init__(self, budget: Budget) -> None:
        self._budget = budget
        self._titles = Titles(could_be_directive)
        self._blocks: dict[str, Block] = {}
        self._peres_definitions: list[str] = []

    def read(self, lines: Lines) -> Circuit:
        header = RealHeader(self._titles)
        header.read(lines, self._define)
        names = header.wire_names()
        body = self._read_body(names, lines, ".end")
        self._titles.skip_rest(lines, ".end")
        width = len(names)
        inputs, outputs = header.labels(".inputs", width), header.labels(".outputs", width)
        garbage = tuple(flag == "1" for flag in header.flags(".garbage", width))
        constants = header.flags(".constants", width)
        is_whole = not any(garbage) and not constants.strip("-")
        return Circuit(
            names,
            body.operations(),
            output_wires=_output_order(names, inputs, outputs) if is_whole else (),
            constants=tuple(None if flag == "-" else int(flag) for flag in constants),
            garbage=garbage,
            input_labels=inputs,
            output_labels=outputs,
            source_format="real",
            declarations=(*header.kept_lines, *self._peres_definitions),
            remarks=self._titles.remarks,
        )

    def _read_body(self, names: tuple[str, ...], lines: Lines, end: str) -> Body:
        body = Body(names, _make_gate, self._blocks, self._budget)
        for number, line in lines:
            name, *words = line.split()
            if name.lower() == end:
                return body
            try:
                if name not in (".cost", ".description"):
                    body.add(name, words)
            except InputError as error:
                raise at_line(number, error) from None
        raise InputError(f"the file stops before {end}, so it may be cut short")

    def _define(self, line: str, lines: Lines) -> None:
        key, *words = line.split()
        if not words:
            raise InputError(f"{key} needs a name")
        name, *formal = words
        if key.lower() == ".define":
            block = self._read_body(tuple(formal), lines, ".enddefine").block()
        elif formal:
            raise InputError("a .module in another file is not supported; put its text here")
        else:
            header = RealHeader(self._titles)
            header.read(lines)
            block = self._read_body(header.wire_names(), lines, ".end").block()
        if name in self._blocks:
            raise InputError(f"{shown(name)} is defined twice")
        usual = expand(Peres((0, 1, 2), inverse=name == "pi"))
        if name in ("p", "pi") and (block.width, block.steps) == (3, usual):
            steps = "".join(f"t {' '.join('abc'[w] for w in gate.wires)}\n" for gate in usual)
            self._peres_definitions.append(f".define {name} a b c\n.cost 4\n{steps}.enddefine")
        else:
            self._blocks[name] = block


def _output_order(
    names: tuple[str, ...], inputs: tuple[str, ...], outputs: tuple[str, ...]
) -> tuple[int, ...]:
    """The order in labels that rearrange the inputs' names (c a b) or numbers (b3 b1 b2)."""
    if len(set(outputs)) != len(names):
        return ()
    for own, labels in ((inputs or names, outputs), (_numbers(inputs or names), _numbers(outputs))):
        if labels and sorted(own) == sorted(labels) and len(set(labels)) == len(names):
            wire_of = {label: wire for wire, label in enumerate(labels)}
            return tuple(wire_of[name] for name in own)
    return ()


def _numbers(names: tuple[str, ...]) -> tuple[str, ...]:
    parts = [_NUMBERED.fullmatch(name) for name in names]
    if not all(parts) or len({part[1] for part in parts if part}) != 1:
        return ()
    return tuple(part[2] for part in parts if part)


def write_real(circuit: Circuit) -> str:
    is_own = circuit.source_format == "real"
    names = usable_names(circuit.wire_names, _READABLE_NAME if is_own else _USABLE_NAME)
    header = _header(circuit, names)
    conveyed = read_real("\n".join([*header, ".end"]), Budget(MAX_OPERATIONS))
    marks = missing_marks(circuit, conveyed)
    if circuit.permutes_outputs and not any(mark.startswith("output_wires") for mark in marks):
        # Labels are easy to overlook, so the order is always spelled out as well.
        marks += missing_marks(circuit, replace(circuit, operations=(), output_wires=()))
    gates = texts_of(circuit.operations, lambda each: _gate_line(each, names, circuit))
    return "\n".join([*(f"# revsynth {mark}" for mark in marks), *header, *gates, ".end\n"])


def _header(circuit: Circuit, names: tuple[str, ...]) -> list[str]:
    output_on = dict(zip(circuit.output_wires, names, strict=True))
    inputs = [
        label or (name if constant is None else str(constant))
        for label, name, constant in zip(
            circuit.input_labels, names, circuit.constants, strict=True
        )
    ]
    outputs = [
        label or ("g" if circuit.garbage[wire] else output_on[wire])
        for wire, label in enumerate(circuit.output_labels)
    ]
    kept = circuit.declarations if circuit.source_format == "real" else ()
    labels = {".inputs": list(map(_label, inputs)), ".outputs": list(map(_label, outputs))}
    is_new = any("bus " in line for line in kept) or '"' in str(labels)
    is_new |= any(getattr(operation, "negated", None) for operation in circuit.operations)
    return [
        f".version {'2.0' if is_new else '1.0'}",
        f".numvars {circuit.width}",
        f".variables {' '.join(names)}",
        *(
            f"{key} {' '.join(words)}"
            for key, words in labels.items()
            if not any(line.startswith(f"{key} ") for line in kept)
        ),
        ".constants " + "".join("-" if bit is None else str(bit) for bit in circuit.constants),
        ".garbage " + "".join("1" if flag else "-" for flag in circuit.garbage),
        *kept,
        ".begin",
    ]


def _label(label: str) -> str:
    plain = "".join(sign if is_plain(sign) and sign not in '#"' else "_" for sign in label)
    return f'"{plain}"' if " " in plain else plain


def _gate_line(operation: Operation, names: tuple[str, ...], circuit: Circuit) -> str:
    if isinstance(operation, Opaque):
        if operation.name not in _ROOTS_OF_NOT:
            raise cannot_write(operation, "real", circuit.source_format)
        gate = _ROOTS_OF_NOT[operation.name]
    elif isinstance(operation, Peres):
        gate = "pi" if operation.inverse else "p"
    else:
        gate = f"{'f' if isinstance(operation, Fredkin) else 't'}{len(operation.wires)}"
    return f"{gate} {' '.join(operand_names(operation, names, '-{}'))}"
