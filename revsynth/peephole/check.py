"""Checks that two lists of gates do the same, without the tables or the optimiser's reasoning."""

import random
from collections import defaultdict
from collections.abc import Sequence
from functools import cache
from itertools import takewhile
from operator import eq
from typing import Literal

from ..circuit import MixedGate, Operation
from ..errors import RevsynthError
from ..gate import Gate

EXHAUSTIVE_WIRES = 20
RANDOM_ROWS = 1 << 14
_ROWS_AT_ONCE = 16  # As a power of two: columns this long stay in the processor's cache.

Check = Literal["exhaustive", "random", "replacements"]


def check_replacement(old: Sequence[Gate], new: Sequence[Gate]) -> None:
    """Exact. Wires that are never flipped and control the very same gates act as one input."""
    controlled: defaultdict[int, list[int]] = defaultdict(list)
    for at, gate in enumerate((*old, *new)):
        for wire in gate.controls:
            controlled[wire].append(at)
    inputs: dict[int, object] = {wire: tuple(gates) for wire, gates in controlled.items()}
    inputs.update((gate.target, gate.target) for gate in (*old, *new))
    distinct = dict.fromkeys(inputs.values())
    columns = dict(zip(distinct, _all_rows(len(distinct)), strict=True))
    start = {wire: columns[name] for wire, name in inputs.items()}
    _compare(old, new, start, rows=1 << len(distinct))


def check_whole(old: Sequence[Gate], new: Sequence[Gate]) -> Check:
    """On every input up to 20 wires in use, and on seeded random ones beyond."""
    wires = sorted({wire for gate in {*old, *new} for wire in gate.wires})
    # After an early deadline most of the circuit is untouched, and the same ending proves itself.
    same = sum(takewhile(bool, map(eq, reversed(old), reversed(new))))
    old, new = old[: len(old) - same], new[: len(new) - same]
    if len(wires) > EXHAUSTIVE_WIRES:
        generator = random.Random(0)
        _compare(old, new, {wire: _random_column(generator) for wire in wires}, RANDOM_ROWS)
        return "random"
    low, high = wires[:_ROWS_AT_ONCE], wires[_ROWS_AT_ONCE:]
    rows = 1 << len(low)
    start = dict(zip(low, _all_rows(len(low)), strict=True))
    for fixed in range(1 << len(high)):
        start.update((wire, (fixed >> at & 1) * ((1 << rows) - 1)) for at, wire in enumerate(high))
        _compare(old, new, start, rows)
    return "exhaustive"


def check_fanout(old: Sequence[Operation], new: Sequence[Operation]) -> None:
    """Exact, for gates whose controls are never flipped, and CNOTs among their targets.

    Each target then ends as an XOR of first values and products of controls, compared by name.
    """
    gates = [each for each in (*old, *new) if isinstance(each, Gate | MixedGate)]
    targets = {gate.target for gate in gates}
    terms: dict[object, int] = {target: 1 << at for at, target in enumerate(targets)}

    def final_terms(some: Sequence[Gate | MixedGate]) -> dict[int, int]:
        sums = {target: terms[target] for target in targets}
        for gate in some:
            if targets.isdisjoint(gate.controls):
                product = frozenset(gate.controls), getattr(gate, "negated", None)
                sums[gate.target] ^= terms.setdefault(product, 1 << len(terms))
            else:
                _require(isinstance(gate, Gate) and len(gate.controls) == 1)
                sums[gate.target] ^= sums[gate.controls[0]]
        return sums

    _require(len(gates) == len(old) + len(new))
    _require(final_terms(gates[: len(old)]) == final_terms(gates[len(old) :]))


@cache
def _all_rows(inputs: int) -> tuple[int, ...]:
    """Bit r of column i is bit i of r."""
    ones = (1 << (1 << inputs)) - 1
    return tuple(ones // ((1 << (1 << i)) + 1) << (1 << i) for i in range(inputs))


def _random_column(generator: random.Random) -> int:
    """Half the rows are mostly ones: evenly drawn rows would hardly ever fire a wide gate."""
    half = RANDOM_ROWS // 2
    dense = generator.getrandbits(half) | generator.getrandbits(half) | generator.getrandbits(half)
    return generator.getrandbits(half) << half | dense


def _compare(old: Sequence[Gate], new: Sequence[Gate], start: dict[int, int], rows: int) -> None:
    _require(_run(old, start, rows) == _run(new, start, rows))


def _require(equal: bool) -> None:
    if not equal:
        raise RevsynthError(
            "the optimised circuit differs from the input and was discarded; "
            "this is a fault in revsynth, so please report it with the circuit"
        )


def _run(gates: Sequence[Gate], start: dict[int, int], rows: int) -> dict[int, int]:
    columns = dict(start)
    every_row = (1 << rows) - 1
    for controls, target in gates:
        fires = columns[controls[0]] if controls else every_row
        for control in controls[1:]:
            fires &= columns[control]
        columns[target] ^= fires
    return columns
