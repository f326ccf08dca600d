"""Times `revsynth build` and measures its memory and file.

    python benchmarks/engine/build.py FOLDER [--release PYTHON] [--baseline] [BUILD FLAGS]

With --release, the revsynth of that interpreter then builds the same table, in FOLDER/release.
With --baseline, the published method builds its own depth-8 table, which takes a quarter of an
hour. All are left for speed.py.
"""

import argparse
import os
import subprocess
import sys
import time
from pathlib import Path

import paper


def build(python: str, folder: Path, flags: list[str]) -> float:
    start = time.perf_counter()
    child = subprocess.Popen(
        [python, "-I", "-m", "revsynth", "build", *flags],
        env=os.environ | {"REVSYNTH_DATA": str(folder)},
    )
    _, status, usage = os.wait4(child.pid, 0)
    seconds = time.perf_counter() - start
    if status:
        sys.exit("the build failed")
    print(f"{seconds:.1f} s, peak memory {usage.ru_maxrss * 1024 / 1e9:.2f} GB", flush=True)
    return seconds


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, allow_abbrev=False)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--release", metavar="PYTHON")
    parser.add_argument("--baseline", action="store_true")
    arguments, flags = parser.parse_known_args()

    ours = build(sys.executable, arguments.folder, flags)
    if arguments.release:
        theirs = build(arguments.release, arguments.folder / "release", flags)
        print(f"the release takes {theirs / ours:.2f} times as long")
    if arguments.baseline:
        theirs = paper.build_seconds(arguments.folder)
        print(f"baseline {theirs:.0f} s: {theirs / ours:.1f} times as long")


if __name__ == "__main__":
    main()
