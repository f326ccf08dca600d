"""`revsynth sample`: random functions, counted by size or drawn at one size."""

import contextlib
import itertools
import json
from pathlib import Path
from typing import Annotated

import typer

from ...algebra import to_hex
from ...api import synthesize
from ...errors import InputError
from ...tables import default_store
from .. import flags
from ..console import work_progress
from ..output_file import check_writable, is_kept, replace_file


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
    scheduler: flags.Scheduler = None,
) -> None:
    """Count random functions by size, or make a test set."""
    if size is None:
        _histogram(count, seed, output, threads, as_json, scheduler)
    elif output:
        raise InputError("--output keeps a histogram; with --size, redirect the output instead")
    else:
        _test_set(size, count, seed, threads, as_json, scheduler)


def _histogram(
    count: int, seed: int, output: Path | None, threads: int, as_json: bool, scheduler: str | None
) -> None:
    from ...studies import Histogram, cluster_workers

    histogram = Histogram.read(output) if is_kept(output) else Histogram(seed)
    if histogram.seed != seed or histogram.count > count:
        raise InputError(
            f"{output} holds {histogram.count:,} functions of seed {histogram.seed}; "
            "resume it with that seed and at least that count, or name another file"
        )
    if output:
        check_writable(output)
    with contextlib.ExitStack() as stack:
        if scheduler is None:
            blocks = histogram.extend(default_store(), count, threads)
        else:
            workers = stack.enter_context(cluster_workers(scheduler, threads))
            blocks = histogram.extend_on(workers, count)
        show = stack.enter_context(work_progress("Functions", count, histogram.count))
        for _ in blocks:
            show(histogram.count)
            if output:
                replace_file(output, histogram.to_json().encode())
    if as_json:
        print(histogram.to_json(), end="")
        return
    for size, seen in sorted(histogram.sizes.items()):
        print(f"{size}\t{seen}")
    print(f"mean\t{sum(size * n for size, n in histogram.sizes.items()) / count:.4f}")


def _test_set(
    size: int, count: int, seed: int, threads: int, as_json: bool, scheduler: str | None
) -> None:
    from ...studies import cluster_workers, functions_of_size

    with contextlib.ExitStack() as stack:
        workers = None
        if scheduler is not None:
            workers = stack.enter_context(cluster_workers(scheduler, threads))
        functions = functions_of_size(default_store(), size, count, seed, threads, workers)
        for function in itertools.islice(functions, count):
            result = synthesize(to_hex(function))
            line = f"{to_hex(function)}\t{result.size}\t{result.circuit}"
            print(json.dumps(result.to_dict()) if as_json else line, flush=True)
