"""Shortens circuits of any width by replacing their four-wire parts with optimal ones."""

from .api import optimize
from .optimizer import optimize_circuit
from .result import Optimized, Progress
from .settings import Settings, parse_settings

__all__ = ["Optimized", "Progress", "Settings", "optimize", "optimize_circuit", "parse_settings"]
