"""`revsynth sizes`: one spec a line, streamed."""

import contextlib
import itertools
import sys
from collections.abc import Iterator, Sequence
from functools import partial
from pathlib import Path
from typing import Annotated, Any, NamedTuple

import typer

from ...api import synthesize_table
from ...engine import Control
from ...errors import InputError
from ...formats import SpecLine, printable, read_spec_lines
from ...options import SynthesisOptions
from ...synthesis import pose
from ...tables import default_store
from .. import flags
from ..input_file import open_input

_LINES_AT_ONCE = 2000
_REMEMBERED_REMARKS = 1000


class _Answer(NamedTuple):
    line: SpecLine
    remarks: Sequence[str]
    size: int | InputError


@flags.taking(SynthesisOptions, "connectivity")
def sizes(
    given: dict[str, Any],
    file: Annotated[Path, typer.Argument(help="One spec a line, or - for standard input.")],
    threads: flags.Threads = 0,
    scheduler: flags.Scheduler = None,
) -> None:
    """Print "spec<TAB>size" for each line. A bad line is reported, and spoils no other."""
    sizes_of = partial(_sizes_of, SynthesisOptions.parse(given, "cli"))
    with contextlib.ExitStack() as stack:
        lines = read_spec_lines(stack.enter_context(open_input(file)), _tell)
        blocks = iter(lambda: list(itertools.islice(lines, _LINES_AT_ONCE)), [])
        answers: Iterator[list[_Answer]]
        if scheduler is None:
            answers = (sizes_of(block, threads) for block in blocks)
        else:
            from ...studies import cluster_workers

            workers = stack.enter_context(cluster_workers(scheduler, threads))
            answers = workers.in_order(sizes_of, blocks)
        if _print_all(answers):
            raise typer.Exit(2)


def _tell(remark: str) -> None:
    print(f"revsynth: {remark}", file=sys.stderr)


def _print_all(blocks: Iterator[list[_Answer]]) -> int:
    """Returns how many lines were bad. A remark is printed for the first that it applies to."""
    faults = 0
    told: set[str] = set()
    for block in blocks:
        for line, remarks, size in block:
            for remark in remarks:
                if remark not in told:
                    _tell(f"line {line.number}: {remark}")
                if len(told) < _REMEMBERED_REMARKS:
                    told.add(remark)
            if isinstance(size, InputError):
                faults += 1
                cause = str(size).removeprefix("line 1: ")  # Each line is read on its own.
                _tell(f"line {line.number}: {cause}")
            print(f"{printable(line.text)}\t{'error' if isinstance(size, InputError) else size}")
        sys.stdout.flush()
    return faults


def _sizes_of(options: SynthesisOptions, block: list[SpecLine], threads: int = 1) -> list[_Answer]:
    found: dict[int, int | InputError] = {}
    remarks: dict[int, Sequence[str]] = {}
    plain: dict[int, int] = {}
    for at, line in enumerate(block):
        try:
            truth_table = line.read()
            remarks[at] = truth_table.remarks
            problem = pose(truth_table, options)
            is_plain = problem.wires == 4 and problem.is_whole and not problem.is_embedded
            if is_plain and options.connectivity == "all":
                plain[at] = problem.layouts[0].pattern.value
                continue
            result = synthesize_table(truth_table, options, default_store())
            found[at] = result.size if result.optimal else InputError(result.note)
        except InputError as error:
            found[at] = error
    if plain:
        table = default_store().get(searches=len(plain))
        costs = table.costs(list(plain.values()), Control(threads=threads))
        found.update(zip(plain, costs or (), strict=True))
    return [_Answer(line, remarks.get(at, ()), found[at]) for at, line in enumerate(block)]
