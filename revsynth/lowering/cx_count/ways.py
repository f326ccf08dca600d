"""Chooses among the ways to lower one circuit, given in several forms, by their CX."""

import math
from collections.abc import Iterator, Sequence
from functools import cache

from ...algebra import variable
from ...circuits import Circuit, Gate, Operation, paced
from ...circuits.elementary import ElementaryGate, cx_count, global_phase, moved
from ...circuits.elementary.simulating import as_permutation, rows_after
from ...engine import Control
from ..functions.permutations import (
    FULL,
    MAX_WIRES,
    Effort,
    check_function,
    lower_function,
    oracle_ways,
    with_phase_correction,
)
from ..gatewise.gate_lists import gatewise, paired, tidied
from ..gatewise.pairing import Source
from ..gatewise.sources import source_of
from ..target import MAX_CX, Target, check_size
from .windows import with_windows

MAX_ORACLE_INPUTS = 12

_CX_TO_COMPARE = 5_000  # Beyond, only the form that looks cheapest is worked out.
_MAX_MENDED_WIRES = 8
_MAX_RECOGNISED_WIRES = 8


def fewest_cx(
    forms: Sequence[Sequence[Operation]], target: Target, control: Control
) -> list[ElementaryGate]:
    return min(ways_by_cx(forms, target, control), key=cx_count)


def ways_by_cx(
    forms: Sequence[Sequence[Operation]],
    target: Target,
    control: Control,
    afresh: Effort | None = FULL,
    oracle_inputs: int | None = None,
) -> Iterator[list[ElementaryGate]]:
    """The forms act alike, and the first uses none of the target's zeros.

    Without `afresh`, the ways follow the gates of a form. With `oracle_inputs`, the first form
    is known to XOR a function of that many first wires onto the others.
    """
    sources = [source_of(form, target) for form in dict.fromkeys(map(tuple, forms))]
    made = [paired(source, target) for source in sources]
    rough = [each.cx for each in made]
    ranked = sorted(range(len(sources)), key=rough.__getitem__)
    by_gates = cache(lambda at: gatewise(sources[at], target, made[at]))
    if control.remaining() is not None and min(rough) < _CX_TO_COMPARE:
        yield by_gates(ranked[0])  # What follows may be cut off.
    least = math.inf
    anew = afresh and _afresh(sources[0], target, min(rough), control, afresh, oracle_inputs)
    if anew is not None:
        least = cx_count(anew)
        yield anew
    check_size(min(least, rough[ranked[0]]))
    for at in ranked[: None if rough[ranked[0]] < _CX_TO_COMPARE else 1]:
        if rough[at] < 2 * least + 8:
            least = min(least, cx_count(by_gates(at)))
            yield by_gates(at)
        if narrow := _narrowed(sources[at], _MAX_MENDED_WIRES):
            gates, wires = narrow
            if (steps := with_phase_correction(gates, _on(wires, target), int(least))) is not None:
                check_function(steps, rows_after(gates, len(wires)).tolist(), target.up_to_phase)
                least = min(least, cx_count(steps))
                yield moved(steps, wires)
    if afresh and anew is None and _narrowed(sources[0], 5) is None and not control.expired():
        source = with_windows(sources[ranked[0]], target, control)
        if len(source) < len(sources[ranked[0]]):
            yield gatewise(source, target)


def most_cx_afresh(circuit: Circuit, oracle_inputs: int | None) -> int | None:
    """What any function on its wires takes at most; None if it cannot be made from its function."""
    if oracle_inputs is not None:
        return (circuit.width - oracle_inputs + 1) << oracle_inputs
    if circuit.width > MAX_WIRES or not circuit.is_classical:
        return None
    return (circuit.width + 1) << circuit.width


