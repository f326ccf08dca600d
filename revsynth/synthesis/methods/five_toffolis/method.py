"""Shares the time among the proof, the circuits without one, and the NOTs and CNOTs."""

import contextlib
from collections.abc import Sequence
from dataclasses import replace

from ....circuits import Gates
from ....engine import Control, GateModel, affine, model_for
from ....errors import OverBudget
from ....options import SynthesisOptions
from ....tables import AffineTable, TableStore
from ...problem import Problem
from ..heuristic import ROUNDS, best_circuit, lower_bound, steady_circuit
from ..method import Method, Solution, Task
from .candidates import Candidates
from .clock import share_of
from .shortening import short_circuit

_BEAM_WIDTHS = (30, 200, 1_000, 5_000)
_QUICK_PROBES = (3_000_000, 100_000)
"""With several candidates; and with one, for which a narrow beam does as well, and sooner."""


def _model(options: SynthesisOptions) -> GateModel:
    """Wiring does not change the count."""
    return model_for(replace(options, connectivity="all"), affine.WIRES)


def _table(problem: Problem, options: SynthesisOptions, store: TableStore) -> AffineTable:
    return store.get_as(AffineTable, _model(options))


def _solve(task: Task) -> Solution:
    problem, options, store, control = task
    control.allow_slow_work()
    table = store.get_as(AffineTable, _model(options), control)
    candidates = Candidates(problem, table)
    proven, descents = candidates.cheapest(
        range(affine.MOST_COST + 1), share_of(control, 0.5, most_seconds=0.4)
    )
    circuits: list[Gates] = []
    if not descents:
        briefly = task._replace(control=share_of(control, 0.1, most_seconds=3))
        circuits.append(best_circuit(briefly, proven))
        ceiling = task.cost_of(circuits[0])
        start = candidates.like(circuits[0])
        # A descent that only ties may still need fewer CNOTs.
        unproven = _beam(table, start, range(proven, ceiling + 1), share_of(control, 0.3, 20))
        costs = range(proven, unproven.cost if unproven else ceiling)
        proven, descents = candidates.cheapest(costs, share_of(control, 0.75, leaving_seconds=5))
        descents = descents or ([unproven] if unproven else [])
    cost = min([*map(task.cost_of, circuits), *(descent.cost for descent in descents)])
    bound = proven if candidates.are_all else 0
    if bound < cost:
        bound = max(bound, lower_bound(task))
    if bound == cost and any(settled := _settled(task, table, candidates, cost)):
        descents, circuits = settled
    if descents:
        circuits.append(short_circuit(task, table, descents))
    gates = min(circuits, key=lambda one: (task.cost_of(one), len(one)))
    return Solution(gates, bound, advice=_advice(table))


def _settled(
    task: Task, table: AffineTable, candidates: Candidates, cost: int
) -> tuple[Sequence[affine.Descent], list[Gates]]:
    """Descents and circuits of the least cost. Only the deadline leaves both empty.

    The clock decided which search met the bound first. Here they come in a fixed order.
    """
    control, costs, only = task.control, range(cost, cost + 1), candidates.only

    def in_time() -> Control:
        return share_of(control, 0.75, leaving_seconds=5)

    with contextlib.suppress(OverBudget):
        quick = control.counted_step(in_time().remaining(), _QUICK_PROBES[only is not None])
        if descents := candidates.cheapest(costs, quick).descents:
            return descents, []
    steady = None if only else steady_circuit(task._replace(control=in_time()), cost, ROUNDS[:1])
    circuits = [] if steady is None else [steady]
    start = only if steady is None else candidates.like(steady)
    if start and (descent := _beam(table, start, costs, in_time(), _BEAM_WIDTHS[:-1])):
        return [descent], circuits
    if circuits:
        return (), circuits
    return candidates.settled or candidates.cheapest(costs, in_time()).descents, []


def _beam(
    table: AffineTable,
    function: affine.SBox,
    costs: range,
    control: Control,
    widths: Sequence[int] = _BEAM_WIDTHS,
) -> affine.Descent | None:
    """The cheapest that ever wider beams find, if it has one of these costs."""
    best = None
    for width in widths:
        at_most = best.cost - 1 if best else costs.stop - 1
        if at_most >= costs.start and not control.expired():
            best = table.mapping.beam(function, width, at_most, control.c) or best
    return best


def _advice(table: AffineTable) -> str | None:
    if table.depth == affine.DEEPEST:
        return None
    return (
        "Time ran out before a proof. Allow a longer timeout, or build a table deeper than this "
        f"one (depth {table.depth}) with `{table.model.build_command}`."
    )


METHOD = Method(
    lambda problem, options: AffineTable.serves(_model(options)),
    _solve,
    wires=range(affine.WIRES, affine.WIRES + 1),
    prepare=_table,
)
