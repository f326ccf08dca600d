"""Splits text into expressions, and tells them from lists and tables, which use & and | too."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from ....errors import InputError
from ...limits import MAX_TABLE_OUTPUTS, MAX_TABLE_SIZE
from ...titles import Titles
from ..tabulating.words import BITS, is_free, is_value

CONSTANTS = {"0": 0, "1": 1, "false": 0, "true": 1}

_NAME = r"[^\W\d]\w*+(?:\[[0-9]{1,9}\])?"
_NAMES = rf"{_NAME}(?:\s*+,\s*+{_NAME})*+"
_TOKEN = re.compile(rf"{_NAME}|\w+|&&|\|\||[=!]=|[^\s\\]|\n")
_DECLARATION = re.compile(
    rf"\s*+(?:(?:\w++\s*+=\s*+)?lambda\s++(?P<bound>{_NAMES})\s*+:"
    rf"|(?P<name>\w++)\(\s*+(?P<listed>{_NAMES})\s*+\)\s*+=(?!=))"
)
_ASSIGNMENT = re.compile(rf"\A\s*+{_NAME}\s*+=(?!=)")
_STRING = r"""(?:"[^"\n]*+"|'[^'\n]*+')"""
_STRINGS = re.compile(rf"[\[(]?\s*+{_STRING}(?:\s*+,\s*+{_STRING})*+[\s,]*+[\])]?")
_KEYWORDS = frozenset({"and", "or", "xor", "not", "if", "else"})
_SPELLINGS = {
    **{"&&": "and", "||": "or", "!": "~", "¬": "~"},
    **{"∧": "&", "\u2228": "|", "⊕": "^"},
}
_JOINING = frozenset({*"&|^", "==", "!=", *_KEYWORDS} - {"not"})
_OPERATORS = _JOINING | {"~", "not"}
_LOGIC_WORD = re.compile(r"n?and|x?n?or|not|iff?|implies|lambda")
_HAS_OPERATOR = re.compile(r"[&|^~!¬∧\u2228⊕+*]|==|\)\s*=|\b(?:and|x?or|not|if|lambda)\b", re.I)


class Source(NamedTuple):
    inputs: list[str]
    """As declared, or none."""
    outputs: list[tuple[str, list[str]]]
    """Each output's name, or "", and its tokens."""
    remarks: tuple[str, ...] = ()
    heading: str = ""
    """A lone word on the first of several lines."""

    def is_more_than_gates(self, is_oracle: bool) -> bool:
        """not(a) alone is a gate, unless an oracle is asked for."""
        return is_oracle or any(token in _JOINING for _, tokens in self.outputs for token in tokens)


def is_name(token: str) -> bool:
    return token not in _KEYWORDS and token not in CONSTANTS and bool(re.fullmatch(_NAME, token))


def find_expressions(text: str) -> Source | None:
    """None for text that cannot be meant as expressions. The rest may still have faults."""
    if not _HAS_OPERATOR.search(text):
        return None
    titles = Titles(_could_be_an_expression)
    text = "\n".join(titles.blank_leading(re.sub(r"#.*", "", text))).strip()
    if _STRINGS.fullmatch(text):
        text = ", ".join(string[1:-1] for string in re.findall(_STRING, text))
    # Each output may repeat the inputs, as in s(a, b) = ..., c(a, b) = ...
    declared = _DECLARATION.match(text)
    inputs = _names_in(declared["bound"] or declared["listed"]) if declared else []
    if not declared and _is_tabular(text):
        return None
    if declared and declared["bound"]:
        text = text[declared.end() :]
    elif declared:
        text = re.sub(rf"\(\s*+({_NAMES})\s*+\)(?=\s*+=(?!=))", lambda f: _drop(f, inputs), text)
    tokens = [_spelt(token) for token in _TOKEN.findall(text.replace("\\\n", " ").strip())]
    kinds = set(tokens)
    has_numbers = any(token[0].isdigit() for token in kinds - {"0", "1"})
    has_operator = bool(inputs or kinds & {*_OPERATORS, "+", "*"})
    if has_numbers or not has_operator or not (inputs or any(map(is_name, kinds))):
        return None
    outputs = [_named(part) for part in _split(_unwrapped(tokens))]
    if declared and declared["name"] and len(outputs) > 1 and not outputs[1][0]:
        outputs[0] = ("", outputs[0][1])  # In f(a, b) = b, a, the name is that of them all.
    heading = re.match(r"([^\W\d_]{4,})[ \t]*\n", text)
    return Source(inputs, outputs, titles.remarks, heading[1] if heading else "")


