"""One installed revsynth with one table, in a process of its own, on one core.

It uses the public interface alone, so that a release can run it too.
"""

import contextlib
import json
import mmap
import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from pathlib import Path

HUGE_PAGE = 2**21

Contender = Callable[[str, list[list[int]]], tuple[list[int], float]]
"""Given "sizes" or "synthesize" and some specs, gives their sizes and the seconds taken."""


@contextlib.contextmanager
def contender(python: str, table: Path) -> Iterator[Contender]:
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, table.name).symlink_to(table.resolve())
        environment = os.environ | {"REVSYNTH_DATA": folder}
        read_onto_huge_pages(table)
        verify = [python, "-I", "-m", "revsynth", "verify"]
        subprocess.run(verify, env=environment, check=True, stdout=subprocess.DEVNULL)
        with subprocess.Popen(
            [python, "-I", __file__],
            env=environment,
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            text=True,
        ) as child:

            def ask(call: str, specs: list[list[int]]) -> tuple[list[int], float]:
                assert child.stdin and child.stdout
                print(json.dumps([call, specs]), file=child.stdin, flush=True)
                sizes, seconds = json.loads(child.stdout.readline())
                return sizes, seconds

            yield ask
            print(f"{table}: {on_huge_pages(child.pid)}")


def read_onto_huge_pages(table: Path) -> None:
    """The release's own writing and reading leave its tables on small pages, which is slower."""
    with table.open("rb") as file, mmap.mmap(file.fileno(), 0, prot=mmap.PROT_READ) as mapped:
        os.posix_fadvise(file.fileno(), 0, 0, os.POSIX_FADV_DONTNEED)
        mapped.madvise(mmap.MADV_HUGEPAGE)
        sum(mapped[at] for at in range(0, len(mapped), HUGE_PAGE))


def on_huge_pages(process: int | str = "self") -> str:
    words = Path(f"/proc/{process}/smaps_rollup").read_text(encoding="ascii").split()
    return f"{int(words[words.index('FilePmdMapped:') + 1]) // 1024} MiB on huge pages"


def _answer() -> None:
    os.sched_setaffinity(0, {max(os.sched_getaffinity(0))})
    import revsynth

    for line in sys.stdin:
        call, specs = json.loads(line)
        start = time.perf_counter()
        if call == "sizes":
            sizes = [int(size) for size in revsynth.sizes(specs)]
        else:
            sizes = [revsynth.synthesize(spec).size for spec in specs]
        print(json.dumps([sizes, time.perf_counter() - start]), flush=True)


if __name__ == "__main__":
    _answer()
