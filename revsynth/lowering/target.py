"""What a lowering is asked for."""

from collections.abc import Sequence
from itertools import islice
from typing import NamedTuple

from ..circuits.elementary import ElementaryGate, price
from ..errors import InputError

MAX_GATE_WIRES = 256
MAX_CX = 2_000_000


def check_size(cx: float) -> None:
    if cx > MAX_CX:
        raise InputError(f"the lowered circuit would have {cx:,} CX, and the limit is {MAX_CX:,}")


class Target(NamedTuple):
    """`zeros` are the wires, among `width`, that start at 0."""

    width: int
    for_t: bool = False
    up_to_phase: bool = False
    zeros: tuple[int, ...] = ()

    def price(self, steps: Sequence[ElementaryGate]) -> tuple[int, int]:
        return price(steps, self.for_t)

    def spare_wires(self, busy: Sequence[int], idle: Sequence[int]) -> tuple[list[int], bool]:
        """The wires that a gate may borrow, and whether the first is one of the `idle` zeros."""
        if len(busy) > MAX_GATE_WIRES:
            raise InputError(
                f"a gate has {len(busy):,} wires, and basis takes at most {MAX_GATE_WIRES}"
            )
        clean = [wire for wire in idle if wire not in busy][:1]
        taken = {*busy, *clean}
        others = (wire for wire in range(self.width) if wire not in taken)
        return [*clean, *islice(others, max(0, len(busy) - 3 - len(clean)))], bool(clean)
