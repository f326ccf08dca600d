"""Lists of values as people type them: f(0), f(1), ... in decimal, hex or binary."""

import re

from ..errors import InputError
from .limits import MAX_TABLE_INPUTS
from .source import at_line, shown

Entries = list[int | None]

FREE_WORDS = frozenset({"-", "?", "*", "x", "_", "null", "none"})

# A spreadsheet's error is a bad entry, and must not hide the rest of its row.
HASH_COMMENT = r"#(?!N/A\b|DIV/0!|NAME\?|NULL!|NUM!|REF!|VALUE!)[^\n]*"

_COMMENT = re.compile(rf"/\*.*?(?:\*/|\Z)|//[^\n]*|{HASH_COMMENT}", re.DOTALL)
_BARE_HEX = re.compile(r"[0-9a-f?*-]{2,}", re.IGNORECASE | re.ASCII)
_PACKED = re.compile(r"(?:0x|64'h)_?((?:[0-9a-f]_?){15,16})u?l{0,2}", re.IGNORECASE | re.ASCII)
_NUMBER = re.compile(
    r"(?:(?:0x|\d?'h|\$)(?P<hex>[0-9a-f]{1,8})|(?:0b|\d?'b)(?P<binary>[01]{1,16})"
    r"|(?:\d?'d)(?P<decimal>\d{1,8})|(?P<bare>[0-9a-f]{1,8}))(?:u8|u?l{0,2})",
    re.IGNORECASE | re.ASCII,
)
_WORD = re.compile(r"""[^\s,;|&"\[\]{}()\\]+""")
_BRACKETS = re.compile(r"[\[{(][^\[\]{}()]*[\]})]")
_GAP = re.compile(r"[^\s,;][ \t]*[,;][ \t]*[,;][ \t,;]*[^\s,;]")
_ROW_LABEL = re.compile(r"""[\s|"]*[^\W\d]\w*(?:[(\[]\w+[)\]])?["\s]*[:=|&,;\s]""")
_ARROW = re.compile(r"(\w+)\)?[ \t]*(?:->|=>|:|=)[ \t]*([\w?*-]+)")


def read_list(text: str) -> Entries:
    """The entries of a typed list or hex string, with None for a free row."""
    text = _COMMENT.sub(lambda comment: " " + "\n" * comment[0].count("\n"), text)
    if (paired := _arrows(text) or _two_rows(text)) is not None:
        return paired
    words = _words(_list_part(text))
    if not words:
        raise InputError("the input holds no values")
    if (digits := _hex_string([word for _, word in words])) is not None:
        return [None if digit in "?*-" else int(digit, 16) for digit in digits]
    entries = read_values(words)
    # Inputs and outputs with no labels, in two rows or two columns. No 5-bit list starts so.
    if len(entries) == 32 and all(entry is None or entry < 16 for entry in entries):
        for inputs, outputs in ((entries[:16], entries[16:]), (entries[::2], entries[1::2])):
            if inputs == list(range(16)):
                return outputs
    # Maslov's lists may start with the number of bits.
    if len(entries) > 2 and entries[0] == (len(entries) - 1).bit_length() - 1:
        rows = len(entries) - 1
        if rows & (rows - 1) == 0 and (rows > 2 or len({line for line, _ in words}) == 3):
            return entries[1:]
    return entries


def read_values(words: list[tuple[int, str]]) -> Entries:
    """Words with their line numbers, read in the one base that fits them all."""
    numbers: list[re.Match[str] | None] = []
    for line, word in words:
        number = _NUMBER.fullmatch(word)
        if not number and word.lower() not in FREE_WORDS:
            raise at_line(line, f"{shown(word)} is not a whole number from 0 to 15, or - for free")
        numbers.append(number)
    bare = [number["bare"] for number in numbers if number and number["bare"]]
    bits = (len(words) - 1).bit_length()
    if bits > 1 and all(len(word) == bits and not word.strip("01") for word in bare):
        base = 2
    else:
        base = 10 if all(word.isdigit() for word in bare) else 16
    bases = {"hex": 16, "binary": 2, "decimal": 10, "bare": base}
    return [n and int(n[str(n.lastgroup)], bases[str(n.lastgroup)]) for n in numbers]


