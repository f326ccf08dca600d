"""Lists of values as people type them: f(0), f(1), ... in decimal, hex or binary."""

import re
from collections import Counter

from ....circuits import TruthTable
from ....errors import InputError
from ...messages import at_line, shown
from ..tabulating.bit_order import Reading
from ..tabulating.entries import LIST_LENGTHS, Entries, is_short, list_table, with_free_rows
from ..tabulating.words import Word, binary_width, is_value, read_numbers, split_words
from .cells import BRACKETS
from .digits import DIGITS, read_digits
from .lookalikes import refuse_cycles, table_or_list

_GAP = re.compile(r"[^\s,;][ \t]*[,;][ \t]*[,;][ \t,;]*[^\s,;]")


def read_list(text: str, reading: Reading) -> TruthTable:
    """A typed list or hex string, with nothing around it."""
    words = _without_bullets(_words(text, reading), reading)
    refuse_cycles(text, reading)
    if entries := read_digits([word for _, word in words], reading):
        return list_table(entries, reading)
    if bits := _bits_of_each(words, reading):
        reading.tell_order("numbers")
    per_line = Counter(line for line, _ in words)
    entries = _without_labels(read_numbers(words, is_binary=bool(bits)), len(per_line), reading)
    is_block = len(words) > len(per_line) > 1 and len(set(per_line.values())) == 1
    if is_block and is_short(len(entries), reading) and not BRACKETS.search(text):
        raise table_or_list(f"{len(per_line)} rows", len(words))
    rows = (set(entries[at : at + 16]) for at in range(0, 64, 16))
    if len(entries) == 64 and len(per_line) > 1 and all(row == set(range(16)) for row in rows):
        reading.remark(
            "The entries were read row by row as f(0), f(1), .... DES instead picks an S-box's "
            "row with the first and last bits of the input; for that, reorder them."
        )
    entries = with_free_rows(entries, reading)
    has_width = bits and (reading.has_own_outputs or 32 <= len(entries) != 1 << bits)
    return list_table(entries, reading, bits=bits if has_width else None)


def _words(text: str, reading: Reading) -> list[Word]:
    words = []
    for number, line in enumerate(text.split("\n"), 1):
        if _GAP.search(line):
            raise at_line(number, "an entry is empty; write - for a free row")
        words += [(number, word) for word in split_words(line)]
    if sum(len(word) == 16 and bool(DIGITS.fullmatch(word)) for _, word in words) > 1:
        raise InputError("the input holds several specs; the command sizes takes one a line")
    if not words:
        raise InputError("the input holds no values")
    if len(words) > 1 and not re.search(r"\d", text):
        if not all(is_value(word) for _, word in words):
            raise InputError(f"the input holds words but no rows of values: {shown(text.strip())}")
        if reading.has_own_outputs and any(re.fullmatch("(?i)[a-f]", word) for _, word in words):
            raise InputError(
                "the letters may be hex digits or the names of inputs; put 0x before each digit, "
                "or the inputs in front, as in 'lambda a, b: b, a'"
            )
    return words


def _without_bullets(words: list[Word], reading: Reading) -> list[Word]:
    """In YAML and Markdown, the - or * that starts each line is no free row."""
    marks, items = words[::2], words[1::2]
    lines = [line for line, _ in items]
    if {mark for _, mark in marks} not in ({"-"}, {"*"}) or [line for line, _ in marks] != lines:
        return words
    if len(set(lines)) < max(2, len(lines)):
        return words
    values = read_numbers(items, is_binary=bool(binary_width(items)))
    if not reading.has_own_outputs and any((value or 0) >= len(items) for value in values):
        reading.remark(f"The {marks[0][1]} that starts each line was read as a free row.")
        return words
    reading.remark(f"The {marks[0][1]} that starts each line was read as a bullet, not a free row.")
    return items


def _bits_of_each(words: list[Word], reading: Reading) -> int | None:
    """None unless the words are strings of bits."""
    bits = binary_width(words)
    if bits is None or bits == (reading.outputs or (len(words) - 1).bit_length()):
        return bits
    if len(words) < 32 and not reading.has_own_outputs:
        return None
    if any(word[0] == "0" for _, word in words):
        return bits
    if reading.outputs:
        return None
    raise InputError(
        "the entries may be binary or decimal numbers; put 0b before binary ones, or give the "
        "option outputs"
    )


def _without_labels(entries: Entries, lines: int, reading: Reading) -> Entries:
    """Numbers that count the others are no entries."""
    # Inputs and outputs, in two rows or two columns. No permutation starts so.
    half = len(entries) // 2
    is_clear = not reading.may_repeat or lines == 2 or (half == 16 and not reading.has_own_outputs)
    if is_clear and len(entries) in LIST_LENGTHS[4:] and all((e or 0) < half for e in entries):
        for inputs, outputs in ((entries[:half], entries[half:]), (entries[::2], entries[1::2])):
            if inputs == list(range(half)):
                reading.remark(
                    f"The {2 * half} numbers were read as {half} inputs and their outputs."
                )
                return outputs
    # A square with its rows and columns labelled, as FIPS 197 prints the S-box of AES.
    body = list(entries[16:] if list(entries[:16]) == list(range(16)) else entries)
    if len(body) == 16 * 17 and body[::17] in (list(range(16)), list(range(0, 256, 16))):
        reading.remark("The labels of the 16 rows and columns were skipped.")
        return [entry for at, entry in enumerate(body) if at % 17]
    # Maslov's lists may start with the number of bits.
    rows = len(entries) - 1
    if rows.bit_count() == 1 and entries[0] == rows.bit_length() - 1 and (rows > 2 or lines == 3):
        reading.remark(f"The first number, {entries[0]}, was read as the number of bits.")
        return entries[1:]
    return entries
