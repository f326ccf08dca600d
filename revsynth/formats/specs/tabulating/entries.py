"""From f(0), f(1), ... as numbers to a table, with the checks that every list must pass."""

import operator
from collections import Counter
from collections.abc import Sequence
from typing import Any

from ....circuits import TruthTable
from ....errors import InputError
from ...limits import MAX_ORACLE_INPUTS, MAX_TABLE_OUTPUTS, check_table_width
from ...messages import counted, shown, type_name
from .bit_order import Reading

Entries = Sequence[int | None]

LIST_LENGTHS = tuple(2 << inputs for inputs in range(MAX_ORACLE_INPUTS))
AS_SHORT_TABLE = "was read as a look-up table"
_MOST_REPEATS = 8
_MOST_LISTED = 16


def check_length(rows: int) -> None:
    if rows & (rows - 1) == 0:
        check_table_width(rows.bit_length() - 1, MAX_ORACLE_INPUTS)
    if rows not in LIST_LENGTHS:
        raise InputError(f"a spec has 2, 4, 8, 16, 32, ... entries, a power of two, not {rows}")


def is_short(rows: int, reading: Reading) -> bool:
    """Whether so many entries are an oracle's look-up table that leaves its last rows free."""
    return reading.oracle and 2 < rows < LIST_LENGTHS[-1] and rows not in LIST_LENGTHS


def with_free_rows(entries: Entries, reading: Reading) -> Entries:
    if not is_short(given := len(entries), reading):
        return entries
    rows = 1 << given.bit_length()
    free = f"rows {given} {'and' if rows - given == 2 else 'to'} {rows - 1} are"
    free = f"row {given} is" if rows - given == 1 else free
    reading.remark(f"The list {AS_SHORT_TABLE} of {given} entries; {free} free.")
    return [*entries, *[None] * (rows - given)]


def whole_entry(position: int, value: Any, *, allow_bool: bool) -> int | None:
    """A Python value as an entry."""
    if value is None:
        return None
    is_bool = type(value).__name__ in ("bool", "bool_")
    if not is_bool:
        try:
            return operator.index(value)
        except TypeError:
            pass
    elif allow_bool:
        return int(value)
    if isinstance(value, str):
        what = f"the text {shown(value)}"
    elif isinstance(value, bool | float):
        what = repr(value)
    else:
        what = "a bool" if is_bool else f"a {type_name(value)}"
    raise InputError(f"position {position} holds {what}, which is not a whole number")


def list_table(
    entries: Entries, reading: Reading, *, may_repeat: bool = False, bits: int | None = None
) -> TruthTable:
    """`bits` is the number of outputs, where the entries were written as so many bits."""
    rows = len(entries)
    check_length(rows)
    if bits:
        refuse_repeats(entries, reading)
        return reading.table_of(entries, bits)
    given = [value for value in entries if value is not None]
    if reading.has_own_outputs:
        outputs = reading.outputs or max([1, *given]).bit_length()
        outputs = min(outputs, MAX_TABLE_OUTPUTS)
        _check_range(entries, 1 << outputs, f"a function of {counted(outputs, 'output')}")
        return reading.table_of(entries, outputs)
    _check_range(entries, rows, f"a list of {rows} entries")
    if not may_repeat:
        refuse_repeats(entries, reading)
    if rows > 2 and len(set(given)) < len(given) and max(given) <= 1:
        reading.remark("The values are all 0 or 1, so the function was given one output.")
        return reading.table_of(entries, 1)
    if rows > 16 and len(set(given)) < len(given) and 2 * max(given) < rows:
        reading.remark(
            f"The function was given {rows.bit_length() - 1} outputs, as many as it has inputs, "
            f"though its values fit in {max(given).bit_length()}; the option outputs sets that."
        )
    return reading.table_of(entries, rows.bit_length() - 1)


def _check_range(entries: Entries, limit: int, taker: str) -> None:
    for position, value in enumerate(entries):
        if value is not None and not 0 <= value < limit:
            what = value if abs(value) < 10**18 else "a huge number"
            is_from_one = set(entries) == set(range(1, len(entries) + 1))
            raise InputError(
                f"position {position} holds {what}, but {taker} takes values from "
                f"0 to {limit - 1}{'; this one seems to count from 1' * is_from_one}"
            )


def refuse_repeats(entries: Entries, reading: Reading) -> None:
    """Unless an option allows them."""
    counts = Counter(entries)
    repeated = [value for value, count in counts.items() if value is not None and count > 1]
    if reading.may_repeat or not repeated:
        return
    causes = []
    for value in repeated[:_MOST_REPEATS]:
        positions = [position for position, entry in enumerate(entries) if entry == value]
        causes.append(f"{value} appears at positions {listed(positions)}")
    if None not in counts:
        missing = [value for value in range(len(entries)) if value not in counts]
        causes.append(f"and {listed(missing)} {'is' if len(missing) == 1 else 'are'} missing")
    advice = "; to synthesise an irreversible table, use the option embed, or oracle"
    raise InputError(
        f"the spec is not a permutation: {', '.join(causes)}{advice * (reading.embed is not None)}"
    )


def listed(items: Sequence[object]) -> str:
    if len(items) > _MOST_LISTED:
        items = [*items[:_MOST_REPEATS], f"{len(items) - _MOST_REPEATS} more"]
    *first, last = map(str, items)
    return f"{', '.join(first)} and {last}" if first else last
