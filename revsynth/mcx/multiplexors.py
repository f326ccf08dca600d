"""Gray-code multiplexors: uniformly controlled rotations, and diagonal gates made of them.

CX gates onto the target take it through its XORs with parities of the controls, and a phase gate at
each gives that parity's Walsh coefficient. Parities are masks over the controls, and those whose
coefficient is 0 are skipped, so the order is a short path through the rest of the hypercube.
"""

from collections.abc import Iterator, Mapping, Sequence
from functools import lru_cache, reduce
from itertools import permutations
from operator import or_, xor

from ..algebra import bits_of, walsh_spectrum
from ..circuits.elementary import (
    ElementaryGate,
    cx,
    global_phase,
    hadamard,
    inverse,
    phase,
    wrapped,
)
from ..pacing import look_at_clock

_FEW_PARITIES = 5
_PARITIES_TO_IMPROVE = 32
_MANY_PARITIES = 1024


def multiplexed_rz(
    table: int, angle: float, controls: Sequence[int], target: int, closed: bool = True
) -> list[ElementaryGate]:
    """RZ of `angle` where the function is 1, up to a global phase."""
    means = walsh_spectrum([table >> row & 1 for row in range(1 << len(controls))])
    angles = {mask: angle * mean for mask, mean in means.items()}
    return _multiplexor(angles, controls, target, closed)


def multiplexed_rx(
    table: int, angle: float, controls: Sequence[int], target: int, closed: bool = True
) -> list[ElementaryGate]:
    """Likewise RX. Unless closed, it leaves relative phases: the missing CX have become CZ."""
    h = hadamard(target)
    return [h, *multiplexed_rz(table, angle, controls, target, closed), h]


def _multiplexor(
    angles: Mapping[int, float], controls: Sequence[int], target: int, closed: bool = True
) -> list[ElementaryGate]:
    """Gives each angle to its parity XOR the target. Unless closed, both ends lack their CX."""
    order = _short_path(tuple(sorted({*angles, 0} if closed else angles)), closed)
    gates = []
    for here, there in zip(order, (*order[1:], 0 if closed else order[-1]), strict=True):
        if here in angles:
            gates.append(phase(target, angles[here]))
        gates += [cx(controls[bit], target) for bit in bits_of(here ^ there)]
    return gates


def multiplexor_cx(parities: Sequence[int], closed: bool) -> int:
    """The CX count of a multiplexor with angles on these parities."""
    order = _short_path(tuple(sorted({*parities, 0} if closed else parities)), closed)
    return _length(order, closed)


def product_gate(
    outer: int, signs: Sequence[ElementaryGate], controls: Sequence[int], target: int
) -> list[ElementaryGate]:
    """A relative-phase X on the target, where `outer` is 1 and `signs` gives the target a Z.

    Conjugating by RX(pi/2) under `outer` makes that Z a Y, as in Margolus's Toffoli gate.
    """
    rotation = multiplexed_rx(outer, 0.5, controls, target, closed=False)
    return [*rotation, *signs, *inverse(rotation)]


def diagonal(angles: Mapping[int, float], order: Sequence[int]) -> list[ElementaryGate]:
    """A phase polynomial: each angle on its parity, by a multiplexor on each wire in `order`."""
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
        gates += _multiplexor(own, wires, target)
    return gates


def _length(order: Sequence[int], closed: bool) -> int:
    hops = map(xor, order, (*order[1:], order[0] if closed else order[-1]))
    return sum(map(int.bit_count, hops))


@lru_cache(maxsize=4096)
def _short_path(parities: tuple[int, ...], closed: bool) -> tuple[int, ...]:
    """Through the sorted parities, by Hamming distance. If closed, it starts at the first."""
    if len(parities) <= _FEW_PARITIES:
        orders = (
            order for order in permutations(parities) if not closed or order[0] == parities[0]
        )
        return min(orders, key=lambda order: _length(order, closed))
    look_at_clock()
    best = min(_gray_orders(parities), key=lambda order: _length(order, True))
    if len(parities) <= _PARITIES_TO_IMPROVE:
        best = _two_opt(best)
    start = best.index(parities[0])
    if not closed:
        start = max(range(len(best)), key=lambda at: (best[at - 1] ^ best[at]).bit_count())
    return (*best[start:], *best[:start])


def _gray_orders(parities: Sequence[int]) -> Iterator[list[int]]:
    """The parities as Gray codes pass them, with the bits in several orders."""
    used = list(bits_of(reduce(or_, map(parities[0].__xor__, parities))))
    wanted = set(parities)
    # Through nearly all of a large cube, one Gray code is as short as another.
    if len(parities) == 1 << len(used) or len(parities) > max(_MANY_PARITIES, 0.9 * 2 ** len(used)):
        orders = [used]
    elif len(used) <= 4:
        orders = list(map(list, permutations(used)))
    else:
        orders = [bits[at:] + bits[:at] for bits in (used, used[::-1]) for at in range(len(used))]
    for bits in orders:
        code = [parities[0]]
        for bit in bits:
            code += list(map((1 << bit).__xor__, reversed(code)))
        yield list(filter(wanted.__contains__, code))


def _two_opt(cycle: list[int]) -> list[int]:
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
