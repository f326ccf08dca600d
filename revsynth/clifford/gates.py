"""Tells which operations are Clifford gates, and spells them in elementary gates."""

import math
from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

from ..circuits import Opaque, Operation, Peres, Statement, expand, on_first_wires, parts_of
from ..circuits.elementary import ElementaryGate, cx, gate_named, moved, operations_of
from ..engine import Control
from ..engine.cliffords import beam
from ..errors import InputError
from .controlled_paulis import gates_for

_WIDEST_MATRIX = 3
_WORDS = {
    **{name: (name,) for name in ("h", "s", "sdg", "y", "z")},
    **{"id": (), "sx": ("h", "s", "h"), "sxdg": ("h", "sdg", "h")},
}
_AROUND_CX = {"z": ("h", "h"), "y": ("sdg", "s")}
_NEVER = frozenset({"t", "tdg"})


class Spelled(NamedTuple):
    """The operation is these gates times a phase of this angle, in radians."""

    gates: Sequence[ElementaryGate]
    phase: float = 0.0


def spelled(operation: Operation) -> Spelled | None:
    """None unless it is a Clifford gate."""
    if isinstance(operation, Opaque):
        return _spelled_opaque(operation)
    if len(operation.wires) > 2 or isinstance(operation, Peres):
        return None
    return Spelled(
        [gate_named("c" * len(gate.controls) + "x", *gate.wires) for gate in expand(operation)]
    )


def _spelled_opaque(gate: Opaque) -> Spelled | None:
    name, wires = gate.name, gate.wires
    if (
        isinstance(gate, Statement)
        or name in _NEVER
        or not all(map(math.isfinite, gate.parameters))
    ):
        return None
    if name in _WORDS and len(wires) == 1:
        return Spelled([gate_named(part, *wires) for part in _WORDS[name]])
    if name in _AROUND_CX and len(wires) == 2 and not gate.negated:
        (before, after), (control, target) = _AROUND_CX[name], wires
        return Spelled([gate_named(before, target), cx(control, target), gate_named(after, target)])
    if gate.body is not None and (by_parts := _spelled_parts(gate)):
        return by_parts
    if not 0 < len(wires) <= _WIDEST_MATRIX:
        return Spelled((), gate.parameters[0]) if name == "gphase" and not wires else None
    # Gates that differ only in their bodies are equal, so a cache would mix them up.
    recognise = _by_matrix if gate.body is None else _by_matrix.__wrapped__
    found = recognise(on_first_wires(gate))
    return found and Spelled(moved(found.gates, wires), found.phase)


def _spelled_parts(gate: Opaque) -> Spelled | None:
    gates: list[ElementaryGate] = []
    phase = 0.0
    for part in parts_of(gate):
        if (found := spelled(part)) is None:
            return None
        gates += found.gates
        phase += found.phase
    return Spelled(gates, phase)


@lru_cache(maxsize=4096)
def _by_matrix(gate: Operation) -> Spelled | None:
    """For a gate on wires 0, 1, ...: finds the only tableau that it could have, and compares."""
    # NumPy is slow to import, and seldom needed.
    from ..circuits.simulators.unitary import phase_between, unitary_of
    from .unitaries import tableau_of

    qubits = len(gate.wires)
    try:
        tableau = tableau_of(unitary_of([gate], qubits))
    except InputError:
        return None
    if tableau is None:
        return None
    gates = gates_for(beam(tableau.symplectic_rows(), False, 16, Control().c), tableau)
    phase = phase_between([gate], operations_of(gates), qubits)
    return None if phase is None else Spelled(gates, phase)
