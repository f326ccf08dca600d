"""`revsynth build`: writes a table."""

import time
from typing import Annotated

import typer

from ..building import build_table
from ..folder import table_files
from ..models import model_for
from ..options import parse_options
from ..table import Table
from . import flags


def build(
    depth: Annotated[
        int | None,
        typer.Option(
            help="The greatest cost that the table holds. Deeper is larger and faster.",
            show_default="8, or 7 where memory is short; for other models, what fits in 2 GB",
        ),
    ] = None,
    threads: flags.Threads = 0,
    objective: flags.Objective = None,
    weights: flags.Weights = None,
    library: flags.Library = "mct",
    connectivity: flags.Connectivity = "all",
    wires: flags.Wires = 4,
    keep_existing: Annotated[
        bool, typer.Option("--keep-existing", help="Do nothing if a sound table is already there.")
    ] = False,
) -> None:
    """Build a table in REVSYNTH_DATA, or else in the user's cache."""
    from .console import build_progress, stderr

    options = parse_options(flags.model_options(objective, weights, library, connectivity))
    model = model_for(options, wires)
    start = time.monotonic()
    with build_progress() as progress:
        path = build_table(
            model, depth=depth, threads=threads, progress=progress, keep_existing=keep_existing
        )
    facts = Table.open(path, model).describe()
    print(
        f"{path}: depth {facts['depth']}, {facts['classes']:,} classes, "
        f"{facts['functions']:,} functions, {facts['file_bytes'] / 1e6:,.0f} MB, "
        f"{time.monotonic() - start:.1f} s"
    )
    deepest = next(iter(table_files(path.parent, model).values()))
    if deepest != path:
        stderr.print(f"{deepest} is deeper, and stays in use until you delete it.")
