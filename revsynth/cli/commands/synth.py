"""`revsynth synth`: one problem, one circuit."""

import json
import os
import re
import shutil
import sys
from pathlib import Path
from typing import Annotated, Any

import typer

from ...api import Result, parse_request, read_spec_in_time, synthesize_table
from ...errors import InputError
from ...formats import Holds, draw, written_formats
from ...options import SynthesisOptions
from ...tables import default_store
from .. import flags
from ..console import lowered_line
from ..input_file import read_input
from ..output_file import check_writable, write_as_named, write_circuit_file

_MOST_DRAWN_GATES = 200
_OPERATOR = re.compile(r"[&|^]|\b(?:and|x?or)\b", re.IGNORECASE)
_LINK = r"(?:[-&|^=,;:>]|\b(?:and|x?or|if|else)\b)"
_UNFINISHED = re.compile(rf"^(?:{_LINK}|!=|lambda\b)|(?:{_LINK}|[~!]|\bnot)$", re.IGNORECASE)
_LOOKS_LIKE_A_PATH = re.compile(r"[\w.~/\\:-]*(/[\w.-]*|\.[A-Za-z]\w{0,7})")


@flags.taking(SynthesisOptions)
def synth(
    spec: Annotated[
        list[str],
        typer.Argument(
            metavar="SPEC_OR_FILE",
            help="A list, hex digits, a name such as hwb4, expressions such as 'a & b', a file, "
            "or - for standard input.",
        ),
    ],
    given: dict[str, Any],
    as_json: flags.AsJson = False,
    output: Annotated[
        Path | None,
        typer.Option(
            "--output", "-o", help="Write the circuit there, as --format or else its ending says."
        ),
    ] = None,
) -> None:
    """Find a circuit for a function, table or circuit: proven optimal, where that is in reach."""
    source, filename = _source(_joined(spec))
    source, options = parse_request(source, given, "cli")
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


def _write(result: Result, options: SynthesisOptions, output: Path) -> None:
    if options.formats:
        write_circuit_file(output, result.to_format(options.formats[0]), options.formats[0])
    else:
        offered = written_formats(Holds.TOFFOLIS)
        write_as_named(output, "text", offered, result.to_format, result.to_dict)


def _verdict(result: Result, options: SynthesisOptions) -> str:
    figures = ", ".join(f"{name} {value}" for name, value in result.metrics.items())
    verdict = f"{figures}\n{result.claim} {result.note or ''}".rstrip()
    if not result.lowered:
        return verdict
    return f"Before lowering: {verdict}\n{lowered_line(result.lowered, options.basis)}"
