"""A circuit's truth table and metrics, and whether it meets a spec."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from ..algebra import values_of
from ..circuits import (
    LETTERS,
    WIRE_NAMES,
    Circuit,
    Opaque,
    TruthTable,
    expand,
    function_of,
    metrics_of_operations,
    mirror_bits,
    mirrored,
    opened,
    oracle_truth_tables,
)
from ..errors import InputError
from ..formats import counted, from_foreign, read_circuit, read_table_or_circuit, type_name
from ..options import SpecOptions
from .results import Result

MAX_LISTED_MISMATCHES = 16
_MOST_PRODUCTS = 5_000_000
_IMPLIED_NAMES = (WIRE_NAMES, tuple("0123"), tuple(f"q[{wire}]" for wire in range(4)))


def simulate(
    circuit: Circuit | Result | str | bytes,
    spec: Any = None,
    *,
    bit_order: str = "lsb",
    oracle: bool = False,
    outputs: int | None = None,
    **options: Any,
) -> dict[str, Any]:
    """A circuit's truth table and metrics, and whether it meets `spec`, as `POST /simulate` gives.

    `circuit` is a Circuit, a Result, a Qiskit, Cirq or pytket circuit, or the text of gates or of a
    circuit file. `spec` and the options are as `synthesize` takes them. Bad input raises
    InputError.

    A circuit that is too wide for a truth table, or not classical, still gets its metrics, with
    the reason under `note`. With a spec, that reason is an InputError.

    >>> simulate("CNOT(a,b)", [0, 3, 2, 1])["matches"]
    True
    >>> simulate("CNOT(a,b)", [0, 1, 2, 3])["mismatches"][0]
    {'input': 1, 'expected': 1, 'actual': 3}
    """
    SpecOptions.parse({"bit_order": bit_order, "oracle": oracle, "outputs": outputs, **options})
    circuit = from_foreign(circuit) or circuit
    if isinstance(circuit, Result):
        circuit = circuit.to_circuit()
    if not isinstance(circuit, Circuit | str | bytes):
        raise InputError(
            f"circuit must be a revsynth.Circuit, a Result, a Qiskit, Cirq or pytket circuit, "
            f"or text, not {type_name(circuit)}"
        )
    if not isinstance(circuit, Circuit):
        # The empty text is how a result spells the circuit with no gates.
        circuit = (
            Circuit(WIRE_NAMES, source_format="text") if circuit == "" else read_circuit(circuit)
        )
    wanted = (
        None
        if spec is None
        else read_table_or_circuit(spec, bit_order, embed=True, oracle=oracle, outputs=outputs)
    )
    if wanted is not None and oracle:
        wanted = _as_table(wanted)
    if wanted is not None:
        width = wanted.width if isinstance(wanted, Circuit) else wanted.inputs
        if oracle and isinstance(wanted, TruthTable):
            width += wanted.outputs
        circuit = _fitted(circuit, width)
    classical = [op for op in circuit.operations if not isinstance(op, Opaque)]
    report: dict[str, Any] = {
        "spec": None,
        "wires": circuit.width,
        "wire_names": list(circuit.wire_names),
        "output_wires": list(circuit.output_wires),
        "size": sum(len(expand(op)) for op in classical),
        "metrics": metrics_of_operations(opened(circuit.operations), peres=False),
        "other_operations": len(circuit.operations) - len(classical),
        "matches": None,
    }
    if remarks := [*circuit.remarks, *(wanted.remarks if wanted else ())]:
        report["remarks"] = remarks
    try:
        function = function_of(circuit)
    except InputError as error:
        if oracle and isinstance(wanted, TruthTable) and circuit.is_classical:
            return report | {"note": str(error)} | _compare_wide_oracle(circuit, wanted, bit_order)
        if wanted is not None:
            raise
        return report | {"note": str(error)}
    report["spec"] = list(mirrored(function) if bit_order == "msb" else function)
    if wanted is not None:
        table = _oracle_rows(circuit, function, _as_table(wanted)) if oracle else _as_table(wanted)
        report |= _compare(circuit, function, table, bit_order)
    return report


def _fitted(circuit: Circuit, width: int) -> Circuit:
    """Bare text such as CNOT(a,b) is on wires a to d, unless the spec shows another width."""
    names = circuit.wire_names
    if replace(circuit, operations=()) != Circuit(names, source_format="text"):
        return circuit
    is_narrower = width < 4 and all(max(op.wires) < width for op in circuit.operations)
    if names in _IMPLIED_NAMES and is_narrower:
        return Circuit(names[:width], circuit.operations, remarks=circuit.remarks)
    if names == LETTERS[: len(names)] and 4 <= len(names) < width <= len(LETTERS):
        return Circuit(LETTERS[:width], circuit.operations, remarks=circuit.remarks)
    return circuit


def _as_table(wanted: TruthTable | Circuit) -> TruthTable:
    if isinstance(wanted, TruthTable):
        return wanted
    values = function_of(wanted)
    return TruthTable(wanted.width, wanted.width, values, (len(values) - 1,) * len(values))


def _check_oracle_width(circuit: Circuit, table: TruthTable) -> None:
    if circuit.width != table.inputs + table.outputs:
        raise InputError(
            f"an oracle of {counted(table.inputs, 'input')} and {counted(table.outputs, 'output')} "
            f"has {table.inputs + table.outputs} wires, but the circuit has {circuit.width}"
        )


def _oracle_rows(circuit: Circuit, function: tuple[int, ...], table: TruthTable) -> TruthTable:
    """The oracle's whole permutation, with its free bits as the circuit has them at y = 0."""
    _check_oracle_width(circuit, table)
    rows = enumerate(zip(table.values, table.cares, strict=True))
    flips = [
        (value | function[x] >> table.inputs & ~care) << table.inputs for x, (value, care) in rows
    ]
    values = tuple(row ^ flips[row % len(flips)] for row in range(len(function)))
    return TruthTable(circuit.width, circuit.width, values, (len(values) - 1,) * len(values))


def _compare_wide_oracle(circuit: Circuit, table: TruthTable, bit_order: str) -> dict[str, Any]:
    """Too wide for a truth table, so the mismatches are those of f."""
    _check_oracle_width(circuit, table)
    columns = oracle_truth_tables(
        circuit.plain_gates(), table.inputs, table.outputs, _MOST_PRODUCTS
    )
    if columns is None or circuit.permutes_outputs:
        note = "it does not keep its inputs and XOR a function of them onto the other wires"
        return {"matches": False, "mismatches": [], "note": note}
    return _mismatches(table, values_of(columns, len(table.values)), bit_order)


def _compare(
    circuit: Circuit, function: tuple[int, ...], table: TruthTable, bit_order: str
) -> dict[str, Any]:
    inputs, outputs, start = _embedding(circuit, table)
    states = (
        function[start | sum((row >> bit & 1) << wire for bit, wire in enumerate(inputs))]
        for row in range(len(table.values))
    )
    actual = [sum((state >> at & 1) << bit for bit, at in enumerate(outputs)) for state in states]
    return _mismatches(table, actual, bit_order)


def _mismatches(table: TruthTable, computed: Sequence[int], bit_order: str) -> dict[str, Any]:
    wrong = []
    for row, (value, cares, actual) in enumerate(
        zip(table.values, table.cares, computed, strict=True)
    ):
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
