"""The words of lists and tables: numbers in any base, bits, and the marks of a free value."""

import re

from ...messages import LineError, shown

Word = tuple[int, str]
"""A word and the number of its line."""

FREE_WORDS = frozenset({"-", "?", "*", "x", "_", "null", "none", "nan", "<na>"})
BITS = {
    **dict.fromkeys(("0", "f", "false", "⊥"), "0"),
    **dict.fromkeys(("1", "t", "true", "\u22a4"), "1"),
    **dict.fromkeys((*FREE_WORDS, "d", "dc", ""), "-"),
}

_NUMBER = re.compile(
    r"(?:(?:0x|1?\d?'h|\$)(?P<hex>[0-9a-f]{1,8})|(?:0b|1?\d?'b)(?P<binary>[01]{1,16})"
    r"|(?:1?\d?'d)(?P<decimal>\d{1,8})|(?P<bare>[0-9a-f]{1,8}|[01]{9,12}))(?:u8|u16|u?l{0,2})",
    re.IGNORECASE | re.ASCII,
)
_FLOAT = re.compile(
    r"[+-]?[0-9]{1,2}(?:[.,][0-9]{0,20}(?:e[+-]?[0-9]{1,3})?|e[+-][0-9]{1,3})"
    r"|[1-9][0-9]{2,3}(?:\.[0-9]{0,20}|,00?)",
    re.I,
)
_FLOATS_BELOW = 4096
_WORD = re.compile(r"""[^\s,;|&"\[\]{}()\\]+""")
_SPREADSHEET_ERROR = re.compile(r"#[A-Z]|N/?A$")
_TRUTH_VALUES = {"false": "0", "true": "1"}


class NotANumberError(LineError):
    def __init__(self, line: int, word: str) -> None:
        super().__init__(f"line {line}: {shown(word)} is not a whole number, or - for free")
        self.word = word


def split_words(text: str) -> list[str]:
    return [plain_number(word.strip("'")) for word in _WORD.findall(text)]


def plain_number(word: str) -> str:
    """12 for 12., 12,00 and 1.2E+01, and 1 for True. Other words stay as they are."""
    if _FLOAT.fullmatch(word):
        value = float(word.replace(",", "."))
        if abs(value) < _FLOATS_BELOW and abs(value - round(value)) < 1e-12:
            return str(round(value))
    return _TRUTH_VALUES.get(word.lower(), word)


def is_free(word: str) -> bool:
    return word.lower() in FREE_WORDS


def is_bit(word: str) -> bool:
    return word.lower() in BITS


def is_number(word: str) -> bool:
    return bool(_NUMBER.fullmatch(word))


def is_value(word: str) -> bool:
    return is_number(word) or is_free(word)


def read_numbers(words: list[Word], *, is_binary: bool = False) -> list[int | None]:
    """Those without a prefix are all in one base: hex if any has a letter. None is free."""
    numbers: list[re.Match[str] | None] = []
    for line, word in words:
        number = _NUMBER.fullmatch(word)
        if not number and not is_free(word):
            raise NotANumberError(line, word)
        numbers.append(number)
    is_decimal = all(number["bare"].isdigit() for number in numbers if number and number["bare"])
    if not is_decimal and len(words) > 16:  # Among hex numbers, 0b1 is 177.
        numbers = [_NUMBER.fullmatch(f"0x{n[0]}") if n and _is_hex(n[0]) else n for n in numbers]
    bare = 2 if is_binary else 10 if is_decimal else 16
    bases = {"hex": 16, "binary": 2, "decimal": 10, "bare": bare}
    return [n and int(n[str(n.lastgroup)], bases[str(n.lastgroup)]) for n in numbers]


def _is_hex(word: str) -> bool:
    return word.lower() in ("0b0", "0b1")


def binary_width(words: list[Word]) -> int | None:
    """Their length, if all that are not free are strings of 0 and 1 of one length above 1."""
    given = [word for _, word in words if not is_free(word)]
    lengths = set(map(len, given))
    is_binary = len(lengths) == 1 and min(lengths) > 1 and not "".join(given).strip("01")
    return lengths.pop() if is_binary else None


def could_be_values(line: str) -> bool:
    if sum(map(line.count, "[{(")) > sum(map(line.count, "]})")):
        return True
    words = split_words(line)
    if any(len(word) >= 15 and len(re.sub(r"[0-9A-Fa-f?*-]", "", word)) <= 2 for word in words):
        return True
    if not any(map(str.isalnum, line)):
        return bool(words) and all(map(is_value, words))
    values = sum(is_value(word) or word == "T" for word in words)
    if _SPREADSHEET_ERROR.match(line) or not words:
        return True
    prose = sum(not is_value(word) and bool(re.search(r"[^\W\d]{2}", word)) for word in words)
    if not prose:  # such as S(x), but not l2 or O for 12 or 0
        return bool(re.search(r"\d", line)) or 2 * values >= len(words) or words[0] in "OoIl"
    # One word beside one number is a title like "Table 1", unless it is laid out as a row.
    has_cells = re.search(r"\w\W{0,9}(?:[,;|\t]|[-=]>)\W{0,9}\w", line)
    has_number = any(word[:1].isdigit() for word in words)
    is_row = prose == 1 and has_number and bool(has_cells or len(words) == 1)
    return is_row or 2 * values > len(words)
