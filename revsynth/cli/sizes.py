"""`revsynth sizes`: one spec a line, streamed."""

import itertools
import sys
from pathlib import Path
from typing import Annotated

import typer

from ..control import Control
from ..errors import InputError
from ..options import DEFAULT_OPTIONS
from ..problem import EVERY_BIT, pose
from ..spec_lines import SpecLine, read_spec_lines
from ..store import default_store
from ..synthesis import synthesize_table
from ..table import Table
from . import flags
from .input_file import open_input

_LINES_AT_ONCE = 2000


def sizes(
    file: Annotated[Path, typer.Argument(help="One spec a line, or - for standard input.")],
    threads: flags.Threads = 0,
) -> None:
    """Print "spec<TAB>size" for each line. A bad line is reported, and spoils no other."""
    from .console import default_table

    faults = 0
    with open_input(file) as stream:
        table = default_table()
        lines = read_spec_lines(stream)
        while block := list(itertools.islice(lines, _LINES_AT_ONCE)):
            for line, size in zip(block, _sizes_of(block, table, threads), strict=True):
                if isinstance(size, InputError):
                    faults += 1
                    cause = str(size).removeprefix("line 1: ")  # Each line is read on its own.
                    print(f"revsynth: line {line.number}: {cause}", file=sys.stderr)
                print(f"{line.text}\t{'error' if isinstance(size, InputError) else size}")
            sys.stdout.flush()
    if faults:
        raise typer.Exit(2)


def _sizes_of(block: list[SpecLine], table: Table, threads: int) -> list[int | InputError]:
    answers: dict[int, int | InputError] = {}
    plain: dict[int, int] = {}
    for at, line in enumerate(block):
        try:
            truth_table = line.read()
            problem = pose(truth_table, DEFAULT_OPTIONS)
            mask, value = problem.layouts[0].pattern
            if problem.wires == 4 and mask == EVERY_BIT and not problem.is_embedded:
                plain[at] = value
                continue
            result = synthesize_table(truth_table, DEFAULT_OPTIONS, default_store())
            answers[at] = result.size if result.optimal else InputError(result.note)
        except InputError as error:
            answers[at] = error
    costs = table.costs(list(plain.values()), Control(threads=threads))
    answers.update(zip(plain, costs or (), strict=True))
    return [answers[at] for at in range(len(block))]