def _could_be_an_expression(line: str) -> bool:
    words = line.lower().removesuffix(":").split()
    is_prose = all(re.fullmatch(r"[^\W_]+(?:-[^\W_]+)*", word) for word in words)
    if not is_prose or any(map(_LOGIC_WORD.fullmatch, words)):
        return True
    has_word = any(len(word) > 3 and word.isalpha() for word in words)
    return not has_word or (len(words) == 1 and not line.endswith(":"))


def _names_in(text: str) -> list[str]:
    return re.findall(_NAME, text)


def _drop(arguments: re.Match[str], inputs: list[str]) -> str:
    return "" if _names_in(arguments[1]) == inputs else arguments[0]


def _spelt(token: str) -> str:
    lower = token.lower()
    return lower if lower in _KEYWORDS or lower in CONSTANTS else _SPELLINGS.get(token, token)


def _unwrapped(tokens: list[str]) -> list[str]:
    """Without the brackets of a tuple or list that holds everything."""
    if tokens[:1] + tokens[-1:] not in (["(", ")"], ["[", "]"]):
        return tokens
    depth = 0
    for token in tokens[:-1]:
        depth += (token in "([") - (token in ")]")
        if not depth:
            return tokens
    return [token for token in tokens[1:-1] if token != "\n"]


def _split(tokens: list[str]) -> list[list[str]]:
    """At commas, semicolons, and line ends that no bracket or operator carries over."""
    parts: list[list[str]] = [[]]
    depth, has_ended = 0, False
    for token in tokens:
        if token == "\n":
            has_ended = not depth and bool(parts[-1]) and parts[-1][-1] not in {*_OPERATORS, "="}
        elif token in ",;" and not depth:
            parts.append([])
        else:
            if has_ended and token not in _JOINING:
                parts.append([])
            parts[-1].append(token)
            depth += (token in "([") - (token in ")]")
            has_ended = False
    return [part for part in parts if part]


def _named(tokens: list[str]) -> tuple[str, list[str]]:
    if tokens[1:2] == ["="] and is_name(tokens[0]):
        return tokens[0], tokens[2:]
    return "", tokens


def _is_tabular(text: str) -> bool:
    """Whether a line looks like a row of cells, which & or | may divide."""
    lines = [line for line in text.split("\n") if re.search(r"\w", line)]
    if len(lines) > 1 and all(_ASSIGNMENT.match(line) for line in lines):
        return False
    for line in (_ASSIGNMENT.sub("", line) for line in lines):
        words = [word.lower() for word in re.findall(r"\w+", line)]
        signs = set(re.findall(r"[&|^~!¬∧\u2228⊕]", line))
        if len(signs) > 1 or not signs <= {"&", "|"} or _KEYWORDS.intersection(words):
            continue
        constants = sum(word in CONSTANTS or word in ("t", "f") for word in words)
        has_digit = "0" in words or "1" in words
        if len(lines) > 1:
            is_row = not CONSTANTS.keys().isdisjoint(words) or all(word in BITS for word in words)
        elif has_digit and len(words) >= 16:
            is_row = all(map(is_value, words))
        else:
            is_row = all(word in CONSTANTS or is_free(word) for word in words)
            is_row |= constants > 1 and (has_digit or constants == len(words))
        if is_row:
            return True
    return False


def expressions_in(items: Sequence[object]) -> Source | None:
    """From a list of texts, each of which is one output."""
    texts = [item for item in items[: MAX_TABLE_OUTPUTS + 1] if isinstance(item, str)]
    if len(texts) < len(items) or sum(map(len, texts)) > MAX_TABLE_SIZE:
        return None
    source = find_expressions(", ".join(texts))
    if source and len(source.outputs) != len(texts):
        raise InputError("a list of texts must hold one Boolean expression for each output")
    return source
