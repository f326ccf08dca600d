"""Stabilizer circuits with the fewest CX, and Clifford windows in circuits of any kind.

Others use the names below.
"""

from .api import (
    CliffordOptions,
    parse_clifford_options,
    read_clifford_in_time,
    solve_clifford,
    synthesize_clifford,
)
from .reading import read_clifford
from .regions import count_cx, shorten_cliffords, spelled_in_cx
from .result import CliffordFormat, CliffordLibrary, CliffordResult

__all__ = [
    "CliffordFormat",
    "CliffordLibrary",
    "CliffordOptions",
    "CliffordResult",
    "count_cx",
    "parse_clifford_options",
    "read_clifford",
    "read_clifford_in_time",
    "shorten_cliffords",
    "solve_clifford",
    "spelled_in_cx",
    "synthesize_clifford",
]
