"""Runs of digits that their length alone cannot explain: long ones, and those of oracles."""

import re

from ....errors import InputError
from ..tabulating.bit_order import Reading
from ..tabulating.entries import LIST_LENGTHS, Entries, check_length

_DIGITS = re.compile(r"[0-9a-f?*-]+", re.IGNORECASE | re.ASCII)
_FREE = "?*-"


def one_digit_each(digits: str) -> Entries:
    return [None if sign in _FREE else int(sign, 16) for sign in digits]


def read_digit_string(words: list[str], reading: Reading) -> Entries | None:
    """None leaves the words to the rules for lists of up to 16 entries."""
    digits = "".join(words)
    if not _DIGITS.fullmatch(digits):
        return None
    is_grouped = len({len(word) for word in words}) == 1 and len(words[0]) > 2
    if len(digits) >= 32 and is_grouped and (entries := _permutation(digits)):
        if len(words) > 1 and len(entries) == 16:
            return None
        reading.remark("The digits were read two to an entry.")
        return entries
    if len(words) > 1 or len(digits) < (2 if reading.has_own_outputs else 32):
        return None
    check_length(len(digits) // 2 if len(digits) > LIST_LENGTHS[-1] else len(digits))
    if reading.outputs and 4 < reading.outputs <= 8 and digits.isalnum():
        reading.remark("The digits were read as hex, two to an entry.")
        return list(bytes.fromhex(digits))
    entries = one_digit_each(digits)
    largest = max(entry or 0 for entry in entries)
    could_be_bytes = len(digits) >= 8 and set(digits[::2]) == {"0"}
    is_sbox = len(digits) <= 16 and len(set(entries)) == len(digits) > largest
    if largest > 1 and not is_sbox and (could_be_bytes or not reading.outputs):
        raise InputError(
            "the digits are ambiguous: each may be an entry, half of one, or four rows of a packed "
            "truth table. Put blanks between the entries, or give the option outputs"
        )
    reading.remark("Each digit was read as an entry, with f(0) first.")
    return entries


def _permutation(digits: str) -> Entries | None:
    """Read two digits to an entry, in hex or in decimal."""
    if not digits.isalnum() or len(digits) % 2 or len(digits) // 2 not in LIST_LENGTHS:
        return None
    base = 10 if digits.isdigit() else 16
    entries = [int(digits[at : at + 2], base) for at in range(0, len(digits), 2)]
    return entries if sorted(entries) == list(range(len(entries))) else None
