"""A circuit in the gates that a quantum computer's compiler starts from."""

from collections.abc import Iterable
from typing import Any, Literal, NamedTuple, get_args

from .circuit import Circuit

Basis = Literal["cx", "clifford_t"]
LoweredCheck = Literal["unitary", "rotations", "sampled", "pieces"]
"""The strongest first."""


class Lowered(NamedTuple):
    """A circuit of CX and one-qubit gates. Its counts are the lowest found, and are not proven.

    circuit: with any spare wires that it uses after the source's own.
    t: the T and inverse T gates. Under basis `cx`, every one-qubit gate that is no Clifford gate.
    t_depth: the most of those on any path through the circuit.
    """

    circuit: Circuit
    cx: int
    t: int
    t_depth: int

    @property
    def wires(self) -> int:
        return self.circuit.width

    @property
    def check(self) -> LoweredCheck | None:
        """How it was compared with its input: whole, by `unitary` or `rotations`; on some inputs,
        `sampled`; or not as a whole, but only in `pieces`. None if revsynth did not make it."""
        return getattr(self, "_check", None)

    def to_dict(self) -> dict[str, Any]:
        """The counts and the check, ready for JSON."""
        counts = {"wires": self.wires, "cx": self.cx, "t": self.t, "t_depth": self.t_depth}
        return {**counts, "check": self.check}

    def __repr__(self) -> str:
        are_t = self.t == sum(each.name in ("t", "tdg") for each in self.circuit.operations)
        others = f"t {self.t}, t_depth" if are_t else f"non-Clifford gates {self.t} in depth"
        counts = f"wires {self.wires}, cx {self.cx}, {others} {self.t_depth}"
        return f"<Lowered {counts}, check {self.check}>"


class _Checked(Lowered):
    """The check is no fifth field, since released programs may unpack four."""

    _check: LoweredCheck


def with_check(lowered: Lowered, check: LoweredCheck) -> Lowered:
    checked = _Checked(*lowered)
    checked._check = check
    return checked


def weakest_check(checks: Iterable[LoweredCheck]) -> LoweredCheck:
    return max(checks, key=get_args(LoweredCheck).index)
