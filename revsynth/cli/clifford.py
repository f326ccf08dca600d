"""`revsynth clifford`: the fewest CX for a stabilizer circuit."""

import json
import shutil
import sys
from pathlib import Path
from typing import Annotated, get_args

import typer

from . import flags

_MOST_DRAWN = 64


def clifford(
    file: Annotated[
        Path,
        typer.Argument(help="OpenQASM, Stim, a matrix or a tableau, or - for standard input."),
    ],
    format: Annotated[
        str | None,
        typer.Option(
            help="qasm2, qasm3, stim or svg. By default as the output's extension says; "
            "without an output, a picture if it is small."
        ),
    ] = None,
    output: Annotated[
        Path | None,
        typer.Option("--output", "-o", help="Where to write it, instead of standard output."),
    ] = None,
    library: Annotated[
        str, typer.Option(help="clifford, or linear for NOT and CNOT gates alone.")
    ] = "clifford",
    timeout: Annotated[
        float | None,
        typer.Option(
            help="Seconds after which the best circuit so far is given.", show_default="30"
        ),
    ] = None,
    as_json: flags.AsJson = False,
) -> None:
    """Find a Clifford circuit with the fewest CX, proven on up to six qubits."""
    from ..api import (
        CliffordFormat,
        parse_clifford_options,
        read_clifford_in_time,
        solve_clifford,
    )
    from ..tables import default_store
    from .input_file import read_input
    from .output_file import check_writable, write_as_named, write_circuit_file

    formats = None if format is None else [format]
    options = parse_clifford_options({"library": library, "formats": formats, "timeout": timeout})
    problem, options = read_clifford_in_time(read_input(file), options, file.name)
    for remark in problem.frame.remarks:
        print(f"revsynth: {remark}", file=sys.stderr)
    if output:
        check_writable(output)
    result = solve_clifford(problem, options, default_store())
    if output and format:
        write_circuit_file(output, result.to_format(format), format)
    elif output:
        own = problem.frame.source_format
        usual = own if own in ("qasm3", "stim") else "qasm2"
        write_as_named(output, usual, get_args(CliffordFormat), result.to_format, result.to_dict)
    if as_json:
        print(json.dumps(result.to_dict()))
        return
    if not output:
        is_drawn = not format and result.cx <= _MOST_DRAWN and result.qubits <= _MOST_DRAWN
        format = format or (None if is_drawn else "qasm2")
        columns = shutil.get_terminal_size().columns
        print((result.to_format(format) if format else result.draw(columns)).rstrip("\n"))
    print(
        result.claim,
        *filter(None, [result.note]),
        file=sys.stderr if format or output else sys.stdout,
    )
