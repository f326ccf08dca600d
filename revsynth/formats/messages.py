"""How errors and remarks name a line, quote the input, and count."""

from itertools import takewhile

from ..errors import InputError


def line_of(text: str, offset: int) -> int:
    return text.count("\n", 0, offset) + 1


class LineError(InputError):
    """An error whose message already starts with its line."""


def at_line(number: int, cause: object) -> LineError:
    """The innermost line wins, so an error inside a definition keeps its own."""
    return cause if isinstance(cause, LineError) else LineError(f"line {number}: {cause}")


def shown(text: str) -> str:
    """A piece of the input, short and safe enough for a message."""
    return repr(text if len(text) <= 40 else f"{text[:37]}...")


def type_name(value: object) -> str:
    """With its module, since many libraries have a Circuit: `pytket.Circuit`, but `list`."""
    kind = type(value)
    package, *inner = kind.__module__.split(".")
    public = takewhile(lambda name: not name.startswith("_"), inner)
    return kind.__name__ if package == "builtins" else ".".join([package, *public, kind.__name__])


def printable(text: str) -> str:
    """Free of the characters that steer a terminal or that XML forbids."""
    return text if text.isprintable() else "".join(s if s.isprintable() else "?" for s in text)


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"
