"""Turns a problem, in whatever form it arrives, into a `TruthTable`."""

import operator
from collections.abc import Sequence
from typing import Any

from .circuit import Circuit
from .errors import InputError
from .formats import read_circuit_text
from .formats.csv_table import find_grid, read_grid
from .formats.detect import CIRCUIT_FORMATS, detect_format
from .formats.limits import MAX_SPEC_OPERATIONS, MAX_TABLE_INPUTS, MAX_TABLE_SIZE, check_table_shape
from .formats.lists import Entries, check_length, read_list
from .formats.pla import read_pla
from .formats.rows import named_table
from .formats.source import decode, shown
from .formats.spec import read_pair_spec, read_spec
from .functions import function_of, mirrored
from .named import find_named, nearest_name
from .truth_table import TruthTable

_ALL_VALUES = frozenset(range(16))
_ALL_CARED = (15,) * 16
_ONLY_INT = [int] * 16
_NIBBLES = bytes(range(16))
_HEX_VALUES = bytes(
    int(chr(code), 16) if chr(code) in "0123456789abcdefABCDEF" else 255 for code in range(256)
)
_TABLE_READERS = {"pla": read_pla, "spec": read_spec, "pairs": read_pair_spec}


def read_problem(
    spec: Any, bit_order: str = "lsb", *, filename: str | None = None, embed: bool = False
) -> TruthTable:
    """The table that `spec` describes, with bit i of every number on wire i.

    `spec` is a list, tuple or array (None for a free row); text (a function's name, a typed list,
    hex digits, or a file's content, but never a path); a file's bytes; a `Circuit`; or a
    `TruthTable`. `bit_order` applies to numbers only: columns and wires keep their order.
    A list that repeats a value is refused unless `embed` is set.
    """
    if bit_order == "lsb":
        # The two commonest forms, checked in a few calls that each run in C.
        kind = type(spec)
        if (kind is list or kind is tuple) and len(spec) == 16:
            if list(map(type, spec)) == _ONLY_INT and set(spec) == _ALL_VALUES:
                return TruthTable(4, 4, tuple(spec), _ALL_CARED)
        elif kind is str and len(spec) == 16 and spec.isascii():
            values = spec.encode().translate(_HEX_VALUES)
            if not _NIBBLES.translate(None, values):
                return TruthTable(4, 4, tuple(values), _ALL_CARED)
    problem = read_table_or_circuit(spec, bit_order, filename=filename, embed=embed)
    return _circuit_table(problem) if isinstance(problem, Circuit) else problem


def read_table_or_circuit(
    spec: Any, bit_order: str = "lsb", *, filename: str | None = None, embed: bool = False
) -> TruthTable | Circuit:
    """As `read_problem`, but a circuit stays a circuit, of any width."""
    if bit_order not in ("lsb", "msb"):
        raise InputError(f"bit_order cannot be {shown(str(bit_order))}; choose from lsb, msb")
    if isinstance(spec, Circuit):
        return spec
    if isinstance(spec, TruthTable):
        return _checked(spec)
    if isinstance(spec, str | bytes | bytearray):
        text = decode(spec if isinstance(spec, str) else bytes(spec))
        return _read_text(text, bit_order, filename, embed)
    return _list_table(_entries(spec), bit_order, embed)


def _read_text(
    text: str, bit_order: str, filename: str | None, embed: bool
) -> TruthTable | Circuit:
    word = text.strip()
    if not word:
        raise InputError("the spec is empty")
    if len(word) <= 64 and (named := find_named(word)):
        return _list_table([int(digit, 16) for digit in named.spec], bit_order, embed)
    form = detect_format(text, filename)
    if form in CIRCUIT_FORMATS:
        return read_circuit_text(text, form, MAX_SPEC_OPERATIONS)
    if len(text) > MAX_TABLE_SIZE:
        raise InputError(
            f"the input is not a circuit, and larger than the limit of {MAX_TABLE_SIZE >> 10} KiB "
            "for lists and truth tables"
        )
    if form in _TABLE_READERS:
        return _TABLE_READERS[form](text)
    if grid := find_grid(text):
        table = read_grid(grid)
        if isinstance(table, TruthTable):
            return table
        return named_table(*_list_table(table, bit_order, embed=True)[:4])
    return _list_table(_typed_entries(word, text), bit_order, embed)


