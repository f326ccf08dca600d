"""Well-known functions by name. Their sizes and circuits are computed, never stored."""

from collections.abc import Callable
from functools import cache, partial
from typing import Literal, NamedTuple


class NamedFunction(NamedTuple):
    name: str
    spec: str
    group: Literal["benchmark", "size15", "sbox", "other"]


NAMED = (
    # Golubitsky, Falconer and Maslov, "Synthesis of the Optimal 4-bit Reversible Circuits", 2010.
    NamedFunction("4_49", "F1C356870AD924EB", "benchmark"),
    NamedFunction("4bit-7-8", "0123456879ABCDEF", "benchmark"),
    NamedFunction("decode42", "1248035679ABCDEF", "benchmark"),
    NamedFunction("hwb4", "024C859B16AD3E7F", "benchmark"),
    NamedFunction("imark", "452E036AB8F1CD79", "benchmark"),
    NamedFunction("mperk", "3B2A0716F8E9D5C4", "benchmark"),
    NamedFunction("oc5", "60CF71524AD3B8E9", "benchmark"),
    NamedFunction("oc6", "902FB678E34D51CA", "benchmark"),
    NamedFunction("oc7", "6F95DC372A1B0E48", "benchmark"),
    NamedFunction("oc8", "B3927DFE814A0C65", "benchmark"),
    NamedFunction("primes4", "2357BD014689ACEF", "benchmark"),
    NamedFunction("rd32", "07694BAD8FE1C325", "benchmark"),
    NamedFunction("shift4", "123456789ABCDEF0", "benchmark"),
    NamedFunction("linear10", "7D6C5F4E39281B0A", "other"),
    # The five classes of 15 gates (Golubitsky and Maslov, 2012).
    NamedFunction("4b15g_1", "15089B2F3C46AED7", "size15"),
    NamedFunction("4b15g_2", "1904A82B3F5C7ED6", "size15"),
    NamedFunction("4b15g_3", "317DB08F25A69EC4", "size15"),
    NamedFunction("4b15g_4", "31B7809526FDE4AC", "size15"),
    NamedFunction("4b15g_5", "35B1809726EDA4CF", "size15"),
    # Cipher S-boxes, and one more function from Maslov's benchmark pages.
    NamedFunction("PRESENT", "C56B90AD3EF84712", "sbox"),
    NamedFunction("GIFT", "1A4C6F392DB7508E", "sbox"),
    NamedFunction("PRINCE", "BF32AC916780E5D4", "sbox"),
    NamedFunction("Piccolo", "E4B238091A7F6C5D", "sbox"),
    NamedFunction("DEFAULT_LAYER", "037ED4A9CF18B265", "sbox"),
    NamedFunction("Midori_Sb0", "CAD3EBF789150246", "sbox"),
    NamedFunction("nth_prime4_inc", "02357BD14689ACEF", "other"),
)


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

NAMES_BEYOND_FOUR = tuple(_MAKERS)


@cache
def _wide_function(name: str) -> tuple[int, ...]:
    return _MAKERS[name]()


_SPECS = {function.name: function.spec for function in NAMED}
_NAMES = {name.lower(): name for name in (*_SPECS, *NAMES_BEYOND_FOUR)}


def find_named(name: str) -> tuple[int, ...] | None:
    """f(0), f(1), ... for the function of that name, in any letter case."""
    if (known := _NAMES.get(name.lower())) in _SPECS:
        return tuple([int(digit, 16) for digit in _SPECS[known]])
    return _wide_function(known) if known else None


def nearest_name(word: str) -> str | None:
    """The name that `word` may be a misspelling of."""
    from difflib import get_close_matches

    close = get_close_matches(word[:64].lower(), _NAMES, n=1, cutoff=0.75)
    return _NAMES[close[0]] if close else None
