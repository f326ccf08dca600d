"""Flips: a function of some wires XORed onto another, up to a phase on each basis state."""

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
from ...circuits import Gate, look_at_clock
from ...circuits.elementary import ElementaryGate, cx, cx_count, hadamard, moved, pauli_x, phase
from ...mcx import MAX_RELATIVE_PHASE_CONTROLS, multiplexed_rz, product_gate, relative_phase_mcx
from . import relative_phase_costs
from .relative_phase_costs import ALWAYS, INPUTS, Term, costs_by_function


class SingleTargetGate(NamedTuple):
    """`steps` XOR the function `table` of the controls onto the target."""

    table: int
    controls: tuple[int, ...]
    target: int
    elementary: Sequence[ElementaryGate]


def cost_of(flips: Sequence[SingleTargetGate]) -> int:
    return sum(cx_count(flip.elementary) for flip in flips)


def single_target_gate(gate: Gate) -> SingleTargetGate:
    """For at most MAX_RELATIVE_PHASE_CONTROLS controls."""
    count = len(gate.controls)
    return SingleTargetGate(
        1 << (1 << count) - 1, *gate, moved(relative_phase_mcx(count).elementary, gate.wires)
    )


def single_target_gates(table: int, controls: Sequence[int], target: int) -> list[SingleTargetGate]:
    """Cheap flips that together XOR the function onto the target."""
    wires = (*controls, target)
    return [
        SingleTargetGate(part, tuple([wires[at] for at in read]), target, moved(gates, wires))
        for part, read, _, gates in _flips(table, len(controls))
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
def _flips(table: int, inputs: int) -> list[SingleTargetGate]:
    """On controls 0 to `inputs` - 1, and the next wire."""
    look_at_clock()
    used = support(table, inputs)
    if len(used) < inputs:
        return single_target_gates(restricted(table, used), used, inputs)
    if inputs <= INPUTS:
        return [
            _from_term(term, inputs)
            for term in relative_phase_costs.terms_for(_on_four(table, inputs))
        ]
    _, rest, literal, change = _best_split(table, inputs)
    controls = tuple(range(inputs))
    gates = product_gate(literal, multiplexed_rz(change, 1, controls, inputs), controls, inputs)
    ways = [
        [SingleTargetGate(table, controls, inputs, _toured(table, controls, inputs))],
        [*_flips(rest, inputs), SingleTargetGate(literal & change, controls, inputs, gates)],
    ]
    products, negated = fixed_polarity_form(table, inputs)
    if len(products) < 1 << inputs - 2 and inputs <= MAX_RELATIVE_PHASE_CONTROLS:
        ways.append([_from_product(product, negated, inputs) for product in products])
    return min(ways, key=cost_of)


def _toured(table: int, controls: Sequence[int], target: int) -> list[ElementaryGate]:
    return [
        hadamard(target),
        *multiplexed_rz(table, 1, controls, target, closed=False),
        hadamard(target),
    ]


def _from_product(product: int, negated: int, target: int) -> SingleTargetGate:
    controls = tuple(iter_bits(product))
    nots = [pauli_x(wire) for wire in iter_bits(product & negated)]
    row = sum(1 << at for at, wire in enumerate(controls) if not negated >> wire & 1)
    return SingleTargetGate(
        1 << row,
        controls,
        target,
        [*nots, *single_target_gate(Gate(controls, target)).elementary, *nots],
    )


def _from_term(term: Term, target: int) -> SingleTargetGate:
    """Inputs that the function lacks are held at 0."""
    controls = tuple(range(target))
    outer, inner = term.outer & always(target), term.inner & always(target)
    linear = list(iter_bits(term.linear & (1 << target) - 1))
    if term.outer == ALWAYS:
        products = list(iter_bits(anf(inner, target)))
        if len(products) == 1 and products[0].bit_count() < 2:
            return _from_product(products[0], 0, target)
        return SingleTargetGate(
            inner, controls, target, _toured(inner, controls, target) if inner else []
        )
    signs = [*multiplexed_rz(inner, 1, controls, target), hadamard(target)]
    signs += [*(cx(wire, target) for wire in linear), hadamard(target)]
    for wire in linear:
        inner ^= variable(wire, target)
    gates = product_gate(outer, signs, controls, target) if outer or term.second else []
    if second := term.second & always(target):
        # The S gates turn the inner flip's Y into the X that the second turn leaves alone.
        gates = [phase(target, 0.5), *gates, phase(target, 0.5 if term.stays else -0.5)]
        gates = product_gate(second, gates, controls, target)
    return SingleTargetGate((outer | second) & inner ^ second * term.stays, controls, target, gates)
