"""A circuit for LaTeX's quantikz package. A long one is folded into several pictures."""

import itertools
import re

from ...circuits import Circuit
from .diagram import Caption, Column, columns, input_captions, joined, output_captions

_COLUMNS_PER_PICTURE = 18  # about the width of a page's text
_SPELLINGS = {"_": r"\_", "…": r"\ldots{}", "†": r"$^\dagger$"}
# By their codes, these can be neither a command nor a separator of quantikz's cells.
_SPECIAL = re.compile(r"""[\\{}$&#%^~<>|"`_…†]""")


def write_latex(circuit: Circuit) -> str:
    gates = [_cells(column, circuit.width) for column in columns(circuit)]
    starts, ends = input_captions(circuit), output_captions(circuit)
    lines = [r"% \usepackage{tikz} \usetikzlibrary{quantikz}"]
    for first in range(0, max(1, len(gates)), _COLUMNS_PER_PICTURE):
        shown = gates[first : first + _COLUMNS_PER_PICTURE]
        is_last = first + _COLUMNS_PER_PICTURE >= len(gates)
        rows = []
        for wire in range(circuit.width):
            start = Caption(starts[wire].text, "") if first else starts[wire]
            end = _escaped(joined(ends[wire]) if is_last else "…")
            cells = [rf"\lstick{{{_escaped(joined(start))}}}", *(gate[wire] for gate in shown)]
            rows.append(" & ".join([*cells, rf"\rstick{{{end}}} \qw"]))
        lines += ["", r"\bigskip"] * bool(first)
        lines += [r"\begin{quantikz}[column sep=0.3cm, row sep={0.7cm,between origins}]"]
        lines += [" \\\\\n".join(rows), r"\end{quantikz}"]
    return "\n".join(lines) + "\n"


def _cells(column: Column, wires: int) -> list[str]:
    cells = [r"\qw"] * wires
    if "barrier" in column.symbols.values():
        return [r"\qw \slice{}", *cells[1:]]
    used = sorted(column.symbols)
    for wire, below in itertools.zip_longest(used, used[1:]):
        step = below - wire if below else 0
        link = rf" \vqw{{{step}}}" if step else ""
        cells[wire] = {
            "control": rf"\ctrl{{{step}}}" if step else r"\control{}",
            "negative": rf"\octrl{{{step}}}" if step else r"\ocontrol{}",
            "target": r"\targ{}" + link,
            "swap": r"\targX{}" + link,
            "box": rf"\gate{{\mbox{{{_escaped(column.label)}}}}}" + link,
        }[column.symbols[wire]]
    return cells


def _escaped(text: str) -> str:
    return _SPECIAL.sub(
        lambda found: _SPELLINGS.get(found[0], rf"\texttt{{\char{ord(found[0])}}}"), text
    )
