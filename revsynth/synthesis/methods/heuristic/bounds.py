"""Lower bounds that take milliseconds. docs/proofs.md gives each one's argument."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from ....algebra import (
    anf,
    changes_of,
    inverse_permutation,
    is_odd,
    monomials_from_degree,
    rank,
    truth_tables_of,
    variables,
)
from ....circuits import PERES_COST, Gate, TruthTable
from ...problem import Problem
from ..method import Task
from .gate_set import MOST_CONTROLS


class Needs(NamedTuple):
    """What every circuit for a problem has at least."""

    gates: int
    nonlinear_gates: int
    ands: int
    """A gate with c controls counts c - 1."""
    full_gate: bool
    """A gate on all the wires."""


def lower_bound(task: Task) -> int:
    """No circuit on the problem's wires has a lower `task.cost_of`."""
    options, wires = task.options, task.problem.wires
    needs = needs_of(task.problem)
    sizes = range(min(wires - 1, MOST_CONTROLS.get(options.library, wires)) + 1)
    if options.objective == "depth":
        return math.ceil(_least_cost(needs, [size + 1 for size in sizes], wires) / wires)
    prices = [task.cost_of((Gate(tuple(range(size)), size),)) for size in sizes]
    if options.library == "peres" and options.objective == "quantum_cost" and wires > 2:
        # However a pair's price is shared between its two gates, neither ever costs less.
        shares = ([prices[0], cnot, PERES_COST - cnot, *prices[3:]] for cnot in (0, prices[1]))
        return max(_least_cost(needs, shared, wires) for shared in shares)
    return _least_cost(needs, prices, wires)


def is_permutation(problem: Problem) -> bool:
    return not (problem.is_oracle or problem.is_embedded) and _is_complete(problem.table)


def _is_complete(table: TruthTable) -> bool:
    return table.cares.count((1 << table.outputs) - 1) == len(table.cares)


def needs_full_gate(problem: Problem) -> bool:
    """Any other gate exchanges an even number of pairs of rows, as does swapping two wires."""
    table = problem.table
    if problem.wires < 3:
        return False
    if problem.is_oracle:
        return table.outputs == 1 and _is_complete(table) and sum(table.values) % 2 == 1
    return is_permutation(problem) and is_odd(table.values)


def needs_of(problem: Problem) -> Needs:
    table = problem.table
    every_row = (1 << len(table.values)) - 1
    values, cares = (
        truth_tables_of(table.values, table.outputs),
        truth_tables_of(table.cares, table.outputs),
    )
    truth_tables = [(value, care) for value, care in zip(values, cares, strict=True) if care]
    nonlinear = max(
        _nonlinear_rank(some, table.inputs)
        for some in (truth_tables, *([own] for own in truth_tables))
    )
    complete = [value for value, care in truth_tables if care == every_row]
    nonlinear = max(nonlinear, _nonlinear_rank([(v, every_row) for v in complete], table.inputs))
    ands = _ands_for(complete, table.inputs)
    if is_permutation(problem):
        inverse = inverse_permutation(table.values)
        ands = max(ands, _ands_for(truth_tables_of(inverse, table.inputs), table.inputs))
    return Needs(_gates_for(problem, values, cares), nonlinear, ands, needs_full_gate(problem))


def _nonlinear_rank(truth_tables: Sequence[tuple[int, int]], inputs: int) -> int:
    """Of the outputs beside the affine functions, on the rows where all of them matter."""
    rows = (1 << (1 << inputs)) - 1
    for _, care in truth_tables:
        rows &= care
    affine = [rows, *(variable & rows for variable in variables(inputs))]
    return rank([*affine, *(value & rows for value, _ in truth_tables)]) - rank(affine)


def _ands_for(truth_tables: Sequence[int], inputs: int) -> int:
    """The first d - 2 ANDs give only degrees below d, and each further one adds one dimension."""
    polynomials = [anf(truth_table, inputs) for truth_table in truth_tables]
    ranks = {
        degree: rank(
            polynomial & monomials_from_degree(inputs, degree) for polynomial in polynomials
        )
        for degree in range(2, inputs + 1)
    }
    return max((degree - 2 + own for degree, own in ranks.items() if own), default=0)


def _gates_for(problem: Problem, values: Sequence[int], cares: Sequence[int]) -> int:
    """One for each wire that must change, and one more if that is seen to be too few."""
    table = problem.table
    inputs, every_row = variables(table.inputs), (1 << len(table.values)) - 1
    outputs = list(zip(values, cares, strict=True))
    if problem.is_oracle:
        flipped = [(value, care) for value, care in outputs if value]
        return len(flipped) + (not all(_is_product(*own, inputs) for own in flipped))
    if problem.moves_outputs:
        given = inputs + [0, every_row] * (problem.wires > table.inputs)
        return sum(all(start & care != value for start in given) for value, care in outputs)
    changed = sum(own & care != value for own, (value, care) in zip(inputs, outputs, strict=True))
    return changed + (is_permutation(problem) and not _takes_one_gate_a_wire(table.values))


def _is_product(value: int, care: int, factors: Sequence[int]) -> bool:
    """If any of the factors give it, then so do all those that are 1 wherever it is."""
    product = care
    for factor in factors:
        if factor & value == value:
            product &= factor
    return product == value


def _takes_one_gate_a_wire(values: Sequence[int]) -> bool:
    """Tries every order of the wires that change. Each holds its input, and then its output."""
    changes, every_row = changes_of(values), (1 << len(values)) - 1
    inputs = variables(len(changes))
    reached = {sum(1 << wire for wire, change in enumerate(changes) if not change)}
    unexplored = list(reached)
    while unexplored:
        done = unexplored.pop()
        if done.bit_count() == len(changes):
            return True
        held = [own ^ changes[wire] * (done >> wire & 1) for wire, own in enumerate(inputs)]
        for wire, change in enumerate(changes):
            after = done | 1 << wire
            if after not in reached and _is_product(
                change, every_row, held[:wire] + held[wire + 1 :]
            ):
                reached.add(after)
                unexplored.append(after)
    return False


def _least_cost(needs: Needs, prices: Sequence[int], wires: int) -> int:
    """Of any bag of gates that meets the needs, given the price for each number of controls."""
    gates, nonlinear, ands, full_gate = needs
    paid = 0
    if full_gate and len(prices) == wires:
        paid, gates, nonlinear, ands = prices[-1], gates - 1, nonlinear - 1, ands - (wires - 2)
    ands = max(ands, 0)
    # What so many nonlinear gates cost at least, if they hold 0, 1, 2, ... ANDs or more.
    least = [0, *[math.inf] * ands]
    best = math.inf
    for count in range(max(gates, nonlinear, ands, 0) + 1):
        if count >= nonlinear:
            best = min(best, least[ands] + max(0, gates - count) * min(prices[:2]))
        least = [
            min(
                (price + least[max(0, wanted - held)] for held, price in enumerate(prices[2:], 1)),
                default=math.inf,
            )
            for wanted in range(ands + 1)
        ]
    return paid + (0 if best == math.inf else int(best))
