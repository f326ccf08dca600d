"""Turns a problem, in whatever form it arrives, into a `TruthTable`."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any, NamedTuple

from ...circuits import Circuit, TruthTable, function_of, without_final_measurements
from ...errors import InputError
from ..frameworks import from_foreign, matrix_of_operator
from ..limits import MAX_SPEC_OPERATIONS, MAX_TABLE_SIZE, MAX_TABLE_WIRES, Budget, check_table_shape
from ..messages import counted, shown
from ..registry import Format, detect_format
from ..signatures import is_surely_stim, starts_like_stim
from ..source import decode
from .named import find_named, nearest_name
from .plain import plain_table, plain_values
from .saved_request import Request, find_request, request_in_text
from .tabulating.bit_order import Reading
from .tabulating.rows import named_table

if TYPE_CHECKING:
    from .boolean.finding import Source

_QUANTUM_HINT = (
    "`revsynth clifford` finds the fewest CX for a Clifford circuit, and `revsynth optimize` "
    "shortens any circuit"
)


class _WithInputs(NamedTuple):
    function: Any
    inputs: Any


def read_problem(
    spec: Any,
    bit_order: str = "lsb",
    *,
    filename: str | None = None,
    embed: bool | None = None,
    oracle: bool = False,
    outputs: int | None = None,
) -> TruthTable:
    """The table that `spec` describes, with bit i of every number on wire i.

    `spec` is a list, tuple or array (None for a free row), a matrix or a dict; text (a function's
    name, a typed list, hex digits, expressions, or a file's content, but never a path); a file's
    bytes; a callable; a circuit, ours or Qiskit's or Cirq's; or a `TruthTable`. `bit_order` applies
    to numbers only: columns and wires keep their order. A list that repeats a value is refused
    unless `embed`, `oracle` or `outputs` is set; an `embed` of None stands for a caller that has no
    such option to advise.
    """
    if bit_order == "lsb" and not oracle and outputs is None and (values := plain_values(spec)):
        return plain_table(values)
    return _as_table(spec, filename, Reading(bit_order, embed, oracle, outputs))


def read_without_expressions(text: str) -> TruthTable:
    """For a line among many, where a name or title could pass for an expression."""
    reading = Reading("lsb", None)
    reading.takes_expressions = False
    is_hex = len(text) == 16 and text.isalnum()
    return read_problem(text) if is_hex else _as_table(text, None, reading)


def with_inputs(function: Any, inputs: Any) -> Any:
    """A spec that holds a callable and its number of inputs."""
    return _WithInputs(function, inputs)


def read_table_or_circuit(
    spec: Any,
    bit_order: str = "lsb",
    *,
    filename: str | None = None,
    embed: bool | None = None,
    oracle: bool = False,
    outputs: int | None = None,
) -> TruthTable | Circuit:
    """As `read_problem`, but a circuit stays a circuit, of any width."""
    return _read(spec, filename, Reading(bit_order, embed, oracle, outputs))


def _as_table(spec: Any, filename: str | None, reading: Reading) -> TruthTable:
    problem = _read(spec, filename, reading)
    return _circuit_table(problem) if isinstance(problem, Circuit) else problem


def _read(spec: Any, filename: str | None, reading: Reading) -> TruthTable | Circuit:
    if (order := reading.bit_order) not in ("lsb", "msb"):
        raise InputError(f"bit_order cannot be {shown(str(order))}; choose from lsb, msb")
    problem = _read_any(spec, filename, reading)
    outputs = problem.width if isinstance(problem, Circuit) else problem.outputs
    if reading.outputs not in (None, outputs):
        raise InputError(
            f"outputs is {reading.outputs}, but the spec has {counted(outputs, 'output')}"
        )
    if isinstance(problem, Circuit) or not reading.remarks:
        return problem
    return problem._replace(remarks=tuple(reading.remarks))


def _read_any(spec: Any, filename: str | None, reading: Reading) -> TruthTable | Circuit:
    if isinstance(spec, Circuit):
        return from_foreign(spec, MAX_SPEC_OPERATIONS) or spec
    if isinstance(spec, TruthTable):
        return _checked(spec)
    if isinstance(spec, str | bytes | bytearray):
        return _read_text(decode(spec if isinstance(spec, str) else bytes(spec)), filename, reading)
    if request := find_request(spec):
        return _read_request(request, reading)
    if circuit := from_foreign(spec, MAX_SPEC_OPERATIONS):
        return without_final_measurements(circuit)
    if (matrix := matrix_of_operator(spec)) is not None:
        spec = matrix
    if isinstance(spec, _WithInputs) or (callable(spec) and not isinstance(spec, Sequence)):
        from .python.callables import read_callable

        function, inputs = spec if isinstance(spec, _WithInputs) else (spec, None)
        return read_callable(function, inputs, reading)
    from .python.containers import read_object

    return read_object(spec, reading)


def _read_text(text: str, filename: str | None, reading: Reading) -> TruthTable | Circuit:
    word = text.strip()
    if not word:
        raise InputError("the spec is empty")
    if len(word) <= 64 and (named := find_named(word)):
        return reading.table_of(named, len(named).bit_length() - 1)
    if request := request_in_text(text):
        return _read_request(request, reading)
    format = detect_format(text, filename)
    if format and format.resembles != "expressions":
        return _read_as(format, text, reading)
    if not format and is_surely_stim(text, filename):
        raise InputError(f"a Stim circuit is not a spec; {_QUANTUM_HINT}")
    if reading.takes_expressions and len(text) <= MAX_TABLE_SIZE:
        from .boolean.finding import find_expressions

        source = find_expressions(text)
        is_like_gates = format or word.startswith("NOT ")
        if source and (not is_like_gates or source.is_more_than_gates(reading.oracle)):
            return _read_expressions(source, text, format, reading)
    return _read_as(format, text, reading)


def _read_expressions(
    source: "Source", text: str, format: Format | None, reading: Reading
) -> TruthTable | Circuit:
    """What is faulty as expressions may be gates or a list, with a title that holds an operator."""
    from .boolean.evaluating import read_expressions

    try:
        return read_expressions(source, reading)
    except InputError as fault:
        reading.remarks.clear()
        # Where a list may hold any values, "a & b &" would pass for two hex digits.
        if format or not reading.has_own_outputs:
            try:
                return _read_as(format, text, reading)
            except InputError:
                if format and not source.is_more_than_gates(is_oracle=False):
                    raise
        raise fault from None


def _read_as(format: Format | None, text: str, reading: Reading) -> TruthTable | Circuit:
    if format and format.read and format.content == "circuit":
        return without_final_measurements(format.read(text, Budget(MAX_SPEC_OPERATIONS)))
    if len(text) > MAX_TABLE_SIZE:
        raise InputError(
            f"the input is not a circuit, and larger than the limit of {MAX_TABLE_SIZE >> 10} KiB "
            "for lists and truth tables"
        )
    if format and format.read:
        table: TruthTable = format.read(text)
        return table
    from .pasted.layouts import read_pasted
    from .tabulating.words import NotANumberError

    try:
        return read_pasted(text, reading)
    except NotANumberError as error:
        raise _with_hint(error, text.strip()) from None


def _read_request(request: Request, reading: Reading) -> TruthTable | Circuit:
    """Synthesis takes a request's options out first. Elsewhere they must not be lost."""
    in_force = {
        "bit_order": reading.bit_order,
        "embed": bool(reading.embed),
        "oracle": reading.oracle,
        "outputs": reading.outputs,
    }
    for name, value in request.options.items():
        if name not in in_force or in_force[name] != value:
            raise InputError(
                f"the spec is a request with the key {shown(str(name))}, which cannot be applied "
                "here; give the spec and its options apart"
            )
    if find_request(request.spec):
        raise InputError("a request's spec cannot be another request")
    return _read_any(request.spec, None, reading)


def _with_hint(error: InputError, text: str) -> InputError:
    """What else text that is no list may have been meant as."""
    if set(text) & set(" \t\n,;[{("):
        hint = f"; if this is a Stim circuit, {_QUANTUM_HINT}"
        return InputError(f"{error}{hint}") if starts_like_stim(text) else error
    if "/" in text or (text.rpartition(".")[2].isalpha() and "." in text):
        hint = "; for a file, give its content"
    else:
        hint = f"; did you mean {name}?" if (name := nearest_name(text)) else ""
    return InputError(
        f"{shown(text)} is not a list, a string of hex digits or the name of a known function{hint}"
    )


def _checked(table: TruthTable) -> TruthTable:
    check_table_shape(table.inputs, table.outputs)
    if not len(table.values) == len(table.cares) == 1 << table.inputs:
        raise InputError(f"a table of {table.inputs} inputs has {1 << table.inputs} rows")
    for row, (value, care) in enumerate(zip(table.values, table.cares, strict=True)):
        if value & ~care or care >> table.outputs:
            raise InputError(f"row {row} sets bits outside its cares, or past the last output")
    return table


def _circuit_table(circuit: Circuit) -> TruthTable:
    width = circuit.width
    if width > MAX_TABLE_WIRES:
        raise InputError(
            f"the circuit has {width} wires, and synthesis handles at most "
            f"{MAX_TABLE_WIRES}; optimize shortens circuits of any width"
        )
    # Where some wires are garbage, the order of the others says how to read them, not that they
    # should move: making it part of the function would only add swaps.
    order = range(width) if any(circuit.garbage) else circuit.output_wires
    labels = [circuit.output_labels[wire] for wire in order]
    try:
        function = function_of(circuit, order)
    except InputError as error:
        if "not a classical function" in str(error):
            raise InputError(f"{error}; {_QUANTUM_HINT}") from None
        raise
    table = named_table(
        width,
        width,
        function,
        [(1 << width) - 1] * (1 << width),
        circuit.wire_names,
        [label or name for label, name in zip(labels, circuit.wire_names, strict=True)],
    )
    remarks = circuit.remarks
    if any(circuit.garbage) or any(bit is not None for bit in circuit.constants):
        remarks += (
            "The marks for constants and garbage are kept but not used: "
            "the circuit computes the file's whole function, on every input.",
        )
    return table._replace(
        remarks=remarks,
        constants=circuit.constants,
        garbage=circuit.garbage,
        input_labels=circuit.input_labels,
    )