def ways_afresh(
    forms: Sequence[Sequence[Operation]],
    target: Target,
    control: Control,
    oracle_inputs: int | None,
) -> Iterator[list[ElementaryGate]]:
    """For a circuit far longer than its function needs, whose gates are not worth pairing."""
    source = source_of(forms[0], target)
    if (steps := _afresh(source, target, MAX_CX, control, FULL, oracle_inputs)) is not None:
        yield steps
    else:
        yield from ways_by_cx(forms, target, control, None)


def _on(wires: Sequence[int], target: Target) -> Target:
    return Target(len(wires), up_to_phase=target.up_to_phase)


def _narrowed(source: Source, most: int) -> tuple[list[Gate], list[int]] | None:
    """A classical circuit on from two to `most` wires, renumbered; and those wires."""
    gates = [item for item in source if isinstance(item, Gate)]
    wires = sorted({wire for gate in set(gates) for wire in gate.wires})
    if len(gates) < len(source) or not 2 <= len(wires) <= most:
        return None
    return _renumbered(gates, wires), wires


def _renumbered(gates: Sequence[Gate], wires: Sequence[int]) -> list[Gate]:
    local = {wire: at for at, wire in enumerate(wires)}
    return [
        Gate(tuple([local[wire] for wire in controls]), local[on]) for controls, on in paced(gates)
    ]


def _afresh(
    source: Source, target: Target, below: int, control: Control, effort: Effort, inputs: int | None
) -> list[ElementaryGate] | None:
    """From the function alone, if that takes no more CX than `below`."""
    ways = list(_as_oracle(source, target, below, inputs))
    below = min([below + 1, *map(cx_count, ways)])
    if function := _function_of(source, target):
        values, wires, common = function
        # Beyond eight wires, layers take seconds and seldom win against under two CX a row.
        if len(wires) <= _MAX_MENDED_WIRES or below > 2 * len(values):
            steps = lower_function(values, target.up_to_phase, below, control, effort)
            if steps is not None:
                ways.append([global_phase(common), *moved(steps, wires)])
    best = min(ways, key=cx_count, default=None)
    return best if best is not None and cx_count(best) <= below else None


def _function_of(source: Source, target: Target) -> tuple[list[int], list[int], float] | None:
    """The permutation that a narrow circuit equals, its wires, and its global phase."""
    if narrow := _narrowed(source, MAX_WIRES):
        gates, wires = narrow
        return rows_after(gates, len(wires)).tolist(), wires, 0
    if all(isinstance(item, Gate) for item in source) or target.width > _MAX_RECOGNISED_WIRES:
        return None
    steps = gatewise(source, target._replace(up_to_phase=False, zeros=()))
    found = as_permutation(steps, target.width) if target.width > 1 else None
    return found and (found[0].tolist(), list(range(target.width)), found[1])


def _as_oracle(
    source: Source, target: Target, below: int, known: int | None
) -> Iterator[list[ElementaryGate]]:
    """Wires that no gate reads only collect functions of the others."""
    gates = [item for item in source if isinstance(item, Gate)]
    inputs = sorted({wire for gate in set(gates) for wire in gate.controls})
    inputs = inputs if known is None else list(range(known))
    outputs = sorted({gate.target for gate in gates} - {*inputs})
    if len(gates) < len(source) or not outputs or not 1 <= len(inputs) <= MAX_ORACLE_INPUTS:
        return
    if known is None and len(inputs) > 6 and max(4, len(outputs)) << len(inputs) > 8 * below:
        return
    rows = 1 << len(inputs)
    columns = dict.fromkeys({wire for gate in gates for wire in gate.wires}, 0)
    columns.update((wire, variable(at, len(inputs))) for at, wire in enumerate(inputs))
    for controls, changed in paced(gates):
        fires = (1 << rows) - 1
        for wire in controls:
            fires &= columns[wire]
        columns[changed] ^= fires
    rest = gatewise([] if known else [gate for gate in gates if gate.target in inputs], target)
    for steps in oracle_ways(inputs, [(wire, columns[wire]) for wire in outputs], target):
        yield tidied([*steps, *rest], target) if rest or len(steps) < _CX_TO_COMPARE else steps
