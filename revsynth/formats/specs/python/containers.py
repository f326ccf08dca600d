"""Python's own values as a spec: lists, arrays, matrices and dicts."""

from collections.abc import Mapping, Sequence
from numbers import Integral, Number
from typing import Any

from ....circuits import TruthTable
from ....errors import InputError
from ...limits import MAX_ORACLE_INPUTS, check_table_width
from ...messages import LineError, type_name
from ..boolean.evaluating import read_expressions
from ..boolean.finding import expressions_in
from ..tabulating.bit_order import Reading
from ..tabulating.entries import check_length, is_short, list_table, whole_entry, with_free_rows
from ..tabulating.permutation_matrix import read_matrix

_MOST_ROWS = 1 << MAX_ORACLE_INPUTS
_ROUNDING = 1e-9
_ONE_BIT = {"'d0": "0", "'d1": "1"}


def read_object(spec: Any, reading: Reading) -> TruthTable:
    if isinstance(spec, Mapping):
        return _read_dict(spec, reading)
    is_array = hasattr(spec, "tolist") and hasattr(spec, "shape")
    if not is_array and not isinstance(spec, Sequence):
        raise InputError(f"a spec is a list, text, a function or a circuit, not {type_name(spec)}")
    if isinstance(spec, list | tuple) and (source := expressions_in(spec)):
        return read_expressions(source, reading)
    shape = tuple(spec.shape) if is_array else (len(spec),)
    if len(shape) == 1 or (len(shape) == 2 and shape[0] == shape[1]):
        if len(shape) == 2 or not is_short(shape[0], reading):
            check_length(shape[0])
        if len(shape) == 2 or isinstance(next(iter(spec)), list | tuple):
            check_table_width(shape[0].bit_length() - 1)
        items = spec.tolist() if is_array else spec
        if len(shape) == 2 and getattr(getattr(spec, "dtype", None), "kind", "") in ("f", "c"):
            items = [[_rounded(entry) for entry in row] for row in items]
        if all(_is_row_of_bits(row, len(items)) for row in items):
            return read_matrix([list(row) for row in items], reading)
        if len(shape) == 1:
            if _has_own_index(spec):
                reading.remark(
                    "The values were read in order, as f(0), f(1), .... "
                    "If the index holds the inputs, give to_dict() instead."
                )
            are_bits = reading.has_own_outputs
            entries = [whole_entry(*item, allow_bool=are_bits) for item in enumerate(items)]
            return list_table(with_free_rows(entries, reading), reading)
    raise InputError(
        f"a spec is a flat list or a permutation matrix, not an array of shape {shape}"
    )


def _rounded(entry: complex) -> complex:
    """A computed unitary is exact only up to rounding."""
    return next((bit for bit in (0, 1) if abs(entry - bit) < _ROUNDING), entry)


def _has_own_index(spec: Any) -> bool:
    """Whether it is a pandas Series whose labels are not 0, 1, 2, ..."""
    labels = getattr(getattr(spec, "index", None), "tolist", None)
    return labels is not None and labels() != list(range(len(spec)))


def _is_row_of_bits(row: Any, length: int) -> bool:
    return isinstance(row, list | tuple) and len(row) == length and all(map(_is_bit, row))


def _is_bit(value: Any) -> bool:
    is_number = isinstance(value, Number)
    return is_number and value in (0, 1)


def _read_dict(spec: Mapping[Any, Any], reading: Reading) -> TruthTable:
    from ..tabulating.pairs import Pair, read_pairs

    if not 0 < len(spec) <= _MOST_ROWS:
        raise InputError(f"a dict gives the outputs of 1 to {_MOST_ROWS} inputs, not {len(spec)}")
    pairs = [Pair(at, _word(key), _word(value)) for at, (key, value) in enumerate(spec.items(), 1)]
    has_tuples = any(isinstance(key, tuple) for key in spec)
    if has_tuples or (len(spec) == 1 and isinstance(next(iter(spec)), str)):
        pairs = [pair._replace(output=_ONE_BIT.get(pair.output, pair.output)) for pair in pairs]
    if has_tuples and any(pair.output.startswith("'d") for pair in pairs):
        raise InputError("where a dict's keys are tuples, each value is a bit or a tuple of bits")
    try:
        return read_pairs(pairs, "tuples" if has_tuples else "numbers", reading, is_table=False)
    except LineError as error:
        raise InputError(f"item{str(error).removeprefix('line')}") from None


def _word(value: Any) -> str:
    if isinstance(value, str) and value:
        return value
    if isinstance(value, tuple | list) and value:
        if all(bit is None or _is_bit(bit) for bit in value):
            return "".join("-" if bit is None else "1" if bit == 1 else "0" for bit in value)
    elif value is None:
        return "-"
    elif isinstance(value, Integral) and 0 <= int(value) < _MOST_ROWS:
        return f"'d{int(value)}"  # With no prefix, ten and eleven would look like strings of bits.
    raise InputError(
        f"a dict's keys and values are numbers from 0 to {_MOST_ROWS - 1}, strings of bits or "
        f"tuples of bits, and this one holds another {type_name(value)}"
    )
