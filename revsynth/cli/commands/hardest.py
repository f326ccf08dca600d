"""`revsynth hardest`: a time-boxed search for hard functions."""

import json
from collections import Counter
from typing import Annotated

import typer

from ...algebra import to_hex
from ...engine import Control
from ...options import SearchOptions
from ...tables import default_store
from .. import flags

_SHOWN = 10
_PROBES_PER_SECOND = 2e8


def hardest(
    timeout: Annotated[float, typer.Option(help="Seconds to search for.")] = 10,
    seed: flags.Seed = 1,
    threads: flags.Threads = 0,
    as_json: flags.AsJson = False,
) -> None:
    """Search for functions that need the most gates."""
    from ...studies import measured_functions
    from ..console import progress_bar

    seconds = SearchOptions.parse({"timeout": timeout}).timeout
    table = default_store().get(probes=timeout * _PROBES_PER_SECOND)
    control = Control(seconds, threads=threads)
    sizes: Counter[int] = Counter()
    greatest = 0
    examples: list[str] = []
    with progress_bar() as bar:
        task = bar.add_task("Searching", total=timeout)
        for size, function in measured_functions(table, seed, control):
            sizes[size] += 1
            if size > greatest:
                greatest, examples = size, []
            if size == greatest and len(examples) < _SHOWN:
                examples.append(to_hex(function))
            elapsed = timeout - (control.remaining() or 0)
            bar.update(task, completed=elapsed, description=f"Hardest so far: {greatest}")
    counts = dict(sorted(sizes.items()))
    if as_json:
        report = {"seed": seed, "sizes": counts, "size": greatest or None, "specs": examples}
        print(json.dumps(report))
        return
    print(f"# {sizes.total():,} functions measured; by size: {counts}")
    for spec in examples:
        print(f"{spec}\t{greatest}")
