"""What the functions return. All are exported alike, by `Exports`."""

from .clifford import CliffordResult
from .lowered import Lowered, with_check
from .optimized import Optimized, default_format
from .synthesized import Result

__all__ = [
    "CliffordResult",
    "Lowered",
    "Optimized",
    "Result",
    "default_format",
    "with_check",
]
