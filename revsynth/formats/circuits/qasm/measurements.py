"""The plain measurements and resets among the statements that a circuit keeps as text."""

import re

from ....circuits import Circuit, Opaque
from .statements import NAME

_INDEX = r"\s*(?:\[\s*([0-9]{1,6})\s*\])?\s*"
_OPERAND = re.compile(rf"\s*({NAME}|\$[0-9]+){_INDEX}")
_CREG = re.compile(rf"creg\s+(?P<name>{NAME})\s*\[\s*(?P<size>[0-9]{{1,6}})\s*\]\s*;")
_BIT = re.compile(
    rf"bit\b\s*(?:\[\s*(?P<size>[0-9]{{1,6}})\s*\])?\s*(?P<name>{NAME})\s*(?:=\s*measure\b[^;]*)?;"
)
_WITH_ARROW = re.compile(r"measure\b(?P<qubits>[^;]*?)->(?P<bits>[^;]*);")
_ASSIGNED = re.compile(
    r"(?:bit\b\s*+(?:\[[^\]]*+\])?)?+(?P<bits>[^=;]*+)=\s*measure\b(?P<qubits>[^;]*);"
)
_RESET = re.compile(r"reset\b([^;]*);")


class Measurements:
    """Slices, aliases and computed indices are not plain: their wires may be known only roughly."""

    def __init__(self, circuit: Circuit) -> None:
        qubits = {name: size or 1 for name, size in circuit.registers}
        self._qubits = qubits or dict.fromkeys(circuit.wire_names, 1)  # such as $0
        measured = (each for each in circuit.operations if each.name == "measure")
        texts = (*circuit.declarations, *(getattr(each, "statement", "") for each in measured))
        declared = (_CREG.fullmatch(text) or _BIT.fullmatch(text) for text in texts)
        self.registers = {found["name"]: int(found["size"] or 1) for found in declared if found}
        """The classical registers, with their sizes."""

    def bits_of(self, step: Opaque) -> list[tuple[str, int]] | None:
        """For each wire of a plain measurement, the register and the bit that take its result."""
        found = _WITH_ARROW.fullmatch(step.statement) or _ASSIGNED.fullmatch(step.statement)
        if not found:
            return None
        qubits = _members(found["qubits"], self._qubits)
        bits = _members(found["bits"], self.registers)
        return bits if len(qubits) == len(bits) == len(step.targets) else None

    def is_plain_reset(self, step: Opaque) -> bool:
        found = _RESET.fullmatch(step.statement)
        return bool(found and len(_members(found[1], self._qubits)) == len(step.targets))


def _members(operand: str, sizes: dict[str, int]) -> list[tuple[str, int]]:
    """Of a whole register or one index into it; none for anything else."""
    found = _OPERAND.fullmatch(operand)
    if not found or (name := found[1]) not in sizes:
        return []
    if found[2] is None:
        return [(name, at) for at in range(sizes[name])]
    return [(name, int(found[2]))] if int(found[2]) < sizes[name] else []
