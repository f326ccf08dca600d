"""Single-target gates up to relative phases, in few CX.

Up to four controls they come from a table. Beyond, it is the cheapest of a Gray-code multiplexor,
a Davio expansion, and a relative-phase Toffoli gate for each monomial of a Reed-Muller form.
"""

from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

from ...algebra import (
    always,
    anf,
    cofactors,
    fixed_polarity_form,
    iter_bits,
    restricted,
    support,
    variable,
)
from ...circuits import Gate
from ...circuits.elementary import ElementaryGate, cx, cx_count, hadamard, moved, pauli_x, phase
from ...mcx import (
    MAX_RELATIVE_PHASE_CONTROLS,
    multiplexed_rx,
    multiplexed_rz,
    product_gate,
    relative_phase_mcx,
)
from ...pacing import look_at_clock
from . import relative_phase_costs
from .relative_phase_costs import ALWAYS, INPUTS, Summand, costs_by_function


class SingleTargetGate(NamedTuple):
    """`elementary` XORs the function `table` of the controls onto the target, up to phases."""

    table: int
    controls: tuple[int, ...]
    target: int
    elementary: Sequence[ElementaryGate]


def elementary_of(cascade: Sequence[SingleTargetGate]) -> list[ElementaryGate]:
    return [gate for each in cascade for gate in each.elementary]


def cost_of(cascade: Sequence[SingleTargetGate]) -> int:
    return sum(cx_count(gate.elementary) for gate in cascade)


def single_target_gate(gate: Gate) -> SingleTargetGate:
    """For at most MAX_RELATIVE_PHASE_CONTROLS controls."""
    count = len(gate.controls)
    return SingleTargetGate(
        1 << (1 << count) - 1, *gate, moved(relative_phase_mcx(count).elementary, gate.wires)
    )


def single_target_gates(table: int, controls: Sequence[int], target: int) -> list[SingleTargetGate]:
    """Cheap gates that together XOR the function onto the target."""
    wires = (*controls, target)
    return [
        SingleTargetGate(part, tuple([wires[at] for at in read]), target, moved(gates, wires))
        for part, read, _, gates in _cascade_for(table, len(controls))
    ]


@lru_cache(maxsize=1 << 14)
def estimate(table: int, inputs: int) -> int:
    """Nearly the cost of `single_target_gates`, sooner."""
    used = support(table, inputs)
    if len(used) <= INPUTS:
        return int(costs_by_function()[_on_four(restricted(table, used), len(used))])
    return min((1 << len(used)) - 1, _best_split(table, inputs)[0])


def _on_four(table: int, inputs: int) -> int:
    return table * (ALWAYS // always(inputs))


def _best_split(table: int, inputs: int) -> tuple[int, int, int, int]:
    """The function as `rest` XOR (`literal` AND `change`), after the cost of that."""
    splits = []
    for index in support(table, inputs):
        low, high = cofactors(table, index, inputs)
        cost, literal = 2 + (1 << len(support(low ^ high, inputs))), variable(index, inputs)
        splits += [(cost, low, literal, low ^ high)]
        splits += [(cost, high, literal ^ always(inputs), low ^ high)]
    if len(splits) > 2 * (INPUTS + 1):
        splits.sort(key=lambda way: (way[0], len(support(way[1], inputs)), way[1].bit_count() % 2))
        del splits[2:]
    return min((way[0] + estimate(way[1], inputs), *way[1:]) for way in splits)


@lru_cache(maxsize=4096)
def _cascade_for(table: int, inputs: int) -> list[SingleTargetGate]:
    """On controls 0 to `inputs` - 1, and the next wire."""
    look_at_clock()
    used = support(table, inputs)
    if len(used) < inputs:
        return single_target_gates(restricted(table, used), used, inputs)
    if inputs <= INPUTS:
        return [
            _from_summand(summand, inputs)
            for summand in relative_phase_costs.summands_for(_on_four(table, inputs))
        ]
    _, rest, literal, change = _best_split(table, inputs)
    controls = tuple(range(inputs))
    gates = product_gate(literal, multiplexed_rz(change, 1, controls, inputs), controls, inputs)
    ways = [
        [SingleTargetGate(table, controls, inputs, _multiplexed(table, controls, inputs))],
        [*_cascade_for(rest, inputs), SingleTargetGate(literal & change, controls, inputs, gates)],
    ]
    monomials, negated = fixed_polarity_form(table, inputs)
    if len(monomials) < 1 << inputs - 2 and inputs <= MAX_RELATIVE_PHASE_CONTROLS:
        ways.append([_from_monomial(monomial, negated, inputs) for monomial in monomials])
    return min(ways, key=cost_of)


def _multiplexed(table: int, controls: Sequence[int], target: int) -> list[ElementaryGate]:
    return multiplexed_rx(table, 1, controls, target, closed=False)


def _from_monomial(monomial: int, negated: int, target: int) -> SingleTargetGate:
    controls = tuple(iter_bits(monomial))
    nots = [pauli_x(wire) for wire in iter_bits(monomial & negated)]
    row = sum(1 << at for at, wire in enumerate(controls) if not negated >> wire & 1)
    gates = single_target_gate(Gate(controls, target)).elementary
    return SingleTargetGate(1 << row, controls, target, [*nots, *gates, *nots])


def _from_summand(summand: Summand, target: int) -> SingleTargetGate:
    """Inputs that the function lacks are held at 0."""
    controls = tuple(range(target))
    outer, inner = summand.outer & always(target), summand.inner & always(target)
    linear = list(iter_bits(summand.linear & (1 << target) - 1))
    if summand.outer == ALWAYS:
        monomials = list(iter_bits(anf(inner, target)))
        if len(monomials) == 1 and monomials[0].bit_count() < 2:
            return _from_monomial(monomials[0], 0, target)
        return SingleTargetGate(
            inner, controls, target, _multiplexed(inner, controls, target) if inner else []
        )
    signs = [*multiplexed_rz(inner, 1, controls, target), hadamard(target)]
    signs += [*(cx(wire, target) for wire in linear), hadamard(target)]
    for wire in linear:
        inner ^= variable(wire, target)
    gates = product_gate(outer, signs, controls, target) if outer or summand.second else []
    if second := summand.second & always(target):
        # The S gates make the inner gate's Y an X, which the second rotation leaves alone.
        gates = [phase(target, 0.5), *gates, phase(target, 0.5 if summand.stays else -0.5)]
        gates = product_gate(second, gates, controls, target)
    return SingleTargetGate(
        (outer | second) & inner ^ second * summand.stays, controls, target, gates
    )
