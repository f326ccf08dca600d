"""Tells the formats apart by content. A file's name only settles what the content leaves open."""

import re
from pathlib import PurePath

CIRCUIT_FORMATS = ("text", "real", "tfc", "qc", "qasm")

_FLAGS = re.MULTILINE | re.IGNORECASE
_QASM = re.compile(
    r'(?:^|;|\*/)[ \t]*(?:OPENQASM\s+\d|include\s*"|qreg\s+\w|qubit\s*\[|qubit\s+\w+\s*;)',
    re.MULTILINE,
)
_DIRECTIVE = re.compile(r"\.(?!inc\b)[^0-9]")
_REVLIB = re.compile(r"^[ \t]*\.(?:numvars|variables)\b", _FLAGS)
_REVLIB_ROW = re.compile(r"^[ \t]*\.begin\b.*\n(?:[ \t]*+(?:#.*)?\n)*+[01 \t-]+(?:#.*)?$", _FLAGS)
_WIRE_LIST = re.compile(r"^[ \t]*\.v[ \t]([^#\n]*)", _FLAGS)
_PLA = re.compile(r"^[ \t]*\.[io][ \t,;]+\d", _FLAGS)
_TEXT = re.compile(
    r'^[ \t"]*(?:(?:C?NOT|TOF\d*|FRED|SWAP|I?PERES)[ \t]*\(|wires[ \t]*:(?![ \t]*\d+[ \t]*$))',
    _FLAGS,
)
_PAIRS = re.compile(
    r"\s*+(?:[^\d\s].*\s*+)*+(?:[2-9]|1[0-9])[ \t]+2[ \t]*\n\s*+[01]{2,}[ \t]+[01-]{2,}[ \t]*\n"
)
_BY_ENDING = {".real": "real", ".tfc": "tfc", ".qc": "qc", ".pla": "pla"}
_BY_ENDING |= dict.fromkeys((".qasm", ".qasm2", ".qasm3"), "qasm")


def detect_format(text: str, filename: str | None = None) -> str:
    """One of `CIRCUIT_FORMATS`, "pla", "spec", "pairs", or "values" for a list or CSV table."""
    ending = PurePath(filename).suffix.lower() if filename else ""
    # These spare a long file the slow searches, which no deadline can interrupt.
    has_directive = _DIRECTIVE.search(text)
    has_qasm_word = any(word in text for word in ("OPENQASM", "include", "qreg", "qubit"))
    if has_directive and _REVLIB.search(text):
        return "spec" if _REVLIB_ROW.search(text) else "real"
    if has_directive and (wires := _WIRE_LIST.search(text)):
        if "," in wires[1] or ending == ".tfc":
            return "tfc"
        return "qc" if ending == ".qc" or len(wires[1].split()) > 1 else "tfc"
    if has_qasm_word and _QASM.search(text):
        return "qasm"
    if has_directive and _PLA.search(text) and not re.search(r"^[ \t]*begin\b", text, _FLAGS):
        return "pla"
    if _TEXT.search(text):
        return "text"
    if _PAIRS.match(text):
        return "pairs"
    # With no mark of any format, the ending picks the reader that can best say what is missing.
    has_syntax = re.search(r"^[ \t]*(?:\.[a-z]|begin)|\];", text, _FLAGS)
    return _BY_ENDING.get(ending, "values") if has_syntax else "values"
