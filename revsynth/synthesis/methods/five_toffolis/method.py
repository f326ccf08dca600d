"""Shares the work among the proof, the circuits without one, and the NOTs and CNOTs."""

import random
from collections.abc import Iterator
from dataclasses import replace

from ....circuits import Gates
from ....engine import Control, GateModel, affine, model_for
from ....options import SynthesisOptions
from ....tables import AffineTable, TableStore
from ...problem import Problem
from ..heuristic import best_circuit, lower_bound
from ..method import Method, Solution, Task, advice_on_proof
from .candidates import Candidates
from .shortening import short_circuit

_FIRST_PROOF_WORK = 0.08  # of the second's; it settles most problems without a heuristic
_HEURISTIC_WORK = 0.08  # of what it does as a method of its own
_RESTARTS_TO_FILL_TIME = 5
_BEAM_WIDTHS, _USUAL_BEAM_WIDTH = (30, 200, 1_000, 5_000), 1_000
_MOST_SHORTENING_SECONDS = 5  # that a proof leaves before the deadline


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
    with next(control.restarts()).share(0.5, of_work=_FIRST_PROOF_WORK) as briefly:
        proven, descents = candidates.cheapest(range(affine.MOST_COST + 1), briefly)
    bound = proven if descents and candidates.are_all else lower_bound(task)
    circuits: list[Gates] = []
    if not descents:
        with control.share(0.4) as searching:
            circuit, unproven = _without_proof(
                task._replace(control=searching), table, candidates, max(bound, proven)
            )
        circuits.append(circuit)
        if (cost := unproven.cost if unproven else task.cost_of(circuit)) > bound:
            with control.share(0.75, leaving=_MOST_SHORTENING_SECONDS) as proving:
                proven, descents = candidates.cheapest(range(proven, cost), proving)
        descents = descents or ([unproven] if unproven else [])
    if descents:
        circuits.append(short_circuit(task, table, descents))
    gates = min(circuits, key=lambda one: (task.cost_of(one), len(one)))
    bound = max(bound, proven * candidates.are_all)
    return Solution(gates, bound, advice=_advice(table, control))


def _without_proof(
    task: Task, table: AffineTable, candidates: Candidates, bound: int
) -> tuple[Gates, affine.Descent | None]:
    """The heuristic's best circuit, and any descent that beams find for no more Toffolis."""
    circuits: list[Gates] = []
    descents: list[affine.Descent] = []
    starts: list[affine.SBox] = []
    for restart in task.control.restarts(filling=_RESTARTS_TO_FILL_TIME):
        heuristic = restart.share(0.3, of_work=_HEURISTIC_WORK)
        circuits.append(best_circuit(task._replace(control=heuristic), bound))
        cost = min([*map(task.cost_of, circuits), *(descent.cost for descent in descents)])
        if (start := candidates.like(circuits[-1])) not in starts:
            # A descent that only ties may still need fewer CNOTs.
            costs = range(bound, cost + 1)
            descents += _beams(table, start, costs, restart if starts else task.control)
            starts.append(start)
        if min([cost, *(descent.cost for descent in descents)]) <= bound:
            break
    circuit = min(circuits, key=lambda one: (task.cost_of(one), len(one)))
    useful = [descent for descent in descents if descent.cost <= task.cost_of(circuit)]
    return circuit, min(useful, key=lambda descent: descent.cost, default=None)


def _beams(
    table: AffineTable, sbox: affine.SBox, costs: range, control: Control
) -> Iterator[affine.Descent]:
    """Ever cheaper descents with these costs, from ever wider beams."""
    # A beam breaks ties by the truth tables. Negated inputs change those, and no descent.
    negated = random.Random(control.seed).randrange(len(sbox)) if control.seed else 0
    start = [sbox[row ^ negated] for row in range(len(sbox))]
    widest = max(_BEAM_WIDTHS[0], control.open_work(_USUAL_BEAM_WIDTH))
    for width in _BEAM_WIDTHS:
        if width > widest or not costs or control.expired():
            return
        if found := table.mapping.beam(start, width, costs[-1], control.c):
            costs = range(costs.start, found.cost)
            yield found._replace(function=sbox)


def _advice(table: AffineTable, control: Control) -> str:
    advice = advice_on_proof(control)
    if table.depth == affine.DEEPEST:
        return f"{advice}."
    return (
        f"{advice}, or build a table deeper than this one (depth {table.depth}) with "
        f"`{table.model.build_command}`."
    )


METHOD = Method(
    lambda problem, options: AffineTable.serves(_model(options)),
    _solve,
    wires=range(affine.WIRES, affine.WIRES + 1),
    prepare=_table,
)
