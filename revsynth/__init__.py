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
from .circuits import (
    Barrier,
    Bit,
    Circuit,
    Conditional,
    Fredkin,
    Gate,
    Measurement,
    MixedGate,
    Opaque,
    Peres,
    Register,
    Reset,
    Statement,
)
from .errors import InputError, ResourceError, RevsynthError, TableError
from .formats import read_circuit, write_circuit
from .version import __version__ as __version__

__all__ = [
    "Barrier",
    "Bit",
    "Circuit",
    "CliffordResult",
    "Conditional",
    "Fredkin",
    "Gate",
    "InputError",
    "Lowered",
    "Measurement",
    "MixedGate",
    "Opaque",
    "Optimized",
    "Peres",
    "Register",
    "Reset",
    "ResourceError",
    "Result",
    "RevsynthError",
    "Statement",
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
