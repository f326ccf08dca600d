"""Moves a circuit's outputs, with all that its file says of them."""

from collections.abc import Sequence
from dataclasses import replace

from ..algebra import inverse_permutation
from ..circuits import Circuit
from .circuits.qasm.layout import with_ends_moved


def with_outputs_moved(circuit: Circuit, wires: Sequence[int]) -> Circuit:
    """What ended on wire w is now said to end on `wires[w]`. The caller changes the gates."""
    sources = inverse_permutation(wires)
    return replace(
        circuit,
        output_wires=tuple(wires[wire] for wire in circuit.output_wires),
        garbage=tuple(circuit.garbage[wire] for wire in sources),
        output_labels=tuple(circuit.output_labels[wire] for wire in sources),
        declarations=with_ends_moved(circuit.declarations, wires),
    )


def order_after(earlier: object, wires: Sequence[int]) -> list[int]:
    """The output order that came with a library's circuit, once wire w has moved to `wires[w]`.

    Users may keep anything under that name. What is no order of these wires is replaced.
    """
    if (
        isinstance(earlier, list | tuple)
        and all(isinstance(wire, int) for wire in earlier)
        and sorted(earlier) == sorted(wires)
    ):
        return [wires[wire] for wire in earlier]
    return list(wires)
