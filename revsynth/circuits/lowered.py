"""A circuit in the gates that a quantum computer's compiler starts from."""

from collections.abc import Iterable
from typing import Literal, NamedTuple, get_args

from .circuit import Circuit

Basis = Literal["cx", "clifford_t"]
LoweredCheck = Literal["unitary", "rotations", "sampled", "pieces"]
"""The strongest first."""


class LoweredCircuit(NamedTuple):
    """With its counts, and how it was compared with its input. Users get it as a `Lowered`."""

    circuit: Circuit
    cx: int
    t: int
    t_depth: int
    depth: int
    check: LoweredCheck


def weakest_check(checks: Iterable[LoweredCheck]) -> LoweredCheck:
    return max(checks, key=get_args(LoweredCheck).index)
