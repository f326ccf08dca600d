"""The bindings of the search for fewer pi/8 Pauli rotations; see native/lowering/rotations.h."""

from collections.abc import Sequence

from .._native import ffi, lib
from ..algebra import Pauli
from .control import Control
from .native import in_time


def reduce_rotations(
    rotations: Sequence[Pauli], rows: Sequence[Pauli], patience: int, seed: int, control: Control
) -> tuple[list[Pauli], list[Pauli]]:
    """No more rotations, and the rows as the Clifford gate that they leave over changes them."""
    circuit = ffi.new("rs_rotations *", (len(rotations), rotations, rows))
    in_time(lib.rs_reduce_rotations(circuit, patience, seed, control.c))
    return (
        [(each.x, each.z, each.k) for each in circuit.rotations[0 : circuit.count]],
        [(each.x, each.z, each.k) for each in circuit.rows[0 : len(rows)]],
    )
