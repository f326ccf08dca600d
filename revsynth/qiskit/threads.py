"""How many threads Qiskit's settings allow."""

import os
from collections.abc import Iterator
from contextlib import contextmanager

from qiskit import user_config

from ..engine import threads_limited_to

# In order of precedence. The first two are read by Rayon, which runs Qiskit's own threads. The
# third counts processes, but it too says how many cores the user means Qiskit to have.
_LIMITS = ("RAYON_NUM_THREADS", "RAYON_RS_NUM_CPUS", "QISKIT_NUM_PROCS")


def allowed_threads() -> int:
    """0 for all cores. One of Qiskit's worker processes has one, as its own passes do."""
    if _is_true("QISKIT_IN_PARALLEL") and not _is_true("QISKIT_FORCE_THREADS"):
        return 1
    for name in _LIMITS:
        if (value := os.environ.get(name, "").strip()).isdecimal():
            # To Rayon 0 means all cores, and to Qiskit one process.
            return int(value) if name.startswith("RAYON") else max(1, int(value))
    return int(user_config.get_config().get("num_processes", 0))


@contextmanager
def within_allowed_threads() -> Iterator[None]:
    """Limits every search and table build in the block. It also serves as a decorator."""
    with threads_limited_to(allowed_threads()):
        yield


def _is_true(name: str) -> bool:
    return os.environ.get(name, "").upper() == "TRUE"
