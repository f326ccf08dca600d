"""Makes a circuit's source: its classical gates, still to be lowered, among finished pieces.

A controlled one-qubit gate is diagonalised, which leaves a multi-controlled X, RZ or phase.
"""

from collections.abc import Iterable, Iterator, Sequence
from functools import lru_cache

from ...circuits import Entries, Gate, Opaque, Operation, expand, parts_of, stays_whole
from ...circuits.elementary import (
    ElementaryGate,
    cancelled,
    cx,
    global_phase,
    hadamard,
    inverse,
    kept,
    operations_of,
    phase,
    t_count,
)
from ...circuits.elementary.one_qubit import (
    IDENTITY,
    angle_of,
    controlled_gates,
    diagonalised,
    gates_for_matrix,
    is_near,
    matrix_of,
    tidy,
)
from ...circuits.simulators.unitary import phase_between, unitary_of
from ...errors import InputError
from ...mcx import Decomposition, Piece, multi_controlled_phase, multi_controlled_rz
from ...pacing import paced
from ..self_checks import require
from ..target import Target
from .checks import check_controlled, check_decomposition

_ONE_WIRE = frozenset("id h y z s sdg t tdg sx sxdg p rx ry rz u gphase".split())  # noqa: SIM905


def source_of(operations: Iterable[Operation], target: Target) -> list[Gate | Piece]:
    return [item for operation in paced(operations) for item in _items(operation, target)]


def _items(operation: Operation, target: Target) -> Sequence[Gate | Piece]:
    if not isinstance(operation, Opaque):
        return expand(operation)
    if operation.body is not None and not stays_whole(operation):
        if decomposition := _relative_toffoli(operation):
            return [Piece(decomposition, operation.wires)]
        return source_of(parts_of(operation), target)
    if operation.name not in _ONE_WIRE:
        every = tuple(range(len(operation.wires)))
        return [
            Piece(Decomposition(len(every), (kept(operation),), scrambles=every), operation.wires)
        ]
    nots = [Gate((), wire) for wire in sorted(operation.negated)]
    items = [*nots, *_controlled(operation, target), *nots]
    if target.for_t and any(
        t_count(i.decomposition.elementary) is None for i in items if isinstance(i, Piece)
    ):
        angles = ", ".join(f"{angle:.6g}" for angle in operation.parameters)
        raise InputError(
            f"basis clifford_t is exact, and the gate {'c' * len(operation.controls)}"
            f"{operation.name}{f'({angles})' * bool(angles)} has no such form here; "
            "basis cx takes any angle"
        )
    return items


@lru_cache(maxsize=4096)
def _matrix(name: str, parameters: tuple[float, ...]) -> Entries:
    on = () if name == "gphase" else (0,)
    a, b, c, d = map(complex, unitary_of([Opaque(name, on, parameters=parameters)], 1).ravel())
    return a, b, c, d


def _finished(width: int, gates: Iterable[ElementaryGate], matrix: Entries) -> Decomposition:
    """Its last wire is the one that the matrix acts on."""
    is_diagonal = abs(matrix[1]) < 1e-13
    return Decomposition(
        width, tuple(cancelled(gates)), scrambles=() if is_diagonal else (width - 1,)
    )


@lru_cache(maxsize=4096)
def _narrow(matrix: Entries, controls: int) -> Decomposition:
    if controls:
        gates = controlled_gates(matrix, 0, 1)
        check_controlled(gates, IDENTITY, matrix)
    else:
        gates = gates_for_matrix(matrix, 0)
        require(is_near(matrix_of(gates), matrix))
    return _finished(controls + 1, gates, matrix)


def _controlled(gate: Opaque, target: Target) -> Iterator[Gate | Piece]:
    matrix = _matrix(gate.name, gate.parameters)
    if not gate.targets:
        yield from _phase_on(gate.controls, angle_of(matrix[0]), target)
        return
    if len(gate.controls) < 2:
        yield Piece(_narrow(matrix, len(gate.controls)), gate.wires)
        return
    change, low, high = diagonalised(matrix, 0)
    gap = tidy(high - low)
    diagonal = [global_phase(low), phase(0, gap)]
    require(is_near(matrix_of([*change, *diagonal, *inverse(change)]), matrix))
    if gap == 1:
        change = [*change, hadamard(0)]
    yield Piece(_finished(1, change, matrix_of(change)), gate.targets)
    if gap == 1:
        yield Gate(gate.controls, gate.targets[0])
    elif low:
        spare, _ = target.spare_wires(gate.wires, ())
        # Of the two rotations that would do, the one that leaves no phase on the controls.
        gap = -2 * low if not tidy(low + high) else gap
        decomposition = multi_controlled_rz(len(gate.controls), gap, len(spare), target.for_t)
        yield _checked(decomposition, (*gate.wires, *spare))
        low = tidy(low + gap / 2)
    else:
        yield from _phase_on(gate.wires, gap, target)
    yield Piece(_finished(1, inverse(change), matrix_of(change)), gate.targets)
    yield from _phase_on(gate.controls, low, target)


def _phase_on(wires: tuple[int, ...], angle: float, target: Target) -> Iterator[Piece]:
    if angle and not wires:
        yield Piece(Decomposition(0, (global_phase(angle),)), ())
    elif angle:
        spare, _ = target.spare_wires(wires, ())
        decomposition = multi_controlled_phase(len(wires), angle, len(spare), False, target.for_t)
        yield _checked(decomposition, (*wires, *spare))


def _checked(decomposition: Decomposition, wires: tuple[int, ...]) -> Piece:
    check_decomposition(decomposition)
    return Piece(decomposition, wires)


def _relative_toffoli(gate: Opaque) -> Decomposition | None:
    """OpenQASM's rccx and rc3x, whose bodies say what they do and not how to do it cheaply."""
    if gate.name not in ("gate rccx", "gate rc3x") or gate.controls:
        return None
    return _matching_toffoli(gate.body, len(gate.targets))


@lru_cache(maxsize=16)
def _matching_toffoli(body: tuple[Operation, ...], width: int) -> Decomposition | None:
    target = width - 1
    h, t, tdg = hadamard(target), phase(target, 0.25), phase(target, -0.25)
    change = [h, t, cx(target - 1, target), tdg]
    if width == 3:
        gates = [*change, cx(0, 2), *inverse(change)]
    elif width == 4:
        gates = [*change, h, *2 * [cx(0, 3), t, cx(1, 3), tdg], *change, h]
    else:
        return None
    for way in (gates, inverse(gates)):
        if phase_between(operations_of(way), body, width) == 0:
            return Decomposition(width, tuple(way), (Gate(tuple(range(target)), target),))
    return None
