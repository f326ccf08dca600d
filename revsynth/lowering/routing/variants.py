"""Other lowerings of a narrow permutation. Routes of one lowering end alike; these do not."""

import math
import random
from collections.abc import Iterator

from ...algebra import inverse_permutation, iter_bits, spread_table
from ...circuits.elementary import inverse, moved, pauli_x
from ...circuits.elementary.simulating import rows_after
from ...engine import Control
from ..cx_count.resynthesis import narrowed
from ..functions.permutations import Beams, lower_function
from ..gatewise.forms import Form
from ..passes import GateList
from ..target import Target

_VARIANTS = {3: 4, 4: 16, 5: 2}
_BEAMS = Beams({3: (1, 1), 4: (10, 300), 5: (4, 16)}, {5: 2})


def variants_of(form: Form, target: Target, control: Control) -> Iterator[GateList]:
    """The search breaks ties by wires and rows, so it gets the function renumbered, or undone."""
    narrow = narrowed(form.source(), max(_VARIANTS))
    if narrow is None or target.for_t or not target.resynthesises:
        return
    (gates, wires), chance = narrow, random.Random(control.seed)
    values, width = rows_after(gates, len(wires)).tolist(), len(wires)
    for at in range(control.work(_VARIANTS[width]) if width in _VARIANTS else 0):
        if control.expired():
            return
        order, flipped = chance.sample(range(width), width), chance.getrandbits(width)
        rows = [row ^ flipped for row in spread_table(order)]
        numbers = inverse_permutation(rows)
        function = [numbers[values[row]] for row in rows]
        # Phases are free only at the end, which an inverse would bring to the start.
        is_undone = at % 2 and not target.up_to_phase
        given = inverse_permutation(function) if is_undone else function
        if found := lower_function(given, target.up_to_phase, math.inf, control, _BEAMS):
            nots = [pauli_x(wire) for wire in iter_bits(flipped)]
            yield moved(
                [*nots, *moved(inverse(found) if is_undone else found, order), *nots], wires
            )
