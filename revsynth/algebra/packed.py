"""Permutations of 0..15 packed in one integer: f(x) is nibble x.

A function on fewer wires is packed as the 4-wire function that leaves the other wires alone.
"""

from collections.abc import Sequence

IDENTITY = 0xFEDCBA9876543210
LOW_BITS = 0x1111111111111111


def pack(values: Sequence[int]) -> int:
    """Packs 2, 4, 8 or 16 values."""
    rows = len(values)
    if rows == 16:
        return int(bytes(values).hex()[::-2], 16)
    return sum((values[x % rows] | x - x % rows) << 4 * x for x in range(16))


def unpack(perm: int, wires: int = 4) -> tuple[int, ...]:
    return tuple([perm >> shift & 15 for shift in range(0, 4 << wires, 4)])


def to_hex(perm: int, wires: int = 4) -> str:
    """Hex digits with f(0) first, as specs are written."""
    return f"{perm:016X}"[::-1][: 1 << wires]


def from_hex(digits: str) -> int:
    """The inverse of `to_hex` on four wires."""
    return int(digits[::-1], 16)


def compose(outer: int, inner: int) -> int:
    """First `inner`, then `outer`."""
    return sum((outer >> 4 * (inner >> shift & 15) & 15) << shift for shift in range(0, 64, 4))


def invert(perm: int) -> int:
    return sum(x << 4 * (perm >> 4 * x & 15) for x in range(16))


def move_bits(packed: int, destinations: Sequence[int]) -> int:
    """Moves bit i of every nibble to bit `destinations[i]`; other bits become 0."""
    return sum((packed >> bit & LOW_BITS) << to for bit, to in enumerate(destinations))
