"""Gates for descents that tie, with few NOTs and CNOTs."""

import random
from collections.abc import Sequence

from ....circuits import Gates
from ....engine import Control, affine, allowed_gates
from ....tables import AffineTable
from ...placements import placed, placements
from ..method import Task
from .candidates import has_fillings
from .plain_gates import plain_gates

_FIRST_WIDTH = 8_000
_STATES, _USUAL_STATES = (30_000, 100_000, 350_000, 1_200_000, 3_500_000), 1_200_000
"""Of each search: its width times the levels. A state takes 80 bytes."""
_TIE_PROBES = 30_000_000
_GRACE_SECONDS = 0.1
"""The first search gets this long even past the deadline, as it saves most of the gates."""


def short_circuit(task: Task, table: AffineTable, descents: Sequence[affine.Descent]) -> Gates:
    """Widens the search until it is exhaustive, or has done its work."""
    control = task.control
    rules = _rules(task, descents)
    gates = plain_gates(descents[0], task.graph)

    grace = control.share(0.25, at_least=_GRACE_SECONDS)
    graph = table.mapping.graph_of(descents[:1], grace.c, with_ties=False)
    gates = _improved(graph, rules, gates, _FIRST_WIDTH, grace)[0]

    gathering = control.share(0.4).budgeted(control.open_work(_TIE_PROBES))
    graph = table.mapping.graph_of(descents, gathering.c, with_ties=True)
    for states in _STATES:
        if states > control.open_work(_USUAL_STATES) or control.expired():
            break
        width = states // (descents[0].cost + 1)
        gates, is_exhaustive = _improved(graph, rules, gates, width, control)
        if is_exhaustive:
            break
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
    gates = list(allowed_gates(task.options.library, task.graph))
    if seed := task.control.seed:  # The search breaks ties by their order.
        random.Random(seed).shuffle(gates)
    return affine.Rules(gates, starts, ends)
