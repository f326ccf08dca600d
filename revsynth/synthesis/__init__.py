"""From options and a problem to a checked result. Each way of solving is a module in `methods`.

Others use the names below.
"""

from .batch import pack_rows, sizes
from .many import solve_many
from .methods import gates_for
from .options import (
    DEFAULT_OPTIONS,
    MAX_ANCILLAS,
    BitOrder,
    FormatName,
    Options,
    TieBreak,
    basis_hint,
    parse_options,
    parse_request,
    read_spec,
    read_spec_in_time,
)
from .problem import EVERY_BIT, Problem, pose
from .result import Result
from .shortcut import fewest_gates_call
from .simulating import simulate
from .solver import DEFAULT_TIMEOUT, prepare, solve, synthesize_plain, synthesize_table, timeout_for
from .spec_check import simulate_report

__all__ = [
    "DEFAULT_OPTIONS",
    "DEFAULT_TIMEOUT",
    "EVERY_BIT",
    "MAX_ANCILLAS",
    "BitOrder",
    "FormatName",
    "Options",
    "Problem",
    "Result",
    "TieBreak",
    "basis_hint",
    "fewest_gates_call",
    "gates_for",
    "pack_rows",
    "parse_options",
    "parse_request",
    "pose",
    "prepare",
    "read_spec",
    "read_spec_in_time",
    "simulate",
    "simulate_report",
    "sizes",
    "solve",
    "solve_many",
    "synthesize_plain",
    "synthesize_table",
    "timeout_for",
]
