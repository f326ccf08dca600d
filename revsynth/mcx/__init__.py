"""Single gates as CX, H, X and phase gates. The QASM writer and `lowering` both build on these.

Others use the names below.
"""

from .cancelling import cancelled
from .constructions import (
    MAX_LOOSE_CONTROLS,
    all_ones_phase,
    controlled_rotation,
    exact_flip,
    loose_flip,
    undoing,
)
from .multiplexors import diagonal, product_flip, rotation, spectrum, tour_length, walk
from .pieces import Claim, Loose, Piece, Shape, steps_of
from .steps import Step, cx, cx_count, inverse, moved, phase, price, t_count, wrapped

__all__ = [
    "MAX_LOOSE_CONTROLS",
    "Claim",
    "Loose",
    "Piece",
    "Shape",
    "Step",
    "all_ones_phase",
    "cancelled",
    "controlled_rotation",
    "cx",
    "cx_count",
    "diagonal",
    "exact_flip",
    "inverse",
    "loose_flip",
    "moved",
    "phase",
    "price",
    "product_flip",
    "rotation",
    "spectrum",
    "steps_of",
    "t_count",
    "tour_length",
    "undoing",
    "walk",
    "wrapped",
]
