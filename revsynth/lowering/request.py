"""What the options ask of a lowering, and how its time is shared."""

from typing import NamedTuple

from ..circuits import Basis, LoweredCircuit
from ..errors import ResourceError

SEARCH_SHARE = 0.92
"""Of the time for lowering. The rest is for checking."""
LAST_CHANCE = 0.8
"""Seconds past a firm deadline in which any circuit at all may still get ready."""


class Request(NamedTuple):
    """afresh: whether a circuit may be made anew from its function.
    oracle_inputs: if the circuit is known to be an oracle, its number of inputs.
    trusts_constants: whether its forms agree only where the declared constants hold.
    is_firm: whether the deadline is the caller's own, and so matters more than a good answer.
    """

    basis: Basis
    ancillas: int = 0
    up_to_phase: bool = False
    afresh: bool = True
    oracle_inputs: int | None = None
    trusts_constants: bool = False
    is_firm: bool = True

    def rank(self, lowered: LoweredCircuit) -> tuple[int, int]:
        return (lowered.cx, lowered.t) if self.basis == "cx" else (lowered.t, lowered.cx)


def too_long() -> ResourceError:
    return ResourceError("the timeout leaves no time to lower so long a circuit; allow more")
