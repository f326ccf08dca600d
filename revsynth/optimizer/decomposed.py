"""Sees through Toffoli gates that a compiler has spelled out, in Clifford+T gates or any others."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from ..circuits import Circuit, CouplingGraph, Operation
from ..engine import Control
from ..engine.wide_circuits import WIDEST_RECOGNISED, Allowance, find_toffolis
from ..options import OptimizeOptions

_NO_PHASE = 1e-9


class Recognised(NamedTuple):
    """The given operations equal these times exp(i `phase`)."""

    operations: Sequence[Operation]
    toffolis: int = 0
    phase: float = 0.0


def recognise_once(
    known: Recognised,
    circuit: Circuit,
    graph: CouplingGraph | None,
    options: OptimizeOptions,
    control: Control,
) -> Recognised:
    """`known` itself if nothing more is found. A gate may be spelled in narrower ones."""
    allowance = Allowance(
        widest={"linear": 0, "nct": 3}.get(options.library, WIDEST_RECOGNISED),
        # Only OpenQASM 3 can write a global phase, and in version 2 there is none to keep.
        keeps_phase=circuit.source_format not in ("qasm2", "qasm3"),
        keeps_quantum_cost=options.objective == "quantum_cost",
    )
    found, finding_of = find_toffolis(known.operations, circuit.width, allowance, control)
    # Its spelling may pass through wires that the gate itself leaves out.
    taken = {n for n, each in enumerate(found, 1) if not graph or graph.connects(each.gate.wires)}
    findings = [each for number, each in enumerate(found, 1) if number in taken]
    if not findings:
        return known
    gate_at = {finding.place: finding.gate for finding in findings}
    operations = [
        gate_at.get(at, operation)
        for at, operation in enumerate(known.operations)
        if finding_of[at] not in taken or at in gate_at
    ]
    phase = math.remainder(math.fsum([known.phase, *(each.phase for each in findings)]), math.tau)
    return Recognised(operations, known.toffolis + len(findings), phase * (abs(phase) > _NO_PHASE))
