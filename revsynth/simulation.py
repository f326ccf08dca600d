"""A circuit's truth table and metrics, and whether it meets a spec."""

from dataclasses import replace
from typing import Any

from .circuit import Circuit, Opaque, expand
from .errors import InputError
from .formats import read_circuit
from .formats.source import counted
from .functions import function_of, mirror_bits, mirrored
from .gate import WIRE_NAMES
from .peephole.costs import measure_operations
from .specs import read_table_or_circuit
from .truth_table import TruthTable

MAX_LISTED_MISMATCHES = 16


def simulate_report(
    circuit: Circuit | str | bytes, spec: Any = None, bit_order: str = "lsb"
) -> dict[str, Any]:
    """The report that docs/formats.md describes. `spec` is anything that synthesis takes.

    Without a spec, a circuit that has no truth table (too wide, or not classical) still gets its
    metrics, with the reason under "note". With a spec, that reason is an InputError.
    """
    if bit_order not in ("lsb", "msb"):
        raise InputError(f"bit_order cannot be {str(bit_order)[:40]!r}; choose from lsb, msb")
    if not isinstance(circuit, Circuit):
        # The empty text is how a result spells the circuit with no gates.
        circuit = (
            Circuit(WIRE_NAMES, source_format="text") if circuit == "" else read_circuit(circuit)
        )
    wanted = None if spec is None else read_table_or_circuit(spec, bit_order, embed=True)
    if wanted is not None:
        width = wanted.width if isinstance(wanted, Circuit) else wanted.inputs
        circuit = _narrowed(circuit, width)
    classical = [op for op in circuit.operations if not isinstance(op, Opaque)]
    report: dict[str, Any] = {
        "spec": None,
        "wires": circuit.width,
        "wire_names": list(circuit.wire_names),
        "output_wires": list(circuit.output_wires),
        "size": sum(len(expand(op)) for op in classical),
        "metrics": measure_operations(circuit.operations, peres=False),
        "other_operations": len(circuit.operations) - len(classical),
        "matches": None,
    }
    try:
        function = function_of(circuit)
    except InputError as error:
        if wanted is not None:
            raise
        return report | {"note": str(error)}
    report["spec"] = list(mirrored(function) if bit_order == "msb" else function)
    if wanted is not None:
        report |= _compare(circuit, function, _as_table(wanted), bit_order)
    return report


def _narrowed(circuit: Circuit, width: int) -> Circuit:
    """Bare text such as CNOT(a,b) is on wires a to d, unless the spec shows it has fewer."""
    is_bare = replace(circuit, operations=()) == Circuit(WIRE_NAMES, source_format="text")
    if is_bare and width < 4 and all(max(op.wires) < width for op in circuit.operations):
        return Circuit(WIRE_NAMES[:width], circuit.operations)
    return circuit


def _as_table(wanted: TruthTable | Circuit) -> TruthTable:
    if isinstance(wanted, TruthTable):
        return wanted
    values = function_of(wanted)
    return TruthTable(wanted.width, wanted.width, values, (len(values) - 1,) * len(values))


def _compare(
    circuit: Circuit, function: tuple[int, ...], table: TruthTable, bit_order: str
) -> dict[str, Any]:
    inputs, outputs, start = _embedding(circuit, table)
    wrong = []
    for row, (value, cares) in enumerate(zip(table.values, table.cares, strict=True)):
        state = function[start | sum((row >> bit & 1) << wire for bit, wire in enumerate(inputs))]
        actual = sum((state >> position & 1) << bit for bit, position in enumerate(outputs))
        if actual & cares != value:
            # Free bits show as the circuit has them, so that only the faults differ.
            numbers = (
                (row, table.inputs),
                (value | actual & ~cares, table.outputs),
                (actual, table.outputs),
            )
            wrong.append([_number(number, bits, bit_order) for number, bits in numbers])
    listed = sorted(wrong)[:MAX_LISTED_MISMATCHES]
    return {
        "matches": not wrong,
        "mismatches": [
            dict(zip(("input", "expected", "actual"), row, strict=True)) for row in listed
        ],
    }


def _embedding(circuit: Circuit, table: TruthTable) -> tuple[list[int], list[int], int]:
    """The wire of each input, the position of each output, and the bits of the constants."""
    every = list(range(circuit.width))
    inputs, outputs, start = every, every, 0
    if table.inputs != circuit.width:
        inputs = [wire for wire in every if circuit.constants[wire] is None]
        start = sum((circuit.constants[wire] or 0) << wire for wire in every)
    # An embedding may put the inputs on any wires, and then only their names tell which.
    named = {circuit.wire_names[wire]: wire for wire in inputs}
    is_embedding = table.inputs != circuit.width or table.outputs != circuit.width
    if is_embedding and table.input_names and set(table.input_names) == set(named):
        inputs = [named[name] for name in table.input_names]
    if table.outputs != circuit.width:
        outputs = [at for at, wire in enumerate(circuit.output_wires) if not circuit.garbage[wire]]
    if (len(inputs), len(outputs)) != (table.inputs, table.outputs):
        raise InputError(
            f"the spec has {counted(table.inputs, 'input')} and "
            f"{counted(table.outputs, 'output')}, but the circuit has "
            f"{counted(circuit.width, 'wire')}, of which {circuit.constants.count(None)} are not "
            f"constant and {circuit.garbage.count(False)} are not garbage"
        )
    return inputs, outputs, start


def _number(value: int, bits: int, bit_order: str) -> int:
    return mirror_bits(value, bits) if bit_order == "msb" else value
