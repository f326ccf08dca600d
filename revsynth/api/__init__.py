"""The functions that users call, and their results. The command line and the service call the same.

Others use the names below.
"""

from ..optimizer import Check, Progress
from .batches import pack_rows, sizes, synthesize_many
from .cliffords import (
    prepare_clifford,
    read_clifford_in_time,
    read_clifford_spec,
    solve_clifford,
    synthesize_clifford,
)
from .optimizing import optimised_forms, optimize, optimize_file, start_clock
from .results import CliffordResult, Lowered, Optimized, Result
from .simulating import simulate
from .specs import parse_request, read_spec, read_spec_in_time
from .synthesizing import synthesize, synthesize_table

__all__ = [
    "Check",
    "CliffordResult",
    "Lowered",
    "Optimized",
    "Progress",
    "Result",
    "optimised_forms",
    "optimize",
    "optimize_file",
    "pack_rows",
    "parse_request",
    "prepare_clifford",
    "read_clifford_in_time",
    "read_clifford_spec",
    "read_spec",
    "read_spec_in_time",
    "simulate",
    "sizes",
    "solve_clifford",
    "start_clock",
    "synthesize",
    "synthesize_clifford",
    "synthesize_many",
    "synthesize_table",
]
