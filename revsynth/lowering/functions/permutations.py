"""Lowers a permutation on a few wires in every way that may win, and keeps the fewest CX."""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from ...algebra import changes_of, iter_bits, restricted, transposition_count
from ...circuits import Gate
from ...circuits.elementary import ElementaryGate, cx_count
from ...circuits.elementary.simulating import added_phases, are_zero_angles
from ...engine import Control
from ...mcx import MAX_RELATIVE_PHASE_CONTROLS
from ..gatewise.gate_lists import gatewise, tidied
from ..self_checks import require
from ..target import Target
from . import beam
from .oracles import Output, conjugated_oracle, multiplexed_oracle
from .phase_correction import least_correction_cx, phase_corrected
from .relative_phase import SingleTargetGate, cost_of, elementary_of, single_target_gate
from .single_target import reed_muller_gates
from .swaps import ending_on
from .young_subgroups import young_decomposition

MAX_WIRES = 10

# A cascade with more CX than this for each row of the function has no pattern worth pairing up.
_PATTERNED = 2.5
_WIDEST_BEAM = 200_000  # At about 1 KB each.
_CHOOSING_SHARE = 0.3  # On the widest functions, spelling the gates out takes the rest.


class Beams(NamedTuple):
    """By the number of wires: the widths of the searches in turn, and of the decomposition's."""

    searches: dict[int, tuple[int, ...]]
    young_subgroups: dict[int, int]

    def at_effort(self, control: Control) -> "Beams":
        """More effort adds a wider search."""

        def widths(usual: tuple[int, ...]) -> tuple[int, ...]:
            widest = min(control.work(usual[-1]), _WIDEST_BEAM)
            return *(min(each, widest) for each in usual), *[widest] * (widest > usual[-1])

        return Beams(
            {wires: widths(usual) for wires, usual in self.searches.items()},
            {wires: control.work(usual) for wires, usual in self.young_subgroups.items()},
        )


_USUAL_BEAMS = Beams(
    {2: (1,), 3: (1, 1), 4: (30, 300, 4000), 5: (4, 16, 100)},
    {5: 16, 6: 12, 7: 4, 8: 2, 9: 1, 10: 1},
)
NARROW_BEAMS = Beams({2: (1,), 3: (1, 1), 4: (10, 60), 5: (3, 3)}, {5: 2, 6: 2})


def lower_function(
    values: Sequence[int],
    up_to_phase: bool,
    below: float,
    control: Control,
    beams: Beams | None = None,
) -> list[ElementaryGate] | None:
    """Checked gates with fewer CX than `below`, if it finds any. One wire is too few."""
    target, best = Target(len(values).bit_length() - 1, up_to_phase=up_to_phase), None
    beams = beams or _USUAL_BEAMS.at_effort(control)

    def offer(gates: list[ElementaryGate]) -> None:
        nonlocal best, below
        if cx_count(gates) < below:
            best, below = gates, cx_count(gates)

    def offer_cascade(cascade: Sequence[SingleTargetGate], order: Sequence[int]) -> None:
        """It leaves on each wire w what must end on `order[w]`."""
        least, ways = cost_of(cascade) + transposition_count(order), []
        if up_to_phase or least + least_correction_cx(cascade, target.width) < below:
            ways.append(from_relative_phase(cascade, target))
        if not up_to_phase and least < min(below, _PATTERNED * len(values)):
            parts = (reed_muller_gates(each.table, each.controls, each.target) for each in cascade)
            ways.append(gatewise([gate for part in parts for gate in part], target))
        for gates in ways:
            offer(tidied(ending_on(gates, order), target) if transposition_count(order) else gates)

    for gates in as_oracle(values, target):
        offer(gates)
    bound = below
    if target.width >= beam.MAX_WIRES or below == math.inf or control.expired():
        choices = beams.young_subgroups.get(target.width, 1) if below > 2 * len(values) else 1
        cascade = young_decomposition(
            values, choices, control.share(_CHOOSING_SHARE) if target.width > 8 else control
        )
        bound = min(below, cost_of(cascade))
        offer_cascade(cascade, range(target.width))
    if target.width <= beam.MAX_WIRES and not control.expired():
        search = values, beams.searches[target.width], int(min(bound, 255)), control
        if up_to_phase:
            for gates in beam.searched_up_to_phase(*search):
                offer(tidied(gates, target))
        else:
            for cascade, order in beam.searched(*search):
                offer_cascade(cascade, order)
    if best is not None:
        check_function(best, values, up_to_phase)
    return best


def with_phase_correction(
    gates: Sequence[Gate], target: Target, below: int
) -> list[ElementaryGate] | None:
    """As relative-phase gates, corrected all at once; None if that cannot be under `below` CX."""
    if any(len(gate.controls) > MAX_RELATIVE_PHASE_CONTROLS for gate in gates):
        return None
    cascade = list(map(single_target_gate, gates))
    if target.up_to_phase or cost_of(cascade) + least_correction_cx(cascade, target.width) >= below:
        return None
    return from_relative_phase(cascade, target)


def from_relative_phase(
    cascade: Sequence[SingleTargetGate], target: Target
) -> list[ElementaryGate]:
    if target.up_to_phase:
        return tidied(elementary_of(cascade), target)
    return tidied(phase_corrected(cascade, target.width), target)


def check_function(
    gates: Sequence[ElementaryGate], values: Sequence[int], up_to_phase: bool
) -> None:
    added = added_phases(gates, np.array(values))
    require(added is not None and (up_to_phase or are_zero_angles(added)))


def oracle_ways(
    inputs: Sequence[int], outputs: Sequence[Output], target: Target
) -> Iterator[list[ElementaryGate]]:
    yield tidied(multiplexed_oracle(inputs, outputs, exact=not target.up_to_phase), target)
    parts = [conjugated_oracle(table, inputs, wire) for wire, table in outputs]
    if None not in parts:
        yield gatewise([gate for part in parts for gate in part or ()], target)


def as_oracle(values: Sequence[int], target: Target) -> Iterator[list[ElementaryGate]]:
    """Nothing, unless the permutation XORs functions of some wires onto the others."""
    changes = [row ^ value for row, value in enumerate(values)]
    changed = int(np.bitwise_or.reduce(changes))
    inputs = [wire for wire in range(target.width) if not changed >> wire & 1]
    if inputs and all(change == changes[row & ~changed] for row, change in enumerate(changes)):
        tables = changes_of(values)
        outputs = [(wire, restricted(tables[wire], inputs)) for wire in iter_bits(changed)]
        yield from oracle_ways(inputs, outputs, target)
