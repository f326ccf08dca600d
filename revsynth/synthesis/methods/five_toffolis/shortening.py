"""Gates for descents that tie, with few NOTs and CNOTs."""

import time
from collections.abc import Sequence

from ....circuits import Gates
from ....engine import Control, affine, model_for
from ....tables import AffineTable
from ...placements import placed, placements
from ..method import Task
from .candidates import has_fillings
from .clock import share_of
from .plain_gates import plain_gates

_FIRST_WIDTH = 4_000
_GROWTH = 4
_MOST_STATES = (1_200_000, 3_500_000)
"""The width times the levels, without and with the option `timeout`. A state takes 80 bytes."""
_PATIENCE = 3
_GRACE_SECONDS = 0.1
"""The first search gets this long even past the deadline, as it saves most of the gates."""


def short_circuit(task: Task, table: AffineTable, descents: Sequence[affine.Descent]) -> Gates:
    """Widens the search until it is exhaustive, stops gaining, or would not end in time."""
    control = task.control
    rules = _rules(task, descents)
    plain = gates = plain_gates(descents[0], on_line=task.options.connectivity == "line")

    grace = control.step(max(_GRACE_SECONDS, (control.remaining() or 0) / 4))
    graph = table.mapping.graph_of(descents[:1], grace.c, with_ties=False)
    gates = _improved(graph, rules, gates, 2 * _FIRST_WIDTH, grace)[0]

    graph = table.mapping.graph_of(descents, share_of(control, 0.4).c, with_ties=True)
    widest = _MOST_STATES[bool(task.options.timeout)] // (descents[0].cost + 1)
    width, failures = _FIRST_WIDTH, 0
    while failures <= _PATIENCE and not control.expired():
        start, before = time.monotonic(), len(gates)
        gates, is_exhaustive = _improved(graph, rules, gates, width, control)
        failures = failures + 1 if len(gates) == before < len(plain) else 0
        remaining, seconds = control.remaining(), time.monotonic() - start
        growth = _GROWTH if remaining is None else min(_GROWTH, 0.7 * remaining / seconds)
        wider = min(widest, int(width * growth))
        if is_exhaustive or wider <= width:
            break
        width = wider
    return gates


def _improved(
    graph: affine.CosetGraph, rules: affine.Rules, gates: Gates, width: int, control: Control
) -> tuple[Gates, bool]:
    if not gates:
        return gates, True
    shorter, is_exhaustive = graph.shorten(rules, width, len(gates) - 1, control.c)
    return gates if shorter is None else shorter, is_exhaustive


def _rules(task: Task, descents: Sequence[affine.Descent]) -> affine.Rules:
    problem = task.problem
    rows = range(1 << affine.WIRES)
    ends: list[affine.SBoxPattern]
    if has_fillings(problem):
        ends = [(descent.function, [rows[-1]] * len(rows)) for descent in descents]
    elif problem.moves_outputs:
        every = placements(problem.table, affine.WIRES, move_outputs=True)
        ends = [placed(problem.table, one) for one in every if not any(one.constants)]
    else:
        ends = [problem.row_pattern()]
    constants = rows[:: 1 << problem.table.inputs] if problem.is_embedded else [0]
    starts = [[row ^ bits for row in rows] for bits in constants]
    return affine.Rules(model_for(task.options, affine.WIRES).gates, starts, ends)
