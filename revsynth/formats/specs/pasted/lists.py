"""Lists of values as people type them: f(0), f(1), ... in decimal, hex or binary."""

import re
from collections import Counter

from ....circuits import TruthTable
from ....errors import InputError
from ...source import at_line, shown
from ...titles import Titles
from ..tabulating.bit_order import Reading
from ..tabulating.entries import (
    LIST_LENGTHS,
    Entries,
    check_length,
    is_short,
    list_table,
    refuse_repeats,
    with_free_rows,
)
from ..tabulating.words import (
    Word,
    binary_width,
    could_be_values,
    is_value,
    read_numbers,
    split_words,
)
from .digits import one_digit_each, read_digit_string
from .wrapping import refuse_known_operators

BRACKETS = re.compile(r"[\[{(][^\[\]{}()]*[\]})]")

_BARE_HEX = re.compile(r"[0-9a-f?*-]{2,}", re.IGNORECASE | re.ASCII)
_PACKED = re.compile(r"(?:0x|64'h)_?((?:[0-9a-f]_?){15,16})u?l{0,2}", re.IGNORECASE | re.ASCII)
_GAP = re.compile(r"[^\s,;][ \t]*[,;][ \t]*[,;][ \t,;]*[^\s,;]")
_STARTS_WITH_VALUES = re.compile(r"[\[{(]\s*\w+\s*,\s*\w+\s*,|^\s*\w+[\s,]+\d+[\s,]+\d")
_ROW_LABEL = re.compile(r"[\s|]*+[^\W\d]\w*+[(\[][g-z][)\]][\s|&]")  # S(x)
_CYCLES = re.compile(r"\s*+(?:\([0-9,\s]++\)\s*+)++")
# Calls that leave a list as it is.
_CONTAINER = re.compile(r"(?:\w+\.)*(?:(?:as)?array|tensor|matrix|list|tuple|sbox|vec!?)", re.I)


def list_part(text: str, reading: Reading) -> str:
    """The text without titles, a declaration in front, or a call around the brackets."""
    return _unwrapped(without_titles(text, reading), reading)


def without_titles(text: str, reading: Reading) -> str:
    """Nor with a declaration in front."""
    titles = Titles(could_be_values)
    lines = text.rstrip().split("\n")
    for at, line in enumerate(lines[:-1]):
        if line.strip() and ("=" in line or not titles.take(at + 1, line)):
            break
        lines[at] = ""
    for at in range(len(lines) - 1, 0, -1):
        is_after_list = len(lines[at].split()) > 1 and not set(lines[at]) & set("=)]}")
        if lines[at].strip() and not (is_after_list and titles.take(at + 1, lines[at])):
            break
        lines[at] = ""
    reading.remark(*titles.remarks)
    first = next((at for at, line in enumerate(lines) if line.strip()), 0)
    head, sign, rest = lines[first].partition("=" if "=" in lines[first] else ":")
    if sign and not _STARTS_WITH_VALUES.search(head.strip()):
        lines[first] = rest
    elif label := _ROW_LABEL.match(lines[first]):
        lines[first] = lines[first][label.end() :]
    text = "\n".join(lines)
    if sum(map(text.count, "[{(")) != sum(map(text.count, "]})")):
        raise InputError("a bracket of the list is not closed, or was never opened")
    return text


def lists_in(text: str) -> list[re.Match[str]]:
    return [found for found in BRACKETS.finditer(text) if len(split_words(found[0])) > 1]


