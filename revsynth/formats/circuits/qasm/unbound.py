"""Finds the rotations whose angle is a program's input, and so the same wherever they stand."""

import re
from dataclasses import replace

from ....circuits import Axis, Circuit, Opaque, Operation, Statement
from ....pacing import paced
from .names import words_in
from .statements import NAME

_AXES: dict[str, Axis] = {"rx": "x", "ry": "y", **dict.fromkeys(("rz", "p", "u1", "phase"), "z")}
_INPUT = re.compile(
    rf"(?:input|const)\s+(?:float|angle)\s*(?:\[\s*[0-9]+\s*\]|\s)\s*({NAME})\s*[;=]"
)
_ROTATION = re.compile(r"(\w+)\s*\((.*)\)", re.DOTALL)
_NUMBER = re.compile(r"(?<!\w)[0-9.]+(?:[eE][-+]?[0-9]+)?")
_CONSTANTS = frozenset({"pi", "π", "tau", "τ"})


def with_axes_named(circuit: Circuit) -> Circuit:
    """A variable that any statement mentions may change, so its rotations stay where they are."""
    inputs = {found[1] for text in circuit.declarations if (found := _INPUT.match(text))}
    if not inputs:
        return circuit
    texts = {each.statement for each in circuit.operations if isinstance(each, Statement)}
    steady = inputs.difference(*map(words_in, texts)) | _CONSTANTS

    def named(gate: Operation) -> Operation:
        if type(gate) is not Opaque or gate.body is not None or len(gate.wires) != 1:
            return gate
        call = _ROTATION.fullmatch(gate.spelling)
        if not call or call[1] not in _AXES or gate.name != f"gate {call[1]}":
            return gate
        is_steady = words_in(_NUMBER.sub("", call[2])) <= steady
        return replace(gate, _axis=_AXES[call[1]]) if is_steady else gate

    return circuit.with_operations(list(map(named, paced(circuit.operations))))
