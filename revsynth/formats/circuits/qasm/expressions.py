"""The arithmetic in angles, indices and loop bounds."""

import math
import operator
import re
from collections.abc import Callable, Mapping, Sequence

from ....errors import InputError
from ...messages import shown

# A whole number is an `int`, since version 3 divides those as whole numbers.
Values = Mapping[str, float]

MAX_TOKENS = 200

_DIGITS = r"[0-9][0-9_]*+"
_TOKEN = re.compile(
    rf"0[bBoxX]\w+|(?:{_DIGITS}\.?[0-9_]*+|\.{_DIGITS})(?:[eE][-+]?{_DIGITS})?|\w+|\*\*|<<|>>|\S"
)
_WHOLE_TYPE = re.compile(r"\s*+(u?)int\b\s*+(?:\[([^\]]*)\])?")
_CONSTANTS = {
    **dict.fromkeys(("pi", "π"), math.pi),
    **dict.fromkeys(("tau", "τ"), math.tau),
    **dict.fromkeys(("euler", "\N{EULER CONSTANT}"), math.e),
}
_FUNCTIONS: dict[str, Callable[[float], float]] = {
    **{name: getattr(math, name) for name in ("sin", "cos", "tan", "exp", "sqrt", "log")},
    **{"ln": math.log, "arcsin": math.asin, "arccos": math.acos, "arctan": math.atan},
}
Operators = dict[str, tuple[float, Callable[[float, float], float]]]


def _divide(left: float, right: float) -> float:
    if isinstance(left, float) or isinstance(right, float):
        return left / right
    if left % right and (left < 0) != (right < 0):
        raise InputError(f"tools round {left}/{right} in different ways; write the number itself")
    return left // right


def _remainder(left: float, right: float) -> float:
    return type(left + right)(math.fmod(left, right))


def _power(base: float, exponent: float) -> float:
    return (type(base + exponent) if exponent >= 0 else float)(math.pow(base, exponent))


def _exclusive_or(left: float, right: float) -> float:
    if isinstance(left, int) and isinstance(right, int):
        return left ^ right
    raise InputError("in OpenQASM 3, ^ is the exclusive or of whole numbers; a power is **")


def _on_bits(apply: Callable[[int, int], int]) -> Callable[[float, float], float]:
    def checked(left: float, right: float) -> float:
        if isinstance(left, int) and isinstance(right, int):
            return apply(left, right)
        raise ValueError

    return checked


def _shift_left(number: int, places: int) -> int:
    if places > 64:
        raise OverflowError
    return number << places


_IN_3: Operators = {
    "|": (0.4, _on_bits(operator.or_)),
    "^": (0.5, _exclusive_or),
    "&": (0.6, _on_bits(operator.and_)),
    "<<": (0.7, _on_bits(_shift_left)),
    ">>": (0.7, _on_bits(operator.rshift)),
    "+": (1, operator.add),
    "-": (1, operator.sub),
    "*": (2, operator.mul),
    "/": (2, _divide),
    "%": (2, _remainder),
    "**": (4, _power),
}
OPERATORS = {"qasm3": _IN_3, "qasm2": {**_IN_3, "/": (2, operator.truediv), "^": (4, math.pow)}}
_SIGN_RANK = 3


class NotConstant(InputError):
    """The value depends on something that is only known when the program runs."""


def evaluate(text: str, values: Values, operators: Operators = _IN_3) -> float:
    """A variable whose value is NaN is one that is not constant."""
    tokens = _TOKEN.findall(text)[::-1]
    if len(tokens) > MAX_TOKENS:
        raise InputError(f"an expression has more than the limit of {MAX_TOKENS} parts")
    try:
        value = _expression(tokens, values, operators, 0)
        if tokens or not math.isfinite(value):
            raise ValueError
    except InputError:
        raise
    except (ArithmeticError, IndexError, ValueError):
        raise InputError(f"cannot work out the value of {shown(text)}") from None
    return float(value)


def noting_rounding(operators: Operators, remarks: dict[str, None]) -> Operators:
    """The same operators, but a division that drops a remainder leaves a remark."""
    rank, divide = operators["/"]

    def noted(left: float, right: float) -> float:
        quotient = divide(left, right)
        if isinstance(quotient, int) and left % right:
            remarks[
                "OpenQASM 3 divides whole numbers without a remainder, so that 1/2 is 0. "
                "For a fraction, write 1.0/2."
            ] = None
        return quotient

    return {**operators, "/": (rank, noted)}


def integer(text: str, values: Values) -> int:
    if text.isdecimal() and len(text) < 10:
        return int(text)
    value = evaluate(text, values)
    if value != int(value) or abs(value) >= 1e9:
        raise InputError(f"{shown(text)} must be a whole number of at most 9 digits")
    return int(value)


def inclusive_range(text: str, values: Values, last: int | None = None) -> range:
    """`start:stop` or `start:step:stop`. Where `last` is known, the ends may be left out."""
    start, *steps, stop = (part.strip() for part in text.split(":"))
    step = integer(steps[0], values) if steps else 1
    if step == 0 or len(steps) > 1:
        raise InputError(f"{shown(text)} is not a range")
    ends = [0, last or 0][:: 1 if step > 0 else -1]
    for side, given in enumerate((start, stop)):
        if given or last is None:
            end = integer(given, values)
            ends[side] = end + last + 1 if end < 0 and last is not None else end
    return range(ends[0], ends[1] + (1 if step > 0 else -1), step)


def type_holds(numbers: Sequence[float], declaration: str, values: Values) -> bool:
    """False if the declaration starts with a type of whole number that cannot hold them all."""
    if not (found := _WHOLE_TYPE.match(declaration)):
        return True
    bits = min(max(integer(found[2].strip(), values), 1), 64) if found[2] else 64
    lowest = 0 if found[1] else -(1 << bits - 1)
    return all(lowest <= number < lowest + (1 << bits) for number in numbers)


def _expression(tokens: list[str], values: Values, operators: Operators, rank: float) -> float:
    value = _operand(tokens, values, operators)
    while tokens and tokens[-1] in operators and operators[tokens[-1]][0] > rank:
        own_rank, apply = operators[tokens.pop()]
        # Powers group from the right.
        value = apply(value, _expression(tokens, values, operators, min(own_rank, _SIGN_RANK)))
    return value


def _operand(tokens: list[str], values: Values, operators: Operators) -> float:
    token = tokens.pop()
    if token in ("-", "+"):
        return _expression(tokens, values, operators, _SIGN_RANK) * (-1 if token == "-" else 1)
    if token in values:
        if math.isnan(values[token]):
            raise NotConstant(f"{shown(token)} is not a constant")
        return values[token]
    if token in _CONSTANTS:
        return _CONSTANTS[token]
    if token in _FUNCTIONS and tokens[-1] == "(":
        return _FUNCTIONS[token](_operand(tokens, values, operators))
    if token == "(":
        value = _expression(tokens, values, operators, 0)
        if tokens.pop() != ")":
            raise ValueError
        return value
    if token.isidentifier():
        raise InputError(f"{shown(token)} is not defined")
    if token[:2].lower() in ("0b", "0o", "0x"):
        return int(token, 0)
    return int(token) if token.replace("_", "").isdecimal() else float(token)