def read_pairs(inputs: list[tuple[int, str]], outputs: list[tuple[int, str]]) -> Entries:
    """A list given as inputs and their outputs, in any order. Every input must be there."""
    rows = len(inputs)
    check_length(rows)
    values = dict(zip(read_values(inputs), read_values(outputs), strict=True))
    if missing := [row for row in range(rows) if row not in values]:
        raise InputError(
            f"there are {rows} rows but none for input {missing[0]}; give - for a free output"
        )
    return [values[row] for row in range(rows)]


def check_length(rows: int) -> None:
    if rows > 1 << MAX_TABLE_INPUTS and rows & (rows - 1) == 0:
        raise InputError(
            f"a list of {rows} entries is a function on {rows.bit_length() - 1} wires; "
            f"optimal synthesis handles at most {MAX_TABLE_INPUTS}"
        )
    if rows not in (2, 4, 8, 16):
        raise InputError(f"a spec has 2, 4, 8 or 16 entries, not {rows}")


def _is_value(word: str) -> bool:
    return bool(_NUMBER.fullmatch(word)) or word.lower() in FREE_WORDS


def _words(text: str) -> list[tuple[int, str]]:
    words = []
    for number, line in enumerate(text.split("\n"), 1):
        if _GAP.search(line):
            raise at_line(number, "an entry is empty; write - for a free row")
        words += [(number, word.strip("'")) for word in _WORD.findall(line)]
    return words


def _is_title(line: str) -> bool:
    """Mostly words, so that a row of values with a slip in it is reported and not skipped."""
    words = _WORD.findall(line)
    if any(len(word) >= 16 and len(_BARE_HEX.sub("", word)) <= 2 for word in words):
        return False
    values = sum(_is_value(word) for word in words)
    return not words or (2 * values <= len(words) and bool(re.search(r"[^\W\d]{2}", line)))


def _blanked(text: str) -> str:
    return "\n" * text.count("\n")


def _list_part(text: str) -> str:
    """The text without titles, a declaration in front, or a call around the brackets."""
    lines = text.rstrip().split("\n")
    start = 0
    while start < len(lines) - 1 and "=" not in lines[start] and _is_title(lines[start]):
        start += 1
    text = "\n" * start + "\n".join(lines[start:])
    head, sign, rest = text.partition("=") if "=" in text else text.partition(":")
    if sign and not re.search(r"[\[{(]\s*\w+\s*,\s*\w+\s*,|^\s*\w+[\s,]+\d+[\s,]+\d", head.strip()):
        text = _blanked(head) + rest
    lists = [found for found in _BRACKETS.finditer(text) if len(_WORD.findall(found[0])) > 1]
    if len(lists) == 1:
        before, after = text[: lists[0].start()], text[lists[0].end() :]
        outside = _WORD.findall(re.sub(r"\[\d+\]", "", before) + " " + after)
        if not any(word[0].isdigit() or _is_value(word) for word in outside):
            return _blanked(before) + lists[0][0]
    if len(lists) > 1 and re.search(r"\)\s*\(", text):
        raise InputError("cycle notation is not supported; list f(0), f(1), ... instead")
    if sum(map(text.count, "[{(")) != sum(map(text.count, "]})")):
        raise InputError("a bracket of the list is not closed, or was never opened")
    return text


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


def _arrows(text: str) -> Entries | None:
    """Pairs such as `0 -> 12`, `0: 12` or `f(0) = 12`."""
    inputs, outputs = [], []
    for number, line in enumerate(text.replace('"', "").split("\n"), 1):
        if len(line) > 400:
            return None
        pairs = [pair for pair in _ARROW.findall(line) if _NUMBER.fullmatch(pair[0])]
        if pairs and any(word[0].isdigit() for word in _WORD.findall(_ARROW.sub("", line))):
            return None
        inputs += [(number, given) for given, _ in pairs]
        outputs += [(number, value) for _, value in pairs]
    return read_pairs(inputs, outputs) if len(inputs) > 1 else None


def _two_rows(text: str) -> Entries | None:
    """The table of cipher papers: a labelled row of inputs above a labelled row of outputs."""
    rows = []
    for number, line in enumerate(text.split("\n"), 1):
        label = _ROW_LABEL.match(line)
        words = _WORD.findall(line[label.end() :]) if label else []
        if label and len(words) in (2, 4, 8, 16) and all(map(_is_value, words)):
            rows.append([(number, word) for word in words])
        elif line.strip("-|:+= \t") and (rows or not _is_title(line)):
            return None
    if len(rows) != 2 or len(rows[0]) != len(rows[1]):
        return None
    if read_values(rows[0]) != list(range(len(rows[0]))):
        return None
    return read_pairs(*rows)
