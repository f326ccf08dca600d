"""The comment that names the bit of each result in Stim's record.

    # revsynth record: b[0] a[1] of a[2] b[1]

The registers follow `of`, unless the bits show their order and sizes.
"""

import re

from ....circuits import Bit, Circuit
from ..qasm.statements import NAME

RECORD = "rec"
RECORD_MARK = "# revsynth record:"

_MOST_BITS = 1 << 20
_INDEXED = rf"({NAME})\[([0-9]{{1,6}})\]"
_MARK = re.compile(
    rf"^{RECORD_MARK}(?P<bits>(?: {_INDEXED})++)(?: of(?P<sizes>(?: {_INDEXED})++))?$", re.MULTILINE
)


def record_mark(bits: list[Bit], sizes: dict[str, int]) -> str | None:
    """None where result k goes to the k-th bit that is declared."""
    declared = (Bit(name, at) for name, size in sizes.items() for at in range(size))
    if all(bit == next(declared, None) for bit in bits) or not all(map(str.isidentifier, sizes)):
        return None
    registers = [Bit(*each) for each in sizes.items()]
    rest = (
        "" if [*sizes.items()] == [*_implied_sizes(bits).items()] else f" of{_spelled(registers)}"
    )
    return RECORD_MARK + _spelled(bits) + rest


def marked_record(circuit: Circuit, results: int) -> tuple[list[Bit], dict[str, int]] | None:
    """The bits and the sizes of their registers, if there is one mark and it fits."""
    marks = [found for _, text in circuit._comments for found in _MARK.finditer(text)]
    if len(marks) != 1:
        return None
    bits = [Bit(*each) for each in _parsed(marks[0]["bits"])]
    sizes = dict(_parsed(marks[0]["sizes"] or "")) or _implied_sizes(bits)
    fits = len(bits) == results and all(bit.index < sizes.get(bit.register, 0) for bit in bits)
    return (bits, sizes) if fits and sum(sizes.values()) <= _MOST_BITS else None


def _implied_sizes(bits: list[Bit]) -> dict[str, int]:
    sizes: dict[str, int] = {}
    for bit in bits:
        sizes[bit.register] = max(sizes.get(bit.register, 0), bit.index + 1)
    return sizes


def _spelled(bits: list[Bit]) -> str:
    return "".join(f" {bit}" for bit in bits)


def _parsed(text: str) -> list[tuple[str, int]]:
    return [(name, int(at)) for name, at in re.findall(_INDEXED, text)]
