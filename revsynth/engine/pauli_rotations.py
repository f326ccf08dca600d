"""The bindings of the search for fewer eighth turns; see native/lowering/turns.h."""

from collections.abc import Sequence

from .._native import ffi, lib
from .control import Control
from .native import in_time

Pauli = tuple[int, int, int]
"""(x, z, k) stands for i^k X^x Z^z, with a bit of x and of z for each wire."""


def reduce_turns(
    turns: Sequence[Pauli], rows: Sequence[Pauli], patience: int, seed: int, control: Control
) -> tuple[list[Pauli], list[Pauli]]:
    """No more turns, and the rows as the Clifford gate that they leave over changes them."""
    circuit = ffi.new("rs_turns *", (len(turns), turns, rows))
    in_time(lib.rs_reduce_turns(circuit, patience, seed, control.c))
    return (
        [(each.x, each.z, each.k) for each in circuit.turns[0 : circuit.count]],
        [(each.x, each.z, each.k) for each in circuit.rows[0 : len(rows)]],
    )
