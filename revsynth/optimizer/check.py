"""Checks that two lists of gates do the same, without the tables or the optimiser's reasoning."""

from collections.abc import Sequence
from typing import Literal

from ..circuits import CouplingGraph, Gate, MixedGate, Operation, first_misfit
from ..engine import Control
from ..engine.peephole import differs_from_input
from ..engine.wide_circuits import Words, compare
from ..errors import RevsynthError

Check = Literal["exhaustive", "random", "replacements", "unitary", "rotations", "sampled"]
"""The last three are the verifier's, for an input that only turned out to be classical."""


def check_whole(old: Words, new: Words, starts: Sequence[int | None], control: Control) -> Check:
    """On every input up to 20 free wires in use, time allowing; else on seeded random ones."""
    check = compare(old, new, starts, control)
    if check is None:
        raise differs_from_input()
    return check


def check_fit(operations: Sequence[Operation], graph: CouplingGraph | None) -> None:
    if graph and first_misfit(operations, graph):
        raise RevsynthError(
            "the optimised circuit has a gate off the graph and was discarded; "
            "this is a fault in revsynth, so please report it with the circuit"
        )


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


def _require(equal: bool) -> None:
    if not equal:
        raise differs_from_input()
