"""Tells the comments of a file's author from those that carry a part of the circuit."""

import re

from ...pacing import paced
from .marks import FIELDS

_HASH = re.compile(r"(#.*)")
_SLASHES = re.compile(r'^[ \t]*+#?pragma\b.*|"[^"\n]*+"|(//.*|/\*(?s:.*?)\*/)', re.MULTILINE)
_KEPT = re.compile(
    rf"(?:#|//) revsynth (?:{'|'.join(FIELDS)}|record):.*|// TOF[0-9]+|// [io](?: +[0-9]+)+ *|\W*"
)


def has_comments(text: str, sign: str) -> bool:
    signs, pattern = (("//", "/*"), _SLASHES) if sign == "//" else (("#",), _HASH)
    if not any(each in text for each in signs):
        return False
    return any(
        found[1] and not _KEPT.fullmatch(found[1]) for found in paced(pattern.finditer(text))
    )
