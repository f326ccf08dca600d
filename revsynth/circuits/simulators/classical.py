"""Runs classical gates on all inputs at once."""

from collections.abc import Iterable, Sequence

from ...algebra import IDENTITY, LOW_BITS, always, values_of, variables
from ..gate import Gate


def run_on_truth_tables(gates: Iterable[Gate], tables: Sequence[int]) -> list[int]:
    """Each wire's truth table after the gates. There are as many inputs as wires."""
    ones, state = always(len(tables)), list(tables)
    for controls, target in gates:
        fires = ones
        for control in controls:
            fires &= state[control]
        state[target] ^= fires
    return state


def permutation_of_gates(gates: Iterable[Gate], wires: int) -> tuple[int, ...]:
    """f(0), f(1), ... with wire 0 as the lowest bit."""
    return values_of(run_on_truth_tables(gates, variables(wires)), 1 << wires)


def simulate(gates: Iterable[Gate], start: int = IDENTITY) -> int:
    """On four wires: the packed function of `start` followed by the gates."""
    perm = start
    for controls, target in gates:
        fires = LOW_BITS
        for control in controls:
            fires &= perm >> control
        perm ^= fires << target
    return perm
