"""Real gates for a path through a free-affine table, with few NOTs and CNOTs."""

import random
from collections.abc import Sequence

from . import native
from .control import Control
from .gate import Gate
from .models import GateModel
from .native import Pattern
from .perm import IDENTITY, compose, invert, simulate
from .table import Table

_SCRAMBLING_GATES = 24


def gates_for(
    model: GateModel,
    path: Sequence[int],
    patterns: Sequence[Pattern],
    control: Control,
    at_most: int = native.UNBOUNDED,
) -> tuple[Gate, ...] | None:
    """The shortest circuit with this path's Toffolis, if it has `at_most` gates."""
    chain = []
    frame = IDENTITY
    for step in path:
        if step in model.generators:
            chain.append(compose(invert(frame), compose(step, frame)))
        else:
            frame = compose(step, frame)
    return native.fill_linear(model.gates, chain, patterns, at_most, control.c)


def shorten(
    table: Table,
    gates: tuple[Gate, ...],
    patterns: Sequence[Pattern],
    patience: int,
    control: Control,
) -> tuple[Gate, ...]:
    """Tries other chains of as few Toffolis, until `patience` in a row bring nothing.

    The search finds another chain when it sees the function through another affine map.
    """
    model = table.model
    linear = [gate for gate in model.gates if len(gate.controls) < 2]
    chance = random.Random(0)
    failures = 0
    is_settled = sum(len(gate.controls) > 1 for gate in gates) in (0, len(gates))
    while not is_settled and failures < patience and not control.expired():
        view = simulate(chance.choices(linear, k=_SCRAMBLING_GATES))
        found = table.search([compose(simulate(gates), view)], control)
        path = [invert(view), *found.path]
        shorter = found.proven and gates_for(model, path, patterns, control, len(gates) - 1)
        gates, failures = (shorter, 0) if shorter else (gates, failures + 1)
    return gates
