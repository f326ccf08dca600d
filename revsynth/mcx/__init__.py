"""Multi-controlled X, phase and RZ gates in elementary gates, for the QASM writer and `lowering`.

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
    multiplexed_rx,
    multiplexed_rz,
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
    "multiplexed_rx",
    "multiplexed_rz",
    "multiplexor_cx",
    "product_gate",
    "relative_phase_mcx",
]
