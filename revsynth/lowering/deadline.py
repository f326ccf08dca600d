"""Ends a lowering in time. Searches watch the clock themselves, but other passes are cut off."""

import math
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress

from ..circuits import Operation, left_when
from ..circuits.elementary import ElementaryGate, cx_count, joined_operations, operations_of
from ..engine import Control
from .gatewise.plain import NeedsSpareWire, plainly_lowered, rough_length
from .request import LAST_CHANCE, too_long
from .target import MAX_CX, Target

Forms = Sequence[Sequence[Operation]]
Ways = Callable[[Forms, Control], Iterator[list[ElementaryGate]]]
"""Gives whole circuits, as it finds them."""
Written = tuple[list[Operation], float]
"""Operations, and the global phase that they leave out."""

SHORT = 5_000
"""So many elementary gates are paired in a tenth of a second, and are never refused."""
# For each elementary gate. They only plan the work; the clock is what stops it.
_PAIRING_SECONDS = 1.2e-5
_PLAIN_SECONDS = 1.5e-6
_COUNTING_SECONDS = 8e-7
_FINISHING_SECONDS = 2.5e-6  # Writing and verifying too.
_HANDING_IN = 0.2  # Seconds past its deadline in which a search hands in what it has.


def leaving_time_to_lower(operations: Sequence[Operation], control: Control) -> Control:
    """For the work before. What it leaves will do for a plain lowering."""
    if control.remaining() is None:
        return control
    return control.reserve(_PLAIN_SECONDS * rough_length(operations))


def best_of(forms: Forms, target: Target, ways: Ways, control: Control) -> Written | None:
    """Waits for all the ways. None if there are none."""
    return _written(min(ways(forms, control), key=target.price, default=None), target)


def best_in_time(
    forms: Forms,
    target: Target,
    ways: Ways,
    control: Control,
    longest: int | None = None,
    sure_cx: int | None = None,
) -> Written | None:
    """As `best_of`, but a plain lowering stands in for ways that come too late.

    It is a ResourceError if not even that is ready soon after the deadline. With `longest`, the
    ways come from a function, and sooner than a plain lowering of its gates. With `sure_cx`, a
    way with no more CX is on its way, and is worth a longer wait.
    """
    if (remaining := control.remaining()) is None:
        return best_of(forms, target, ways, control)
    lengths = list(map(rough_length, forms))
    likeliest = forms[lengths.index(min(lengths))]
    forms, length = _affordable(forms, lengths, target, remaining), longest or min(lengths)

    def ending(overtime: float, seconds_each: float) -> Control:
        return control.extend(overtime - seconds_each * length)

    last_chance = ending(LAST_CHANCE if length > SHORT else math.inf, _COUNTING_SECONDS)
    plain: Written | None = None
    if SHORT < length < 3 * MAX_CX and not longest:
        with suppress(NeedsSpareWire):  # Paired with another gate, it may need none.
            plain = _plain(likeliest, target, last_chance)
    searching, cut_off = ending(0, _FINISHING_SECONDS), ending(_HANDING_IN, _FINISHING_SECONDS)
    longer_wait = cut_off if sure_cx is None else ending(LAST_CHANCE, _FINISHING_SECONDS)
    waiting = longer_wait if plain else last_chance
    best: list[ElementaryGate] | None = None
    with left_when(lambda: waiting.expired()):
        for steps in ways(forms, searching):
            best = steps if best is None else min(best, steps, key=target.price)
            waiting = cut_off if sure_cx is None or cx_count(best) <= sure_cx else longer_wait
        if best is None:
            return None
    if best is None and plain is None:
        raise too_long()
    return plain if best is None else _written(best, target)


def _affordable(forms: Forms, lengths: Sequence[int], target: Target, seconds: float) -> Forms:
    """The shortest, and as many more as half of the time allows; in their order."""
    kept: list[int] = []
    allowance = seconds / 2 / _PAIRING_SECONDS
    for at in sorted(range(len(forms)), key=lengths.__getitem__):
        allowance -= lengths[at]
        if not kept or allowance > 0 or lengths[at] <= SHORT:
            kept.append(at)
    if target.zeros:  # Only the first is known to leave them alone.
        kept.append(0)
    return [forms[at] for at in sorted(set(kept))]


def _plain(form: Sequence[Operation], target: Target, last_chance: Control) -> Written:
    with left_when(last_chance.expired):
        operations, angle = plainly_lowered(form, target)
        return operations, math.pi * angle
    raise too_long()


def _written(steps: list[ElementaryGate] | None, target: Target) -> Written | None:
    if steps is None:
        return None
    return (operations_of(steps), 0.0) if target.for_t else joined_operations(steps)
