"""The commonest specs, read in a few calls that each run in C: four-bit permutations."""

from typing import Any

from ...circuits import TruthTable

EVERY_BIT_CARED = (15,) * 16
_NIBBLES = bytes(range(16))
_HEX_VALUES = bytes(
    int(chr(code), 16) if chr(code) in "0123456789abcdefABCDEF" else 255 for code in range(256)
)


def plain_values(spec: Any) -> bytes | None:
    """The values of a permutation of 0 to 15, as a list, a tuple or hex digits; else None."""
    kind = type(spec)
    if (kind is list or kind is tuple) and len(spec) == 16:
        try:
            values = bytes(spec)
            # Of all that bytes takes, only False and True are not whole numbers.
            if not type(spec[values.index(0)]) is type(spec[values.index(1)]) is int:
                return None
        except (TypeError, ValueError):
            return None
    elif kind is str and len(spec) == 16 and spec.isascii():
        values = spec.encode().translate(_HEX_VALUES)
    else:
        return None
    return None if _NIBBLES.translate(None, values) else values


def plain_table(values: bytes) -> TruthTable:
    return TruthTable(4, 4, tuple(values), EVERY_BIT_CARED)
