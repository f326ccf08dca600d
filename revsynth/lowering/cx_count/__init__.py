"""The recipe for few CX."""

from ..passes import Pass, Recipe
from .cliffords import with_optimal_cliffords
from .rotation_windows import most_promising, nearly_cheapest, with_rotation_windows
from .starts import starts_for_cx

RECIPE = Recipe(
    starts_for_cx,
    [
        Pass(with_optimal_cliffords, takes=nearly_cheapest),
        Pass(with_rotation_windows, takes=most_promising),
    ],
)
BEFORE_ROUTING = Recipe(starts_for_cx, [Pass(with_optimal_cliffords)])
"""The windows join any two wires, which may cost more swaps than it saves CX."""
