"""`revsynth synth`: one problem, one circuit."""

import json
import os
import re
import shutil
import sys
from pathlib import Path
from typing import Annotated

import typer

from ..errors import InputError
from ..formats import draw
from ..models import DEFAULT_MODEL, model_for
from ..options import Options, parse_options
from ..problem import pose
from ..result import Result
from ..specs import read_problem
from ..store import default_store
from ..synthesis import synthesize_table
from ..truth_table import TruthTable
from . import flags
from .input_file import read_input

_LOOKS_LIKE_A_PATH = re.compile(r"[\w.~/\\:-]*(/[\w.-]*|\.[A-Za-z]\w{0,7})")


def synth(
    spec: Annotated[
        list[str],
        typer.Argument(
            metavar="SPEC_OR_FILE",
            help="A list, hex digits, a name such as hwb4, a file, or - for standard input.",
        ),
    ],
    bit_order: Annotated[str, typer.Option(help="Wire a is the lsb or the msb.")] = "lsb",
    relabel_outputs: Annotated[
        bool, typer.Option("--relabel-outputs", help="Let the outputs end on any wires.")
    ] = False,
    embed: Annotated[
        bool, typer.Option("--embed", help="Accept a list that repeats values, and add wires.")
    ] = False,
    objective: flags.Objective = None,
    weights: flags.Weights = None,
    tie_break: Annotated[
        str | None, typer.Option(help="quantum_cost: the cheapest circuit of the fewest gates.")
    ] = None,
    library: flags.Library = "mct",
    connectivity: flags.Connectivity = "all",
    timeout: Annotated[
        float | None, typer.Option(help="Seconds after which the best circuit so far is given.")
    ] = None,
    formats: Annotated[
        list[str] | None,
        typer.Option("--format", help="Print it as text, qasm2, qasm3, real, tfc or svg."),
    ] = None,
    as_json: flags.AsJson = False,
) -> None:
    """Find an optimal circuit for a function, table or circuit."""
    options = parse_options(
        flags.model_options(objective, weights, library, connectivity)
        | {
            "bit_order": bit_order,
            "relabel_outputs": relabel_outputs,
            "embed": embed,
            "tie_break": tie_break,
            "formats": formats or [],
            "timeout": timeout,
        }
    )
    if len(options.formats) > 1 and not as_json:
        raise InputError("more than one --format needs --json")
    table = _read(" ".join(spec), options)
    store = default_store()
    if model_for(options, pose(table, options).wires) == DEFAULT_MODEL:
        from .console import ensure_default_table

        ensure_default_table(store)
    result = synthesize_table(table, options, store)
    if as_json:
        print(json.dumps(result.to_dict()))
    elif options.formats:
        print(result.to_format(options.formats[0]).rstrip("\n"))
        if not result.optimal:
            print(_verdict(result), file=sys.stderr)
    else:
        print(draw(result.to_circuit(), shutil.get_terminal_size().columns).rstrip("\n"))
        print(f"\n{result.circuit}\n{_verdict(result)}")


def _read(text: str, options: Options) -> TruthTable:
    # pathlib raises on a spec that is too long to be a file's name.
    is_file = os.path.exists(text) and not os.path.isdir(text)  # noqa: PTH110, PTH112
    if text == "-" or is_file or _LOOKS_LIKE_A_PATH.fullmatch(text[:4096]):
        content = read_input(Path(text))
        return read_problem(content, options.bit_order, filename=text, embed=options.embed)
    return read_problem(text, options.bit_order, embed=options.embed)


def _verdict(result: Result) -> str:
    figures = ", ".join(f"{name} {value}" for name, value in result.metrics.items())
    if result.optimal:
        return f"{figures}\nProven optimal in {result.objective}."
    return (
        f"{figures}\nNot proven optimal: {result.objective} is at least {result.lower_bound}. "
        f"{result.note}"
    )
