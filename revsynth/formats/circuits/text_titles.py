"""Tells a title above our text from a line of gates with a slip in it."""

import re

_WIRE_COUNTS = {"NOT": 1, "CNOT": 2, "SWAP": 2, "TOF": 3, "TOF4": 4, "FRED": 3, "PERES": 3}
_GATE_NAMES = (*_WIRE_COUNTS, "IPERES", "TOFFOLI", "FREDKIN", "CCNOT", "CCX", "CX", "X", "H", "T")
_CALL = re.compile(r"\w\(|(?:NOT|TOF[0-9]*|FRED|SWAP|PERES)[ \t]+\(", re.IGNORECASE)
_FIELD = re.compile(r"(?:wires?|output.wires?|constants?|garbage)\b")
_OPERAND = re.compile(r"[A-Za-z]?[0-9]*")


def could_be_gates(line: str) -> bool:
    if _CALL.search(line) or _FIELD.match(line):
        return True
    name, *operands = re.findall(r"\w+", line) or [""]
    if _WIRE_COUNTS.get(name) == len(operands):
        return True
    if "^=" in line:
        return True
    if name in _WIRE_COUNTS:  # several gates on the line
        operands = [operand for operand in operands if operand not in _WIRE_COUNTS]
    if not name or not all(map(_OPERAND.fullmatch, operands)):
        return False
    if line.count("(") != line.count(")") or sum(map(str.islower, operands)) > 1:
        return True
    if name.istitle() and len(name) > 3 and all(map(str.isdigit, operands)):
        return False  # Toffoli, Figure 3
    from difflib import get_close_matches

    return bool(get_close_matches(name.upper().rstrip("0123456789"), _GATE_NAMES, 1, 0.65))
