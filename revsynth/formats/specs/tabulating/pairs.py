"""Whole inputs beside whole outputs, as numbers or as strings of bits, in any order of rows."""

import re
from collections import Counter
from functools import reduce
from operator import or_
from typing import NamedTuple

from ....algebra import variables
from ....circuits import TruthTable
from ....errors import InputError
from ...limits import MAX_ORACLE_INPUTS, check_table_shape
from ...messages import at_line, counted, shown
from .bit_order import Notation, Reading
from .entries import list_table, refuse_repeats
from .rows import collect, covered_inputs, named_table
from .words import BITS, Word, binary_width, is_free, is_number, read_numbers

_BIT_STRING = re.compile(r"[01xX?*-]+")
_LONG_HEX = re.compile(r"0*[1-9a-f][0-9a-f]+", re.IGNORECASE)
_FREE_BITS = str.maketrans("xX?*", "----")


class Pair(NamedTuple):
    line: int
    input: str
    output: str


def read_pairs(
    pairs: list[Pair], notation: Notation, reading: Reading, *, is_table: bool
) -> TruthTable:
    """A table has names and may be irreversible. Without `is_table`, this is a list."""
    pairs = [pair if pair.output else pair._replace(output="-") for pair in pairs]
    outputs = {pair.output.lower() for pair in pairs}
    if "t" in outputs and outputs <= BITS.keys():  # F alone may be hex.
        pairs = [pair._replace(output=BITS[pair.output.lower()]) for pair in pairs]
    pairs = _with_leading_zeros(pairs, reading)
    width = len(pairs[0].input) if notation == "tuples" else input_width(pairs)
    # Two, so that one slip in a string of bits cannot turn them all into numbers.
    numbers = sum(map(_is_other_number, pairs))
    if width and (numbers < 2 or notation == "tuples"):
        table = _read_bit_strings(pairs, width, notation, reading)
        is_list = table.outputs == width and set(table.cares) <= {0, len(table.cares) - 1}
        is_table = is_table or notation == "columns" or not is_list
        if not is_table:
            rows = [reading.on_wires(row, width) for row in range(1 << width)]
            values = [reading.on_wires(table.values[row], width) for row in rows]
            cares = [table.cares[row] for row in rows]
            refuse_repeats([v if c else None for v, c in zip(values, cares, strict=True)], reading)
    else:
        table = _read_numbers(pairs, width, reading, may_repeat=is_table)
    return named_table(*table[:4]) if is_table else TruthTable(*table[:4])


def input_width(pairs: list[Pair]) -> int | None:
    """The length of the inputs if they are strings of bits. A minority of others are slips."""
    inputs = [pair.input for pair in pairs]
    if all(word[:2].lower() == "0x" for word in inputs):
        return None
    strings = [word for word in inputs if len(word) > 1 and _is_bits(word)]
    if not strings:
        outputs = [pair.output for pair in pairs if not is_free(pair.output)]
        are_strings = all(len(word) > 1 and _is_bits(word) for word in outputs)
        return 1 if set(inputs) <= {"0", "1"} and outputs and are_strings else None
    has_number = len(strings) < len(inputs) or any(map(_is_other_number, pairs))
    could_be_decimal = set(strings) <= {"10", "11"} and has_number
    if could_be_decimal or 2 * len(strings) <= len(inputs):
        return None
    return Counter(map(len, strings)).most_common(1)[0][0]


def _is_bits(word: str) -> bool:
    return bool(_BIT_STRING.fullmatch(word))


def _is_other_number(pair: Pair) -> bool:
    return is_number(pair.output) and not _is_bits(pair.output)


def _with_leading_zeros(pairs: list[Pair], reading: Reading) -> list[Pair]:
    """A spreadsheet takes 001 for a number, and saves it as 1."""
    width = len(pairs).bit_length() - 1
    if width < 2 or {pair.input for pair in pairs} != {f"{row:b}" for row in range(1 << width)}:
        return pairs
    outputs = [pair.output for pair in pairs if not is_free(pair.output)]
    if "".join(outputs).strip("01"):
        return pairs
    longest = max(map(len, outputs), default=width)
    if longest not in (1, width):
        raise InputError(
            "the strings of bits have lost their leading zeros, so the number of outputs is "
            "unclear; save the cells as text"
        )
    reading.remark("The values were read as strings of bits that have lost their leading zeros.")
    return [
        Pair(line, given.zfill(width), output if is_free(output) else output.zfill(longest))
        for line, given, output in pairs
    ]


