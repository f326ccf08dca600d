"""The functions that users call, and their results. The command line and the service call the same.

Others use the names below.
"""

from .batches import pack_rows, sizes, synthesize_many
from .cliffords import (
    read_clifford_in_time,
    solve_clifford,
    synthesize_clifford,
)
from .optimizing import optimised_forms, optimize, optimize_circuit, start_clock
from .results import (
    CliffordResult,
    Lowered,
    Optimized,
    Result,
    default_format,
)
from .simulating import simulate
from .specs import parse_request, read_spec, read_spec_in_time
from .synthesizing import synthesize, synthesize_table

__all__ = [
    "CliffordResult",
    "Lowered",
    "Optimized",
    "Result",
    "default_format",
    "optimised_forms",
    "optimize",
    "optimize_circuit",
    "pack_rows",
    "parse_request",
    "read_clifford_in_time",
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
