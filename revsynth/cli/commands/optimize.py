"""`revsynth optimize`: shortens the circuit in a file."""

import json
import sys
from pathlib import Path
from typing import Annotated, Any

import typer

from ...api import Optimized, Progress, optimize_file, start_clock
from ...circuits import graph_clause, multi_control_prices
from ...formats import counted, printable, read_circuit, readable_files
from ...options import OptimizeOptions
from ...tables import default_store
from .. import flags
from ..console import CHECKED, lowered_line, progress_bar
from ..input_file import read_input
from ..output_file import check_writable, format_for, write_circuit_file

_MOST_NAMES = 20
_CHECKS = {
    "exhaustive": "Equal to the input on every input pattern.",
    "random": "Each replacement was checked exactly, and the whole on random input patterns.",
    "replacements": "Each replacement was checked exactly.",
}


@flags.taking(OptimizeOptions)
def optimize(
    file: Annotated[
        Path,
        typer.Argument(help=f"A circuit as text or in {readable_files()}; - is standard input."),
    ],
    given: dict[str, Any],
    output: Annotated[
        Path | None,
        typer.Option("--output", "-o", help="Where to write it, instead of standard output."),
    ] = None,
    as_json: Annotated[
        bool, typer.Option("--json", help="Print the summary as JSON, and in it any circuit.")
    ] = False,
) -> None:
    """Shorten a circuit of any width, keeping its whole function."""
    if given.get("format") == "":  # as from a script's --format "$UNSET"
        del given["format"]
    options = OptimizeOptions.parse(given, "cli")
    source = read_input(file)
    if output:
        check_writable(output)
    writes_summary = not options.format and format_for(output, "") == "json"
    control = start_clock(options, default_store())
    with progress_bar() as bar:
        task = bar.add_task("Optimising", total=1.0)

        def show(progress: Progress) -> None:
            measure = "cost" if options.any_objective else options.objective
            title = f"Pass {progress.sweep}, {measure} {progress.cost:,}"
            bar.update(task, completed=progress.share, description=title)

        result, format, text, _ = optimize_file(
            lambda: read_circuit(source, filename=file.name),
            options,
            default_store(),
            control,
            show,
            lambda usual: usual if writes_summary else format_for(output, usual),
        )
    if output and writes_summary:
        write_circuit_file(output, json.dumps(result.to_dict() | {"circuit": text}) + "\n", "json")
    elif output:
        write_circuit_file(output, text, format)
    if as_json:
        print(json.dumps(result.to_dict() | ({} if output else {"circuit": text})))
        return
    if not output:
        print(text, end="" if text.endswith("\n") else "\n")
    print(_summary(result, options), file=sys.stderr)


def _summary(result: Optimized, options: OptimizeOptions) -> str:
    lines = ["Input and result, before lowering:"] if result.lowered else []
    lines.append(f"{'':14}{'before':>12}{'after':>12}")
    for name, before in result.before.items():
        lines.append(f"{name:14}{before:>12,}{result.after[name]:>12,}")
    check = _CHECKS.get(result.check) or f"The result {CHECKED[result.check]}."
    if options.use_constants and result.check == "exhaustive":
        check = "Equal to the input on every input pattern that has the declared constants."
    lines.append(f"Before lowering, {check[0].lower()}{check[1:]}" if result.lowered else check)
    if result.optimal:
        scope = f"library {result.library} on {counted(result.circuit.width, 'wire')}"
        scope += graph_clause(options.connectivity, result.circuit.width)
        scope += multi_control_prices(result.objective, result.library, result.circuit.width, None)
        stage = " before lowering," if result.lowered else ""
        lines.append(f"Proven optimal in {result.objective}{stage} for {scope}.")
    if result.lowered:
        lines.append(lowered_line(result.lowered, options.basis))
    if result.unopened:
        named = [f"{count:,} {printable(name)}" for name, count in result.unopened.items()]
        if rest := sum(list(result.unopened.values())[_MOST_NAMES:]):
            named[_MOST_NAMES:] = [f"and {rest:,} more, which --json names"]
        lines.append(f"Passed through unopened: {', '.join(named)}.")
    lines += result.remarks
    if result.note:
        lines.append(result.note)
    if not result.finished:
        lines.append("Time ran out: this is the best circuit so far.")
    return "\n".join(lines)
