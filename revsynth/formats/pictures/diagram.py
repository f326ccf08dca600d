"""What a picture of a circuit shows, whether as SVG or in the terminal: one column a gate."""

import unicodedata
from typing import NamedTuple

from ...circuits import (
    Barrier,
    Bit,
    Circuit,
    Conditional,
    Fredkin,
    Opaque,
    Operation,
    Peres,
    Statement,
    expand,
)
from ...errors import InputError
from ..messages import printable

MAX_DRAWN_OPERATIONS = 10_000
MAX_DRAWN_WIRES = 128
_MAX_LABEL = 28
_BOX_LABELS = {
    **{"sdg": "S†", "tdg": "T†", "sx": "V", "sxdg": "V†", "rx": "Rx", "ry": "Ry", "rz": "Rz"},
    **{"id": "I", "measure": "M", "reset": "|0>"},
}


class Column(NamedTuple):
    """`symbols` by wire: control, negative, target, swap, barrier, or box, which shows `label`."""

    symbols: dict[int, str]
    label: str
    description: str


class Caption(NamedTuple):
    """The text at one end of a wire, and a quieter note after it."""

    text: str
    note: str


def columns(circuit: Circuit) -> list[Column]:
    if circuit.width > MAX_DRAWN_WIRES or len(circuit.operations) > MAX_DRAWN_OPERATIONS:
        raise InputError(
            f"the circuit is too large to draw: the limits are {MAX_DRAWN_WIRES} wires "
            f"and {MAX_DRAWN_OPERATIONS:,} operations"
        )
    names = [_short(name) for name in circuit.wire_names]
    return [
        _column(step, names)
        for operation in circuit.operations
        for step in (expand(operation) if isinstance(operation, Peres) else (operation,))
        if step.wires
    ]


def _column(operation: Operation, names: list[str]) -> Column:
    label, name = "", operation.name
    if isinstance(operation, Opaque):
        symbol = "barrier" if isinstance(operation, Barrier) else "box"
        if isinstance(operation, Statement):
            name = _statement_name(operation)
        label = _short(_label(name), _MAX_LABEL if isinstance(operation, Conditional) else 12)
        name = _short(operation.spelling or name)
    else:
        symbol = "swap" if isinstance(operation, Fredkin) else "target"
    symbols = dict.fromkeys(operation.wires, symbol)
    negated: frozenset[int] = getattr(operation, "negated", frozenset())
    for wire in getattr(operation, "controls", ()):
        symbols[wire] = "negative" if wire in negated else "control"
    operands = ",".join("-" * (wire in negated) + names[wire] for wire in operation.wires)
    return Column(symbols, label, f"{name}({operands})")


def _statement_name(statement: Statement) -> str:
    if isinstance(statement, Conditional) and not (statement.statement or statement._foreign):
        tested, inner = statement.condition, statement.operations
        test = f"{tested if isinstance(tested, Bit) else tested.name}={statement.value}"
        return f"{_gate_name(inner[0])} if {test}" if len(inner) == 1 else f"if {test}"
    words = statement.statement.replace("(", " ").split()
    return words[0] if words and statement.name == "statement" else statement.name


def _gate_name(operation: Operation) -> str:
    controls = len(operation.controls) if isinstance(operation, Opaque) else 0
    return "C" * controls + _label(operation.name)


def _label(name: str) -> str:
    return (_BOX_LABELS.get(name) or (name.upper() if len(name) == 1 else name)).removeprefix(
        "gate "
    )


def input_captions(circuit: Circuit) -> list[Caption]:
    captions = []
    for wire, name in enumerate(circuit.wire_names):
        constant, label = circuit.constants[wire], circuit.input_labels[wire]
        if constant is not None:
            note = f"= {constant}"
        else:
            note = f"({_short(label)})" if label and label != name else ""
        captions.append(Caption(_short(name), note))
    return captions


def output_captions(circuit: Circuit) -> list[Caption]:
    counted = [wire for wire in circuit.output_wires if not circuit.garbage[wire]]
    labels = {circuit.output_labels[wire] for wire in counted} - {None}
    # Labels that tell the outputs apart need no numbers beside them.
    is_reordered = counted != sorted(counted) and len(labels) < len(counted)
    is_labelled = any(circuit.output_labels)
    captions = []
    for wire, name in enumerate(circuit.wire_names):
        label = _short(circuit.output_labels[wire] or "")
        if circuit.garbage[wire]:
            captions.append(Caption("" if label in ("g", "garbage") else label, "garbage"))
        elif is_reordered:
            number = f"output {counted.index(wire)}"
            captions.append(Caption(label, number) if label else Caption(number, ""))
        else:
            captions.append(Caption(label or ("" if is_labelled else _short(name)), ""))
    return captions


def _short(text: str, limit: int = _MAX_LABEL) -> str:
    return printable(text if len(text) <= limit else f"{text[: limit - 1]}…")


def cells(text: str) -> int:
    """The text's width in a font of fixed pitch."""
    return sum(
        0 if unicodedata.combining(sign) else 1 + (unicodedata.east_asian_width(sign) in "WF")
        for sign in text
    )


def joined(caption: Caption) -> str:
    return " ".join(filter(None, caption))
