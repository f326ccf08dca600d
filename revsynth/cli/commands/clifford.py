"""`revsynth clifford`: the fewest CX for a stabilizer circuit."""

import json
import shutil
import sys
from pathlib import Path
from typing import Annotated, Any

import typer

from ...api import read_clifford_in_time, solve_clifford
from ...formats import Holds, program_formats, readable_files, written_formats
from ...options import CliffordOptions
from ...tables import default_store
from .. import flags
from ..input_file import read_input
from ..output_file import check_writable, write_as_named, write_circuit_file

_MOST_DRAWN = 64


@flags.taking(CliffordOptions)
def clifford(
    file: Annotated[
        Path,
        typer.Argument(
            help=f"A matrix, a tableau or a circuit in {readable_files(holding=Holds.CLIFFORDS)}; "
            "- is standard input."
        ),
    ],
    given: dict[str, Any],
    output: Annotated[
        Path | None,
        typer.Option("--output", "-o", help="Write it there, as --format or else its ending says."),
    ] = None,
    as_json: flags.AsJson = False,
) -> None:
    """Find a Clifford circuit with the fewest CX, proven on up to six qubits."""
    options = CliffordOptions.parse(given, "cli")
    format = given["formats"][-1] if options.formats else None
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
        usual = own if own in program_formats() else "qasm2"
        offered = written_formats(Holds.CLIFFORDS)
        write_as_named(output, usual, offered, result.to_format, result.to_dict)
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
