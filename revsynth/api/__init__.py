"""The functions that users call. The command line and the service call the same."""

from .cliffords import (
    CliffordOptions,
    parse_clifford_options,
    read_clifford_in_time,
    solve_clifford,
    synthesize_clifford,
)
from .optimizing import optimised_forms, optimize, optimize_circuit, start_clock
from .synthesizing import solve, synthesize, synthesize_many, synthesize_table

__all__ = [
    "CliffordOptions",
    "optimised_forms",
    "optimize",
    "optimize_circuit",
    "parse_clifford_options",
    "read_clifford_in_time",
    "solve",
    "solve_clifford",
    "start_clock",
    "synthesize",
    "synthesize_clifford",
    "synthesize_many",
    "synthesize_table",
]
