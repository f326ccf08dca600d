"""From a Clifford and its options to a checked circuit."""

import sys
from collections.abc import Mapping
from typing import Any, NamedTuple, get_args

from ..circuits import interruptible
from ..circuits.elementary import operations_of
from ..clifford import (
    CliffordProblem,
    clifford_table,
    fewest_controlled_paulis,
    gates_for,
    read_clifford,
)
from ..engine import Control
from ..engine.cliffords import EXACT_QUBITS
from ..errors import InputError, TableError
from ..synthesis import DEFAULT_TIMEOUT, parse_options
from ..tables import TableStore, default_store
from .results import CliffordFormat, CliffordLibrary, CliffordResult

_TEXT_FORMATS: tuple[CliffordFormat, ...] = ("qasm2", "qasm3", "stim")


class CliffordOptions(NamedTuple):
    """Make these with `parse_clifford_options`, which checks them."""

    library: CliffordLibrary = "clifford"
    formats: tuple[CliffordFormat, ...] | None = None
    timeout: float | None = None


def parse_clifford_options(given: Mapping[str, Any]) -> CliffordOptions:
    for name in given:
        if name not in CliffordOptions._fields:
            known = ", ".join(CliffordOptions._fields)
            raise InputError(f"{name!r:.60} is not an option for a Clifford; they are {known}")
    library, formats, timeout = CliffordOptions(**given)
    if library not in get_args(CliffordLibrary):
        raise InputError("the library for a Clifford must be clifford or linear")
    if formats is not None:
        names = get_args(CliffordFormat)
        if not isinstance(formats, list | tuple) or not all(name in names for name in formats):
            raise InputError(f"a Clifford's formats must be a list from {', '.join(names)}")
        formats = tuple(dict.fromkeys(formats))
    if timeout is not None:
        timeout = parse_options({"timeout": timeout}).timeout
    return CliffordOptions(library, formats, timeout)


def synthesize_clifford(clifford: Any, **options: Any) -> CliffordResult:
    """A circuit with the fewest CX for a Clifford, proven on up to six qubits.

    `clifford` is a `stim.Tableau` or `stim.Circuit`, a Qiskit `Clifford`, a symplectic matrix, a
    unitary, or a circuit in OpenQASM or Stim's format. The options are `library`, `formats` and
    `timeout`. If that does not suffice to read the input, it is a ResourceError.
    With library `linear` the circuit holds only NOT and CNOT, and a matrix is a linear map's.

    >>> synthesize_clifford("CX 0 1 1 2 0 1 1 2").cx
    1
    """
    problem, parsed = read_clifford_in_time(clifford, parse_clifford_options(options))
    return solve_clifford(problem, parsed, default_store())


def read_clifford_in_time(
    given: Any, options: CliffordOptions, filename: str | None = None
) -> tuple[CliffordProblem, CliffordOptions]:
    """Reading counts against the timeout. The options that come back hold what is left of it."""
    control = Control(options.timeout or DEFAULT_TIMEOUT)
    with interruptible(control.expired):
        problem = read_clifford(given, options.library == "linear", filename)
    return problem, options._replace(timeout=control.remaining() or sys.float_info.min)


def solve_clifford(
    problem: CliffordProblem,
    options: CliffordOptions,
    store: TableStore,
    control: Control | None = None,
) -> CliffordResult:
    """Without a control, the clock starts once the table has been built."""
    tableau, frame, known = problem
    linear = options.library == "linear"
    if control is None:
        clifford_table(tableau.qubits, linear, store, Control())
        control = Control(options.timeout or DEFAULT_TIMEOUT)
    paulis, lower_bound, _ = fewest_controlled_paulis(
        tableau.symplectic_rows(), linear, store, control, known
    )
    if len(paulis) < lower_bound:
        raise TableError(
            "A table gave a wrong lower bound, which was withheld. Run `revsynth verify`."
        )
    circuit = frame.with_operations(operations_of(gates_for(paulis, tableau)))
    note = None if len(paulis) == lower_bound else _advice(tableau.qubits, linear, store)
    formats = options.formats
    if formats is None:
        formats = _TEXT_FORMATS[:2] if circuit.permutes_outputs else _TEXT_FORMATS
    return CliffordResult(
        circuit, len(paulis), lower_bound, options.library, note, tableau, formats
    )


def _advice(qubits: int, linear: bool, store: TableStore) -> str:
    if qubits > EXACT_QUBITS:
        return f"A search for a proof is in reach on up to {EXACT_QUBITS} qubits."
    table = clifford_table(qubits, linear, store, Control())
    advice = "Time ran out before a proof. Allow a longer timeout"
    if table.complete or table.depth >= table.usual_depth:
        return f"{advice}."
    return f"{advice}, or build a deeper table with `{table.model.build_command}`."
