"""Single gates as CX, H, X and phase gates. The QASM writer and `lowering` both build on these.

Others use the names below.
"""

from .constructions import (
    MAX_RELATIVE_PHASE_CONTROLS,
    exact_mcx,
    inverse_decomposition,
    multi_controlled_phase,
    multi_controlled_rz,
    relative_phase_mcx,
)
from .multiplexors import (
    diagonal,
    multiplexed_rz,
    multiplexor,
    multiplexor_cx,
    product_gate,
)
from .pieces import ControlledPhase, Decomposition, Piece, RelativePhase, gates_of_pieces

__all__ = [
    "MAX_RELATIVE_PHASE_CONTROLS",
    "ControlledPhase",
    "Decomposition",
    "Piece",
    "RelativePhase",
    "diagonal",
    "exact_mcx",
    "gates_of_pieces",
    "inverse_decomposition",
    "multi_controlled_phase",
    "multi_controlled_rz",
    "multiplexed_rz",
    "multiplexor",
    "multiplexor_cx",
    "product_gate",
    "relative_phase_mcx",
]