def _unwrapped(text: str, reading: Reading) -> str:
    if not (lists := lists_in(text)):
        return text
    before, after = text[: lists[0].start()], text[lists[-1].end() :]
    rows = [found[0] for found in lists] if lists[1:] else re.split(r"[;\n]", lists[0][0])
    # A transpose changes nothing in one row or column, nor in two for inputs and outputs.
    has_rows = sum(len(split_words(row)) > 2 for row in rows) > 2
    before = re.sub(r"\[\d+\]", "", before)
    refuse_known_operators(before, after, has_rows)
    outside = split_words(f"{before} {after}")
    if not outside or any(word[:1].isdigit() or is_value(word) for word in outside):
        return text
    if re.search(r"[:=]", after) and not re.search(r"dtype=|device=|big_endian=", after):
        raise InputError(f"{shown(after.strip())} follows the list, and may change its meaning")
    if not all(not word or _CONTAINER.fullmatch(word) or "=" in word for word in outside):
        words = shown(" ".join(filter(None, outside)))
        reading.remark(f"Only the list was read, not the words {words}.")
    # The brackets stay square, so that a call's are not taken for a cycle's.
    inner = text[lists[0].start() : lists[-1].end()]
    return "\n" * before.count("\n") + (f"[{inner[1:-1]}]" if len(lists) == 1 else inner)


def read_list(text: str, reading: Reading) -> TruthTable:
    """A typed list or hex string, with nothing around it."""
    words = _words(text)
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
    words = _without_bullets(words, reading)
    if _CYCLES.fullmatch(text) and not (reading.has_own_outputs and text.count("(") == 1):
        _check_for_cycles(text, reading)
    if (entries := read_digit_string([word for _, word in words], reading)) is not None:
        return list_table(entries, reading)
    if len(words) == 1:
        words = _two_digits_each(words[0], reading)
    if (digits := _hex_string([word for _, word in words])) is not None:
        return list_table(one_digit_each(digits), reading)
    bits = _bits_of_each(words, reading)
    if bits:
        reading.tell_order("numbers")
    entries = _outputs_among(read_numbers(words, is_binary=bool(bits)), words, reading)
    _tell_if_des(entries, words, reading)
    if is_short(len(entries), reading) and not BRACKETS.search(text):
        _refuse_columns(words)
    entries = with_free_rows(entries, reading)
    if bits and (reading.has_own_outputs or 32 <= len(entries) != 1 << bits):
        check_length(len(entries))
        refuse_repeats(entries, reading)
        return reading.table_of(entries, bits)
    return list_table(entries, reading)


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


def _refuse_columns(words: list[Word]) -> None:
    """With any length allowed, nothing else would show that these are the rows of a table."""
    lengths = Counter(line for line, _ in words)
    if len(lengths) > 1 and len(set(lengths.values())) == 1 and len(words) > len(lengths):
        raise InputError(
            f"these {len(lengths)} rows may be a table or one list of {len(words)} entries; "
            "give the table a header, or put the list in brackets"
        )


def _tell_if_des(entries: Entries, words: list[Word], reading: Reading) -> None:
    rows = [set(entries[at : at + 16]) for at in range(0, len(entries), 16)]
    if len(entries) == 64 and words[0][0] != words[-1][0] and rows == [set(range(16))] * 4:
        reading.remark(
            "The entries were read row by row as f(0), f(1), .... DES instead picks an S-box's "
            "row with the first and last bits of the input; for that, reorder them."
        )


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


def _outputs_among(entries: Entries, words: list[Word], reading: Reading) -> Entries:
    # Inputs and outputs with no labels, in two rows or two columns. No permutation starts so.
    half, lines = len(entries) // 2, len({line for line, _ in words})
    is_clear = not reading.may_repeat or lines == 2 or (half == 16 and not reading.has_own_outputs)
    if half >= 16 and is_clear and all(entry is None or entry < half for entry in entries):
        for inputs, outputs in ((entries[:half], entries[half:]), (entries[::2], entries[1::2])):
            if inputs == list(range(half)) and len(entries) in LIST_LENGTHS:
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
    if len(entries) > 2 and entries[0] == (len(entries) - 1).bit_length() - 1:
        rows = len(entries) - 1
        if rows & (rows - 1) == 0 and (rows > 2 or lines == 3):
            reading.remark(f"The first number, {entries[0]}, was read as the number of bits.")
            return entries[1:]
    return entries


