"""Inputs joined to their outputs by a sign: `0 -> 1`, `f(0) = 1`, kets and printed dicts."""

import re

from ....circuits import TruthTable
from ...messages import at_line, shown
from ...titles import Titles
from ..tabulating.bit_order import Notation, Reading
from ..tabulating.pairs import Pair, read_pairs
from ..tabulating.words import BITS, is_number, is_value, plain_number, split_words
from .cells import is_header

_TUPLE = r"[(\[][^()\[\]]{1,200}[)\]]"
_WORD = r"[\w.?*$+-]{1,70}(?:'[bdh]\w{1,16})?"
_PAIR = re.compile(
    rf"(?:(?<![\w.?*$'-])(?:\w{{1,40}}[(\[](?P<argument>{_WORD})[)\]]|(?P<word>{_WORD}))"
    rf"|(?P<tuple>{_TUPLE}))[ \t]*+(?P<sign>->|=>|:|=)[ \t]*+(?:[^\W\d]\w{{0,40}} ?<?= ?(?=\d))?"
    rf"(?P<output>{_TUPLE}|{_WORD}(?:\(\w+\))?|(?=[,;]|$))"
)
_QUOTES = re.compile(r"""(?<!\w)'|'(?![bdh]\w)|\"""")
_PAIR_OF_TUPLES = re.compile(rf"\(({_TUPLE}), ?({_TUPLE})\)")
_DECLARATION = re.compile(r"[^\W\d][^=]{0,80}= *(?=\{)")
_SPACED_BITS = re.compile(r"^[\s|]*+[01TF-](?:[ \t,|]++(?:[01TF]|-(?!>)))++[ \t,|]*+(?:->|=>|:|=)")


def read_mapping(text: str, titles: Titles, reading: Reading) -> TruthTable | None:
    """None unless most lines are such pairs."""
    if "{" in text:  # Indented JSON spreads a tuple over several lines.
        text = re.sub(r"(?<=: \[)[\s01,]{1,400}+(?=\])", lambda f: "".join(f[0].split()), text)
    is_dict = "{" in text or bool(_PAIR_OF_TUPLES.search(text))
    is_quoted = bool(_QUOTES.search(text))
    text = _PAIR_OF_TUPLES.sub(r"\1: \2", _QUOTES.sub("", text))
    lines = [(n, line) for n, line in enumerate(text.split("\n"), 1) if re.search(r"\w", line)]
    parsed = [_parse(line) for _, line in lines]
    clean = [found for found, rest in parsed if found and not rest and _is_row(found[0])]
    count = sum(map(len, clean))
    has_sign = "{" in text or (count == 1 and clean[0][0]["sign"] in ("->", "=>"))
    is_one_faulty_line = any(sum(map(_is_row, found)) > 2 for found, _ in parsed)
    if count < 2 - has_sign and not is_one_faulty_line:
        return None
    if 2 * sum(bool(_SPACED_BITS.search(line)) for _, line in lines) > len(clean) + count:
        return None
    header = None
    pairs: list[Pair] = []
    has_tuples = False
    below = [_input(pair) for found, _ in parsed for pair in found]
    for (number, line), (found, rest) in zip(lines, parsed, strict=True):
        sides = [Pair(number, _input(pair), _side(pair["output"])) for pair in found]
        is_first = len(sides) == 1 and not (pairs or header or rest)
        if is_first and is_header([*sides[0][1:]], below[1:]):
            header = number
            reading.remark(f"Line {number} was read as a header: {shown(line.strip())}.")
        elif found and not rest and (pairs or any(map(_is_row, found))):
            pairs += sides
            has_tuples = has_tuples or any(pair["tuple"] and "," in pair["tuple"] for pair in found)
        elif (found or rest) and not titles.take(number, line):
            raise at_line(number, f"expected pairs such as 0 -> 1, not {shown(line.strip())}")
    if not pairs:
        return None
    if is_dict and not is_quoted and all({*pair[1:]} <= {"10", "11"} for pair in pairs):
        pairs = pairs if has_tuples else [Pair(n, f"'d{x}", f"'d{y}") for n, x, y in pairs]
    notation: Notation = ("tuples" if is_dict else "columns") if has_tuples else "numbers"
    return read_pairs(pairs, notation, reading, is_table=bool(header))


def _parse(line: str) -> tuple[list[re.Match[str]], list[str]]:
    """The pairs in a line, and the words that belong to none."""
    if declaration := _DECLARATION.match(line.lstrip()):
        line = line.lstrip()[declaration.end() :]
    line = line.rstrip()
    rest = [word for word in split_words(_PAIR.sub(" ", line)) if word != "case"]
    return list(_PAIR.finditer(line)), rest


def _is_row(pair: re.Match[str]) -> bool:
    """As against a header, or a label or declaration in front of a list."""
    given, output = _input(pair), pair["output"]
    if pair["tuple"] or pair["sign"] in ("->", "=>"):
        return is_value(given) or not given.strip("01x-") or is_value(_side(output))
    is_long = len(output) > 8 and not (is_number(output) and given[:1].isdigit())
    is_list = output[:1] in ("(", "[") or is_long or (not output and not given.isdigit())
    return is_number(given) and not is_list


def _input(pair: re.Match[str]) -> str:
    return _side(pair["argument"] or pair["word"] or pair["tuple"])


def _side(text: str) -> str:
    """A tuple of bits becomes one string."""
    if text[:1] not in ("(", "["):
        return plain_number(text)
    words = split_words(text)
    if len(words) == 1:
        return words[0]
    return "".join(BITS.get(word.lower(), f"<{word}>") for word in words)
