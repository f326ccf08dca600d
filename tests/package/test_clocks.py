"""Only a deadline reads the clock. Searches count their work, so that their results repeat."""

import re
from pathlib import Path

ROOT = Path(__file__).parents[2]

MAY_READ_A_CLOCK = {
    # Deadlines
    "native/run/control.c",
    "native/run/control.h",
    "revsynth/engine/control.py",
    "revsynth/engine/native.py",
    "revsynth/pacing.py",
    # Waiting for threads to end before a fork
    "revsynth/engine/forking.py",
    # The date of a file
    "revsynth/tables/base.py",
    # Reports of progress
    "revsynth/cli/commands/build.py",
    "revsynth/cli/commands/census.py",
    "revsynth/cli/console.py",
    "revsynth/studies/census/tasks.py",
    "revsynth/tables/store.py",
}
READS_A_CLOCK = re.compile(
    r"^\s*(import|from) (time|timeit|datetime)\b|<(sys/)?time\.h>|\brs_now\b|\bnow\(\)",
    re.MULTILINE,
)


def test_few_files_read_a_clock():
    sources = [
        path
        for folder in ("revsynth", "native", "db_builder")
        for path in (ROOT / folder).rglob("*")
        if path.suffix in (".py", ".c", ".h", ".inc")
    ]
    readers = [path for path in sources if READS_A_CLOCK.search(path.read_text())]
    assert {path.relative_to(ROOT).as_posix() for path in readers} == MAY_READ_A_CLOCK
