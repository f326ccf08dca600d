"""Gates for a descent at once, with no thought for how many NOTs and CNOTs they take."""

from ....algebra import rank, span
from ....circuits import CouplingGraph, Gate, Gates
from ....engine import affine
from ..heuristic import on_graph

_WIRES = range(affine.WIRES)
_ROWS = range(1 << affine.WIRES)


def plain_gates(descent: affine.Descent, graph: CouplingGraph) -> Gates:
    """Takes each conjugate off the function as a gate on the first wires, and reverses all that."""
    undoing: list[Gate] = []
    frame = list(_ROWS)  # What the wires hold, for each value of what is left of the function.
    left = descent.function
    for conjugate in descent.conjugates:
        wanted = _frame_for(conjugate)
        undoing += _gates_between(frame, wanted)
        undoing.append(Gate(tuple(range(1, conjugate.controls + 1)), 0))
        left = [value ^ conjugate.direction * (conjugate.flat >> value & 1) for value in left]
        frame = wanted
    undoing += _gates_between([frame[value] for value in left], list(_ROWS))
    return on_graph(tuple(undoing[::-1]), graph)


def _frame_for(conjugate: affine.Conjugate) -> list[int]:
    """An affine map under which the conjugate flips wire 0 where the wires after it are 1."""
    flat = [value for value in _ROWS if conjugate.flat >> value & 1]
    basis: list[int] = []
    for vector in (conjugate.direction, *(value ^ flat[0] for value in flat), *_ROWS):
        if rank([*basis, vector]) > len(basis):
            basis.append(vector)
    along, across = basis[: -conjugate.controls], basis[-conjugate.controls :]
    values = [flat[0] ^ value for value in span((along[0], *across, *along[1:]))]
    controls = (1 << conjugate.controls) - 1 << 1
    return [values.index(value) ^ controls for value in _ROWS]


def _gates_between(start: list[int], end: list[int]) -> list[Gate]:
    """NOTs and CNOTs that take each start[i] to end[i], by Gaussian elimination."""
    before = dict(zip(end, start, strict=True))
    origin, units = before[0], [before[1 << wire] ^ before[0] for wire in _WIRES]
    gates = [Gate((), wire) for wire in _WIRES if origin >> wire & 1]

    def add(control: int, target: int) -> None:
        gates.append(Gate((control,), target))
        units[:] = [unit ^ (unit >> control & 1) << target for unit in units]

    for wire in _WIRES:
        if not units[wire] >> wire & 1:
            add(units[wire].bit_length() - 1, wire)
        for other in _WIRES:
            if other != wire and units[wire] >> other & 1:
                add(wire, other)
    return gates
