"""From options and a problem to a checked circuit. Each way of solving is a module in `methods`.

Others use the names below.
"""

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
from .placements import Placement
from .problem import EVERY_BIT, Layout, Problem, pose
from .shortcut import IN_ORDER, fewest_gates, fewest_gates_call
from .solved import Solved
from .solver import DEFAULT_TIMEOUT, prepare, prepare_and_solve, solve, timeout_for

__all__ = [
    "DEFAULT_OPTIONS",
    "DEFAULT_TIMEOUT",
    "EVERY_BIT",
    "IN_ORDER",
    "MAX_ANCILLAS",
    "BitOrder",
    "FormatName",
    "Layout",
    "Options",
    "Placement",
    "Problem",
    "Solved",
    "TieBreak",
    "basis_hint",
    "fewest_gates",
    "fewest_gates_call",
    "gates_for",
    "parse_options",
    "parse_request",
    "pose",
    "prepare",
    "prepare_and_solve",
    "read_spec",
    "read_spec_in_time",
    "solve",
    "timeout_for",
]
