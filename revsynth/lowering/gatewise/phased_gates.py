"""Gates that leave known phases on parities of their wires, and the gates that take those back."""

from functools import cache, lru_cache
from itertools import permutations

from ...circuits import Gate
from ...circuits.elementary import ElementaryGate, cx, cx_count, global_phase, hadamard, phase
from ...mcx import Decomposition, diagonal, relative_phase_mcx


@cache
def toffoli(sign: int, open_end: str | None) -> Decomposition:
    """The four phases that depend on the target. An open end lacks its CX from wire 1."""
    turn = sign / 4
    tour = [phase(2, turn), cx(0, 2), phase(2, -turn), cx(1, 2), phase(2, turn), cx(0, 2)]
    tour += [phase(2, -turn), *[cx(1, 2)] * (open_end is None)]
    phases = [(1, 0, -turn), (2, 0, -turn), (3, 0, turn)]
    if open_end == "last":
        phases += [(2, 0, 0.5), (0, 4, 0.5), (2, 4, -0.5)]
    elif open_end == "first":
        tour.reverse()
        phases += [(2, 0, -0.5), (4, 0, -0.5), (6, 0, 0.5)]
    return Decomposition(3, (hadamard(2), *tour, hadamard(2)), (Gate((0, 1), 2),), tuple(phases))


@cache
def tof4() -> Decomposition:
    """The eight phases that depend on the target."""
    tour = relative_phase_mcx(3, sees_target=False)
    phases = tuple((mask, 0, (-1) ** mask.bit_count() / 8) for mask in range(1, 8))
    return Decomposition(4, tour.elementary, tour.gates, phases)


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
