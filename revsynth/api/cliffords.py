"""From a Clifford and its options to a checked circuit."""

import sys
from dataclasses import replace
from typing import Any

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
from ..errors import TableError
from ..formats import Holds, program_formats
from ..options import CliffordOptions
from ..pacing import interruptible
from ..synthesis import DEFAULT_TIMEOUT
from ..tables import TableStore, default_store
from .results import CliffordResult


def synthesize_clifford(clifford: Any, **options: Any) -> CliffordResult:
    """A circuit with the fewest CX for a Clifford, proven on up to six qubits.

    `clifford` is a `stim.Tableau` or `stim.Circuit`, a Qiskit `Clifford`, a symplectic matrix, a
    unitary, or a circuit in OpenQASM or Stim's format. The options are those of
    `POST /synthesize/clifford`. If `timeout` is too short to read it, that is a ResourceError.
    With library `linear` the circuit holds only NOT and CNOT, and a matrix is a linear map's.

    >>> synthesize_clifford("CX 0 1 1 2 0 1 1 2").cx
    1
    """
    problem, parsed = read_clifford_in_time(clifford, CliffordOptions.parse(options))
    return solve_clifford(problem, parsed, default_store())


def read_clifford_spec(
    given: Any, options: CliffordOptions, filename: str | None = None
) -> CliffordProblem:
    return read_clifford(given, options.library == "linear", filename)


def read_clifford_in_time(
    given: Any, options: CliffordOptions, filename: str | None = None
) -> tuple[CliffordProblem, CliffordOptions]:
    """Reading counts against the timeout. The options that come back hold what is left of it."""
    control = options.control(options.time_limit(DEFAULT_TIMEOUT))
    with interruptible(control.expired):
        problem = read_clifford_spec(given, options, filename)
    return problem, replace(options, timeout=control.remaining() or sys.float_info.min)


def prepare_clifford(
    problem: CliffordProblem, options: CliffordOptions, store: TableStore, control: Control
) -> None:
    """Builds the table that it needs."""
    clifford_table(problem.tableau.qubits, options.library == "linear", store, control)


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
        prepare_clifford(problem, options, store, Control())
        control = options.control(options.time_limit(DEFAULT_TIMEOUT))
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
        formats = program_formats(Holds.OUTPUT_ORDER if circuit.permutes_outputs else Holds.CNOTS)
    return CliffordResult(
        circuit, len(paulis), lower_bound, options.library, note, tableau, formats
    )


def _advice(qubits: int, linear: bool, store: TableStore) -> str:
    if qubits > EXACT_QUBITS:
        return (
            f"A search for a proof is in reach on up to {EXACT_QUBITS} qubits. "
            "More effort may give a shorter circuit."
        )
    table = clifford_table(qubits, linear, store, Control())
    advice = "Time ran out before a proof. Allow a longer timeout"
    if table.complete or table.depth >= table.usual_depth:
        return f"{advice}."
    return f"{advice}, or build a deeper table with `{table.model.build_command}`."
