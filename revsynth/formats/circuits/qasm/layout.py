"""MQT's comments: the wire on which each logical qubit starts (i) and ends (o)."""

import re
from collections.abc import Sequence
from dataclasses import replace

from ....circuits import Circuit
from ....errors import InputError

_LAYOUT = re.compile(r"^// ([io])((?: +[0-9]{1,9})+) *$", re.MULTILINE)


def with_layout(circuit: Circuit, text: str) -> Circuit:
    if "// i " not in text and "// o " not in text:
        return circuit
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


def with_ends_moved(declarations: tuple[str, ...], wires: Sequence[int]) -> tuple[str, ...]:
    """For a circuit in which what ended on wire w now ends on `wires[w]`."""
    lines = {found[1]: found for found in map(_LAYOUT.fullmatch, declarations) if found}
    if not lines:
        return declarations
    ends = (lines.get("o") or lines["i"])[2].split()
    starts = [lines["i"][0]] if "i" in lines else []
    rest = (text for text in declarations if not _LAYOUT.fullmatch(text))
    return (*starts, "// o " + " ".join(str(wires[int(end)]) for end in ends), *rest)
