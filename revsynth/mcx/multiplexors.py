"""Multiplexed rotations: one wire tours parities of the others, and gets a phase at each.

A parity is a bit mask over the controls, and a CX moves the wire from one to a neighbour. A truth
table is an integer whose bit x is the function's value at x.
"""

from collections.abc import Iterator, Mapping, Sequence
from functools import lru_cache, reduce
from itertools import permutations
from operator import or_, xor

from ..algebra import bits_of, walsh_spectrum
from ..circuits import look_at_clock
from ..circuits.elementary import (
    ElementaryGate,
    cx,
    global_phase,
    hadamard,
    inverse,
    phase,
    wrapped,
)

_FEW_POINTS = 5
_POINTS_TO_IMPROVE = 32
_MANY_POINTS = 1024


def multiplexed_rz(
    table: int, angle: float, controls: Sequence[int], target: int, closed: bool = True
) -> list[ElementaryGate]:
    """RZ of `angle` where the function is 1, up to a global phase."""
    means = walsh_spectrum([table >> row & 1 for row in range(1 << len(controls))])
    return multiplexor(
        {mask: angle * mean for mask, mean in means.items()}, controls, target, closed
    )


def multiplexor(
    angles: Mapping[int, float], controls: Sequence[int], target: int, closed: bool = True
) -> list[ElementaryGate]:
    """Gives each angle to its parity XOR the target. Unless closed, both ends lack their CX."""
    order = _tour(tuple(sorted({*angles, 0} if closed else angles)), closed)
    gates = []
    for here, there in zip(order, (*order[1:], 0 if closed else order[-1]), strict=True):
        if here in angles:
            gates.append(phase(target, angles[here]))
        gates += [cx(controls[bit], target) for bit in bits_of(here ^ there)]
    return gates


def multiplexor_cx(points: Sequence[int], closed: bool) -> int:
    """The CX of `walk`."""
    return _length(_tour(tuple(sorted({*points, 0} if closed else points)), closed), closed)


def product_gate(
    outer: int, signs: Sequence[ElementaryGate], controls: Sequence[int], target: int
) -> list[ElementaryGate]:
    """Flips the target, up to phases, where `outer` is 1 and `signs` gives the target a Z.

    A quarter turn under `outer` makes that Z a Y. Its missing CX are diagonal, so they do no harm.
    """
    turn = [
        hadamard(target),
        *multiplexed_rz(outer, 0.5, controls, target, closed=False),
        hadamard(target),
    ]
    return [*turn, *signs, *inverse(turn)]


def diagonal(angles: Mapping[int, float], order: Sequence[int]) -> list[ElementaryGate]:
    """Gives each angle to its parity of wires, which the first of them in `order` tours."""
    gates = [global_phase(angles.get(0, 0))]
    left = {}
    for mask, angle in angles.items():
        if wrapped(angle) == 1:
            gates += [phase(wire, 1) for wire in bits_of(mask)]
        elif wrapped(angle) and mask:
            left[mask] = angle
    wires = range(max(order, default=0) + 1)
    for target in order:
        own = {mask ^ 1 << target: left.pop(mask) for mask in list(left) if mask >> target & 1}
        gates += multiplexor(own, wires, target)
    return gates


def _length(order: Sequence[int], closed: bool) -> int:
    hops = map(xor, order, (*order[1:], order[0] if closed else order[-1]))
    return sum(map(int.bit_count, hops))


@lru_cache(maxsize=4096)
def _tour(points: tuple[int, ...], closed: bool) -> tuple[int, ...]:
    """A short way through the sorted points. If closed, it starts at the first."""
    if len(points) <= _FEW_POINTS:
        orders = (order for order in permutations(points) if not closed or order[0] == points[0])
        return min(orders, key=lambda order: _length(order, closed))
    look_at_clock()
    best = min(_gray_orders(points), key=lambda order: _length(order, True))
    if len(points) <= _POINTS_TO_IMPROVE:
        best = _uncrossed(best)
    start = best.index(points[0])
    if not closed:
        start = max(range(len(best)), key=lambda at: (best[at - 1] ^ best[at]).bit_count())
    return (*best[start:], *best[:start])


def _gray_orders(points: Sequence[int]) -> Iterator[list[int]]:
    """The points as Gray codes pass them, with the bits in several orders."""
    used = list(bits_of(reduce(or_, map(points[0].__xor__, points))))
    wanted = set(points)
    # Through nearly all of a large cube, one Gray code is as short as another.
    if len(points) == 1 << len(used) or len(points) > max(_MANY_POINTS, 0.9 * 2 ** len(used)):
        orders = [used]
    elif len(used) <= 4:
        orders = list(map(list, permutations(used)))
    else:
        orders = [bits[at:] + bits[:at] for bits in (used, used[::-1]) for at in range(len(used))]
    for bits in orders:
        code = [points[0]]
        for bit in bits:
            code += list(map((1 << bit).__xor__, reversed(code)))
        yield list(filter(wanted.__contains__, code))


def _uncrossed(cycle: list[int]) -> list[int]:
    """Reverses stretches of the cycle for as long as that shortens it."""
    count, improved = len(cycle), True
    while improved and _length(cycle, True) > count + count % 2:
        improved = False
        for first in range(count - 1):
            for last in range(first + 1, count - (first == 0)):
                a, b, c, d = cycle[first - 1], cycle[first], cycle[last], cycle[(last + 1) % count]
                before = (a ^ b).bit_count() + (c ^ d).bit_count()
                if (a ^ c).bit_count() + (b ^ d).bit_count() < before:
                    cycle[first : last + 1] = cycle[first : last + 1][::-1]
                    improved = True
    return cycle
