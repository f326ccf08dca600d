"""`optimize`, and the steps that it adds to the optimiser and the lowering."""

from .files import optimize_file
from .pipeline import optimised_forms, optimize, start_clock

__all__ = ["optimised_forms", "optimize", "optimize_file", "start_clock"]
