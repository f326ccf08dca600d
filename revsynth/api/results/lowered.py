"""The part of a result that the option `basis` asks for."""

from typing import Any, NamedTuple

from ...circuits import Circuit, LoweredCheck, LoweredCircuit
from ...circuits.elementary import counts_of
from .exports import Exports


class _Fields(NamedTuple):
    circuit: Circuit
    cx: int
    t: int
    t_depth: int


class Lowered(_Fields, Exports):
    """A circuit of CX and one-qubit gates. Its counts are the lowest found, and are not proven.

    circuit: with any spare wires that it uses after the source's own.
    t: the T and inverse T gates. Under basis `cx`, every one-qubit gate that is no Clifford gate.
    t_depth: the most of those on any path through the circuit.
    """

    _check: LoweredCheck | None = None  # No fifth field: released programs may unpack four.
    _depth: int | None = None

    @property
    def wires(self) -> int:
        return self.circuit.width

    @property
    def depth(self) -> int:
        """The most CX on any path through the circuit."""
        return counts_of(self.circuit.operations)[-1] if self._depth is None else self._depth

    @property
    def check(self) -> LoweredCheck | None:
        """How it was compared with its input: whole, by `unitary` or `rotations`; on some inputs,
        `sampled`; or not as a whole, but only in `pieces`. None if revsynth did not make it."""
        return self._check

    def to_dict(self) -> dict[str, Any]:
        """The counts and the check, ready for JSON."""
        counts = {"wires": self.wires, "cx": self.cx, "t": self.t, "t_depth": self.t_depth}
        return {**counts, "depth": self.depth, "check": self.check}

    def __repr__(self) -> str:
        are_t = self.t == sum(each.name in ("t", "tdg") for each in self.circuit.operations)
        others = f"t {self.t}, t_depth" if are_t else f"non-Clifford gates {self.t} in depth"
        counts = f"wires {self.wires}, cx {self.cx}, {others} {self.t_depth}"
        return f"<Lowered {counts}, check {self.check}>"

    def _exported(self, *, to_run: bool) -> Circuit:
        return self.circuit


def with_check(found: LoweredCircuit) -> Lowered:
    lowered = Lowered(found.circuit, found.cx, found.t, found.t_depth)
    lowered._check, lowered._depth = found.check, found.depth
    return lowered
