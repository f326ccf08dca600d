"""Elementary gates, and all that works on lists of them alone.

Others use the names below, and the modules `one_qubit` and `simulating`. The last loads NumPy.
"""

from .cancelling import cancelled
from .cliffords import append_gate, tableau_of_gates
from .counts import counts_of, cx_count, price, t_count
from .gate import (
    ElementaryGate,
    cx,
    global_phase,
    hadamard,
    inverse,
    kept,
    moved,
    pauli_x,
    pauli_y,
    phase,
    wrapped,
)
from .operations import gate_named, joined_operations, operations_of

__all__ = [
    "ElementaryGate",
    "append_gate",
    "cancelled",
    "counts_of",
    "cx",
    "cx_count",
    "gate_named",
    "global_phase",
    "hadamard",
    "inverse",
    "joined_operations",
    "kept",
    "moved",
    "operations_of",
    "pauli_x",
    "pauli_y",
    "phase",
    "price",
    "t_count",
    "tableau_of_gates",
    "wrapped",
]
