"""Well-known functions of five bits and more, from their tables or their definitions."""

from collections.abc import Callable
from functools import cache, partial


def _hidden_weighted_bit(bits: int) -> tuple[int, ...]:
    """Rotates its input towards the high end, by the number of its ones."""
    rows = 1 << bits
    return tuple((x * (rows + 1) << x.bit_count()) >> bits & rows - 1 for x in range(rows))


def _aes() -> tuple[int, ...]:
    """The inverse in GF(256), and then an affine map (FIPS 197)."""
    powers = [1]  # of 3, which generates the field's units
    while len(powers) < 255:
        powers.append(powers[-1] ^ powers[-1] << 1 ^ 0x11B * (powers[-1] >> 7))
    inverses = {power: powers[-exponent] for exponent, power in enumerate(powers)}
    values = []
    for x in range(256):
        inverse = inverses.get(x, 0)
        spread = inverse ^ inverse << 1 ^ inverse << 2 ^ inverse << 3 ^ inverse << 4
        values.append((spread ^ spread >> 8 ^ 0x63) & 255)
    return tuple(values)


def _from_hex(digits: str) -> tuple[int, ...]:
    return tuple(bytes.fromhex(digits))


_FIVE_BIT_SBOXES = {
    "Ascon": "040B1F141A1509021B0508121D03061C1E13070E000D1118100C0119160A0F17",
    "Keccak_chi": "0009120B050C160F0A0318010D041E0714150617111002131A1B08191D1C0E1F",
    "Fides": "0100191A111D151B140504170E12021C0F0806030D0718101E091F0A160C0B13",
    "ICEPOLE": "1F050A0B14111617090C03020D080F0E1215181B060104071A1D10131E191C00",
    "SC2000": "141A071F130C0A0F161E0D0E041809121B0B01150610021C1705080300111D19",
    "Sycon": "08131E070619100D160F0318110C041B0B001D14010E171A1C1509021F120A05",
}
_MAKERS: dict[str, Callable[[], tuple[int, ...]]] = {
    **{name: partial(_from_hex, digits) for name, digits in _FIVE_BIT_SBOXES.items()},
    "AES": _aes,
    **{f"hwb{bits}": partial(_hidden_weighted_bit, bits) for bits in range(5, 11)},
}

WIDE_NAMES = tuple(_MAKERS)


@cache
def wide_function(name: str) -> tuple[int, ...]:
    return _MAKERS[name]()
