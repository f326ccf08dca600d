"""`revsynth optimize`: shortens the circuit in a file."""

import json
import sys
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

if TYPE_CHECKING:
    from ..circuit import Circuit
    from ..peephole import Optimized, Settings

_FORMAT_OF_SUFFIX = {".real": "real", ".tfc": "tfc", ".qc": "qc", ".qasm": "qasm2", ".svg": "svg"}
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
    format: Annotated[
        str | None,
        typer.Option(
            help="text, qasm2, qasm3, real, tfc, qc or svg. "
            "By default as the output's extension says, or else as the input."
        ),
    ] = None,
    timeout: Annotated[
        float | None, typer.Option(help="Seconds after which the best circuit so far is written.")
    ] = None,
    as_json: Annotated[
        bool, typer.Option("--json", help="Print the summary as JSON, and in it any circuit.")
    ] = False,
) -> None:
    """Shorten a circuit of any width, keeping its whole function."""
    from ..formats import read_circuit, write_circuit
    from ..options import parse_options
    from ..peephole import parse_settings
    from .input_file import read_input
    from .output_file import check_writable, replace_file

    given = {"objective": objective, "library": library, "allow_tof4": allow_tof4}
    settings = parse_settings(given)
    seconds = parse_options({"timeout": timeout}).timeout
    circuit = read_circuit(read_input(file), filename=file.name)
    format = format or _default_format(circuit, output)
    # Refuses a wrong format before the work. Gates that it cannot hold, like H, may yet vanish.
    write_circuit(circuit.with_operations(()), format)
    if output:
        check_writable(output)

    result = _run(circuit, settings, seconds)
    text = result.text(format)
    if output:
        replace_file(output, text.encode())
    if as_json:
        print(json.dumps(result.to_dict() | ({} if output else {"circuit": text})))
        return
    if not output:
        print(text, end="" if text.endswith("\n") else "\n")
    print(_summary(result), file=sys.stderr)


def _default_format(circuit: "Circuit", output: Path | None) -> str:
    own = circuit.source_format or "text"
    named = _FORMAT_OF_SUFFIX.get(output.suffix.lower(), own) if output else own
    return own if (named, own) == ("qasm2", "qasm3") else named


def _run(circuit: "Circuit", settings: "Settings", seconds: float | None) -> "Optimized":
    from ..peephole import Progress, optimize_circuit
    from ..peephole.oracle import start_clock
    from ..store import default_store
    from .console import ensure_default_table, progress_bar

    store = default_store()
    ensure_default_table(store)
    with progress_bar() as bar:
        task = bar.add_task("Optimising", total=1.0)

        def show(progress: Progress) -> None:
            title = f"Pass {progress.sweep}, {settings.objective} {progress.cost:,}"
            bar.update(task, completed=progress.share, description=title)

        return optimize_circuit(
            circuit, settings, store, start_clock(settings, store, seconds), show
        )


def _summary(result: "Optimized") -> str:
    lines = [f"{'':14}{'before':>12}{'after':>12}"]
    for name, before in result.before.items():
        lines.append(f"{name:14}{before:>12,}{result.after[name]:>12,}")
    lines.append(_CHECKS[result.check])
    if result.optimal:
        lines.append(f"Proven optimal in {result.objective} for library {result.library}.")
    if result.note:
        lines.append(result.note)
    if not result.finished:
        lines.append("Time ran out: this is the best circuit so far.")
    return "\n".join(lines)
