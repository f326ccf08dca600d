"""Reading and writing circuits. Each format's module is imported when it is first needed."""

from ..circuit import Circuit
from ..errors import InputError
from .detect import CIRCUIT_FORMATS, detect_format
from .limits import MAX_OPERATIONS, Budget
from .source import decode, shown

__all__ = ["WRITTEN_FORMATS", "draw", "read_circuit", "write_circuit"]

WRITTEN_FORMATS = ("text", "qasm2", "qasm3", "real", "tfc", "qc", "svg")


def read_circuit(
    source: str | bytes, *, filename: str | None = None, max_operations: int = MAX_OPERATIONS
) -> Circuit:
    """The circuit in a file's text or bytes. `filename` is only a hint at the format."""
    if not isinstance(source, str | bytes):
        raise InputError(f"a circuit is read from text or bytes, not {type(source).__name__}")
    text = decode(source)
    if not text.strip():
        raise InputError("the circuit is empty")
    form = detect_format(text, filename)
    if form in CIRCUIT_FORMATS:
        return read_circuit_text(text, form, max_operations)
    if form != "values":
        raise InputError("this is a truth table, not a circuit; synthesis turns it into one")
    first_line = text.strip().partition("\n")[0]
    raise InputError(
        "this is not a circuit in a known format (gates such as TOF(a,b,c), .real, .tfc, .qc "
        f"or OpenQASM): it starts with {shown(first_line)}"
    )


def read_circuit_text(text: str, form: str, max_operations: int = MAX_OPERATIONS) -> Circuit:
    """Reads text that is already decoded, in the format that was detected."""
    budget = Budget(max_operations)
    if form == "qasm":
        from .qasm.reader import read_qasm

        return read_qasm(text, budget)
    if form == "real":
        from .real import read_real

        return read_real(text, budget)
    if form == "text":
        from .text import read_text

        return read_text(text, budget)
    from .tfc import read_tfc

    return read_tfc(text, form, budget)


def write_circuit(circuit: Circuit, format: str) -> str:
    """The circuit in one of `WRITTEN_FORMATS`; an InputError if that cannot express a gate."""
    if format in ("qasm2", "qasm3"):
        from .qasm.writer import write_qasm

        return write_qasm(circuit, format)
    if format in ("tfc", "qc"):
        from .tfc import write_tfc

        return write_tfc(circuit, format)
    if format == "real":
        from .real import write_real

        return write_real(circuit)
    if format == "text":
        from .text import write_text

        return write_text(circuit)
    if format == "svg":
        from .svg import write_svg

        return write_svg(circuit)
    raise InputError(
        f"format cannot be {shown(str(format))}; choose from {', '.join(WRITTEN_FORMATS)}"
    )


def draw(circuit: Circuit, width: int = 100) -> str:
    """A picture for the terminal, folded at `width` characters."""
    from .drawing import draw_circuit

    return draw_circuit(circuit, width)
