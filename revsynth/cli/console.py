"""Messages and progress bars. They go to standard error, which leaves the output clean."""

import contextlib
import sys
import time
from collections.abc import Callable, Iterator
from datetime import timedelta
from typing import TYPE_CHECKING

from ..api import Lowered
from ..circuits import Basis
from ..engine import Progress as BuildProgress
from ..tables import SILENT_SECONDS

if TYPE_CHECKING:
    from rich.progress import Progress

_LOG_SECONDS = 5


def progress_bar() -> "Progress":
    """Each has a console of its own, since a build may begin under another bar."""
    from rich.console import Console
    from rich.progress import BarColumn, Progress, TaskProgressColumn, TextColumn, TimeElapsedColumn

    console = Console(stderr=True, markup=False, highlight=False, emoji=False, soft_wrap=True)
    return Progress(
        TextColumn("{task.description}", markup=False),
        BarColumn(),
        TaskProgressColumn(),
        TimeElapsedColumn(),
        console=console,
        transient=True,
        redirect_stdout=False,
        disable=not console.is_terminal,
    )


@contextlib.contextmanager
def build_progress(what: str) -> Iterator[BuildProgress]:
    """Silent for a moment. Then a bar on a terminal, and in a log a line now and then."""
    due = time.monotonic() + SILENT_SECONDS
    bar: Progress | None = None
    with contextlib.ExitStack() as stack:

        def show(stage: str, done: float) -> None:
            nonlocal bar, due
            if time.monotonic() < due:
                return
            if bar is None:
                print(f"Building {what}.", file=sys.stderr)
                bar = stack.enter_context(progress_bar())
                bar.add_task(stage, total=1.0)
            if bar.disable:
                print(f"{stage}: {min(done, 1.0):.0%}", file=sys.stderr)
                due = time.monotonic() + _LOG_SECONDS
            bar.update(bar.task_ids[0], description=stage, completed=min(done, 1.0))

        yield show


@contextlib.contextmanager
def work_progress(what: str, total: int, done_before: int) -> Iterator[Callable[[int], None]]:
    """Told how many are done. A bar on a terminal, and in a log a line now and then."""
    first: tuple[float, int] | None = None
    due = time.monotonic() + _LOG_SECONDS
    with progress_bar() as bar:
        row = bar.add_task(what, total=total, completed=done_before)

        def show(done: int) -> None:
            nonlocal first, due
            now = time.monotonic()
            # The first may have waited for a table, so the pace is taken from then on.
            start, done_then = first = first or (now, done)
            text = f"{what}: {done:,} of {total:,}"
            if done > done_then:
                left = (now - start) * (total - done) / (done - done_then)
                text += f", {timedelta(seconds=round(left))} left"
            bar.update(row, description=text, completed=done)
            if bar.disable and now >= due:
                print(text, file=sys.stderr)
                due = now + _LOG_SECONDS

        yield show


CHECKED = {
    "unitary": "was compared with its input as a whole unitary",
    "rotations": "was proven equal to its input by their Pauli rotations",
    "sampled": "was compared with its input on sampled basis states, with their phases",
    "pieces": "could not be compared with its input as a whole; only its pieces were checked",
}


def lowered_line(lowered: Lowered, basis: Basis | None) -> str:
    """All that the command line says of the lowered circuit."""
    others = f"t {lowered.t:,}, t_depth {lowered.t_depth:,}"
    if basis == "cx":
        others = f"non-Clifford one-qubit gates {lowered.t:,} in depth {lowered.t_depth:,}"
    return (
        f"Lowered, in the QASM formats: wires {lowered.wires:,}, cx {lowered.cx:,}, {others}. "
        "These counts are not proven least.\n"
        f"The lowered circuit {CHECKED[lowered.check or 'pieces']}."
    )
