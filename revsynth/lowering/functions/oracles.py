"""Bit oracles, which XOR functions of their inputs onto further wires, and phase oracles.

Either a Gray-code multiplexor over each function's Walsh spectrum, or Toffoli gates between the
computing and uncomputing of a change of inputs.
"""

from collections.abc import Iterator, Sequence
from functools import cache
from itertools import permutations

import numpy as np
from numpy.typing import NDArray

from ...algebra import always, anf, iter_bits, parity, restricted, support, walsh_spectrum
from ...circuits import Gate
from ...circuits.elementary import ElementaryGate, cancelled, cx, cx_count, moved, phase
from ...circuits.elementary.simulating import Angles, added_phases, are_zero_angles, rows_after
from ...mcx import diagonal, multiplexed_rx
from ..self_checks import fail, require
from .relative_phase import elementary_of, single_target_gates
from .relative_phase_costs import ALWAYS, EVERY_FUNCTION, INPUTS, cubes
from .single_target import reed_muller_gates, values_at

_EXACT_COSTS = (0, 1, 6, 14, 28)  # In CX, by the number of controls.
_ORDERS_TO_TRY = 4  # Up to this many wires, every order of them.

Output = tuple[int, int]
"""A target, and the truth table over the inputs that is XORed onto it."""


def multiplexed_oracle(
    inputs: Sequence[int], outputs: Sequence[Output], exact: bool
) -> list[ElementaryGate]:
    """A multiplexor on each target, and one diagonal gate that corrects all their phases.

    It is checked output by output, so it may have more wires than could be simulated.
    """
    count, gates = len(inputs), []
    rows = np.arange(2 << count)
    owed = np.zeros(1 << count)
    for target, table in outputs:
        if exact:
            own, phases = _multiplexed(table, count)
        else:
            own = elementary_of(single_target_gates(table, range(count), count))
        added = added_phases(own, rows ^ values_at(table, range(count), rows) << count)
        require(added is not None and (not exact or are_zero_angles(added - np.tile(phases, 2))))
        owed -= phases if exact else 0
        gates += moved(own, (*inputs, target))
    return [*gates, *moved(phases_on(owed), inputs)] if exact else gates


def sign_oracle(table: int, inputs: int) -> list[ElementaryGate]:
    """Negates the basis states on which the function is 1."""
    rows = np.arange(1 << inputs)
    ways = []
    for rest, mask in _without_linear_part(table, inputs):
        signs = [phase(wire, 1) for wire in iter_bits(mask)]
        ways.append([*signs, *phases_on(values_at(rest, range(inputs), rows).astype(float))])
    return min(ways, key=cx_count)


def phases_on(angles: Angles) -> list[ElementaryGate]:
    """The diagonal gate with these angles, checked."""
    wires = range(len(angles).bit_length() - 1)
    by_parity = {mask: -2 * mean for mask, mean in walsh_spectrum(angles.tolist()).items()}
    by_parity[0] = float(angles[0])
    orders = permutations(wires) if len(wires) <= _ORDERS_TO_TRY else (wires, wires[::-1])
    gates = min((cancelled(diagonal(by_parity, order)) for order in orders), key=cx_count)
    added = added_phases(gates, np.arange(len(angles)))
    if added is None or not are_zero_angles(added - angles):
        fail()
    return gates


def _without_linear_part(table: int, inputs: int) -> Iterator[tuple[int, int]]:
    """The function itself, and without its linear monomials, which may have a smaller spectrum."""
    yield table, 0
    monomials = anf(table, inputs)
    if mask := sum(1 << index for index in range(inputs) if monomials >> (1 << index) & 1):
        yield table ^ parity(mask, inputs), mask


def _multiplexed(table: int, inputs: int) -> tuple[list[ElementaryGate], Angles]:
    """The gates, and the phases that they add on the inputs."""
    ways, rows = [], np.arange(1 << inputs)
    for rest, mask in _without_linear_part(table, inputs):
        gates = multiplexed_rx(rest, 1, range(inputs), inputs)
        gates += [cx(wire, inputs) for wire in iter_bits(mask)]
        ways.append((gates, ((rest & 1) - values_at(rest, range(inputs), rows)) / 2))
    return min(ways, key=lambda way: cx_count(way[0]))


def conjugated_oracle(table: int, inputs: Sequence[int], target: int) -> list[Gate] | None:
    """Gates that change the inputs until the function is simple, and later change them back.

    Those need no phases, so this often beats a multiplexor. None beyond four inputs that matter.
    """
    used = support(table, len(inputs))
    if len(used) > INPUTS:
        return None
    function = restricted(table, used) * (ALWAYS // always(len(used)))
    wires = dict(enumerate(inputs[index] for index in used)) | {INPUTS: target}
    gates = _conjugates().gates(function)
    if any(wire not in wires for gate in gates for wire in gate.wires):
        return None
    return [Gate(tuple(wires[wire] for wire in controls), wires[on]) for controls, on in gates]


class _Conjugates:
    """Least costs over XORing a product onto the target, and over changing an input."""

    def __init__(self) -> None:
        self._moves: list[tuple[int, NDArray[np.uint16], list[Gate], list[Gate]]] = []
        for count, cost in enumerate(_EXACT_COSTS):
            for product in cubes(count):
                gates = reed_muller_gates(product, range(INPUTS), INPUTS)
                self._moves.append((cost, EVERY_FUNCTION ^ np.uint16(product), gates, []))
        for wire in range(INPUTS):
            for count, cost in ((1, 2), (2, 6)):
                for product in cubes(count):
                    if wire not in support(product, INPUTS):
                        gates = reed_muller_gates(product, range(INPUTS), wire)
                        self._moves.append((cost, _substituted(gates), gates, gates))
        # Each move also counts a little, so that following the costs down always ends.
        self._costs = np.full(1 << 16, 1 << 14, dtype=np.uint16)
        self._costs[0] = 0
        total = 0
        while total != (total := int(self._costs.sum())):
            for cost, after, _, _ in self._moves:
                np.minimum(self._costs, self._costs.take(after) + (32 * cost + 1), out=self._costs)

    def gates(self, function: int) -> list[Gate]:
        if not function:
            return []
        _, after, first, last = min(
            self._moves, key=lambda move: 32 * move[0] + int(self._costs[move[1][function]])
        )
        return [*first, *self.gates(int(after[function])), *last]


_conjugates = cache(_Conjugates)


def _substituted(gates: Sequence[Gate]) -> NDArray[np.uint16]:
    """For each function, the same after these gates, which are their own inverse."""
    functions = np.zeros(1, dtype=np.uint16)
    for row in rows_after(gates, INPUTS):
        functions = np.concatenate([functions, functions | np.uint16(1 << row)])
    return functions
