"""Gates for an operation that another library gives as a matrix. Wire 0 is the lowest bit."""

import cmath
import math
import random
from collections.abc import Callable, Iterator, Sequence
from typing import Any

from ...algebra import bits_of, lowest_bit
from ...circuits import MATRICES, Gate, Opaque, Operation
from ...errors import InputError
from ...pacing import paced

_FIXED = ("id", "y", "z", "h", "s", "sdg", "t", "tdg", "sx", "sxdg")
_ROUNDING = 1e-12
# The libraries' own decompositions round angles to about this.
_ALIKE = 1e-7


def phase_gate(angle: float) -> list[Operation]:
    return [Opaque("gphase", (), parameters=(angle,))] if abs(angle) > _ROUNDING else []


def one_wire_gates(matrix: Sequence[complex]) -> list[Operation]:
    """The plainest gate that has these four entries, and any global phase that is left over."""
    if not all(map(cmath.isfinite, matrix)):
        raise InputError("the circuit holds a gate with an angle that is not finite")
    if _is_near(matrix, (0, 1, 1, 0)):
        return [Gate((), 0)]
    stay, down, up, last = matrix
    rotations = [("p", cmath.phase(last)), ("rz", 2 * cmath.phase(last))]
    rotations += [
        ("rx", 2 * math.atan2(-up.imag, stay.real)),
        ("ry", 2 * math.atan2(up.real, stay.real)),
    ]
    ways: list[tuple[str, tuple[float, ...]]] = [(name, ()) for name in _FIXED]
    for name, angles in [*ways, *((name, (angle,)) for name, angle in rotations)]:
        if _is_near(matrix, MATRICES[name](*angles)):
            return [Opaque(name, (0,), parameters=angles)]
    phase = cmath.phase(stay)
    if abs(up) < _ROUNDING:
        return [Opaque("p", (0,), parameters=(cmath.phase(last / stay),)), *phase_gate(phase)]
    if abs(stay - last) < _ROUNDING and abs(up - down) < _ROUNDING:
        plus, minus = cmath.phase(stay + up), cmath.phase(stay - up)
        return [Opaque("rx", (0,), parameters=(minus - plus,)), *phase_gate((minus + plus) / 2)]
    phi = cmath.phase(up) - phase
    lam = cmath.phase(-down) - phase if abs(up) > abs(stay) else cmath.phase(last) - phase - phi
    theta = 2 * math.atan2(abs(up), abs(stay))
    return [Opaque("u", (0,), parameters=(theta, phi, lam)), *phase_gate(phase)]


def _is_near(first: Sequence[complex], second: Sequence[complex]) -> bool:
    return all(abs(a - b) < _ROUNDING for a, b in zip(first, second, strict=True))


def permuting_gates(matrix: Any) -> list[Operation] | None:
    """None unless the matrix is a permutation with phases, as arithmetic is."""
    if (abs(matrix) > _ROUNDING).sum() != len(matrix):
        return None
    values = abs(matrix).argmax(axis=0)
    angles = [cmath.phase(matrix[value, row]) for row, value in enumerate(values)]
    return [*_phase_gates(angles), *reversed(list(_sorting_gates(values)))]


def _phase_gates(angles: list[float]) -> Iterator[Operation]:
    """A row's angle is the sum of one term for each set of its ones."""
    for wire in range(len(angles).bit_length() - 1):
        for row in range(len(angles)):
            if row >> wire & 1:
                angles[row] = math.remainder(angles[row] - angles[row ^ 1 << wire], math.tau)
    yield from phase_gate(angles[0])
    for row, angle in enumerate(angles):
        if row and abs(angle) > _ROUNDING:
            *controls, target = bits_of(row)
            if math.pi - abs(angle) < _ROUNDING:
                yield Opaque("z", (target,), tuple(controls))
            else:
                yield Opaque("p", (target,), tuple(controls), parameters=(angle,))


def _sorting_gates(values: Any) -> Iterator[Gate]:
    """Brings each value to its row in turn, with the fewest controls that spare the rows before."""
    for row in paced(range(len(values)), every=16):
        while (value := int(values[row])) != row:
            target = lowest_bit(row & ~value or value & ~row)
            controls = value & ~(1 << target)
            while controls and controls & controls - 1 >= row:
                controls &= controls - 1
            values[values & controls == controls] ^= 1 << target
            yield Gate(bits_of(controls), target)


def with_phase_of(
    apply: Callable[[Any], Any], parts: list[Operation], width: int
) -> list[Operation] | None:
    """The parts, with the global phase of what `apply` does to a state; None if it does more.

    A library's decomposition may be right only up to a phase, which a control would bring out.
    """
    import numpy as np

    from ...circuits.simulators.unitary import evolve

    chance = np.frombuffer(random.Random(0).randbytes(4 << width), dtype=np.uint32)
    start = np.exp(2j * math.pi / 2**32 * chance)
    wanted, reached = apply(start.copy()), evolve(start[:, None], parts)[:, 0]
    angle = cmath.phase(np.vdot(reached, wanted))
    if not np.abs(wanted - cmath.exp(1j * angle) * reached).max() < _ALIKE:
        return None
    return [*parts, *phase_gate(angle)]
