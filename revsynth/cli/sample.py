"""`revsynth sample`: random functions, counted by size or drawn at one size."""

import itertools
import json
from pathlib import Path
from typing import Annotated

import typer

from ..errors import InputError
from ..perm import to_hex
from ..store import default_store
from ..synthesis import synthesize
from . import flags
from .output_file import check_writable, replace_file


def sample(
    count: Annotated[int, typer.Option(min=1, help="How many functions.")] = 1000,
    seed: flags.Seed = 1,
    size: Annotated[
        int | None,
        typer.Option(min=0, max=15, help="List functions of this size, with optimal circuits."),
    ] = None,
    output: Annotated[
        Path | None,
        typer.Option("--output", "-o", help="Keep the histogram here, and resume from it."),
    ] = None,
    threads: flags.Threads = 0,
    as_json: flags.AsJson = False,
) -> None:
    """Count random functions by size, or make a test set."""
    if size is None:
        _histogram(count, seed, output, threads, as_json)
    elif output:
        raise InputError("--output keeps a histogram; with --size, redirect the output instead")
    else:
        _test_set(size, count, seed, threads, as_json)


def _histogram(count: int, seed: int, output: Path | None, threads: int, as_json: bool) -> None:
    from ..sampling import Histogram
    from .console import default_table, progress_bar

    histogram = Histogram.read(output) if output and output.is_file() else Histogram(seed)
    if histogram.seed != seed or histogram.count > count:
        raise InputError(
            f"{output} holds {histogram.count:,} functions of seed {histogram.seed}; "
            "resume it with that seed and at least that count, or name another file"
        )
    if output:
        check_writable(output)
    table = default_table()
    with progress_bar() as bar:
        task = bar.add_task("Sampling", total=count, completed=histogram.count)
        for _ in histogram.extend(table, count, threads):
            bar.update(task, completed=histogram.count)
            if output:
                replace_file(output, histogram.to_json().encode())
    if as_json:
        print(histogram.to_json(), end="")
        return
    for size, seen in sorted(histogram.sizes.items()):
        print(f"{size}\t{seen}")
    print(f"mean\t{sum(size * n for size, n in histogram.sizes.items()) / count:.4f}")


def _test_set(size: int, count: int, seed: int, threads: int, as_json: bool) -> None:
    from ..of_size import functions_of_size
    from .console import default_table

    default_table()
    functions = functions_of_size(default_store(), size, count, seed, threads)
    for function in itertools.islice(functions, count):
        result = synthesize(to_hex(function))
        line = f"{to_hex(function)}\t{result.size}\t{result.circuit}"
        print(json.dumps(result.to_dict()) if as_json else line, flush=True)
