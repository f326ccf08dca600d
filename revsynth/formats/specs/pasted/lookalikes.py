"""Notations that hold a run of numbers which is not f(0), f(1), ..."""

import re

from ....errors import InputError
from ...messages import at_line, line_of, shown
from ..tabulating.bit_order import Reading
from ..tabulating.words import split_words
from .cells import BRACKETS

_CYCLES = re.compile(r"\s*+(?:\([0-9,\s]++\)\s*+)++")
_NOT_A_CYCLE = "The round brackets were read as the list f(0), f(1), ..., not as a cycle."
_NOTATIONS = (
    (
        r"(?:[Σ∑Π∏] ?[mM]?|\b(?:[mM]|(?i:sum|prod) ?[mM]?)) ?\( ?\d+ ?,"
        r"|(?i:\b(?:m(?:in|ax)terms|on.?set)\b)\W{1,20}\d",
        "lists of minterms or maxterms are not read; give the output for every input, "
        "such as 0 1 1 0 for the minterms 1 and 2, or an expression",
    ),
    (
        r"(?m)^p +cnf +\d",
        "DIMACS is not read; write the clauses as an expression, such as (x1 | ~x2) & (x2 | x3)",
    ),
    (r"(?m)^\.names ", "BLIF is not read; save the function as a .pla file"),
    (
        r"\b(?:Permutation|Cycle)\( ?\d|\bCycles\[",
        "cycle notation is not read; give f(0), f(1), ..., which SymPy has as array_form",
    ),
    (
        r"\b(?:inv|inverse|argsort|sorted|reversed|flip|roll|a?range)\((?! ?\d+ ?\) ?[=:-])"
        r"[\[(\d]",
        "{} is code, and code is not run; give the list that it computes",
    ),
)


def refuse_lookalikes(text: str) -> None:
    for pattern, cause in _NOTATIONS:
        if found := re.search(pattern, text):
            raise at_line(line_of(text, found.start()), cause.format(shown(found[0][:-2])))


def refuse_cycles(text: str, reading: Reading) -> None:
    """Round brackets hold a list if they can. Cycles are refused, with their list."""
    if not _CYCLES.fullmatch(text) or (reading.has_own_outputs and text.count("(") == 1):
        return
    cycles = [split_words(cycle) for cycle in BRACKETS.findall(text)]
    after = {x: y for cycle in cycles for x, y in zip(cycle, cycle[1:] + cycle, strict=False)}
    moved = sum(map(len, cycles))
    if len(after) == moved > 0 and set(after) <= set(map(str, range(16))):
        rows = max(2, 1 << max(map(int, after)).bit_length())
        as_list = " ".join(after.get(row, row) for row in map(str, range(rows)))
        if len(cycles) > 1 or moved < rows:
            raise InputError(f"cycle notation is not read; counting from 0, its list is {as_list}")
        reading.remark(f"{_NOT_A_CYCLE} For the cycle, give the list {as_list}.")
    elif len(cycles) > 1:
        raise InputError("cycle notation is not read; list f(0), f(1), ... instead")
    elif moved > 16 and "," not in text:
        reading.remark(_NOT_A_CYCLE)


def table_or_list(rows: str, entries: int) -> InputError:
    """Where a list may have any values or length, nothing would show that these are a table."""
    return InputError(
        f"these {rows} may be a table or one list of {entries} entries; "
        "give the table a header, or put the list in brackets"
    )
