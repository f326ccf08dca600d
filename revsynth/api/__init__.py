"""The functions that users call, and their results. The command line and the service call the same.

Others use the names below.
"""

from .batches import pack_rows, sizes, synthesize_many
from .cliffords import (
    CliffordOptions,
    parse_clifford_options,
    read_clifford_in_time,
    solve_clifford,
    synthesize_clifford,
)
from .optimizing import optimised_forms, optimize, optimize_circuit, start_clock
from .results import (
    CliffordFormat,
    CliffordLibrary,
    CliffordResult,
    Lowered,
    Optimized,
    Result,
    default_format,
)
from .simulating import simulate, simulate_report
from .synthesizing import synthesize, synthesize_table

__all__ = [
    "CliffordFormat",
    "CliffordLibrary",
    "CliffordOptions",
    "CliffordResult",
    "Lowered",
    "Optimized",
    "Result",
    "default_format",
    "optimised_forms",
    "optimize",
    "optimize_circuit",
    "pack_rows",
    "parse_clifford_options",
    "read_clifford_in_time",
    "simulate",
    "simulate_report",
    "sizes",
    "solve_clifford",
    "start_clock",
    "synthesize",
    "synthesize_clifford",
    "synthesize_many",
    "synthesize_table",
]
