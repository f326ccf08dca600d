"""`revsynth census`: counts the functions of each size, exactly."""

import sys
import time
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from ...engine.census import GREATEST_SIZE
from ...errors import InputError, RevsynthError
from .. import flags
from ..console import work_progress
from ..output_file import check_writable, is_kept, replace_file

if TYPE_CHECKING:
    from ...studies import Census, Ledger

_SAVE_SECONDS = 1


def census(
    context: typer.Context,
    to: Annotated[int, typer.Option(min=1, max=GREATEST_SIZE, help="The greatest size to count.")],
    output: Annotated[
        Path | None,
        typer.Option(
            "--output", "-o", metavar="LEDGER", help="Keep the ledger here, and resume from it."
        ),
    ] = None,
    scheduler: flags.Scheduler = None,
    sample: Annotated[
        int | None,
        typer.Option(min=1, metavar="TASKS", help="Count only so many random tasks, and estimate."),
    ] = None,
    seed: Annotated[int, typer.Option(min=0, help="Chooses the sample's tasks.")] = 1,
    wires: Annotated[int, typer.Option(min=3, max=4, help="The number of wires.")] = 4,
    threads: flags.Threads = 0,
) -> None:
    """Count the functions and classes of each size, on this machine or a cluster."""
    from ...studies import Census, run_census

    if sample is None and flags.is_typed(context, "seed"):
        raise InputError("--seed chooses the tasks of a sample; give --sample too")
    asked = Census(wires, to, seed if sample else None)
    tasks = sample or asked.task_count
    if tasks > asked.task_count:
        raise InputError(f"--sample is {tasks:,}, and there are only {asked.task_count:,} tasks")
    ledger = _ledger_for(asked, tasks, output)
    saved, due = len(ledger.done), 0.0
    try:
        with work_progress("Tasks", tasks, saved) as show:
            for _ in run_census(ledger, tasks, scheduler, threads):
                show(len(ledger.done))
                if output and time.monotonic() >= due:
                    replace_file(output, ledger.to_json().encode())
                    saved, due = len(ledger.done), time.monotonic() + _SAVE_SECONDS
    except RevsynthError:
        # After Ctrl-C a task may be half entered, so the last save stands.
        _save_rest(ledger, saved, output)
        raise
    _save_rest(ledger, saved, output)
    if ledger.is_whole:
        _print_counts(ledger)
    else:
        _print_sample(ledger)


def _save_rest(ledger: "Ledger", saved: int, path: Path | None) -> None:
    if path and len(ledger.done) > saved:
        replace_file(path, ledger.to_json().encode())


def _ledger_for(asked: "Census", tasks: int, path: Path | None) -> "Ledger":
    from ...studies import Ledger

    ledger = Ledger.read(path) if is_kept(path) else Ledger(asked)
    if ledger.census != asked or max(ledger.done, default=0) >= tasks:
        raise InputError(
            f"{path} is the ledger of `{ledger.command}`; "
            "resume it with that command, or name another file"
        )
    if path and len(ledger.done) < tasks:
        check_writable(path)
    return ledger


def _print_counts(ledger: "Ledger") -> None:
    print("size\tfunctions\tclasses")
    for row in ledger.rows():
        print(*row.values(), sep="\t")
    _print_hardest(ledger)


def _print_sample(ledger: "Ledger") -> None:
    from ...studies import estimates

    estimated = estimates([ledger])
    print("size\tmet\testimate\tmargin")
    for size in range(ledger.census.to + 1):
        if met := ledger.sums[f"size {size}"]:
            print(size, met, *estimated.get(size, ()), sep="\t")
    _print_hardest(ledger)
    hours = ledger.core_seconds / len(ledger.done) * ledger.census.task_count / 3600
    print(f"At this pace, all tasks take {hours:,.2f} core-hours.", file=sys.stderr)


def _print_hardest(ledger: "Ledger") -> None:
    if ledger.hardest:
        print(f"\nfunctions of size {ledger.census.hardest_size}")
        print(*sorted(ledger.hardest), sep="\n")
