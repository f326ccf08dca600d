"""The code around a matrix, tableau or list. None is run, so it must leave the content as it is."""

import re

from ....errors import InputError
from ...source import shown

KEYWORD_ARGUMENT = r",\s*+(?:dtype|device|order|copy|sparse|validate)=[\w.:'\"]++"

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

_REORDERS = (
    r"p?inv|inverse|invert|invperm|inversepermutation|(?:arg)?sort(?:ed)?|rev|reversed?"
    r"|flip(?:lr|ud)?|roll|rot90|(?:matrix_?)?power"
)
_TRANSPOSES = r"c?transpose|adjoint|dag(?:ger)?|[THI]|top"


class OperatorError(InputError):
    """The content would be readable without the code around it."""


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


def refuse_known_operators(before: str, after: str, has_rows: bool) -> None:
    """A list stands in calls of any name, so here it is the harmful ones that are known."""
    names = f"(?i:{_REORDERS}|{_TRANSPOSES})" if has_rows else f"(?i:{_REORDERS})"
    found = re.search(rf"\b{names}(?=[(\[])|~(?=\w++[.(])", before) or re.search(
        rf"(?:\.|(?:\*\*|\^) ?[({{]?\\?){names}\b|(?:\*\*|\^) ?[({{]?-?[0-9]+[)}}]?", after
    )
    if found:
        raise _not_applied(found[0], "list")
    if has_rows:
        refuse_prime(f"{before}[]{after}", "list")


def _not_applied(code: str, what: str) -> OperatorError:
    return OperatorError(
        f"{shown(code)} may change the {what}, and code is not run; give the {what} that results"
    )
