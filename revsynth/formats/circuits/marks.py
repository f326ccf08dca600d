"""Comments that carry what a format has no place for: output order, names, constants, labels.

    # revsynth output_wires: 2 0 1
    # revsynth output_labels: ["carry out", null, "sum"]

A writer adds the marks that its own reader would otherwise get wrong. Other tools skip them.
"""

import json
import re
from dataclasses import replace
from typing import Any

from ...circuits import Circuit
from ...errors import InputError
from ..messages import at_line, line_of, shown
from ..source import is_plain

# The name in files of each field of `Circuit`.
FIELDS = {
    "wires": "wire_names",
    "output_wires": "output_wires",
    "constants": "constants",
    "garbage": "garbage",
    "input_labels": "input_labels",
    "output_labels": "output_labels",
}

_MARK = re.compile(rf"^[ \t]*(?:#|//) revsynth ({'|'.join(FIELDS)}):(.*)", re.MULTILINE)
_PLAIN_WORD = re.compile(r"\w[\w.\[\]]*", re.ASCII)
_FLAGS: dict[str, dict[str, Any]] = {
    "constants": {"0": 0, "1": 1, "-": None},
    "garbage": {"1": True, "0": False, "-": False},
}


def missing_marks(circuit: Circuit, conveyed: Circuit) -> list[str]:
    """`key: values` for all that `circuit` says and a file read as `conveyed` does not."""
    lines = []
    for key, field in FIELDS.items():
        wanted, found = getattr(circuit, field), getattr(conveyed, field)
        if key.endswith("labels"):
            triples = zip(wanted, found, circuit.wire_names, strict=True)
            differs = any(label not in (None, got or name) for label, got, name in triples)
        else:
            differs = wanted != found
        if differs:
            lines.append(f"{key}: {_spelled(wanted)}")
    return lines


def _spelled(values: tuple[Any, ...]) -> str:
    if all(_PLAIN_WORD.fullmatch(value) for value in values if isinstance(value, str)):
        return " ".join("-" if v is None else v if isinstance(v, str) else f"{v:d}" for v in values)
    # JSON escapes line ends and all but ASCII; the rest could close a comment or a page's tag.
    return re.sub(r"[*<>#]", lambda sign: f"\\u{ord(sign[0]):04x}", json.dumps(values))


def parse_mark(key: str, text: str) -> tuple[Any, ...]:
    """The value of the field that `key` names."""
    words: list[Any] = text.replace(",", " ").split()
    if key in _FLAGS:
        if wrong := [word for word in words if word not in _FLAGS[key]]:
            raise InputError(f"{key} takes 0, 1 or - for each wire, not {shown(wrong[0])}")
        return tuple(_FLAGS[key][word] for word in words)
    if key == "output_wires":
        if not all(re.fullmatch(r"[0-9]{1,9}", word) for word in words):
            raise InputError(f"output_wires takes wire numbers, not {shown(text.strip())}")
        return tuple(map(int, words))
    if not text.lstrip().startswith("["):
        return tuple(None if word == "-" and key != "wires" else word for word in words)
    try:
        words = json.loads(text)
    except (ValueError, RecursionError):
        raise InputError(f"{key} starts as a JSON list but is not one") from None
    for word in words:
        is_text = isinstance(word, str) and not re.search(r"[\ud800-\udfff]", word)
        if not is_text and (word is not None or key == "wires"):
            raise InputError(f"{key} takes a text for each wire")
    return tuple(words)


def with_marks(circuit: Circuit, text: str) -> Circuit:
    """The circuit as the marks in its file's comments complete it."""
    if (last := text.rfind(" revsynth ")) < 0:
        return circuit
    fields: dict[str, Any] = {}
    for mark in _MARK.finditer(text, 0, text.find("\n", last) + 1 or len(text)):
        key = mark[1]
        try:
            if FIELDS[key] in fields:
                raise InputError(f"{key} is given twice")
            values = fields[FIELDS[key]] = parse_mark(key, mark[2])
            if len(values) != circuit.width:
                raise InputError(f"{key} has {len(values)} entries for {circuit.width} wires")
        except InputError as error:
            raise at_line(line_of(text, mark.start()), error) from None
    return replace(circuit, **fields) if fields else circuit


def usable_names(names: tuple[str, ...], allowed: re.Pattern[str]) -> tuple[str, ...]:
    """The names, with others in place of those that a format's syntax would misread."""
    taken = {name for name in names if allowed.fullmatch(name) and is_plain(name)}
    usable = []
    for wire, name in enumerate(names):
        if not (allowed.fullmatch(name) and is_plain(name)):
            name = re.sub(r"\W+", "_", name, flags=re.ASCII).strip("_") or "w"
            while name in taken or not allowed.fullmatch(name):
                name += f"_{wire}"
            taken.add(name)
        usable.append(name)
    return tuple(usable)
