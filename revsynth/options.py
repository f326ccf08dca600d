"""The options of a synthesis, checked once for the library, command line and service."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, fields
from typing import Any, Literal, get_args

from .errors import InputError

BitOrder = Literal["lsb", "msb"]
Objective = Literal["gates", "quantum_cost", "toffoli", "depth", "weighted"]
TieBreak = Literal["quantum_cost"]
Library = Literal["mct", "nct", "linear", "peres"]
Connectivity = Literal["all", "line"]
FormatName = Literal["text", "qasm2", "qasm3", "real", "tfc", "svg"]

MAX_WEIGHT = 100

_CHOICES = {
    "bit_order": get_args(BitOrder),
    "objective": get_args(Objective),
    "tie_break": (None, *get_args(TieBreak)),
    "library": get_args(Library),
    "connectivity": get_args(Connectivity),
}


@dataclass(frozen=True, slots=True)
class Options:
    """Make these with `parse_options`, which checks them."""

    bit_order: BitOrder = "lsb"
    relabel_outputs: bool = False
    embed: bool = False
    objective: Objective = "gates"
    weights: tuple[int, ...] | None = None
    tie_break: TieBreak | None = None
    library: Library = "mct"
    connectivity: Connectivity = "all"
    formats: tuple[FormatName, ...] = ()
    timeout: float | None = None


DEFAULT_OPTIONS = Options()
_NAMES = tuple(field.name for field in fields(Options))


def parse_options(given: Mapping[str, Any]) -> Options:
    """Checks options by name. Nothing is coerced, and `weights` implies its objective."""
    if not given:
        return DEFAULT_OPTIONS
    checked = {name: _check(name, value) for name, value in given.items()}
    if checked.get("weights") is not None:
        checked.setdefault("objective", "weighted")
    options = Options(**checked)
    _check_combination(options)
    return options


def _check(name: str, value: Any) -> Any:
    if name not in _NAMES:
        raise InputError(f"{_shown(name)} is not an option; the options are {', '.join(_NAMES)}")
    if name in _CHOICES:
        return _check_choice(name, value, _CHOICES[name])
    if name == "formats":
        if not isinstance(value, list | tuple):
            raise InputError(f"formats must be a list of names, not {_shown(value)}")
        return tuple(dict.fromkeys(_check_choice(name, v, get_args(FormatName)) for v in value))
    if name == "weights":
        return None if value is None else _check_weights(value)
    if name == "timeout":
        return None if value is None else _check_timeout(value)
    if not isinstance(value, bool):
        raise InputError(f"{name} must be true or false, not {_shown(value)}")
    return value


def _check_choice(name: str, value: Any, choices: tuple[Any, ...]) -> Any:
    if not isinstance(value, str | None) or value not in choices:
        listed = ", ".join(choice for choice in choices if choice)
        raise InputError(f"{name} cannot be {_shown(value)}; choose from {listed}")
    return value


def _check_weights(value: Any) -> tuple[int, ...]:
    if (
        not isinstance(value, list | tuple)
        or len(value) != 4
        or not all(type(weight) is int and 1 <= weight <= MAX_WEIGHT for weight in value)
    ):
        raise InputError(
            f"weights must be four whole numbers from 1 to {MAX_WEIGHT}, the costs of NOT, CNOT, "
            f"TOF and TOF4, not {_shown(value)}; for free NOT and CNOT use objective toffoli"
        )
    return tuple(value)


def _check_timeout(value: Any) -> float:
    if isinstance(value, bool) or not isinstance(value, int | float) or not 0 < value < math.inf:
        raise InputError(f"timeout must be a positive number of seconds, not {_shown(value)}")
    return float(min(value, 1e9))


def _check_combination(options: Options) -> None:
    if options.objective == "weighted" and options.weights is None:
        raise InputError("objective weighted needs weights: the costs of NOT, CNOT, TOF and TOF4")
    if options.weights is not None and options.objective != "weighted":
        raise InputError(f"weights cannot be combined with objective {options.objective}")
    if options.weights is not None and options.library == "peres":
        raise InputError("weights cannot be combined with library peres, which has its own costs")
    if options.tie_break and options.objective != "gates":
        raise InputError(
            f"tie_break cannot be combined with objective {options.objective}: "
            "it chooses among the circuits with the fewest gates"
        )


def _shown(value: Any) -> str:
    try:
        text = repr(value)
    except ValueError:  # Python refuses to print very long integers.
        return "a huge number"
    return text if len(text) <= 60 else f"{text[:57]}..."