def _read_bit_strings(
    pairs: list[Pair], width: int, notation: Notation, reading: Reading
) -> TruthTable:
    lengths = Counter(len(pair.output) for pair in pairs if not is_free(pair.output))
    outputs = lengths.most_common(1)[0][0] if lengths else width
    check_table_shape(width, outputs)
    cubes = []
    for line, given, output in pairs:
        cube = ""
        for word, length in (
            (given, width),
            ("-" * outputs if is_free(output) else output, outputs),
        ):
            if len(word) != length or not _is_bits(word):
                raise at_line(line, f"expected {counted(length, 'bit')}, not {shown(word)}")
            cube += reading.columns(word.translate(_FREE_BITS), notation)
        cubes.append((line, cube))
    rows = collect(cubes, width, outputs, lambda bits: reading.columns(bits, notation))
    reading.tell_order(notation)
    if notation == "tuples" and rows.missing:
        images = (covered_inputs(cube[width:].replace("-", "0")) for _, cube in cubes)
        if outputs != width or rows.covered != reduce(or_, images):
            raise InputError(
                "inputs that a dict of tuples leaves out stay fixed, as in pytket, so its values "
                "must be its keys in another order; otherwise list every input"
            )
        left_out = rows.every_input ^ rows.covered
        for wire, column in enumerate(variables(width)):
            rows.ones[wire] |= left_out & column
            rows.zeros[wire] |= left_out & ~column
        reading.remark("Inputs that are not listed stay fixed, as in pytket.")
    else:
        tell_missing(rows.missing, 1 << width, reading)
    return rows.table()


def _read_numbers(
    pairs: list[Pair], width: int | None, reading: Reading, *, may_repeat: bool
) -> TruthTable:
    words: list[Word] = [(pair.line, pair.input) for pair in pairs]
    if all(word.isalpha() for _, word in words):
        raise at_line(words[0][0], f"the input {shown(words[0][1])} is a name, not a number")
    for line, word in words:
        if is_free(word) or (width and (len(word) != width or word.strip("01"))):
            raise at_line(line, f"the input {shown(word)} is not a number like the others")
    inputs = [number or 0 for number in read_numbers(words, is_binary=bool(width))]
    count = len(inputs)
    if count > 2 and count.bit_count() == 1 and set(inputs) == set(range(1, count + 1)):
        raise InputError(
            f"the inputs go from 1 to {count}, so they seem to count from 1; count from 0, "
            "or add a row for the input 0, with - if its output is free"
        )
    is_complete = len(set(inputs)) == 1 << max(1, max(inputs).bit_length())
    words = [(pair.line, pair.output) for pair in pairs]
    bits = binary_width(words)
    if bits == 2 and len(inputs) != 4 and not any(word[0] == "0" for _, word in words):
        bits = None  # ten and eleven
    outputs = read_numbers(words, is_binary=bool(bits))
    if width or bits:
        reading.tell_order("numbers")
    else:
        _refuse_mixed_bases(pairs, is_complete)
    shows_width = is_complete or reading.has_own_outputs
    largest = max(inputs) if shows_width else max(*inputs, *(value or 0 for value in outputs))
    wires = width or max(1, largest.bit_length(), 0 if shows_width else bits or 0)
    values: dict[int, int | None] = {}
    top = (1 << min(wires, MAX_ORACLE_INPUTS)) - 1
    for pair, given, value in zip(pairs, inputs, outputs, strict=True):
        if max(given, 0 if bits or reading.has_own_outputs else value or 0) > top:
            raise at_line(
                pair.line, f"the table's numbers go from 0 to {top}, and this row's do not"
            )
        if values.setdefault(given, value) != value:
            raise at_line(pair.line, f"input {pair.input} was given another output before")
    check_table_shape(wires, 1)
    tell_missing((1 << wires) - len(values), 1 << wires, reading)
    entries = [values.get(row) for row in range(1 << wires)]
    if bits and (bits != wires or reading.has_own_outputs):
        return reading.table_of(entries, bits)
    return list_table(entries, reading, may_repeat=may_repeat)


def _refuse_mixed_bases(pairs: list[Pair], is_complete: bool) -> None:
    """Beside a column that holds 1f, a 12 may be twelve or eighteen, unless the inputs count up."""
    inputs, outputs = [pair.input for pair in pairs], [pair.output for pair in pairs]
    for lettered, other in ((inputs, outputs), (outputs, [] if is_complete else inputs)):
        is_hex = any(_LONG_HEX.fullmatch(word) and not word.isdigit() for word in lettered)
        bare = [word for word in other if word.isalnum() and word[:2].lower() not in ("0x", "0b")]
        bare = [word for word in bare if not is_free(word)]
        if is_hex and all(map(str.isdigit, bare)) and any(int(word) > 9 for word in bare):
            raise InputError(
                "one column is in hex, and the other may be hex or decimal; "
                "put 0x before each hex number"
            )


def tell_missing(missing: int, rows: int, reading: Reading) -> None:
    if missing:
        reading.remark(
            f"No row is given for {missing} of the {rows} inputs; their outputs are free."
        )
