"""Sets of small numbers, as the bits of an integer."""

from collections.abc import Iterator
from functools import lru_cache


def lowest_bit(mask: int) -> int:
    return (mask & -mask).bit_length() - 1


def iter_bits(mask: int) -> Iterator[int]:
    """The places of the ones, lowest first."""
    while mask:
        lowest = mask & -mask
        yield lowest.bit_length() - 1
        mask ^= lowest


@lru_cache(maxsize=1 << 13)
def bits_of(mask: int) -> tuple[int, ...]:
    """`iter_bits` for short masks that recur, such as a gate's controls."""
    return tuple(iter_bits(mask))
