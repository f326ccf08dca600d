"""The bindings of the verifier's simulators; see native/verify/verify.h."""

import struct
from array import array
from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

from .._native import ffi, lib
from .control import Control
from .native import in_time

Matrix = tuple[complex, complex, complex, complex]
"""Row by row."""

_GATE = struct.Struct("8d4I")


class MatrixGate(NamedTuple):
    """Each control is a wire times two, plus the value that it asks for.

    `hole` is not 0 if the gate stands in for something unknown.
    """

    matrix: Matrix
    target: int
    controls: tuple[int, ...] = ()
    hole: int = 0


class GateList:
    """`order` is the circuit, as places in `gates`. `c` is valid while this object lives."""

    def __init__(self, gates: Iterable[MatrixGate], order: "array[int]") -> None:
        packed, all_controls = bytearray(), array("I")
        for (a, b, c, d), target, controls, hole in gates:
            entries = a.real, a.imag, b.real, b.imag, c.real, c.imag, d.real, d.imag
            packed += _GATE.pack(*entries, target, len(all_controls), len(controls), hole)
            all_controls.extend(controls)
        self._buffers = (
            ffi.from_buffer("rs_matrix_gate[]", packed),
            ffi.from_buffer("uint32_t[]", all_controls),
            ffi.from_buffer("uint32_t[]", order),
        )
        self.c = ffi.new("rs_gate_list *", (*self._buffers, len(order)))


def run_dense(circuit: GateList, state: Any, control: Control) -> bool:
    """Changes an array of complex numbers in place. False if the deadline passes."""
    amplitudes = ffi.from_buffer("rs_amplitude[]", state, require_writable=True)
    return in_time(lib.rs_run_dense(circuit.c, amplitudes, len(state).bit_length() - 1, control.c))


class Shot(NamedTuple):
    """A basis state that stands before gate `cut` of the source. `seed` fills the holes."""

    bits: bytes
    cut: int
    seed: int


class Landing(NamedTuple):
    """`phase` is None if the state did not come back. `error` bounds what was rounded away."""

    phase: complex | None
    error: float
    work: int


def run_shots(
    source: GateList,
    other: GateList,
    shots: Sequence[Shot],
    max_work: int,
    tolerance: float,
    control: Control,
) -> list[Landing | None]:
    """None for a shot that outgrew its room, its work or its time."""
    bits = [ffi.from_buffer("uint8_t[]", shot.bits) for shot in shots]
    given = [
        (own, shot.cut, shot.seed, max_work, tolerance)
        for own, shot in zip(bits, shots, strict=True)
    ]
    ends = ffi.new("rs_shot[]", given)
    in_time(lib.rs_run_shots(source.c, other.c, len(bits[0]), ends, len(shots), control.c))
    control.expired()  # A shot that is cancelled only stops.
    return list(map(_landing, ends))


def _landing(shot: Any) -> Landing | None:
    if shot.end == lib.RS_SHOT_UNFINISHED:
        return None
    has_returned = shot.end == lib.RS_SHOT_RETURNED
    phase = complex(shot.phase.re, shot.phase.im) if has_returned else None
    return Landing(phase, shot.error, shot.work)
