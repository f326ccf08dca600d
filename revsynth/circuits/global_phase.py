"""Lowering drops the global phase. A circuit that goes back to its library gets it again."""

import cmath
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace

from .circuit import Circuit, Opaque, Operation, expand
from .matrices import MATRICES
from .ordering import has_matrix
from .rewiring import written_out

_DENSE_WIRES = 20
_DENSE_WORK = 1 << 28  # Gates times amplitudes: a few seconds, either way.
_SPARSE_WORK = 1 << 22
_NOTHING = 1e-11


def with_lost_phase(lowered: Circuit, angle: float) -> Circuit:
    """Its source equals it times exp(i `angle`)."""
    if (origin := lowered._origin) is None:
        return lowered
    return replace(lowered, _origin=origin._replace(lost_phase=origin.lost_phase + angle))


def with_phase_found(lowered: Circuit, source: Circuit) -> Circuit:
    """By simulation, where lowering did not keep track. Unchanged if that is out of reach."""
    if lowered._origin is None or lowered._origin is not source._origin:
        return lowered
    # Lowering holds for whatever stands between the gates, and so for nothing in its place.
    old, new = (
        [op for op in written_out(each.operations) if not isinstance(op, Opaque) or has_matrix(op)]
        for each in (source, lowered)
    )
    width = max(source.width, lowered.width)
    if width <= _DENSE_WIRES and len(old) + len(new) << width <= _DENSE_WORK:
        return with_lost_phase(lowered, cmath.phase(_dense_overlap(old, new, width)))
    if (wanted := _sparse_state(old)) and (reached := _sparse_state(new)):
        overlap = sum(z * reached.get(row, 0j).conjugate() for row, z in wanted.items())
        return with_lost_phase(lowered, cmath.phase(overlap))
    return lowered


def _dense_overlap(old: Sequence[Operation], new: Sequence[Operation], width: int) -> complex:
    import numpy as np  # It is slow to import.

    from .unitary import evolve

    zeros = np.eye(1 << width, 1, dtype=np.complex128)
    return complex(np.vdot(evolve(zeros.copy(), new), evolve(zeros, old)))


def _sparse_state(gates: Sequence[Operation]) -> dict[int, complex] | None:
    """What all zeros become, by row; None if too many rows have an amplitude on the way."""
    state, work = {0: 1 + 0j}, 0
    for gate in gates:
        if (work := work + len(state)) > _SPARSE_WORK:
            return None
        if isinstance(gate, Opaque):
            state = _after(gate, state)
            continue
        for controls, target in expand(gate):
            mask = sum(1 << wire for wire in controls)
            state = {row ^ (row & mask == mask) << target: z for row, z in state.items()}
    return state


def _after(gate: Opaque, state: dict[int, complex]) -> dict[int, complex]:
    mask = sum(1 << wire for wire in gate.controls)
    asked = mask - sum(1 << wire for wire in gate.negated)
    if not gate.targets:
        turn = cmath.exp(1j * gate.parameters[0])
        return {row: z * turn if row & mask == asked else z for row, z in state.items()}
    matrix, bit = MATRICES[gate.name](*gate.parameters), 1 << gate.targets[0]
    new: defaultdict[int, complex] = defaultdict(complex)
    for row, z in state.items():
        if row & mask == asked:
            column = bool(row & bit)
            new[row & ~bit] += matrix[column] * z
            new[row | bit] += matrix[2 + column] * z
        else:
            new[row] = z
    return {row: z for row, z in new.items() if abs(z) > _NOTHING}
