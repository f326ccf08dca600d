"""Compares wide circuits on some basis states, with the phases that they get.

Random inputs seldom fire a gate with many controls, and a first layer of H gates would leave no
state simple. So a shot may start inside the source, at a gate whose controls it meets, and go round
from there.
"""

import cmath
import random
from collections.abc import Callable, Sequence
from functools import partial

from ...engine import Control
from ...engine.simulators import Landing, Shot, run_shots
from .comparison import Comparison

FEWEST_SHOTS, MOST_SHOTS = 8, 64
# In amplitudes' updates, of which a second has some hundred millions.
_WORK_OF_ALL = 1 << 27
_WORK_OF_ONE = 1 << 24
_WORK_PER_GATE = 400
_TRIES_FOR_MANY_CONTROLS = 4

_Drawing = Callable[[], Shot]


def are_equal_on_samples(
    comparison: Comparison, control: Control, is_hurried: Callable[[], bool]
) -> bool | None:
    """None unless every shot of one kind comes to an end. Any shot can show a difference."""
    shooter = _Shooter(comparison, control)
    is_equal = None
    for draw in shooter.kinds():
        landings = shooter.run([draw() for _ in range(FEWEST_SHOTS)])
        work = max((landing.work for landing in landings if landing), default=_WORK_OF_ALL)
        count = min(MOST_SHOTS, _WORK_OF_ALL // (work + 1))
        is_brief = work * MOST_SHOTS < _WORK_OF_ONE
        if count > FEWEST_SHOTS and (is_brief or not is_hurried()):
            landings += shooter.run([draw() for _ in range(count - FEWEST_SHOTS)])
        if not shooter.agree():
            return False
        # A shot that outgrows its room may do so because of a fault.
        if all(landings[: FEWEST_SHOTS if control.expired() else None]):
            is_equal = True
        if is_equal and not is_brief and is_hurried():
            break
    return is_equal


class _Shooter:
    def __init__(self, comparison: Comparison, control: Control) -> None:
        self._comparison, self._control = comparison, control
        self._chance = random.Random(0)
        self._landings: list[tuple[Shot, Landing]] = []
        self._unpaired: Shot | None = None

    def kinds(self) -> list[_Drawing]:
        comparison, source = self._comparison, self._comparison.source
        at_start = partial(self._shot, 0)
        # The source's own constants hold only at its start.
        is_free = all(wire >= comparison.source_wires for wire in comparison.constants)
        # A hole's own matrix mixes basis states, as it may in truth.
        if comparison.up_to_phase and any(gate.matrix[0] * gate.matrix[1] for gate in source.gates):
            return [self._at_end] * is_free
        has_controls = any(len(gate.controls) > 1 for gate in source.gates)
        return [at_start, *[self._at_a_gate] * (is_free and has_controls)]

    def run(self, shots: Sequence[Shot]) -> list[Landing | None]:
        comparison = self._comparison
        circuits = comparison.source.for_c, comparison.result.for_c
        max_work = _WORK_OF_ONE + _WORK_PER_GATE * comparison.length
        landings = run_shots(*circuits, shots, max_work, comparison.tolerance, self._control)
        self._landings += [(shot, end) for shot, end in zip(shots, landings, strict=True) if end]
        return landings

    def agree(self) -> bool:
        """Whether all have come back, with one phase; or up to phase, with one for each state."""
        comparison = self._comparison
        firsts: dict[object, tuple[complex, float]] = (
            {None: (1, 0)} if comparison.keeps_phase else {}
        )
        for shot, (phase, error, _) in self._landings:
            if phase is None:
                return False
            group = (shot.bits, shot.cut) if comparison.up_to_phase else None
            first, slack = firsts.setdefault(group, (phase, error))
            if not abs(phase - first) < comparison.tolerance + slack + error:
                return False
        if None in firsts:
            comparison.phase = -cmath.phase(firsts[None][0])
        return True

    def _at_end(self) -> Shot:
        """Free phases are on basis states only there. Two shots show that no hole affects them."""
        if self._unpaired and self._comparison.source.holes:
            shot, self._unpaired = self._unpaired, None
            return shot._replace(seed=self._chance.getrandbits(64))
        self._unpaired = self._shot(len(self._comparison.source))
        return self._unpaired

    def _at_a_gate(self) -> Shot:
        source = self._comparison.source
        cuts = [self._chance.randrange(len(source)) for _ in range(_TRIES_FOR_MANY_CONTROLS)]
        cut = max(cuts, key=lambda at: len(source.gates[source.order[at]].controls))
        return self._shot(cut, source.gates[source.order[cut]].controls)

    def _shot(self, cut: int, controls: Sequence[int] = ()) -> Shot:
        chance, comparison = self._chance, self._comparison
        share_of_ones = chance.choice((0.5, 0.5, 0.5, 0.9))
        bits = bytearray(chance.random() < share_of_ones for _ in range(comparison.wires))
        for control in controls:
            bits[control >> 1] = control & 1
        for wire, bit in comparison.constants.items():
            bits[wire] = bit
        return Shot(bytes(bits), cut, chance.getrandbits(64))
