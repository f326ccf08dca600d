"""Carries plain measurements and resets from one format to another, before a circuit is written.

Stim has a record, in the order of measuring, where OpenQASM has bits with names.
"""

from collections.abc import Iterator
from dataclasses import replace

from ...circuits import Circuit, Gate, Opaque, Operation, Register, inverted, paced, written_out
from ..limits import MAX_OPERATIONS, Budget
from .gate_lines import cannot_write
from .qasm.kept_text import is_usable
from .qasm.measurements import Measurements
from .qasm.names import unused_name
from .qasm.registers import wire_names_of
from .qasm.standard_gates import standard_gate
from .qasm.writer import write_qasm
from .stim.gates import ANNOTATIONS, COLLAPSING, to_z
from .stim.reader import instruction_of, unrolled_stim
from .stim.record import Bit, marked_record, record_mark
from .stim.writer import write_stim

_RECORD = "rec"
_SPELLINGS = {
    "qasm2": ("creg {0}[{1}];", "measure {0} -> {1}[{2}];"),
    "qasm3": ("bit[{1}] {0};", "{1}[{2}] = measure {0};"),
}


def write_measured(circuit: Circuit, form: str) -> str:
    circuit = measured_as(circuit, form)
    return write_stim(circuit) if form == "stim" else write_qasm(circuit, form)


def measured_as(circuit: Circuit, form: str) -> Circuit:
    """The circuit as the writer of `form`, which is stim, qasm2 or qasm3, can take it."""
    source = circuit.source_format
    if source == form or (source, form) == ("qasm2", "qasm3"):
        return circuit
    names = {each.name for each in circuit.operations if isinstance(each, Opaque)}
    if source == "stim":
        return _from_stim(circuit, form) if "statement" in names else circuit
    if form == "stim" and names & {"measure", "reset"}:
        return _to_stim(circuit)
    if (source, form) == ("qasm3", "qasm2") and "measure" in names:
        sizes = Measurements(circuit).registers
        return _in_qasm(circuit, *_one_by_one(circuit, form), sizes, form)
    return circuit


def _from_stim(circuit: Circuit, form: str) -> Circuit:
    budget = Budget(MAX_OPERATIONS)
    tick = Opaque("barrier", tuple(range(circuit.width)))
    steps = [step for each in paced(circuit.operations) for step in _stim_steps(each, tick, form)]
    operations = unrolled_stim(circuit.with_operations(steps), budget).operations
    size = sum(each.name == "measure" for each in operations)
    in_order = [(_RECORD, at) for at in range(size)], {_RECORD: size}
    bits, sizes = marked_record(circuit, size) or in_order
    names = {
        name: name if is_usable(name, form) else unused_name(f"c{at}", sizes)
        for at, name in enumerate(sizes)
    }
    bits = [(names[name], at) for name, at in bits]
    sizes = {names[name]: count for name, count in sizes.items() if count}
    return _in_qasm(circuit, list(operations), bits, sizes, form)


def _stim_steps(operation: Operation, tick: Opaque, form: str) -> Iterator[Operation]:
    if not isinstance(operation, Opaque) or operation.name != "statement":
        yield operation
        return
    name, tag, arguments, targets = instruction_of(operation.statement)
    if name == "TICK":
        yield tick
    elif name in ("REPEAT", "}") or name in ANNOTATIONS:
        yield operation
    elif name in COLLAPSING and not tag and not arguments.strip("(0. )"):
        pauli, actions = COLLAPSING[name]
        for target in targets.split():
            if not target.removeprefix("!").isdigit():
                raise cannot_write(operation, form, "stim")
            wire = int(target.removeprefix("!"))
            turn, flip = to_z(pauli, wire), [Gate((), wire)] * target.startswith("!")
            yield from turn + flip if "measure" in actions else ()
            yield from (Opaque(action, (wire,)) for action in actions)
            yield from inverted(turn if "reset" in actions else turn + flip)
    else:
        raise cannot_write(operation, form, "stim")


def _one_by_one(circuit: Circuit, form: str) -> tuple[list[Operation], list[Bit]]:
    """An OpenQASM circuit with each measurement and reset on one wire, and the bits in turn."""
    measurements = Measurements(circuit)
    operations: list[Operation] = []
    bits: list[Bit] = []
    for each in paced(circuit.operations):
        if not isinstance(each, Opaque) or each.name not in ("measure", "reset"):
            operations.append(each)
        elif (own := measurements.bits_of(each)) or measurements.is_plain_reset(each):
            operations += [Opaque(each.name, (wire,)) for wire in each.wires]
            bits += own or ()
        else:
            raise cannot_write(each, form, circuit.source_format)
    return operations, bits


def _to_stim(circuit: Circuit) -> Circuit:
    operations, bits = _one_by_one(circuit, "stim")
    mark = record_mark(bits, Measurements(circuit).registers)
    comments = ((0, mark),) if mark else ()
    return replace(circuit, operations=tuple(operations), _comments=comments)


def _in_qasm(
    circuit: Circuit, operations: list[Operation], bits: list[Bit], sizes: dict[str, int], form: str
) -> Circuit:
    """As if it had been read from `form`, so nothing may keep the words of its own format."""
    registers = tuple(Register(name, size or 1) for name, size in circuit.registers)
    usual = unused_name("q", sizes) if "q" in sizes else "q"
    registers = registers or (Register(usual, circuit.width),)
    qubits = [name for register in registers for name in wire_names_of(register)]
    declaration, measurement = _SPELLINGS[form]
    next_bits = iter(bits)
    steps: list[Operation] = []
    for step in paced(written_out(operations)):
        if not isinstance(step, Opaque) or step.name == "barrier":
            steps.append(step)
        elif step.name == "measure":
            text = measurement.format(qubits[step.wires[0]], *next(next_bits))
            steps.append(Opaque("measure", step.wires, statement=text))
        elif step.name == "reset":
            steps.append(Opaque("reset", step.wires, statement=f"reset {qubits[step.wires[0]]};"))
        elif standard_gate(step.name, 0):
            steps.append(replace(step, spelling="") if step.spelling else step)
        else:
            raise cannot_write(step, form, circuit.source_format)
    return replace(
        circuit,
        operations=tuple(steps),
        registers=registers,
        source_format=form,
        declarations=tuple(declaration.format(*register) for register in sizes.items()),
    )
