"""Reading and writing circuits, in whatever format the registry names."""

from dataclasses import replace
from typing import TYPE_CHECKING

from ..circuits import Circuit
from ..errors import InputError
from .circuits.comments import has_comments
from .frameworks import in_own_terms
from .limits import MAX_OPERATIONS, Budget
from .messages import shown, type_name
from .registry import FORMATS, detect_format, readable_files, written_formats
from .source import decode

if TYPE_CHECKING:
    from .circuits.qasm.respelling import Respeller


def read_circuit(
    source: str | bytes, *, filename: str | None = None, max_operations: int = MAX_OPERATIONS
) -> Circuit:
    """The circuit in a file's text or bytes. `filename` is only a hint at the format."""
    if not isinstance(source, str | bytes):
        raise InputError(f"a circuit is read from text or bytes, not {type_name(source)}")
    text = decode(source)
    if not text.strip():
        raise InputError("the circuit is empty")
    format = detect_format(text, filename, wants_circuit=True)
    if not format or not format.read:
        first_line = text.strip().partition("\n")[0]
        raise InputError(
            "this is not a circuit in a known format (gates such as TOF(a,b,c), "
            f"{readable_files()}): it starts with {shown(first_line)}"
        )
    if format.content == "table":
        raise InputError("this is a truth table, not a circuit; synthesis turns it into one")
    circuit: Circuit = format.read(text, Budget(max_operations))
    if not circuit.source_format:  # A reader may know better, such as the version.
        circuit = replace(circuit, source_format=format.name)
    return replace(circuit, _had_comments=True) if has_comments(text, format.comment) else circuit


def unrolled(circuit: Circuit, max_operations: int) -> Circuit:
    """With the loops of a Stim file written out. The other readers have done that."""
    from .circuits.stim.reader import unrolled_stim

    is_stim = circuit.source_format == "stim"
    return unrolled_stim(circuit, Budget(max_operations)) if is_stim else circuit


def respeller_for(circuit: Circuit) -> "Respeller":
    from .circuits.qasm.respelling import Respeller

    return Respeller(circuit)


def with_unbound_rotations(circuit: Circuit) -> Circuit:
    """With an `_axis` for each rotation by an input of an OpenQASM 3 program."""
    from .circuits.qasm.unbound import with_axes_named

    return with_axes_named(circuit)


def write_circuit(circuit: Circuit, format: str) -> str:
    """The circuit as a file of that format; an InputError if it cannot express a gate."""
    chosen = FORMATS.get(format) if isinstance(format, str) else None
    if not chosen or not chosen.write:
        choices = ", ".join(written_formats())
        raise InputError(f"format cannot be {shown(str(format))}; choose from {choices}")
    return chosen.write(circuit if chosen.is_picture else in_own_terms(circuit))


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
