"""Single gates as CX, H, X and phase gates. The QASM writer and `lowering` both build on these.

Others use the names below.
"""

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

__all__ = [
    "MAX_LOOSE_CONTROLS",
    "Claim",
    "Loose",
    "Piece",
    "Shape",
    "all_ones_phase",
    "controlled_rotation",
    "diagonal",
    "exact_flip",
    "loose_flip",
    "product_flip",
    "rotation",
    "spectrum",
    "steps_of",
    "tour_length",
    "undoing",
    "walk",
]
