"""Messages and progress bars. They go to standard error, which leaves the output clean."""

import contextlib
from collections.abc import Iterator

from rich.console import Console
from rich.progress import BarColumn, Progress, TaskProgressColumn, TextColumn, TimeElapsedColumn

from .. import building
from ..folder import is_writable, table_files
from ..models import DEFAULT_MODEL
from ..store import TableStore, default_store
from ..table import Table

stderr = Console(stderr=True, markup=False, highlight=False, emoji=False, soft_wrap=True)


def progress_bar() -> Progress:
    return Progress(
        TextColumn("{task.description}", markup=False),
        BarColumn(),
        TaskProgressColumn(),
        TimeElapsedColumn(),
        console=stderr,
        transient=True,
        redirect_stdout=False,
        disable=not stderr.is_terminal,
    )


@contextlib.contextmanager
def build_progress() -> Iterator[building.Progress]:
    """A bar on a terminal; in a log, a line for each level."""
    with progress_bar() as bar:
        task = bar.add_task("Starting", total=1.0)
        shown = 0

        def show(level: int, done: float) -> None:
            nonlocal shown
            bar.update(task, description=f"Level {level}", completed=min(done, 1.0))
            if level != shown and not stderr.is_terminal:
                stderr.print(f"Level {level}")
            shown = level

        yield show


def ensure_default_table(store: TableStore) -> None:
    """Builds the default table, with a progress bar, if there is none and it can be kept."""
    if table_files(store.folder, DEFAULT_MODEL) or not is_writable(store.folder):
        return
    stderr.print(f"Building the table in {store.folder}. This happens once.")
    with build_progress() as progress:
        building.build_table(DEFAULT_MODEL, store.folder, progress=progress, keep_existing=True)


def default_table() -> Table:
    store = default_store()
    ensure_default_table(store)
    return store.get()
