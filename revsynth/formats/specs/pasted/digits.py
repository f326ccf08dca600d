"""Runs of hex digits, in which each digit may be an entry, or each two, or neither."""

import re

from ....errors import InputError
from ..tabulating.bit_order import Reading
from ..tabulating.entries import LIST_LENGTHS, Entries, check_length

DIGITS = re.compile(r"[0-9a-f?*-]{2,}", re.IGNORECASE | re.ASCII)
_PACKED = re.compile(r"(?:0x|64'h)_?((?:[0-9a-f]_?){15,16})u?l{0,2}", re.IGNORECASE | re.ASCII)


def read_digits(words: list[str], reading: Reading) -> Entries | None:
    """The entries of one run, whole or in even groups. None where each word is an entry."""
    _refuse_other_orders(words)
    digits, is_whole = "".join(words), len(words) == 1
    if len(set(map(len, words))) > 1 or not DIGITS.fullmatch(digits):
        return None
    if two_each := _two_each(digits, len(words[0]), reading):
        reading.remark("The digits were read two to an entry.")
        return two_each
    entries = [int(sign, 16) if sign.isalnum() else None for sign in digits]
    if not is_whole:  # Groups such as 00 01 02 are small numbers, and 0000 0001 is binary.
        return entries if len(digits) == 16 and len(set(digits.lower())) > 10 else None
    if len(digits) < 32 and not reading.has_own_outputs:
        return entries
    check_length(len(digits) // 2 if len(digits) > LIST_LENGTHS[-1] else len(digits))
    if 4 < (reading.outputs or 0) <= 8 and digits.isalnum():
        reading.remark("The digits were read as hex, two to an entry.")
        return list(bytes.fromhex(digits))
    largest = max(entry or 0 for entry in entries)
    could_be_bytes = len(digits) >= 8 and set(digits[::2]) == {"0"}
    is_sbox = 16 >= len(digits) == len(set(entries)) > largest
    if largest > 1 and not is_sbox and (could_be_bytes or not reading.outputs):
        raise InputError(
            "the digits are ambiguous: each may be an entry, half of one, or four rows of a packed "
            "truth table. Put blanks between the entries, or give the option outputs"
        )
    reading.remark("Each digit was read as an entry, with f(0) first.")
    return entries


def _two_each(digits: str, group: int, reading: Reading) -> list[int] | None:
    """If they give distinct entries that look like bytes, or a long permutation."""
    if not digits.isalnum() or len(digits) not in (*LIST_LENGTHS, 2 * LIST_LENGTHS[-1]):
        return None
    base = 10 if digits.isdigit() else 16
    entries = [int(digits[at : at + 2], base) for at in range(0, len(digits), 2)]
    if len(set(entries)) < len(entries) or group <= 2 or group < len(digits) <= 32:
        return None
    if len(entries) >= 16:
        return entries if max(entries) < len(entries) else None
    is_padded = len(entries) >= 4 and set(digits[::2]) == {"0"}
    return entries if is_padded and not reading.has_own_outputs else None


def _refuse_other_orders(words: list[str]) -> None:
    """Sixteen digits that may hold the entries backwards, or bit by bit."""
    if len(words) == 1 and (packed := _PACKED.fullmatch(words[0])):
        digits = packed[1].replace("_", "").upper().zfill(16)
        raise InputError(
            f"{words[0]} is ambiguous: a packed constant usually has f(0) in its last digit. "
            f"Give {digits[::-1]} for that reading, or {digits} if f(0) comes first"
        )
    if len(words) == 4 and all(re.fullmatch("[0-9A-Fa-f]{4}", word) for word in words):
        columns = zip(*(f"{int(word, 16):016b}" for word in words), strict=True)
        sliced = "".join(f"{int(''.join(column), 2):X}" for column in columns)
        if len(set(sliced)) == 16:
            raise InputError(
                f"{' '.join(words)} is ambiguous: it may be four bit-sliced words, highest bit "
                f"first. Give {sliced} for that reading, or {''.join(words)} if the digits are "
                "f(0), f(1), ..."
            )
