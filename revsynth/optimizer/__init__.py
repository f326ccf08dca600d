"""Shortens circuits of any width by replacing their four-wire parts with optimal ones.

Others use the names below.
"""

from .check import Check
from .clock import open_tables, read_in_time
from .remarks import as_written, on_comments, on_idling, unopened_in
from .result import Progress, Shortened
from .stages import shorten

__all__ = [
    "Check",
    "Progress",
    "Shortened",
    "as_written",
    "on_comments",
    "on_idling",
    "open_tables",
    "read_in_time",
    "shorten",
    "unopened_in",
]
