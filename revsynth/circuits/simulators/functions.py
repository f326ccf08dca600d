"""The function that a circuit computes, as a list of values."""

from collections.abc import Sequence
from dataclasses import replace

from ...algebra import values_of, variables
from ...errors import InputError
from ...pacing import paced
from ..circuit import Circuit, Opaque, Operation, expand
from ..statements import Barrier, Measurement
from .classical import run_on_truth_tables

MAX_CLASSICAL_WIRES = 16


def mirror_bits(number: int, bits: int) -> int:
    return int(f"{number:0{bits}b}"[::-1], 2)


def mirrored(values: Sequence[int]) -> tuple[int, ...]:
    """The same function with wire 0 as the highest bit instead of the lowest, or back."""
    mirror = [0]
    while len(mirror) < len(values):
        mirror = [2 * row for row in mirror] + [2 * row + 1 for row in mirror]
    return tuple([mirror[values[row]] for row in mirror])


def without_final_measurements(circuit: Circuit) -> Circuit:
    """The circuit, with a remark, less the measurements that no gate follows on their wires."""
    if circuit.is_classical:
        return circuit
    in_use: set[int] = set()
    kept: list[Operation] = []
    for operation in paced(reversed(circuit.operations)):
        if not isinstance(operation, Measurement) or not in_use.isdisjoint(operation.wires):
            kept.append(operation)
            in_use.update(() if isinstance(operation, Barrier) else operation.wires)
    if len(kept) == len(circuit.operations):
        return circuit
    remark = "The final measurements were left out: they are no part of the function."
    return replace(circuit, operations=tuple(kept[::-1]), remarks=(*circuit.remarks, remark))


def function_of(circuit: Circuit, output_wires: Sequence[int] | None = None) -> tuple[int, ...]:
    """f(0), f(1), ... with wire 0 as the lowest bit, and output i read from `output_wires[i]`.

    Constants, garbage marks and final measurements play no part. Gates that are not classical
    are fine if the whole is a permutation; if it is not, an InputError says on which input.
    """
    order = circuit.output_wires if output_wires is None else output_wires
    if circuit.width > MAX_CLASSICAL_WIRES:
        raise InputError(
            f"the circuit has {circuit.width} wires, and truth tables stop at {MAX_CLASSICAL_WIRES}"
        )
    circuit = without_final_measurements(circuit)
    others = (op for op in circuit.operations if isinstance(op, Opaque))
    if all(isinstance(op, Barrier) or op.name == "id" for op in others):
        return _classical_function(circuit, order)
    from .unitary import permutation_of  # numpy is slow to import, and seldom needed

    return tuple(
        sum((value >> wire & 1) << bit for bit, wire in enumerate(order))
        for value in permutation_of(circuit.operations, circuit.width)
    )


def _classical_function(circuit: Circuit, order: Sequence[int]) -> tuple[int, ...]:
    operations = paced(circuit.operations)
    gates = (gate for op in operations if not isinstance(op, Opaque) for gate in expand(op))
    ends = run_on_truth_tables(gates, variables(circuit.width))
    return values_of([ends[wire] for wire in order], 1 << circuit.width)
