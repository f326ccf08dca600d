"""Short circuits for reversible functions, proven optimal wherever a proof is in reach.

The names below are the public interface. Submodules, except `revsynth.qiskit`, are internal.
"""

from .api import (
    CliffordResult,
    Lowered,
    Optimized,
    Result,
    optimize,
    simulate,
    sizes,
    synthesize,
    synthesize_clifford,
    synthesize_many,
)
from .circuits import Circuit, Gate
from .errors import InputError, ResourceError, RevsynthError, TableError
from .formats import read_circuit, write_circuit
from .version import __version__ as __version__

__all__ = [
    "Circuit",
    "CliffordResult",
    "Gate",
    "InputError",
    "Lowered",
    "Optimized",
    "ResourceError",
    "Result",
    "RevsynthError",
    "TableError",
    "optimize",
    "read_circuit",
    "simulate",
    "sizes",
    "synthesize",
    "synthesize_clifford",
    "synthesize_many",
    "write_circuit",
]
