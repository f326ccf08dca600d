"""Circuits of any width as C takes them, and what it can tell about them."""

import cmath
from array import array
from collections.abc import Iterable, Sequence
from typing import Any, Literal, NamedTuple

from .._native import ffi, lib
from ..circuits import MATRICES, Fredkin, Gate, MixedGate, Opaque, Operation, Peres
from ..pacing import paced
from .control import Control
from .native import in_time

WIDEST_RECOGNISED: int = lib.RS_WIDEST_RECOGNISED

_READ, _FLIPPED, _NEGATED = lib.RS_WIRE_READ, lib.RS_WIRE_FLIPPED, lib.RS_WIRE_NEGATED
_FIXED_GATES = {
    name: getattr(lib, f"RS_OP_{name.upper()}")
    for name in ("h", "y", "z", "s", "sdg", "t", "tdg", "sx", "sxdg")
}
_X_ROTATIONS = frozenset({"rx", "sx", "sxdg", "rxx"})
_LIKENESS: dict[int, Literal["exhaustive", "random"]] = {
    lib.RS_SAME_ON_ALL: "exhaustive",
    lib.RS_SAME_ON_SAMPLE: "random",
}


class Words:
    """See native/peephole/words.h. `c` is valid while this object lives."""

    def __init__(self, operations: Iterable[Operation]) -> None:
        words: list[int] = []
        known: dict[int, list[int]] = {}  # The readers repeat one object for equal gates.
        for operation in operations:
            if isinstance(operation, Gate):
                controls, target = operation
                words.append(len(controls) + 1 << 8)
                words += controls
                words.append(target)
            else:
                words += known.get(id(operation)) or known.setdefault(
                    id(operation), _words_of(operation)
                )
        self._buffer = ffi.from_buffer("uint32_t[]", array("I", words))
        self.c = (self._buffer, len(words))


def _words_of(operation: MixedGate | Fredkin | Peres | Opaque) -> list[int]:
    wires = operation.wires
    if isinstance(operation, Peres):
        return [
            3 << 8 | (lib.RS_OP_INVERSE_PERES if operation.inverse else lib.RS_OP_PERES),
            *wires,
        ]
    operands = [wire | _NEGATED * (wire in operation.negated) for wire in operation.controls]
    if not isinstance(operation, Opaque):
        kind = lib.RS_OP_SWAP if isinstance(operation, Fredkin) else lib.RS_OP_NOT
        return [len(wires) << 8 | kind, *operands, *wires[len(operands) :]]
    role = _FLIPPED if operation.name in _X_ROTATIONS else _READ | _FLIPPED
    if len(operation.diagonal_wires) == len(wires):
        role = _READ
    kind = _FIXED_GATES.get(operation.name) if len(operation.targets) == 1 else None
    return [
        len(wires) << 8 | (kind or lib.RS_OP_OTHER),
        *[operand | _READ for operand in operands],
        *[wire | role for wire in operation.targets],
    ]


def compare(
    first: Words, second: Words, starts: Sequence[int | None], control: Control
) -> Literal["exhaustive", "random"] | None:
    """On which inputs two classical circuits were found alike; None if they differ.

    `starts` has each wire's constant, or None. Past the deadline, a sample must do.
    """
    values = bytes(lib.RS_FREE_INPUT if start is None else start for start in starts)
    likeness = ffi.new("rs_likeness *")
    in_time(lib.rs_compare_circuits(first.c, second.c, values, len(values), control.c, likeness))
    return _LIKENESS.get(likeness[0])


class Spelled(NamedTuple):
    """Some operations equal `gate` times exp(i `phase`), which can stand at `place`."""

    gate: Operation
    phase: float
    place: int


class Allowance(NamedTuple):
    """What may be taken for a Toffoli gate; see native/peephole/toffolis.h."""

    widest: int
    keeps_phase: bool
    keeps_quantum_cost: bool


def find_toffolis(
    operations: Sequence[Operation], width: int, allowance: Allowance, control: Control
) -> tuple[list[Spelled], Sequence[int]]:
    """The findings, and for each operation the number of its own, from 1, or else 0."""
    words, (matrix_of, entries) = Words(paced(operations)), _matrices(operations)
    finding_of = array("I", bytes(4 * len(operations)))
    buffers = {
        "matrix_of": ffi.from_buffer("int32_t[]", matrix_of),
        "matrices": ffi.from_buffer("double[]", entries),
        "finding_of": ffi.from_buffer("uint32_t[]", finding_of),
        "findings": ffi.new("rs_finding[]", len(operations) // 3 + 1),
    }
    search = ffi.new("rs_toffoli_search *", {"width": width, **allowance._asdict(), **buffers})
    in_time(lib.rs_find_toffolis(words.c, search, control.c))
    return [_spelled(found) for found in paced(search.findings[0 : search.count])], finding_of


def _spelled(found: Any) -> Spelled:
    *controls, last = ffi.unpack(found.wires, found.size)
    gate = Gate(tuple(controls), last) if found.is_not else Opaque("z", (last,), tuple(controls))
    return Spelled(gate, cmath.phase(complex(*found.phase)), found.place)


def _matrices(operations: Sequence[Operation]) -> "tuple[array[int], array[float]]":
    matrix_of, entries = array("i"), array("d", (0, 0, 1, 0, 1, 0, 0, 0))
    numbers: dict[tuple[str, tuple[float, ...]], int] = {}
    for operation in paced(operations):
        if not isinstance(operation, Opaque):
            matrix_of.append(0 if isinstance(operation, Gate | MixedGate) else -1)
            continue
        key = name, angles = operation.name, operation.parameters
        if key not in numbers:
            numbers[key] = -1
            if name in MATRICES and MATRICES[name].__code__.co_argcount == len(angles):
                numbers[key] = len(entries) // 8
                entries.extend(part for z in MATRICES[name](*angles) for part in (z.real, z.imag))
        matrix_of.append(numbers[key] if len(operation.targets) == 1 else -1)
    return matrix_of, entries
