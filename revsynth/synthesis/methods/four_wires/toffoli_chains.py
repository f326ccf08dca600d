"""Real gates for a path through a free-affine table, with few NOTs and CNOTs."""

from collections.abc import Sequence

from ....algebra import IDENTITY, compose, invert
from ....circuits import Gate
from ....engine import UNBOUNDED, Control, GateModel, Pattern, four_wires


def gates_for(
    model: GateModel,
    path: Sequence[int],
    patterns: Sequence[Pattern],
    control: Control,
    at_most: int = UNBOUNDED,
) -> tuple[Gate, ...] | None:
    """The shortest circuit with this path's Toffolis, if it has `at_most` gates."""
    chain = []
    frame = IDENTITY
    for step in path:
        if step in model.generators:
            chain.append(compose(invert(frame), compose(step, frame)))
        else:
            frame = compose(step, frame)
    return four_wires.fill_linear(model.gates, chain, patterns, at_most, control.c)