def _words(text: str) -> list[Word]:
    words = []
    for number, line in enumerate(text.split("\n"), 1):
        if _GAP.search(line):
            raise at_line(number, "an entry is empty; write - for a free row")
        words += [(number, word) for word in split_words(line)]
    if sum(len(word) == 16 and bool(_BARE_HEX.fullmatch(word)) for _, word in words) > 1:
        raise InputError("the input holds several specs; the command sizes takes one a line")
    return words


def _check_for_cycles(text: str, reading: Reading) -> None:
    """Round brackets hold a list if they can. Cycles are refused, with their list."""
    cycles = [split_words(found[0]) for found in BRACKETS.finditer(text)]
    moved = [word for cycle in cycles for word in cycle]
    as_list = ""
    if set(moved) <= set(map(str, range(16))) and len(set(moved)) == len(moved) > 0:
        after = {
            int(x): cycle[(at + 1) % len(cycle)] for cycle in cycles for at, x in enumerate(cycle)
        }
        rows = next(length for length in LIST_LENGTHS if length > max(after))
        as_list = " ".join(after.get(row, str(row)) for row in range(rows))
        if len(cycles) == 1 and len(moved) == rows:
            reading.remark(
                "The round brackets were read as the list f(0), f(1), ..., not as a cycle. "
                f"For the cycle, give the list {as_list}."
            )
            return
    if as_list:
        raise InputError(f"cycle notation is not read; counting from 0, its list is {as_list}")
    if len(cycles) > 1:
        raise InputError("cycle notation is not read; list f(0), f(1), ... instead")
    if len(moved) > 16 and "," not in text:
        reading.remark("The round brackets were read as the list f(0), f(1), ..., not as a cycle.")


def _two_digits_each(word: Word, reading: Reading) -> list[Word]:
    """Bytes printed as hex, such as 01020300, where that cannot be a list of single digits."""
    line, digits = word
    parts = [digits[at : at + 2] for at in range(0, min(len(digits), 32), 2)]
    is_distinct = len(digits) in (8, 16, 32) and len(set(parts)) == len(parts)
    if not is_distinct or not all(re.fullmatch(r"0[0-9A-Fa-f]|1[0-5]", part) for part in parts):
        return [word]
    if len(digits) < 32 and set(digits[::2]) != {"0"}:
        return [word]
    reading.remark("The digits were read two to an entry.")
    return [(line, part) for part in parts]


def _hex_string(words: list[str]) -> str | None:
    """The digits, if the words are one bare hex string, whole or in even groups."""
    if len(words) == 1 and (packed := _PACKED.fullmatch(words[0])):
        digits = packed[1].replace("_", "").upper().zfill(16)
        raise InputError(
            f"{words[0]} is ambiguous: a packed constant usually has f(0) in its last digit. "
            f"Give {digits[::-1]} for that reading, or {digits} if f(0) comes first"
        )
    digits = "".join(words)
    if not _BARE_HEX.fullmatch(digits):
        return None
    if len(words) == 1:
        return digits
    if len(digits) != 16 or {len(word) for word in words} not in ({2}, {4}, {8}):
        return None
    if len(words) == 4 and (sliced := _from_bit_slices(words)):
        raise InputError(
            f"{' '.join(words)} is ambiguous: it may be four bit-sliced words, highest bit first. "
            f"Give {sliced} for that reading, or {digits} if the digits are f(0), f(1), ..."
        )
    # Groups such as 00 01 02 are small numbers, and 0000 0001 is binary.
    return digits if len(set(digits.lower())) > 10 else None


def _from_bit_slices(words: list[str]) -> str | None:
    if not all(word.isalnum() for word in words):
        return None
    columns = zip(*(f"{int(word, 16):016b}" for word in words), strict=True)
    digits = "".join(f"{int(''.join(column), 2):X}" for column in columns)
    return digits if len(set(digits)) == 16 else None