def _typed_entries(word: str, text: str) -> Entries:
    try:
        return read_list(text)
    except InputError as error:
        if "is not a whole number" in str(error) and not set(word) & set(" \t\n,;[{("):
            raise InputError(
                f"{shown(word)} is not a list, a string of hex digits or the name of a known "
                f"function{_hint(word)}"
            ) from None
        raise


def _hint(word: str) -> str:
    if "/" in word or (word.rpartition(".")[2].isalpha() and "." in word):
        return "; for a file, give its content"
    return f"; did you mean {name}?" if (name := nearest_name(word)) else ""


def _entries(spec: Any) -> Entries:
    is_array = hasattr(spec, "tolist") and hasattr(spec, "shape")
    if is_array and len(spec.shape) != 1:
        raise InputError(f"a spec is a flat list, not an array of shape {tuple(spec.shape)}")
    if not is_array and not isinstance(spec, Sequence):
        raise InputError(f"a spec is a list, text or a circuit, not {type(spec).__name__}")
    check_length(len(spec))
    return [_entry(at, value) for at, value in enumerate(spec.tolist() if is_array else spec)]


def _entry(position: int, value: Any) -> int | None:
    if value is None:
        return None
    if type(value).__name__ not in ("bool", "bool_"):
        try:
            return operator.index(value)
        except TypeError:
            pass
    if isinstance(value, str):
        what = f"the text {shown(value)}"
    else:
        what = repr(value) if isinstance(value, bool | float) else f"a {type(value).__name__}"
    raise InputError(f"position {position} holds {what}, which is not a whole number")


def _list_table(entries: Sequence[int | None], bit_order: str, embed: bool) -> TruthTable:
    rows = len(entries)
    check_length(rows)
    for position, value in enumerate(entries):
        if value is not None and not 0 <= value < rows:
            what = value if abs(value) < 10**18 else "a huge number"
            raise InputError(
                f"position {position} holds {what}, but a list of {rows} entries "
                f"takes values from 0 to {rows - 1}"
            )
    if not embed:
        _refuse_repeats(entries)
    wires = rows.bit_length() - 1
    values = tuple(value or 0 for value in entries)
    cares = tuple(0 if value is None else rows - 1 for value in entries)
    if bit_order == "msb":
        values, cares = mirrored(values), mirrored(cares)
    return TruthTable(wires, wires, values, cares)


def _refuse_repeats(entries: Sequence[int | None]) -> None:
    repeated = [v for v in dict.fromkeys(entries) if v is not None and entries.count(v) > 1]
    if not repeated:
        return
    causes = []
    for value in repeated:
        positions = [position for position, entry in enumerate(entries) if entry == value]
        causes.append(f"{value} appears at positions {_listed(positions)}")
    if None not in entries:
        missing = [value for value in range(len(entries)) if value not in entries]
        causes.append(f"and {_listed(missing)} {'is' if len(missing) == 1 else 'are'} missing")
    raise InputError(
        f"the spec is not a permutation: {', '.join(causes)}; "
        "to synthesise an irreversible table, use the option embed"
    )


def _listed(numbers: list[int]) -> str:
    *first, last = map(str, numbers)
    return f"{', '.join(first)} and {last}" if first else last


def _checked(table: TruthTable) -> TruthTable:
    check_table_shape(table.inputs, table.outputs)
    if not len(table.values) == len(table.cares) == 1 << table.inputs:
        raise InputError(f"a table of {table.inputs} inputs has {1 << table.inputs} rows")
    for row, (value, care) in enumerate(zip(table.values, table.cares, strict=True)):
        if value & ~care or care >> table.outputs:
            raise InputError(f"row {row} sets bits outside its cares, or past the last output")
    return table


def _circuit_table(circuit: Circuit) -> TruthTable:
    width = circuit.width
    if width > MAX_TABLE_INPUTS:
        raise InputError(
            f"the circuit has {width} wires, and optimal synthesis handles at most "
            f"{MAX_TABLE_INPUTS}; optimize shortens circuits of any width"
        )
    # Where some wires are garbage, the order of the others says how to read them, not that they
    # should move: making it part of the function would only add swaps.
    order = range(width) if any(circuit.garbage) else circuit.output_wires
    labels = [circuit.output_labels[wire] for wire in order]
    return named_table(
        width,
        width,
        function_of(circuit, order),
        [(1 << width) - 1] * (1 << width),
        circuit.wire_names,
        [label or name for label, name in zip(labels, circuit.wire_names, strict=True)],
    )
