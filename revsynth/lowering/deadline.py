"""Ends a lowering in time. Searches stop by themselves, but all other work is cut off.

Nothing here changes a result unless the deadline is near, and then `was_cut_short` says so.
"""

import math
from collections.abc import Callable, Sequence
from contextlib import suppress

from ..circuits import Operation
from ..circuits.elementary import joined_operations, operations_of
from ..engine import Control
from ..errors import ResourceError
from ..pacing import left_when
from .cx_count.resynthesis import FEW_CX, is_bloated, most_cx
from .gatewise.forms import SHORT, Form
from .gatewise.plain import NeedsSpareWire, plainly_lowered, rough_length
from .passes import Cheapest
from .target import MAX_CX, Target

Search = Callable[[Sequence[Form], Control, Cheapest], None]
Written = tuple[list[Operation], float]
"""Operations, and the global phase that they leave out."""

LAST_CHANCE = 0.8
"""Seconds past the deadline in which any circuit at all may still get ready."""
_HANDING_IN = 0.2  # Seconds past its deadline in which a search hands in what it has.
# Seconds to reserve for each elementary gate.
_PAIRING_SECONDS = 1.2e-5
_PLAIN_SECONDS = 1.5e-6
_COUNTING_SECONDS = 8e-7
_FINISHING_SECONDS = 2.5e-6  # Writing and verifying too.


def too_long() -> ResourceError:
    return ResourceError("the timeout leaves no time to lower so long a circuit; allow more")


def leaving_time_to_lower(operations: Sequence[Operation], control: Control) -> Control:
    """For the work before. What it leaves will do for a plain lowering."""
    if control.remaining() is None:
        return control
    return control.reserve(_PLAIN_SECONDS * rough_length(operations))


def best_of(
    forms: Sequence[Form], target: Target, search: Search, control: Control
) -> Written | None:
    """Waits for the search. None if it finds no circuit."""
    search(forms, control, found := Cheapest(target))
    return _written(found, target)


def best_in_time(
    forms: Sequence[Form], target: Target, search: Search, control: Control
) -> Written | None:
    """As `best_of`, but a quick lowering stands in for a search that is late.

    It is a ResourceError if not even that is ready soon after the deadline.
    """
    if control.remaining() is None:
        return best_of(forms, target, search, control)
    shortest, sure_cx = min(forms, key=lambda form: form.length), most_cx(forms, target)
    # The function's circuit is then ready before any lowering of the gates could be.
    skips_gates = is_bloated(forms, target)
    length = 2 * sure_cx if sure_cx and skips_gates else shortest.length

    def ending(overtime: float, seconds_each: float) -> Control:
        return control.extend(overtime - seconds_each * length)

    forms = _affordable(forms, target, control)
    last_chance = ending(LAST_CHANCE if length > SHORT else math.inf, _COUNTING_SECONDS)
    plain: Written | None = None
    if SHORT < length < 3 * MAX_CX and not skips_gates:
        with suppress(NeedsSpareWire):  # Paired with another gate, it may need none.
            plain = _plain(shortest, target, last_chance)
    found, stand_in = Cheapest(target), Cheapest(target)
    cut_off = ending(_HANDING_IN, _FINISHING_SECONDS)
    longer_wait = ending(LAST_CHANCE, _FINISHING_SECONDS)

    def is_too_late() -> bool:
        held = [each.price[0] for each in (found, stand_in) if each.gates is not None]
        if not held and not plain:
            return last_chance.expired()
        is_better_coming = sure_cx is not None and min(held, default=math.inf) > sure_cx
        return (longer_wait if is_better_coming else cut_off).expired()

    is_whole = False
    with left_when(is_too_late):
        if not (target.for_t or skips_gates):
            cheapest = min(forms, key=Form.rough_cx)
            if cheapest.rough_cx() < FEW_CX:
                stand_in.offer(cheapest.lowered())
        search(forms, ending(0, _FINISHING_SECONDS), found)
        is_whole = True
    if is_whole:
        return _written(found, target)
    if stand_in.gates is not None:
        found.offer(stand_in.gates)
    if written := _written(found, target) or plain:
        return written
    raise too_long()


def _affordable(forms: Sequence[Form], target: Target, control: Control) -> list[Form]:
    """The shortest, and as many more as can be paired in half of the time; in their order."""
    # Only the first is known to leave the zeros alone.
    kept, total, half = list(forms[:1] if target.zeros else ()), 0, control.share(0.5)
    for at, form in enumerate(sorted(forms, key=lambda form: form.length)):
        total += form.length
        if not at or form.length <= SHORT or not half.reserve(_PAIRING_SECONDS * total).expired():
            kept.append(form)
    return [form for form in forms if form in kept]


def _plain(form: Form, target: Target, last_chance: Control) -> Written:
    with left_when(last_chance.expired):
        operations, angle = plainly_lowered(form.operations, target)
        return operations, math.pi * angle
    raise too_long()


def _written(found: Cheapest, target: Target) -> Written | None:
    if found.gates is None:
        return None
    return (operations_of(found.gates), 0.0) if target.for_t else joined_operations(found.gates)
