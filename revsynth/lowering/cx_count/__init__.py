"""The recipe for few CX."""

from ..passes import Pass, Recipe
from .cliffords import with_optimal_cliffords
from .starts import starts_for_cx

RECIPE = Recipe(starts_for_cx, [Pass(with_optimal_cliffords)])
