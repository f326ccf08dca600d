"""Notations that hold a run of numbers which is not f(0), f(1), ..."""

import re

from ...source import at_line, line_of, shown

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
