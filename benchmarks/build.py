"""Times `revsynth build` and measures its memory and file.

    python benchmarks/build.py FOLDER [--baseline] [FLAGS OF revsynth build]

With --baseline, the published method then builds its own depth-8 table, which takes a quarter of
an hour, and leaves it in FOLDER for benchmarks/speed.py.
"""

import argparse
import os
import subprocess
import sys
import time
from pathlib import Path

import paper


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, allow_abbrev=False)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--baseline", action="store_true")
    arguments, flags = parser.parse_known_args()

    command = [sys.executable, "-m", "revsynth", "build", *flags]
    start = time.perf_counter()
    child = subprocess.Popen(command, env=os.environ | {"REVSYNTH_DATA": str(arguments.folder)})
    _, status, usage = os.wait4(child.pid, 0)
    seconds = time.perf_counter() - start
    if status:
        sys.exit("the build failed")
    print(f"{seconds:.1f} s, peak memory {usage.ru_maxrss * 1024 / 1e9:.2f} GB")
    if arguments.baseline:
        theirs = paper.build_seconds(arguments.folder)
        print(f"baseline {theirs:.0f} s: {theirs / seconds:.1f} times as long")


if __name__ == "__main__":
    main()
