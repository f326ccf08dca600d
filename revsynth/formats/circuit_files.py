"""Reading and writing circuits. Each format's module is imported when it is first needed."""

import re
from dataclasses import replace
from typing import TYPE_CHECKING

from ..circuits import Circuit, without_final_measurements
from ..errors import InputError
from .circuits.comments import has_comments
from .detect import CIRCUIT_FORMATS, detect_format
from .frameworks import in_own_terms
from .limits import MAX_OPERATIONS, Budget
from .source import decode, shown, type_name

if TYPE_CHECKING:
    from .circuits.qasm.respelling import Respeller

WRITTEN_FORMATS = ("text", "qasm2", "qasm3", "real", "tfc", "qc", "svg", "latex")


def read_circuit(
    source: str | bytes, *, filename: str | None = None, max_operations: int = MAX_OPERATIONS
) -> Circuit:
    """The circuit in a file's text or bytes. `filename` is only a hint at the format."""
    if not isinstance(source, str | bytes):
        raise InputError(f"a circuit is read from text or bytes, not {type_name(source)}")
    text = decode(source)
    if not text.strip():
        raise InputError("the circuit is empty")
    form = _or_stim(detect_format(text, filename), text, filename)
    if form in (*CIRCUIT_FORMATS, "stim"):
        circuit = _read_as(text, form, max_operations)
        return replace(circuit, _had_comments=True) if has_comments(text, form) else circuit
    if form != "values":
        raise InputError("this is a truth table, not a circuit; synthesis turns it into one")
    first_line = text.strip().partition("\n")[0]
    raise InputError(
        "this is not a circuit in a known format (gates such as TOF(a,b,c), .real, .tfc, .qc, "
        f".stim or OpenQASM): it starts with {shown(first_line)}"
    )


def _or_stim(form: str, text: str, filename: str | None) -> str:
    """Only where a circuit is expected: as a spec, `S 1 0` is a list with a name."""
    if form == "qasm" and "#" in text and ";" not in re.sub("#.*", "", text):
        form = "values"  # Only a comment quotes OpenQASM.
    if form in CIRCUIT_FORMATS:
        return form
    from .circuits.stim.reader import has_stim_name, looks_like_stim

    is_named = has_stim_name(filename)
    return "stim" if is_named or (form == "values" and looks_like_stim(text)) else form


def unrolled(circuit: Circuit, max_operations: int) -> Circuit:
    """With the loops of a Stim file written out. The other readers have done that."""
    from .circuits.stim.reader import unrolled_stim

    is_stim = circuit.source_format == "stim"
    return unrolled_stim(circuit, Budget(max_operations)) if is_stim else circuit


def read_circuit_text(text: str, form: str, max_operations: int = MAX_OPERATIONS) -> Circuit:
    """Reads a circuit for its function, from decoded text in the format that was detected."""
    return without_final_measurements(_read_as(text, form, max_operations))


def _read_as(text: str, form: str, max_operations: int) -> Circuit:
    budget = Budget(max_operations)
    if form == "qasm":
        from .circuits.qasm.reader import read_qasm

        return read_qasm(text, budget)
    if form == "stim":
        from .circuits.stim.reader import read_stim

        return read_stim(text, budget)
    if form == "real":
        from .circuits.real import read_real

        return read_real(text, budget)
    if form == "text":
        from .circuits.text import read_text

        return read_text(text, budget)
    from .circuits.tfc import read_tfc

    return read_tfc(text, form, budget)


def respeller_for(circuit: Circuit) -> "Respeller":
    from .circuits.qasm.respelling import Respeller

    return Respeller(circuit)


def write_circuit(circuit: Circuit, format: str) -> str:
    """The circuit in one of `WRITTEN_FORMATS`; an InputError if that cannot express a gate."""
    if format not in ("svg", "latex"):
        circuit = in_own_terms(circuit)
    if format in ("qasm2", "qasm3"):
        from .circuits.measured import measured_as
        from .circuits.qasm.writer import write_qasm

        return write_qasm(measured_as(circuit, format), format)
    if format in ("tfc", "qc"):
        from .circuits.tfc import write_tfc

        return write_tfc(circuit, format)
    if format == "real":
        from .circuits.real import write_real

        return write_real(circuit)
    if format == "text":
        from .circuits.text import write_text

        return write_text(circuit)
    if format == "stim":
        from .circuits.measured import measured_as
        from .circuits.stim.writer import write_stim

        return write_stim(measured_as(circuit, format))
    if format == "svg":
        from .pictures.svg import write_svg

        return write_svg(circuit)
    if format == "latex":
        from .pictures.latex import write_latex

        return write_latex(circuit)
    raise InputError(
        f"format cannot be {shown(str(format))}; choose from {', '.join(WRITTEN_FORMATS)}"
    )


def draw(circuit: Circuit, width: int = 100) -> str:
    """A picture for the terminal, folded at `width` characters."""
    from .pictures.terminal import draw_circuit

    return draw_circuit(circuit, width)


def notebook_picture(circuit: Circuit) -> str | None:
    """None, for plain text, where the circuit is too large to draw."""
    try:
        return write_circuit(circuit, "svg")
    except InputError:
        return None
