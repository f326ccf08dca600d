"""The placements of outputs, and the constants, from which a beam starts."""

import itertools
import math
import random
from array import array

from ....algebra import anf, spread_table, truth_tables_of, variables
from ....engine.heuristic import Patterns
from ...problem import Problem
from .bounds import is_permutation

_MOST_ROWS = 1 << 13
"""In all the patterns together."""
_EASY_WIRE_WORTH = 0.25


def starts_of(problem: Problem) -> Patterns:
    """The likeliest comes first."""
    table, wires = problem.table, problem.wires
    most, constants = _MOST_ROWS >> wires, 1 << wires - table.inputs
    orders = [tuple(range(table.outputs))]
    if problem.moves_outputs:
        orders = _likely_orders(problem, max(2, most // min(constants, 4)))
    chance = random.Random(0)
    values, cares = array("H"), array("H")
    for order in orders:
        spread = spread_table(order)
        own = [array("H", [spread[row] for row in rows]) for rows in (table.values, table.cares)]
        for bits in (0, *chance.sample(range(1, constants), min(constants - 1, 3))):
            for into, rows in zip((values, cares), own, strict=True):
                empty = array("H", bytes(2 << table.inputs))
                into += empty * bits + rows + empty * (constants - 1 - bits)
    return Patterns(wires, values, None if is_permutation(problem) else cares)


def _likely_orders(problem: Problem, most: int) -> list[tuple[int, ...]]:
    outputs, wires = problem.table.outputs, problem.wires
    misfits = _misfits(problem)

    def misfit(order: tuple[int, ...]) -> float:
        return sum(own[wire] for own, wire in zip(misfits, order, strict=False))

    if math.perm(wires, outputs) <= 1000:
        return sorted(itertools.permutations(range(wires), outputs), key=misfit)[:most]
    chance = random.Random(0)
    found = {tuple(range(outputs))}
    for attempt in range(most - 1):
        noisy = [[m + chance.gauss(0, 0.02 * bool(attempt)) for m in own] for own in misfits]
        found.add(_assignment(noisy, chance.sample(range(wires), wires)))
    return sorted(found, key=misfit)


def _misfits(problem: Problem) -> list[list[float]]:
    """For each output and wire: how far what the wire starts with is from that output."""
    table = problem.table
    given = variables(table.inputs) + [0] * (problem.wires - table.inputs)
    values, cares = (
        truth_tables_of(table.values, table.outputs),
        truth_tables_of(table.cares, table.outputs),
    )
    misfits = []
    for value, care in zip(values, cares, strict=True):
        polynomial = anf(value, table.inputs)
        wrong = [(value ^ start & care).bit_count() / max(1, care.bit_count()) for start in given]
        own = [min(share, 1.05 - share) for share in wrong]
        # An output is easily made on an input that it is XORed with, and on any constant.
        is_easy = [
            wire >= table.inputs or polynomial >> (1 << wire) & 1 for wire in range(len(given))
        ]
        misfits.append([m - _EASY_WIRE_WORTH * easy for m, easy in zip(own, is_easy, strict=True)])
    return misfits


def _assignment(misfits: list[list[float]], order: list[int]) -> tuple[int, ...]:
    """Exchanges two outputs' wires for as long as that helps."""
    rows = misfits + [[0.0] * len(order)] * (len(order) - len(misfits))
    is_settled = False
    while not is_settled:
        is_settled = True
        for a, b in itertools.combinations(range(len(order)), 2):
            if rows[a][order[b]] + rows[b][order[a]] < rows[a][order[a]] + rows[b][order[b]] - 1e-9:
                order[a], order[b], is_settled = order[b], order[a], False
    return tuple(order[: len(misfits)])
