"""The time and private memory of `revsynth sizes` on an input, and on ten times as much.

Uses the table in REVSYNTH_DATA.
"""

import subprocess
import sys
import tempfile
import time
from pathlib import Path

from revsynth.algebra import to_hex
from revsynth.studies.sampling import random_functions

LINES = 20_000


def private_megabytes(pid: int) -> float:
    """0 once the process has ended. The mapped table is not private."""
    words = Path(f"/proc/{pid}/status").read_text(encoding="ascii").split()
    return int(words[words.index("RssAnon:") + 1]) * 1024 / 1e6 if "RssAnon:" in words else 0


def measure(lines: int) -> tuple[float, float]:
    with tempfile.NamedTemporaryFile("w") as specs:
        specs.writelines(f"{to_hex(f)}\n" for f in random_functions(1, 0, lines).tolist())
        specs.flush()
        start, peak = time.perf_counter(), 0.0
        command = [sys.executable, "-m", "revsynth", "sizes", specs.name]
        child = subprocess.Popen(command, stdout=subprocess.DEVNULL)
        while child.poll() is None:
            peak = max(peak, private_megabytes(child.pid))
            time.sleep(0.02)
    if child.returncode:
        sys.exit("revsynth sizes failed")
    return time.perf_counter() - start, peak


if __name__ == "__main__":
    few, many = measure(LINES), measure(10 * LINES)
    for lines, (seconds, megabytes) in ((LINES, few), (10 * LINES, many)):
        print(f"{lines:,} lines: {seconds:.1f} s, {megabytes:.1f} MB")
    print(f"{many[0] / few[0]:.1f} times the time, {many[1] / few[1]:.2f} times the memory")
