"""Plain breadth-first search over Cliffords and affine maps, with no symmetry and no table."""

import collections
import itertools
import math

from revsynth.algebra import Tableau
from revsynth.engine.cliffords import CONSTANT


def plain_costs(start, neighbours, depth=math.inf):
    costs, queue = {start: 0}, collections.deque([start])
    while queue and costs[element := queue.popleft()] < depth:
        for neighbour in neighbours(element):
            if neighbour not in costs:
                costs[neighbour] = costs[element] + 1
                queue.append(neighbour)
    return costs


def after_one_cx(planes, graph=None):
    """A qubit's plane is its rows x, z and x + z, in no order: its one-qubit gates are free."""
    for a, b in graph.edges if graph else itertools.combinations(range(len(planes)), 2):
        for u, v in itertools.product(range(3), repeat=2):
            (x_a, z_a), (z_b, x_b) = (
                (planes[a][u], planes[a][u - 1]),
                (planes[b][v], planes[b][v - 1]),
            )
            changed = list(planes)
            changed[a], changed[b] = plane(x_a, z_a ^ z_b), plane(x_b ^ x_a, z_b)
            yield tuple(changed)


def plane(x, z):
    return tuple(sorted((x, z, x ^ z)))


def after_one_gate(rows, graph=None, nots=True):
    """Bit 0 of a wire's row is its constant."""
    for target, control in itertools.product(range(len(rows)), repeat=2):
        if nots if control == target else not graph or control in graph.neighbours[target]:
            added = 1 if control == target else rows[control]
            yield (*rows[:target], rows[target] ^ added, *rows[target + 1 :])


def affine_rows(rows):
    result = Tableau.of_linear_map([row >> 1 for row in rows]).symplectic_rows()
    result[::2] = [x | CONSTANT * (row & 1) for x, row in zip(result[::2], rows, strict=True)]
    return result
