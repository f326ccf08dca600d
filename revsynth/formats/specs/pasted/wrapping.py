"""Takes titles, a declaration and code off a list, matrix or tableau. No code is run."""

import re

from ....errors import InputError
from ...messages import shown
from ...titles import Titles
from ..tabulating.bit_order import Reading
from ..tabulating.words import could_be_values, is_value, split_words
from .cells import BRACKETS

KEYWORD_ARGUMENT = r",\s*+(?:dtype|device|order|copy|sparse|validate)=[\w.:'\"]++"

_STARTS_WITH_VALUES = re.compile(r"[\[{(]\s*\w+\s*,\s*\w+\s*,|^\s*\w+[\s,]+\d+[\s,]+\d")
_ROW_LABEL = re.compile(r"[\s|]*+[^\W\d]\w*+[(\[][g-z][)\]][\s|&]")  # S(x)
_PUNCTUATION = r"""[\s,;()\[\]{}'"]"""
_HARMLESS_BEFORE = re.compile(
    r"\w++\s*+=|(?:\w++\.)*+(?:(?:GF|Zmod|Integers)\(2\)|(?:(?:as|nd)?array|tensor|(?:bit)?matrix"
    r"|mat|list|tuple|vec|dataframe|gf2?|bool|u?int[0-9]*|linearfunction|clifford"
    rf"|from_conjugated_generators|print)\b!?)|{_PUNCTUATION}",
    re.IGNORECASE,
)
_HARMLESS_AFTER = re.compile(
    r"\.(?:astype\([\w.'\"]++\)|(?:copy|tolist)\(\))|(?:%|mod) ?2\b"
    rf"|,\s*+(?:\w++\.)?(?:bool_?|u?int[0-9]*)\b|\.\s*+\Z|{_PUNCTUATION}"
)
_QUOTED = re.compile(r"(?<![\w\])}.'])'[^']*+'")
_PRIME = re.compile(r"[\])}][ \t]*+\.?(?:'')*+'(?!\w|[ \t]*+=)")

# Calls that leave a list as it is.
_CONTAINER = re.compile(r"(?:\w+\.)*(?:(?:as)?array|tensor|matrix|list|tuple|sbox|vec!?)", re.I)
_REORDERS = (
    r"p?inv|inverse|invert|invperm|inversepermutation|(?:arg)?sort(?:ed)?|rev|reversed?"
    r"|flip(?:lr|ud)?|roll|rot90|(?:matrix_?)?power"
)
_TRANSPOSES = r"c?transpose|adjoint|dag(?:ger)?|[THI]|top"


class OperatorError(InputError):
    """The content would be readable without the code around it."""


def lists_in(text: str) -> list[re.Match[str]]:
    return [found for found in BRACKETS.finditer(text) if len(split_words(found[0])) > 1]


def without_titles(text: str, reading: Reading) -> str:
    """Nor with a declaration or a label in front."""
    titles = Titles(could_be_values)
    lines = titles.blank_leading(text)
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


def unwrapped_list(text: str, reading: Reading) -> str:
    """A list stands in calls of any name, so only those known to be harmful are refused."""
    text = without_titles(text, reading)
    if not (lists := lists_in(text)):
        return text
    before, after = text[: lists[0].start()], text[lists[-1].end() :]
    rows = [found[0] for found in lists] if lists[1:] else re.split(r"[;\n]", lists[0][0])
    # A transpose changes nothing in one row or column, nor in two for inputs and outputs.
    has_rows = sum(len(split_words(row)) > 2 for row in rows) > 2
    before = re.sub(r"\[\d+\]", "", before)
    names = f"(?i:{_REORDERS}|{_TRANSPOSES})" if has_rows else f"(?i:{_REORDERS})"
    found = re.search(rf"\b{names}(?=[(\[])|~(?=\w++[.(])", before) or re.search(
        rf"(?:\.|(?:\*\*|\^) ?[({{]?\\?){names}\b|(?:\*\*|\^) ?[({{]?-?[0-9]+[)}}]?", after
    )
    if found:
        raise _not_applied(found[0], "list")
    if has_rows:
        refuse_prime(f"{before}[]{after}", "list")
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


def remarks_around(text: str, what: str) -> tuple[str, ...]:
    """For other content, which `[]` stands for in the text, between titles and wrappers."""
    reading = Reading("lsb", None)
    text = re.sub(KEYWORD_ARGUMENT, "", text).replace("[]", "[0, 0, 0]", 1)
    before, content, after = without_titles(text, reading).partition("[0, 0, 0]")
    refuse_prime(before + content + after, what)
    refuse_all_but_wrappers(before, after, what)
    return tuple(reading.remarks)


def refuse_all_but_wrappers(before: str, after: str, what: str) -> None:
    """Only what is known to be harmless may stand around a matrix or tableau."""
    for text, harmless in ((before, _HARMLESS_BEFORE), (after, _HARMLESS_AFTER)):
        at = 0
        while found := harmless.match(text, at):
            at = found.end()
        if at < len(text):
            raise _not_applied(text[at:].partition("\n")[0].rstrip(" ([{;"), what)


def refuse_prime(text: str, what: str) -> None:
    """MATLAB's transpose, which would pass for a quotation mark."""
    if "'" in text and _PRIME.search(_QUOTED.sub("_", text)):
        raise _not_applied("'", what)


def _not_applied(code: str, what: str) -> OperatorError:
    return OperatorError(
        f"{shown(code)} may change the {what}, and code is not run; give the {what} that results"
    )
