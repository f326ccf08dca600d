"""A request of `POST /synthesize` that was saved as a file: a spec together with its options."""

import re
from collections.abc import Mapping
from typing import Any, NamedTuple

from ...errors import InputError
from ..limits import MAX_TABLE_SIZE
from ..messages import at_line, shown
from ..source import decode

_OPENING = 256
_LONGEST_PYTHON_DICT = 4096  # Python's own parser is slow, and the service runs this on its loop.
_LEADING_COMMENTS = re.compile(r"\A(?:\s*+(?://|#).*+)++")
_LABELS = ("name", "title", "description", "comment", "cipher", "source", "author")
_SPEC_KEY = re.compile(r"""["']spec["']\s*:""")
_NAMED_KEY = re.compile(r"""\{\s*["'](?![0-9A-Fa-f]["'])[^\W\d]""")


class Request(NamedTuple):
    spec: Any
    options: dict[str, Any]


def find_request(source: Any) -> Request | None:
    """None for all but a dict, or the text of one, whose keys are names. Always quick."""
    if isinstance(source, str | bytes | bytearray):
        start = source[:_OPENING]
        has_brace = "{" in start if isinstance(start, str) else b"{" in start
        if not has_brace or len(source) > MAX_TABLE_SIZE:
            return None
        return request_in_text(decode(source if isinstance(source, str) else bytes(source)))
    if isinstance(source, Mapping) and "spec" in source:
        options = dict(source)
        return Request(options.pop("spec"), options)
    return None


def request_in_text(text: str) -> Request | None:
    if "{" not in text[:_OPENING]:
        return None
    text = _LEADING_COMMENTS.sub(lambda found: "\n" * found[0].count("\n"), text, count=1)
    body = text.strip()
    if not (_NAMED_KEY.match(body) or (body.startswith("{") and _SPEC_KEY.search(body))):
        return None
    if len(body) > MAX_TABLE_SIZE:
        raise InputError(f"the request is larger than the limit of {MAX_TABLE_SIZE >> 10} KiB")
    fields = _parse(text)
    if "spec" not in fields:
        fields = {
            key: value for key, value in fields.items() if not _is_label(key, value)
        } or fields
    # A lone key is the name of its list, as in {"sbox": [...]}.
    key = "spec" if "spec" in fields or len(fields) > 1 else next(iter(fields))
    if key not in fields:
        raise InputError(
            f"a request needs the key spec, but its keys are {shown(', '.join(map(str, fields)))}"
        )
    spec = fields.pop(key)
    try:
        return Request(spec if isinstance(spec, str) else repr(spec), fields)
    except (ValueError, RecursionError):
        raise InputError("the request's spec is not a list or text") from None


def _is_label(key: str, value: Any) -> bool:
    return key.lower() in _LABELS and isinstance(value, str)


def _parse(text: str) -> dict[str, Any]:
    import json

    try:
        fields: dict[str, Any] = json.loads(text, object_pairs_hook=_without_repeats)
    except json.JSONDecodeError as error:
        if python_dict := _parse_python(text.strip()):
            return python_dict
        raise at_line(error.lineno, f"the request is not JSON: {error.msg}") from None
    except InputError:
        raise
    except (ValueError, RecursionError):
        raise InputError("the request holds a huge number, or is nested too deeply") from None
    return fields


def _parse_python(text: str) -> dict[str, Any] | None:
    import ast

    # A bad escape would make Python's parser print a warning.
    if len(text) > _LONGEST_PYTHON_DICT or re.search(r"\\[^nt]", text):
        return None
    try:
        tree = ast.parse(text, mode="eval").body
        if not isinstance(tree, ast.Dict):
            return None
        items = zip(tree.keys, tree.values, strict=True)
        pairs = [(str(key and ast.literal_eval(key)), ast.literal_eval(v)) for key, v in items]
    except (SyntaxError, ValueError, TypeError, RecursionError, MemoryError):
        return None
    return _without_repeats(pairs)


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    fields: dict[str, Any] = {}
    for key, value in pairs:
        if key in fields:
            raise InputError(f"the request gives {shown(key)} twice")
        fields[key] = value
    return fields
