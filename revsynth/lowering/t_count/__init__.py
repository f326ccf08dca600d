"""The recipe for few T gates, and then few CX."""

from ..passes import Pass, Recipe
from .phase_folding import all_in_time, with_phases_folded
from .rotation_rewriting import with_rotations_rewritten, worth_searching
from .starts import starts_for_t

RECIPE = Recipe(
    starts_for_t,
    [
        Pass(with_phases_folded, takes=all_in_time),
        Pass(with_rotations_rewritten, takes=worth_searching),
        Pass(with_phases_folded),
    ],
)
