"""A truth table as gates that are right by inspection, for the verifier to compare with."""

from collections.abc import Sequence

from ...circuits import Gate, MixedGate, Operation


def transpositions(values: Sequence[int]) -> list[Operation]:
    """Sends each row x to `values[x]`, exchanging two rows at a time."""
    wires = range(len(values).bit_length() - 1)
    gates: list[Operation] = []
    bound_for = list(values)  # By row, where what it now holds must end.
    for row in range(len(values)):
        while (other := bound_for[row]) != row:
            bound_for[row], bound_for[other] = bound_for[other], other
            pivot, *rest = (wire for wire in wires if (row ^ other) >> wire & 1)
            # These leave the two rows different on the pivot alone.
            gathering = [Gate((pivot,), wire) for wire in rest]
            unmoved = other if row >> pivot & 1 else row
            controls = tuple(wire for wire in wires if wire != pivot)
            zeros = frozenset(wire for wire in controls if not unmoved >> wire & 1)
            gates += [*gathering, MixedGate(controls, pivot, zeros), *gathering]
    return gates
