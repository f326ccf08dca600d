"""Lowers a circuit from its function, where it is a narrow permutation or an oracle."""

from collections.abc import Iterator, Sequence

from ...algebra import variable
from ...circuits import Gate, Opaque
from ...circuits.elementary import ElementaryGate, cx_count, global_phase, moved
from ...circuits.elementary.simulating import as_permutation, rows_after
from ...engine import Control
from ...pacing import paced
from ..functions.permutations import MAX_WIRES, lower_function, oracle_ways
from ..gatewise.forms import SHORT, Form
from ..gatewise.gate_lists import gatewise, tidied
from ..gatewise.pairing import Source
from ..target import Target

MAX_ORACLE_INPUTS = 12
MAX_CORRECTED_WIRES = 8
FEW_CX = 5_000
"""Beyond, only the form that looks cheapest is worked out."""

_MAX_RECOGNISED_WIRES = 8
_BLOATED = 8  # So many times longer than its function needs, no pairing of its gates can win.


def most_cx(forms: Sequence[Form], target: Target) -> int | None:
    """What resynthesis takes at most, for any function; None where it is not sure to succeed."""
    wires = target.width - len(target.zeros)
    if target.for_t or not target.resynthesises:
        return None
    if (inputs := target.oracle_inputs) is not None:
        return (wires - inputs + 1) << inputs
    if wires > MAX_WIRES or any(isinstance(each, Opaque) for each in forms[0].operations):
        return None
    return (wires + 1) << wires


def is_bloated(forms: Sequence[Form], target: Target) -> bool:
    """Whether even the shortest is so long beside its function that its gates are of no use."""
    most = most_cx(forms, target)
    return most is not None and min(form.length for form in forms) > max(SHORT, _BLOATED * most)


def narrowed(source: Source, most: int) -> tuple[list[Gate], list[int]] | None:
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


def resynthesised(
    source: Source, target: Target, below: int, control: Control
) -> list[ElementaryGate] | None:
    """As an oracle or a permutation, if that takes no more CX than `below`."""
    ways = list(_as_oracle(source, target, below))
    below = min([below + 1, *map(cx_count, ways)])
    if function := _function_of(source, target):
        values, wires, common = function
        # On more wires the decomposition takes seconds, and seldom wins against two CX a row.
        if len(wires) <= MAX_CORRECTED_WIRES or below > 2 * len(values):
            gates = lower_function(values, target.up_to_phase, below, control)
            if gates is not None:
                ways.append([global_phase(common), *moved(gates, wires)])
    best = min(ways, key=cx_count, default=None)
    return best if best is not None and cx_count(best) <= below else None


def _function_of(source: Source, target: Target) -> tuple[list[int], list[int], float] | None:
    """The permutation that a narrow circuit equals, its wires, and its global phase."""
    if narrow := narrowed(source, MAX_WIRES):
        gates, wires = narrow
        return rows_after(gates, len(wires)).tolist(), wires, 0
    if all(isinstance(item, Gate) for item in source) or target.width > _MAX_RECOGNISED_WIRES:
        return None
    lowered = gatewise(source, target._replace(up_to_phase=False, zeros=()))
    found = as_permutation(lowered, target.width) if target.width > 1 else None
    return found and (found[0].tolist(), list(range(target.width)), found[1])


def _as_oracle(source: Source, target: Target, below: int) -> Iterator[list[ElementaryGate]]:
    """Wires that no gate reads only collect functions of the others."""
    known = target.oracle_inputs
    gates = [item for item in source if isinstance(item, Gate)]
    inputs = sorted({wire for gate in set(gates) for wire in gate.controls})
    inputs = inputs if known is None else list(range(known))
    outputs = sorted({gate.target for gate in gates} - {*inputs})
    if len(gates) < len(source) or not outputs or not 1 <= len(inputs) <= MAX_ORACLE_INPUTS:
        return
    if known is None and len(inputs) > 6 and max(4, len(outputs)) << len(inputs) > 8 * below:
        return
    rows = 1 << len(inputs)
    tables = dict.fromkeys({wire for gate in gates for wire in gate.wires}, 0)
    tables.update((wire, variable(at, len(inputs))) for at, wire in enumerate(inputs))
    for controls, changed in paced(gates):
        fires = (1 << rows) - 1
        for wire in controls:
            fires &= tables[wire]
        tables[changed] ^= fires
    rest = gatewise([] if known else [gate for gate in gates if gate.target in inputs], target)
    for lowered in oracle_ways(inputs, [(wire, tables[wire]) for wire in outputs], target):
        yield tidied([*lowered, *rest], target) if rest or len(lowered) < FEW_CX else lowered
