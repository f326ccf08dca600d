"""The circuits that the passes for few CX start from."""

import math
from collections.abc import Iterator, Sequence

from ...circuits.elementary import cx_count, moved
from ...circuits.elementary.simulating import rows_after
from ...engine import Control
from ..functions import beam
from ..functions.permutations import check_function, with_phase_correction
from ..gatewise.forms import Form
from ..gatewise.gate_lists import gatewise
from ..passes import GateList
from ..target import MAX_CX, Target, check_size
from .resynthesis import FEW_CX, MAX_CORRECTED_WIRES, is_bloated, narrowed, resynthesised
from .windows import with_windows


def starts_for_cx(forms: Sequence[Form], target: Target, control: Control) -> Iterator[GateList]:
    """From the function alone, from the gates as they stand, and from windows of both kinds."""
    first = forms[0].source()
    if is_bloated(forms, target):
        if (gates := resynthesised(first, target, MAX_CX, control)) is not None:
            yield gates
            return
        target = target._replace(resynthesises=False)
    ranked = sorted(forms, key=Form.rough_cx)
    rough, least = ranked[0].rough_cx(), math.inf
    anew = resynthesised(first, target, rough, control) if target.resynthesises else None
    if anew is not None:
        least = cx_count(anew)
        yield anew
    check_size(min(least, rough))
    yield from _gate_by_gate(ranked if rough < FEW_CX else ranked[:1], target, least)
    is_searched_whole = anew is not None or narrowed(first, beam.MAX_WIRES)
    if target.resynthesises and not is_searched_whole and not control.expired():
        source = with_windows(ranked[0].source(), target, control)
        if len(source) < len(ranked[0].source()):
            yield gatewise(source, target)


def _gate_by_gate(forms: Sequence[Form], target: Target, least: float) -> Iterator[GateList]:
    """With the phases taken back between pairs of gates, or on a few wires all at once."""
    for form in forms:
        if form.rough_cx() < 2 * least + 8:
            least = min(least, cx_count(form.lowered()))
            yield form.lowered()
        if narrow := narrowed(form.source(), MAX_CORRECTED_WIRES):
            classical, wires = narrow
            local = Target(len(wires), up_to_phase=target.up_to_phase)
            if (gates := with_phase_correction(classical, local, int(least))) is not None:
                values = rows_after(classical, len(wires)).tolist()
                check_function(gates, values, target.up_to_phase)
                least = min(least, cx_count(gates))
                yield moved(gates, wires)
