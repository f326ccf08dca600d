"""Readers, writers, pictures, named functions, and Qiskit and Cirq objects.

Others use the names below.
"""

from ..circuits import Circuit
from ..pacing import interruptible
from .circuit_files import (
    draw,
    notebook_picture,
    read_circuit,
    respeller_for,
    unrolled,
    with_unbound_rotations,
    write_circuit,
)
from .circuits.result_text import gate_list
from .circuits.stim.comments import comments_among_operations, with_comments_apart
from .circuits.stim.record import RECORD_MARK
from .frameworks import from_foreign
from .frameworks.exports import require, to_cirq, to_qiskit
from .frameworks.qiskit_reader import (
    axis_of_rotation,
    circuit_holding,
    control_count,
    gates_in_blocks,
    instruction_may_use_bits,
    is_labelled,
    unbound_definition,
)
from .frameworks.reader import are_gates
from .limits import (
    MAX_FILE_SIZE,
    MAX_ORACLE_INPUTS,
    MAX_ORACLE_OUTPUTS,
    MAX_TABLE_WIRES,
    check_table_width,
)
from .messages import counted, printable, shown, type_name
from .pictures.diagram import MAX_DRAWN_OPERATIONS
from .registry import (
    FORMATS,
    Format,
    Holds,
    formats_with_ending,
    program_formats,
    readable_files,
    written_formats,
)
from .relabelling import with_outputs_moved
from .signatures import ending_of
from .source import decode
from .specs.bit_matrices import (
    looks_like_bit_matrix,
    or_linear_map,
    read_bit_matrix,
    remarks_around_tableau,
)
from .specs.named import NAMED, NAMES_BEYOND_FOUR, NamedFunction
from .specs.pasted.markup import without_comments
from .specs.plain import EVERY_BIT_CARED, plain_table, plain_values
from .specs.reading import read_problem, read_table_or_circuit, with_inputs
from .specs.saved_request import find_request
from .specs.spec_lines import SpecLine, read_spec_lines

__all__ = [
    "EVERY_BIT_CARED",
    "FORMATS",
    "MAX_DRAWN_OPERATIONS",
    "MAX_FILE_SIZE",
    "MAX_ORACLE_INPUTS",
    "MAX_ORACLE_OUTPUTS",
    "MAX_TABLE_WIRES",
    "NAMED",
    "NAMES_BEYOND_FOUR",
    "RECORD_MARK",
    "Format",
    "Holds",
    "NamedFunction",
    "SpecLine",
    "are_gates",
    "axis_of_rotation",
    "check_table_width",
    "circuit_holding",
    "comments_among_operations",
    "control_count",
    "counted",
    "decode",
    "draw",
    "ending_of",
    "find_request",
    "formats_with_ending",
    "from_foreign",
    "gate_list",
    "gates_in_blocks",
    "instruction_may_use_bits",
    "interruptible",
    "is_labelled",
    "looks_like_bit_matrix",
    "notebook_picture",
    "or_linear_map",
    "plain_table",
    "plain_values",
    "printable",
    "program_formats",
    "read_bit_matrix",
    "read_circuit",
    "read_problem",
    "read_spec_lines",
    "read_table_or_circuit",
    "readable_files",
    "remarks_around_tableau",
    "require",
    "respeller_for",
    "shown",
    "to_cirq",
    "to_qiskit",
    "type_name",
    "unbound_definition",
    "unrolled",
    "with_comments_apart",
    "with_inputs",
    "with_outputs_moved",
    "with_unbound_rotations",
    "without_comments",
    "write_circuit",
    "written_formats",
]

Circuit._picture = notebook_picture
