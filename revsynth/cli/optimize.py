"""`revsynth optimize`: shortens the circuit in a file."""

import json
import sys
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from . import flags

if TYPE_CHECKING:
    from ..api import Optimized
    from ..circuits import Circuit
    from ..engine import Control
    from ..optimizer import Settings

_MOST_NAMES = 20
_CHECKS = {
    "exhaustive": "Equal to the input on every input pattern.",
    "random": "Each replacement was checked exactly, and the whole on random input patterns.",
    "replacements": "Each replacement was checked exactly.",
}


def optimize(
    file: Annotated[Path, typer.Argument(help="A circuit file, or - for standard input.")],
    output: Annotated[
        Path | None,
        typer.Option("--output", "-o", help="Where to write it, instead of standard output."),
    ] = None,
    objective: Annotated[str, typer.Option(help="gates, quantum_cost or toffoli.")] = "gates",
    library: Annotated[
        str, typer.Option(help="The gates it may bring in: mct, nct, linear or peres.")
    ] = "mct",
    allow_tof4: Annotated[
        bool, typer.Option("--allow-tof4", help="Use TOF4 even if the input has none.")
    ] = False,
    basis: flags.Basis = None,
    ancillas: flags.Ancillas = 0,
    up_to_phase: flags.UpToPhase = False,
    use_constants: Annotated[
        bool,
        typer.Option("--use-constants", help="Rely on the constants that the file declares."),
    ] = False,
    format: Annotated[
        str | None,
        typer.Option(
            help="text, qasm2, qasm3, real, tfc, qc, stim, svg or latex. "
            "By default as the output's extension says, or else as the input."
        ),
    ] = None,
    timeout: Annotated[
        float | None, typer.Option(help="Seconds after which the best circuit so far is written.")
    ] = None,
    as_json: Annotated[
        bool, typer.Option("--json", help="Print the summary as JSON, and in it any circuit.")
    ] = False,
    context: typer.Context = None,  # type: ignore[assignment]
) -> None:
    """Shorten a circuit of any width, keeping its whole function."""
    from ..api import default_format, start_clock
    from ..formats import read_circuit, write_circuit
    from ..optimizer import as_written, parse_settings, read_in_time
    from ..synthesis import parse_options
    from ..tables import default_store
    from .input_file import read_input
    from .output_file import check_writable, format_for, write_circuit_file

    given = {"library": library, "allow_tof4": allow_tof4, "use_constants": use_constants}
    # With a basis, an objective that nobody named is ours to choose.
    if not context or flags.is_typed(context, "objective"):
        given["objective"] = objective
    settings = parse_settings(
        {**given, "basis": basis, "ancillas": ancillas, "up_to_phase": up_to_phase}
    )
    seconds = parse_options({"timeout": timeout}).timeout
    source = read_input(file)
    control = start_clock(settings, default_store(), seconds)
    circuit, control = read_in_time(lambda: read_circuit(source, filename=file.name), control)
    usual = default_format(circuit, basis is not None)
    named = format_for(output, usual)
    writes_summary = not format and named == "json"
    format = format or (usual if writes_summary else named)
    # Refuses a wrong format before the work. Gates that it cannot hold, like H, may yet vanish.
    write_circuit(circuit.with_operations(()), format)
    if output:
        check_writable(output)

    result = _run(circuit, settings, control)
    text = result.text(format)
    result = as_written(result, {format: text})
    if output and writes_summary:
        write_circuit_file(output, json.dumps(result.to_dict() | {"circuit": text}) + "\n", named)
    elif output:
        write_circuit_file(output, text, format)
    if as_json:
        print(json.dumps(result.to_dict() | ({} if output else {"circuit": text})))
        return
    if not output:
        print(text, end="" if text.endswith("\n") else "\n")
    print(_summary(result, settings), file=sys.stderr)


def _run(circuit: "Circuit", settings: "Settings", control: "Control") -> "Optimized":
    from ..api import optimize_circuit
    from ..optimizer import Progress
    from ..tables import default_store
    from .console import progress_bar

    with progress_bar() as bar:
        task = bar.add_task("Optimising", total=1.0)

        def show(progress: Progress) -> None:
            measure = "cost" if settings.any_objective else settings.objective
            title = f"Pass {progress.sweep}, {measure} {progress.cost:,}"
            bar.update(task, completed=progress.share, description=title)

        return optimize_circuit(circuit, settings, default_store(), control, show)


def _summary(result: "Optimized", settings: "Settings") -> str:
    from ..circuits import wide_prices
    from ..formats import counted, printable
    from .console import CHECKED, lowered_line

    lines = ["Input and result, before lowering:"] if result.lowered else []
    lines.append(f"{'':14}{'before':>12}{'after':>12}")
    for name, before in result.before.items():
        lines.append(f"{name:14}{before:>12,}{result.after[name]:>12,}")
    check = _CHECKS.get(result.check) or f"The result {CHECKED[result.check]}."
    if settings.use_constants and result.check == "exhaustive":
        check = "Equal to the input on every input pattern that has the declared constants."
    lines.append(f"Before lowering, {check[0].lower()}{check[1:]}" if result.lowered else check)
    if result.optimal:
        scope = f"library {result.library} on {counted(result.circuit.width, 'wire')}"
        scope += wide_prices(result.objective, result.library, result.circuit.width, None)
        stage = " before lowering," if result.lowered else ""
        lines.append(f"Proven optimal in {result.objective}{stage} for {scope}.")
    if result.lowered:
        lines.append(lowered_line(result.lowered, settings.basis))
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
