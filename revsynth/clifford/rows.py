"""Renumbers the rows of a Clifford without its signs, and finds its parts."""

from collections.abc import Sequence
from typing import TypeVar

from ..algebra import transposed
from ..engine.cliffords import Rows

_Item = TypeVar("_Item")


def rows_among(rows: Rows, qubits: Sequence[int]) -> Rows:
    """Its qubit i is `qubits[i]`, as an input and as an output."""
    if list(qubits) == list(range(len(rows) // 2)):
        return rows
    places = [2 * qubit + axis for qubit in qubits for axis in (0, 1)]
    columns = transposed([rows[place] for place in places], len(rows))
    return transposed([columns[place] for place in places], len(places))


def with_outputs_on(rows: Rows, output_wires: Sequence[int]) -> Rows:
    """The Clifford whose output i ends on wire `output_wires[i]`."""
    moved = list(rows)
    moved[::2], moved[1::2] = placed(rows[::2], output_wires), placed(rows[1::2], output_wires)
    return moved


def placed(items: Sequence[_Item], places: Sequence[int]) -> list[_Item]:
    """Item i goes to `places[i]`."""
    moved = list(items)
    for item, place in zip(items, places, strict=True):
        moved[place] = item
    return moved


def linked_qubits(rows: Rows, *, relabels: bool = False) -> list[list[int]]:
    """The least sets that do not act on one another. Each needs a tree of gates to join it.

    With `relabels` they are sets of inputs, whichever wires their outputs are on.
    """
    qubits = len(rows) // 2
    every_x = (4**qubits - 1) // 3
    masks: list[int] = []
    for qubit in range(qubits):
        sources = rows[2 * qubit] | rows[2 * qubit + 1]
        joined = (sources | sources >> 1) & every_x | (not relabels) << 2 * qubit
        apart = [mask for mask in masks if not mask & joined]
        masks = [*apart, joined | sum(mask for mask in masks if mask & joined)]
    return [[qubit for qubit in range(qubits) if mask >> 2 * qubit & 1] for mask in masks]
