"""Espresso's `.pla` truth tables."""

import re

from ....circuits import TruthTable
from ....errors import InputError
from ...messages import at_line, shown
from ...source import content_lines, whole_number
from ...titles import Titles, could_be_directive
from ..tabulating.rows import Rows, covered_inputs, first_input

_SEPARATORS = re.compile(r"[\s,;|]+")
_TYPES = ("f", "fd", "fr", "fdr", "esop")
_SYNONYMS = str.maketrans("423", "1-~")


def read_pla(text: str) -> TruthTable:
    counts: dict[str, int] = {}
    names: dict[str, list[str]] = {}
    kind = "fd"
    cubes: list[tuple[int, str]] = []
    titles = Titles(could_be_directive)
    lines = content_lines(text)
    for number, line in lines:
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
            elif not key.startswith(".") and (counts or not titles.take(number, line)):
                cubes.append((number, key + "".join(words)))
        except InputError as error:
            raise at_line(number, error) from None
    titles.skip_rest(lines, ".e")
    if ".i" not in counts or ".o" not in counts:
        raise InputError("a .pla file needs .i and .o, its numbers of inputs and outputs")
    rows = Rows(counts[".i"], counts[".o"])
    if counts.get(".p", len(cubes)) != len(cubes):
        raise InputError(f".p promises {counts['.p']} rows, but the file has {len(cubes)}")
    _add_cubes(rows, cubes, kind)
    table = rows.table(names.get(".ilb", ()), names.get(".ob", ()))
    remarks = titles.remarks
    # With whole inputs in every row, the author may well have meant the others to be free.
    listed = {line[: rows.inputs] for _, line in cubes}
    if kind in ("f", "fd") and len(listed) < len(table.cares) and not "".join(listed).strip("01"):
        remarks += ("Inputs with no row give 0. To leave them free, add the line .type fr.",)
    return table._replace(remarks=remarks)


def _add_cubes(rows: Rows, cubes: list[tuple[int, str]], kind: str) -> None:
    free = [0] * rows.outputs
    for number, line in cubes:
        symbols = line.translate(_SYNONYMS)
        cube, outputs = symbols[: rows.inputs], symbols[rows.inputs :]
        if len(outputs) != rows.outputs or cube.strip("01-") or outputs.strip("01-~"):
            raise at_line(
                number,
                f"expected {rows.inputs} inputs and {rows.outputs} outputs, "
                f"each 0, 1 or -, not {shown(line)}",
            )
        if kind == "esop":
            if "-" in outputs:
                raise at_line(
                    number, "an output cannot be free in .type esop, whose rows are XORed"
                )
            covered = covered_inputs(cube)
            for output, symbol in enumerate(outputs):
                rows.ones[output] ^= covered * (symbol == "1")
            continue
        try:
            # Without an off-set, a 0 says nothing: overlapping rows are ORed.
            rows.add(cube, outputs if "r" in kind else outputs.replace("0", "~"))
        except InputError as error:
            raise at_line(number, error) from None
        if "d" in kind:
            covered, unclear = covered_inputs(cube), 0
            for output, symbol in enumerate(outputs):
                free[output] |= covered * (symbol == "-")
                unclear |= free[output] & (rows.ones[output] | rows.zeros[output])
            if unclear:
                raise at_line(
                    number,
                    f"an output of input {first_input(unclear, rows.inputs)} is given a value in "
                    "one row and - in another, so it is unclear whether it is free",
                )
    if "r" not in kind:
        given = zip(rows.ones, free, strict=True)
        rows.zeros = [rows.every_input & ~(ones | left_free) for ones, left_free in given]
