"""`revsynth simulate`: a circuit's truth table, and whether it meets a spec."""

import json
import os
import sys
from pathlib import Path
from typing import Annotated, Any

import typer

from ... import api
from ...errors import InputError
from ...formats import read_circuit, read_table_or_circuit
from ...options import SpecOptions
from .. import flags
from ..input_file import read_input


@flags.taking(SpecOptions)
def simulate(
    circuit: Annotated[
        str,
        typer.Argument(
            metavar="CIRCUIT_OR_FILE",
            help="Gates such as 'TOF(a,b,c) NOT(a)', a circuit file, or - for standard input.",
        ),
    ],
    given: dict[str, Any],
    spec: Annotated[
        str | None,
        typer.Option(metavar="SPEC_OR_FILE", help="What it should compute, as synth takes it."),
    ] = None,
    as_json: flags.AsJson = False,
) -> None:
    """Print a circuit's truth table. Exits 1 if it does not meet --spec."""
    if circuit == spec == "-":
        raise InputError("standard input can hold the circuit or the spec, but not both")
    content, filename = _content_of(circuit)
    # The empty text is the circuit of no gates, which only the simulator knows.
    read = read_circuit(content, filename=filename) if circuit else circuit
    options = SpecOptions.parse(given, "cli")
    wanted = None
    if spec is not None:
        content, filename = _content_of(spec)
        wanted = read_table_or_circuit(
            content,
            options.bit_order,
            filename=filename,
            embed=True,
            oracle=options.oracle,
            outputs=options.outputs,
        )
    report = api.simulate(read, wanted, **given)
    for remark in report.get("remarks", ()):
        print(f"revsynth: {remark}", file=sys.stderr)
    print(json.dumps(report) if as_json else "\n".join(_lines(report)))
    if report["matches"] is False:
        raise typer.Exit(1)


def _content_of(argument: str) -> tuple[str | bytes, str | None]:
    """No typed circuit or spec is one word with a dot or a slash, so that is a missing file."""
    is_path = len(argument.split()) == 1 and {*argument} & {*"./"} and not {*argument} & {*"(,;"}
    # pathlib raises on text that is too long to be a file's name.
    is_file = os.path.exists(argument) and not os.path.isdir(argument)  # noqa: PTH110, PTH112
    if argument == "-" or is_path or is_file:
        return read_input(Path(argument)), argument
    return argument, None


def _lines(report: dict[str, Any]) -> list[str]:
    lines = [
        f"No truth table: {report['note']}" if report["spec"] is None else str(report["spec"]),
        ", ".join(f"{name} {value}" for name, value in report["metrics"].items()),
    ]
    if report["matches"] is not None:
        lines.append("It meets the spec." if report["matches"] else "It does not meet the spec:")
    return lines + [
        "input {input}: expected {expected}, actual {actual}".format_map(row)
        for row in report.get("mismatches", ())
    ]
