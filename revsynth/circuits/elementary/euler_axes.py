"""Spells each run of one-qubit gates with as few non-Clifford rotations as it can find.

A compiler's `u` gate is three rotations about Z, Y and Z, though two about other axes may have
made it. Each rotation too many holds its neighbours in place.
"""

from collections import defaultdict
from collections.abc import Sequence
from functools import lru_cache
from itertools import product

from ...pacing import paced
from .gate import ElementaryGate, hadamard, inverse, moved, phase
from .one_qubit import gates_for_matrix, is_near, matrix_of

_CHANGES_OF_AXIS = ((), (hadamard(0),), (phase(0, 0.5), hadamard(0)))


def with_fewest_rotations(gates: Sequence[ElementaryGate]) -> list[ElementaryGate]:
    """The same unitary, global phase included."""
    result: list[ElementaryGate] = []
    runs: defaultdict[int, list[ElementaryGate]] = defaultdict(list)

    def end_run(wire: int) -> None:
        run = runs.pop(wire)
        if _rotations(run) > 1 and (shorter := _respelled(tuple(moved(run, {wire: 0})))):
            run = moved(shorter, [wire])
        result.extend(run)

    for gate in paced(gates):
        if gate.kind in ("cx", "keep", "global"):
            for wire in gate.wires:
                if wire in runs:
                    end_run(wire)
            result.append(gate)
        else:
            runs[gate.target].append(gate)
    for wire in list(runs):
        end_run(wire)
    return result


def _rotations(run: Sequence[ElementaryGate]) -> int:
    return sum([gate.kind == "p" and gate.angle % 0.5 != 0 for gate in run])


@lru_cache(maxsize=4096)
def _respelled(run: tuple[ElementaryGate, ...]) -> list[ElementaryGate] | None:
    best, fewest, matrix = None, _rotations(run), matrix_of(run)
    for first, last in product(_CHANGES_OF_AXIS, repeat=2):
        middle = gates_for_matrix(matrix_of([*inverse(first), *run, *last]), 0)
        way = [*first, *middle, *inverse(last)]
        if _rotations(middle) < fewest and is_near(matrix_of(way), matrix):
            best, fewest = way, _rotations(middle)
    return best
