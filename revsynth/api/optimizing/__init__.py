"""`optimize`, and the steps that it adds to the optimiser and the lowering."""

from .pipeline import optimised_forms, optimize, optimize_circuit, start_clock

__all__ = ["optimised_forms", "optimize", "optimize_circuit", "start_clock"]
