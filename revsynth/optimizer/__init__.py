"""Shortens circuits of any width by replacing their four-wire parts with optimal ones.

Others use the names below.
"""

from .check import Check
from .clock import read_in_time, start_clock
from .remarks import as_written, on_comments, on_idling, unopened_in
from .result import Optimized, Progress, default_format
from .settings import Settings, parse_settings
from .stages import optimize_circuit

__all__ = [
    "Check",
    "Optimized",
    "Progress",
    "Settings",
    "as_written",
    "default_format",
    "on_comments",
    "on_idling",
    "optimize_circuit",
    "parse_settings",
    "read_in_time",
    "start_clock",
    "unopened_in",
]
