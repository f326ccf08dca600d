"""A Python function as a spec: it is called once for each input."""

import inspect
from collections.abc import Callable
from numbers import Integral
from typing import Any

from ....circuits import LETTERS, TruthTable
from ....errors import InputError
from ...limits import check_table_shape
from ..tabulating.bit_order import Reading
from ..tabulating.entries import list_table, whole_entry
from ..tabulating.rows import named_table

_POSITIONAL = (inspect.Parameter.POSITIONAL_ONLY, inspect.Parameter.POSITIONAL_OR_KEYWORD)
_NOT_BITS = (-1, -2)  # Python's ~0 and ~1


def read_callable(function: Callable[..., Any], inputs: Any, reading: Reading) -> TruthTable:
    if inputs is not None and (type(inputs) is not int or inputs < 1):
        raise InputError("inputs must be a whole number from 1 up")
    names = _required_arguments(function)
    if inputs and _takes_any_number(function):
        check_table_shape(min(inputs, 10**9), 1)
        reading.remark("The function was called with one bit for each input.")
        return _read_bit_function(function, list(LETTERS[:inputs]), reading)
    if len(names) > 1:
        if inputs not in (None, len(names)):
            raise InputError(f"the function takes {len(names)} bits, which is not what inputs says")
        return _read_bit_function(function, names, reading)
    if inputs is None:
        raise InputError(
            "a function of one number needs inputs, its number of bits: synthesize(f, inputs=4)"
        )
    check_table_shape(min(inputs, 10**9), 1)
    entries = [whole_entry(row, function(row), allow_bool=True) for row in range(1 << inputs)]
    _tell_free(entries, reading)
    return list_table(entries, reading)


def _tell_free(results: list[Any], reading: Reading) -> None:
    """A function that lacks its last return gives None too."""
    if count := sum(result is None for result in results):
        reading.remark(
            f"The function returned None for {count} of the {len(results)} inputs; "
            "their outputs are free."
        )


def _takes_any_number(function: Callable[..., Any]) -> bool:
    """As f(*bits) does. With **options too, it is the wrapper of some other function."""
    try:
        parameters = inspect.signature(function).parameters.values()
    except (TypeError, ValueError):
        return False
    return [p.kind for p in parameters] == [inspect.Parameter.VAR_POSITIONAL]


def _required_arguments(function: Callable[..., Any]) -> list[str]:
    try:
        parameters = inspect.signature(function).parameters.values()
    except (TypeError, ValueError):  # Some built-in functions have no signature.
        return []
    return [p.name for p in parameters if p.kind in _POSITIONAL and p.default is p.empty]


def _read_bit_function(
    function: Callable[..., Any], names: list[str], reading: Reading
) -> TruthTable:
    check_table_shape(len(names), 1)
    wires = range(len(names))
    results = [function(*(row >> wire & 1 for wire in wires)) for row in range(1 << len(names))]
    _tell_free(results, reading)
    rows = [result if isinstance(result, tuple | list) else (result,) for result in results]
    outputs = max(map(len, rows))
    check_table_shape(len(names), outputs)
    values, cares = [], []
    for row, bits in enumerate(rows):
        if results[row] is not None and (len(bits) != outputs or not all(map(_is_bit, bits))):
            given = ", ".join(f"{name}={row >> wire & 1}" for wire, name in enumerate(names))
            raise InputError(
                "a function of several bits must return a bit, or always a tuple of as many bits, "
                f"with None for free; on {given} it does not"
            )
        values.append(sum((int(bit or 0) & 1) << at for at, bit in enumerate(bits)))
        cares.append(sum((bit is not None) << at for at, bit in enumerate(bits)))
    return named_table(len(names), outputs, values, cares, names)


def _is_bit(value: Any) -> bool:
    is_whole = isinstance(value, Integral) or type(value).__name__ in ("bool", "bool_")
    return value is None or (is_whole and value in (0, 1, *_NOT_BITS))
