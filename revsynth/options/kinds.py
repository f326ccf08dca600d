"""The kinds of value that an option can take: how each is checked, typed and documented."""

import math
from collections.abc import Callable, Iterable
from numbers import Integral, Real
from typing import Any

from ..engine import MAX_WEIGHT
from ..errors import InputError


class Kind:
    """Nothing is coerced but NumPy's numbers: `"3"` is no number, and `1` is not true."""

    schema: dict[str, Any]
    """In JSON Schema."""
    flag_type: Any = str
    """What the command line reads, before `from_flag`."""
    metavar: str | None = None

    def check(self, name: str, value: Any) -> Any:
        """The value as the code reads it, or an InputError."""
        raise NotImplementedError

    def from_flag(self, value: Any) -> Any:
        return value


class Switch(Kind):
    def __init__(self) -> None:
        self.schema, self.flag_type = {"type": "boolean"}, bool

    def check(self, name: str, value: Any) -> bool:
        if not isinstance(value, bool):
            raise _refusal(name, "true or false", value)
        return value


class Choice(Kind):
    """`hint` ends the error about a wrong name."""

    def __init__(self, names: Iterable[str], hint: Callable[[Any], str] = lambda _: "") -> None:
        self.names, self._hint = tuple(names), hint
        self.metavar = "|".join(self.names)
        self.schema = {"type": "string", "enum": list(self.names)}

    def check(self, name: str, value: Any) -> str:
        if not isinstance(value, str) or value not in self.names:
            advice = f"choose from {', '.join(self.names)}{self._hint(value)}"
            raise InputError(f"{name} cannot be {shown(value)}; {advice}")
        return value


class Choices(Kind):
    """Any of the names, each once and in the order given. Its flag is repeated."""

    def __init__(self, names: Iterable[str]) -> None:
        self._each = Choice(names)
        self.flag_type, self.metavar = list[str], self._each.metavar
        self.schema = {"type": "array", "items": self._each.schema}

    def check(self, name: str, value: Any) -> tuple[str, ...]:
        if not isinstance(value, list | tuple):
            raise _refusal(name, "a list of names", value)
        return tuple(dict.fromkeys(self._each.check(name, each) for each in value))


class Whole(Kind):
    def __init__(self, least: int, most: int) -> None:
        self._least, self._most, self.flag_type = least, most, int
        self.schema = {"type": "integer", "minimum": least, "maximum": most}

    def holds(self, value: Any) -> bool:
        return _is_number(value, Integral) and self._least <= value <= self._most

    def check(self, name: str, value: Any) -> int:
        if not self.holds(value):
            raise _refusal(name, f"a whole number from {self._least} to {self._most:,}", value)
        return int(value)


class Positive(Kind):
    def __init__(self, most: float) -> None:
        self._most, self.flag_type = most, float
        self.schema = {"type": "number", "exclusiveMinimum": 0, "maximum": most}

    def check(self, name: str, value: Any) -> float:
        if not _is_positive(value) or value > self._most:
            raise _refusal(name, f"a positive number of at most {self._most:,}", value)
        return float(value)


class Seconds(Kind):
    def __init__(self) -> None:
        self.flag_type, self.metavar = float, "SECONDS"
        self.schema = {"type": "number", "exclusiveMinimum": 0}

    def check(self, name: str, value: Any) -> float:
        if not _is_positive(value):
            raise _refusal(name, "a positive number of seconds", value)
        return float(min(value, 1e9))


class Weights(Kind):
    def __init__(self) -> None:
        self._each, self.metavar = Whole(1, MAX_WEIGHT), "N,N,N,N"
        self.schema = {"type": "array", "items": self._each.schema, "minItems": 4, "maxItems": 4}

    def check(self, name: str, value: Any) -> tuple[int, ...]:
        is_four = isinstance(value, list | tuple) and len(value) == 4
        if not is_four or not all(map(self._each.holds, value)):
            raise InputError(
                f"{name} must be four whole numbers from 1 to {MAX_WEIGHT}, the costs of NOT, "
                f"CNOT, TOF and TOF4, not {shown(value)}; "
                "for free NOT and CNOT use objective toffoli"
            )
        return tuple(map(int, value))

    def from_flag(self, value: str) -> list[int]:
        try:
            return [int(word) for word in value.replace(",", " ").split()]
        except ValueError:
            raise InputError(
                f"--weights takes four whole numbers, such as 1,2,7,15, not {shown(value)}"
            ) from None


def shown(value: Any) -> str:
    """Short enough for a message."""
    try:
        text = repr(value)
    except ValueError:  # Python refuses to print very long integers.
        return "a huge number"
    return text if len(text) <= 60 else f"{text[:57]}..."


def _is_number(value: Any, kind: type) -> bool:
    return isinstance(value, kind) and not isinstance(value, bool)


def _is_positive(value: Any) -> bool:
    return _is_number(value, Real) and 0 < value < math.inf


def _refusal(name: str, wanted: str, value: Any) -> InputError:
    return InputError(f"{name} must be {wanted}, not {shown(value)}")
