"""Hands the Clifford stretches of a lowered circuit to the search for their fewest CX."""

from ...circuits.elementary import ElementaryGate, cx_count, operations_of
from ...clifford import shorten_cliffords
from ...engine import Control
from ...tables import TableStore
from ..gatewise.gate_lists import gatewise
from ..gatewise.sources import source_of
from ..target import Target

_MOST_STEPS = 50_000
_FEWEST_CX = 3


def with_short_cliffords(
    steps: list[ElementaryGate], width: int, store: TableStore, control: Control
) -> list[ElementaryGate]:
    """The same unitary, with no more CX."""
    if len(steps) > _MOST_STEPS or cx_count(steps) < _FEWEST_CX or control.expired():
        return steps
    operations = operations_of(steps)
    shorter = shorten_cliffords(operations, store, control)
    if shorter == operations:
        return steps
    common, target = [step for step in steps if step.kind == "global"], Target(width)
    return min(steps, [*common, *gatewise(source_of(shorter, target), target)], key=cx_count)
