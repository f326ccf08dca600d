"""Provably optimal circuits for reversible functions of up to four bits.

The names below are the public interface. Submodules, except `revsynth.qiskit`, are internal.
"""

from .batch import sizes
from .circuit import Circuit
from .errors import InputError, ResourceError, RevsynthError, TableError
from .formats import read_circuit, write_circuit
from .gate import Gate
from .peephole import Optimized, optimize
from .result import Result
from .synthesis import synthesize

__version__ = "0.1.0"

__all__ = [
    "Circuit",
    "Gate",
    "InputError",
    "Optimized",
    "ResourceError",
    "Result",
    "RevsynthError",
    "TableError",
    "optimize",
    "read_circuit",
    "sizes",
    "synthesize",
    "write_circuit",
]
