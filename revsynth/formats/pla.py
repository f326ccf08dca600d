"""Espresso's `.pla` truth tables."""

import re

from ..errors import InputError
from ..truth_table import TruthTable
from .rows import Rows, bits_at, columns_of, covered_inputs, named_table
from .source import at_line, content_lines, shown, whole_number

_SEPARATORS = re.compile(r"[\s,;|]+")
_TYPES = ("f", "fd", "fr", "fdr")
_SYNONYMS = str.maketrans("423", "1-~")


def read_pla(text: str) -> TruthTable:
    counts: dict[str, int] = {}
    names: dict[str, list[str]] = {}
    kind = "fd"
    cubes: list[tuple[int, str]] = []
    for number, line in content_lines(text):
        key, *words = _SEPARATORS.split(line.strip(",; \t|") or line)
        key = key.lower()
        try:
            if key in (".e", ".end"):
                break
            if key in counts or key in names:
                raise InputError(f"{key} is given twice")
            if key in (".i", ".o", ".p"):
                counts[key] = whole_number(" ".join(words), key)
            elif key in (".ilb", ".ob"):
                names[key] = words
            elif key == ".type":
                kind = " ".join(words).lower()
                if kind not in _TYPES:
                    raise InputError(f".type {shown(kind)} is not one of {', '.join(_TYPES)}")
            elif key.startswith(".") and key != ".model":
                raise InputError(f"the directive {shown(key)} is not supported")
            elif not key.startswith(".") and (counts or not key.strip("01-")):  # else a title
                cubes.append((number, key + "".join(words)))
        except InputError as error:
            raise at_line(number, error) from None
    if ".i" not in counts or ".o" not in counts:
        raise InputError("a .pla file needs .i and .o, its numbers of inputs and outputs")
    rows = Rows(counts[".i"], counts[".o"])
    if counts.get(".p", len(cubes)) != len(cubes):
        raise InputError(f".p promises {counts['.p']} rows, but the file has {len(cubes)}")
    cares = _add_cubes(rows, cubes, kind)
    return named_table(
        rows.inputs, rows.outputs, rows.ones, cares, names.get(".ilb", ()), names.get(".ob", ())
    )


def _add_cubes(rows: Rows, cubes: list[tuple[int, str]], kind: str) -> list[int]:
    """Returns the output bits that each input cares about."""
    free = [0] * len(rows.ones)
    for number, line in cubes:
        symbols = line.translate(_SYNONYMS)
        cube, outputs = symbols[: rows.inputs], symbols[rows.inputs :]
        if len(outputs) != rows.outputs or cube.strip("01-") or outputs.strip("01-~"):
            raise at_line(
                number,
                f"expected {rows.inputs} inputs and {rows.outputs} outputs, "
                f"each 0, 1 or -, not {shown(line)}",
            )
        try:
            # Without an off-set, a 0 says nothing: overlapping rows are ORed.
            rows.add(cube, bits_at(outputs, "1"), bits_at(outputs, "0") if "r" in kind else 0)
        except InputError as error:
            raise at_line(number, error) from None
        if "d" in kind:
            for row in covered_inputs(cube):
                free[row] |= bits_at(outputs, "-")
                if free[row] & (rows.ones[row] | rows.zeros[row]):
                    raise at_line(
                        number,
                        f"an output of input {columns_of(row, rows.inputs)} is given a value in "
                        "one row and - in another, so it is unclear whether it is free",
                    )
    if "r" in kind:
        return [ones | zeros for ones, zeros in zip(rows.ones, rows.zeros, strict=True)]
    return [(1 << rows.outputs) - 1 & ~bits for bits in free]
