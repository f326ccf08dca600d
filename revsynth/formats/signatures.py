"""How each format is recognised, without loading its reader."""

import re
from functools import cached_property
from pathlib import PurePath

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
_STIM_PAIR_GATE = re.compile(r"^[ \t]*(C[XYZ]|CNOT|SWAP)[ \t]+\d", re.MULTILINE)


def ending_of(filename: str | PurePath | None) -> str:
    return PurePath(filename or "").suffix.lower()


class Sample:
    """A file whose format is sought. Quick tests come first: no deadline can interrupt a search."""

    def __init__(self, text: str, filename: str | None, wants_circuit: bool) -> None:
        self.text = text
        self.ending = ending_of(filename)
        self.wants_circuit = wants_circuit

    @cached_property
    def has_directive(self) -> bool:
        return bool(_DIRECTIVE.search(self.text))

    @cached_property
    def has_syntax(self) -> bool:
        """Whether it holds what no list or table of values does."""
        return bool(re.search(r"^[ \t]*(?:\.[a-z]|begin)|\];", self.text, _FLAGS))

    @cached_property
    def is_revlib(self) -> bool:
        return self.has_directive and bool(_REVLIB.search(self.text))

    @cached_property
    def wire_list(self) -> str | None:
        found = _WIRE_LIST.search(self.text) if self.has_directive else None
        return found[1] if found else None


def is_real(sample: Sample) -> bool:
    return sample.is_revlib and not _REVLIB_ROW.search(sample.text)


def is_spec(sample: Sample) -> bool:
    return sample.is_revlib and not is_real(sample)


def is_tfc(sample: Sample) -> bool:
    return sample.wire_list is not None and not is_qc(sample)


def is_qc(sample: Sample) -> bool:
    """It has blanks where .tfc has commas. For a single wire, the ending decides."""
    wires = sample.wire_list
    if wires is None or "," in wires or sample.ending == ".tfc":
        return False
    return sample.ending == ".qc" or len(wires.split()) > 1


def is_qasm(sample: Sample) -> bool:
    text = sample.text
    has_word = any(word in text for word in ("OPENQASM", "include", "qreg", "qubit"))
    if not (has_word and _QASM.search(text)):
        return False
    # A comment in a Stim file may quote OpenQASM.
    return not sample.wants_circuit or "#" not in text or ";" in re.sub("#.*", "", text)


def is_pla(sample: Sample) -> bool:
    has_sizes = sample.has_directive and _PLA.search(sample.text)
    return bool(has_sizes) and not re.search(r"^[ \t]*begin\b", sample.text, _FLAGS)


def is_text(sample: Sample) -> bool:
    return bool(_TEXT.search(sample.text))


def is_pairs(sample: Sample) -> bool:
    return bool(_PAIRS.match(sample.text))


def is_stim(sample: Sample) -> bool:
    return sample.ending == ".stim" or starts_like_stim(sample.text)


def is_surely_stim(text: str, filename: str | None) -> bool:
    """Even where a spec is expected, and lines such as `H 0 1` could be the rows of a table."""
    if ending_of(filename) == ".stim":
        return starts_like_stim(text)
    if not _STIM_PAIR_GATE.search(text):
        return False
    rows = [line for line in text.splitlines() if line.partition("#")[0].strip()]
    return len(rows) > 1 and all(map(starts_like_stim, rows))


def starts_like_stim(text: str) -> bool:
    from .circuits.stim.reader import looks_like_stim

    return looks_like_stim(text)
