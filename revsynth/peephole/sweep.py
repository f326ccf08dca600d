"""One pass over the circuit, which offers every gate as the first of a window."""

import random
from collections.abc import Callable, Iterator
from itertools import islice

from .rewriter import Rewrite, Rewriter
from .steps import Step
from .windows import Stretch

STRIDE = 384  # First gates in one stretch.
LOOKAHEAD = 128  # Steps that a stretch holds beyond them.
_WAKE_REACH = 64
_WAKE_COUNT = 12


class Sweep:
    """Without `chance`, it replaces windows by cheaper ones; with it, by others of equal cost."""

    def __init__(self, rewriter: Rewriter, chance: random.Random | None = None) -> None:
        self._rewriter, self._chance = rewriter, chance
        self.result: list[Step] = []
        self.changes = 0

    def run(self, steps: list[Step], go_on: Callable[[float], bool]) -> list[Step]:
        """`go_on` hears the share done. Once it says no, the rest is left as it is."""
        source: Iterator[Step] = iter(steps)
        ahead: list[Step] = []
        while ahead := [*ahead, *islice(source, STRIDE + LOOKAHEAD - len(ahead))]:
            if not any(map(self._is_due, ahead[:STRIDE])):
                self.result += ahead[:STRIDE]
                del ahead[:STRIDE]
                continue
            stretch = Stretch(ahead)
            last = max(0, len(ahead) - STRIDE)
            while (first := stretch.remaining.bit_length() - 1) >= last:
                due = self._is_due(stretch.steps[first])
                if due and not go_on(len(self.result) / len(steps)):
                    return [*self.result, *stretch.rest(), *source]
                if not due or not self._replace_from(stretch, first):
                    self.result.append(stretch.steps[first])
                    stretch.remaining ^= 1 << first
            ahead = stretch.rest()
        return self.result

    def _is_due(self, step: Step) -> bool:
        return step.awake if self._chance is None else step.loose

    def _replace_from(self, stretch: Stretch, first: int) -> bool:
        windows = stretch.windows(first)
        step = stretch.steps[first]
        long = [members for members in windows if len(members) > 2]
        step.loose = bool(long)
        chosen: tuple[list[int], Rewrite] | None = None
        if self._chance is None:
            step.awake = False
            for members in windows:
                rewrite = self._rewriter.improve([stretch.steps[at] for at in members])
                if rewrite and (chosen is None or rewrite.saving > chosen[1].saving):
                    chosen = members, rewrite
        elif long:
            members = self._chance.choice(long)
            rewrite = self._rewriter.exchange([stretch.steps[at] for at in members], self._chance)
            chosen = (members, rewrite) if rewrite else None
        if chosen:
            self._replace(stretch, chosen[0][: chosen[1].length], chosen[1])
        return chosen is not None

    def _replace(self, stretch: Stretch, members: list[int], rewrite: Rewrite) -> None:
        window = [stretch.steps[at] for at in members]
        replacement = self._rewriter.apply(window, rewrite)
        self.result += stretch.take(members)
        wires = {wire for step in window for wire in step.wires}
        recent = reversed(self.result[-_WAKE_REACH:])
        for step in islice((s for s in recent if not wires.isdisjoint(s.wires)), _WAKE_COUNT):
            step.awake = True
        self.result += replacement
        self.changes += 1
