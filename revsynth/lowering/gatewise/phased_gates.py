"""Relative-phase Toffoli gates with known phases, and the diagonal gates that take those back."""

from functools import cache, lru_cache
from itertools import permutations

from ...circuits import Gate
from ...circuits.elementary import ElementaryGate, cx, cx_count, global_phase, hadamard, phase
from ...mcx import Decomposition, diagonal, relative_phase_mcx


@cache
def toffoli(sign: int, open_end: str | None) -> Decomposition:
    """H, the four T gates of CCZ that depend on the target, and H.

    With `open_end` "first" or "last", the CX from wire 1 at that end is left out too.
    """
    angle = sign / 4
    gates = [phase(2, angle), cx(0, 2), phase(2, -angle), cx(1, 2), phase(2, angle), cx(0, 2)]
    gates += [phase(2, -angle), *[cx(1, 2)] * (open_end is None)]
    phases = [(1, 0, -angle), (2, 0, -angle), (3, 0, angle)]
    if open_end == "last":
        phases += [(2, 0, 0.5), (0, 4, 0.5), (2, 4, -0.5)]
    elif open_end == "first":
        gates.reverse()
        phases += [(2, 0, -0.5), (4, 0, -0.5), (6, 0, 0.5)]
    return Decomposition(3, (hadamard(2), *gates, hadamard(2)), (Gate((0, 1), 2),), tuple(phases))


@cache
def tof4() -> Decomposition:
    """Likewise with three controls, and eight phase gates."""
    relative = relative_phase_mcx(3, depends_on_target=False)
    phases = tuple((mask, 0, (-1) ** mask.bit_count() / 8) for mask in range(1, 8))
    return Decomposition(4, relative.elementary, relative.gates, phases)


@lru_cache(maxsize=4096)
def parity_phases(width: int, angles: tuple[tuple[int, float], ...]) -> Decomposition:
    """Each angle on the XOR of the wires in its mask."""
    gates: list[ElementaryGate]
    if width == 2 and abs(angle := angles[0][1]) == 0.5:
        gates = [phase(0, angle), phase(1, angle), hadamard(1), cx(0, 1), hadamard(1)]
    else:
        ways = (diagonal(dict(angles), order) for order in permutations(range(width)))
        gates = min(ways, key=cx_count)
    return Decomposition(
        width, tuple(gates), phases=tuple((mask, 0, angle) for mask, angle in angles)
    )


@lru_cache(maxsize=64)
def common_phase(angle: float) -> Decomposition:
    return Decomposition(1, (global_phase(angle),), global_angle=angle)
