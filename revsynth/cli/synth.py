"""`revsynth synth`: one problem, one circuit."""

import json
import os
import re
import shutil
import sys
from pathlib import Path
from typing import Annotated

import typer

from ..api import Result, synthesize_table
from ..errors import InputError
from ..formats import Holds, draw, written_formats
from ..synthesis import Options, parse_request, read_spec_in_time
from ..tables import default_store
from . import flags
from .console import lowered_line
from .input_file import read_input
from .output_file import check_writable, write_as_named, write_circuit_file

_MOST_DRAWN_GATES = 200
_OPERATOR = re.compile(r"[&|^]|\b(?:and|x?or)\b", re.IGNORECASE)
_LINK = r"(?:[-&|^=,;:>]|\b(?:and|x?or|if|else)\b)"
_UNFINISHED = re.compile(rf"^(?:{_LINK}|!=|lambda\b)|(?:{_LINK}|[~!]|\bnot)$", re.IGNORECASE)
_LOOKS_LIKE_A_PATH = re.compile(r"[\w.~/\\:-]*(/[\w.-]*|\.[A-Za-z]\w{0,7})")


def synth(
    context: typer.Context,
    spec: Annotated[
        list[str],
        typer.Argument(
            metavar="SPEC_OR_FILE",
            help="A list, hex digits, a name such as hwb4, expressions such as 'a & b', a file, "
            "or - for standard input.",
        ),
    ],
    bit_order: Annotated[str, typer.Option(help="Wire a is the lsb or the msb.")] = "lsb",
    relabel_outputs: Annotated[
        bool, typer.Option("--relabel-outputs", help="Let the outputs end on any wires.")
    ] = False,
    embed: Annotated[
        bool, typer.Option("--embed", help="Accept a list that repeats values, and add wires.")
    ] = False,
    oracle: flags.Oracle = False,
    outputs: flags.Outputs = None,
    objective: flags.Objective = None,
    weights: flags.Weights = None,
    tie_break: Annotated[
        str | None, typer.Option(help="quantum_cost: the cheapest circuit of the fewest gates.")
    ] = None,
    library: flags.Library = "mct",
    connectivity: flags.Connectivity = "all",
    basis: flags.Basis = None,
    ancillas: flags.Ancillas = 0,
    up_to_phase: flags.UpToPhase = False,
    timeout: Annotated[
        float | None, typer.Option(help="Seconds after which the best circuit so far is given.")
    ] = None,
    formats: Annotated[
        list[str] | None,
        typer.Option(
            "--format", help="Print it as text, qasm2, qasm3, real, tfc, qc, svg or latex."
        ),
    ] = None,
    as_json: flags.AsJson = False,
    output: Annotated[
        Path | None,
        typer.Option(
            "--output", "-o", help="Write the circuit there, as --format or else its ending says."
        ),
    ] = None,
) -> None:
    """Find a circuit for a function, table or circuit: proven optimal, where that is in reach."""
    flagged = flags.model_options(objective, weights, library, connectivity) | {
        "bit_order": bit_order,
        "relabel_outputs": relabel_outputs,
        "embed": embed,
        "oracle": oracle,
        "outputs": outputs,
        "tie_break": tie_break,
        "basis": basis,
        "ancillas": ancillas,
        "up_to_phase": up_to_phase,
        "formats": formats,
        "timeout": timeout,
    }
    # A flag's default must not contradict the options in a saved request.
    given = {name: value for name, value in flagged.items() if flags.is_typed(context, name)}
    source, filename = _source(_joined(spec))
    source, options = parse_request(source, given)
    if len(options.formats) > 1 and (output or not as_json):
        raise InputError(f"more than one --format needs --json{', without -o' * bool(output)}")
    table, options = read_spec_in_time(source, options, filename)
    for remark in table.remarks:
        print(f"revsynth: {remark}", file=sys.stderr)
    if output:
        check_writable(output)
    result = synthesize_table(table, options, default_store())
    if output:
        _write(result, options, output)
    if as_json:
        print(json.dumps(result.to_dict()))
    elif output:
        print(_verdict(result, options), file=sys.stderr)
    elif options.formats:
        print(result.to_format(options.formats[0]).rstrip("\n"))
        if not result.optimal:
            print(_verdict(result, options), file=sys.stderr)
    else:
        if result.size <= _MOST_DRAWN_GATES:
            print(draw(result.to_circuit(), shutil.get_terminal_size().columns).rstrip("\n") + "\n")
        print(f"{result.circuit}\n{_verdict(result, options)}")


def _joined(words: list[str]) -> str:
    """The shell splits a list or an unquoted expression; quoted expressions are one output each."""
    has_operator = any(_OPERATOR.search(word) for word in words)
    return ("; " if has_operator and all(map(_is_whole_expression, words)) else " ").join(words)


def _is_whole_expression(word: str) -> bool:
    return bool(
        re.search("[A-Za-z]", word)
        and word.count("(") == word.count(")")
        and not _UNFINISHED.search(word.strip())
    )


def _source(text: str) -> tuple[str | bytes, str | None]:
    """The spec itself, or a file's content and name."""
    # pathlib raises on a spec that is too long to be a file's name.
    is_file = os.path.exists(text) and not os.path.isdir(text)  # noqa: PTH110, PTH112
    if text == "-" or is_file or _LOOKS_LIKE_A_PATH.fullmatch(text[:4096]):
        return read_input(Path(text)), text
    return text, None


def _write(result: Result, options: Options, output: Path) -> None:
    if options.formats:
        write_circuit_file(output, result.to_format(options.formats[0]), options.formats[0])
    else:
        offered = written_formats(Holds.TOFFOLIS)
        write_as_named(output, "text", offered, result.to_format, result.to_dict)


def _verdict(result: Result, options: Options) -> str:
    figures = ", ".join(f"{name} {value}" for name, value in result.metrics.items())
    verdict = f"{figures}\n{result.claim} {result.note or ''}".rstrip()
    if not result.lowered:
        return verdict
    return f"Before lowering: {verdict}\n{lowered_line(result.lowered, options.basis)}"
