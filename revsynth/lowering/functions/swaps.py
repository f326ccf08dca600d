"""Moves the contents of wires cheaply: a CX and a swap of the same two wires are two CX."""

from collections.abc import Sequence

from ...algebra import cycle_through
from ...circuits.elementary import ElementaryGate, cx, moved


def ending_on(gates: Sequence[ElementaryGate], order: Sequence[int]) -> list[ElementaryGate]:
    """The gates, with what they leave on wire w ending on `order[w]`."""
    place, goes_to = list(range(len(order))), list(order)
    result: list[ElementaryGate] = []

    def swap(one: int, other: int) -> None:
        result.extend((cx(other, one), cx(one, other)))
        goes_to[one], goes_to[other] = goes_to[other], goes_to[one]
        place[:] = [other if wire == one else one if wire == other else wire for wire in place]

    for gate in gates:
        (here,) = moved((gate,), place)
        if here.kind == "cx" and here.control in cycle_through(goes_to, here.target):
            swap(here.control, here.target)
        else:
            result.append(here)
    for wire in range(len(order)):
        while (other := goes_to[wire]) != wire:
            result.append(cx(wire, other))
            swap(wire, other)
    return result
