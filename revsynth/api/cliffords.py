"""From a Clifford and its options to a checked circuit."""

import sys
from dataclasses import replace
from typing import Any

from ..circuits import Circuit, CouplingGraph, graph_clause, graph_for
from ..circuits.elementary import operations_of
from ..clifford import (
    CliffordProblem,
    Tableau,
    clifford_table,
    fewest_controlled_paulis,
    gates_for,
    placed,
    prepare_tables,
    read_clifford,
)
from ..engine import Control
from ..engine.cliffords import EXACT_QUBITS
from ..errors import TableError
from ..formats import Holds, program_formats, with_outputs_moved
from ..options import CliffordOptions
from ..pacing import interruptible
from ..synthesis import DEFAULT_TIMEOUT, advice_on_proof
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
    >>> synthesize_clifford("CX 0 2", connectivity="line").cx
    4
    >>> synthesize_clifford("CX 0 1 1 0", relabel_outputs=True).output_wires
    [1, 0]
    """
    problem, parsed = read_clifford_in_time(clifford, CliffordOptions.parse(options))
    return solve_clifford(problem, parsed, default_store())


def read_clifford_spec(
    given: Any, options: CliffordOptions, filename: str | None = None
) -> CliffordProblem:
    problem = read_clifford(given, options.library == "linear", filename)
    _graph_of(problem, options)  # One that does not fit is refused before any table is built.
    return problem


def _graph_of(problem: CliffordProblem, options: CliffordOptions) -> CouplingGraph | None:
    """None where any two qubits may share a gate."""
    if options.connectivity == "all":
        return None
    graph = graph_for(options.connectivity, problem.tableau.qubits)
    return None if graph.is_complete else graph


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
    """Builds the tables that it needs."""
    linear, graph = options.library == "linear", _graph_of(problem, options)
    prepare_tables(problem.tableau.qubits, linear, store, control, graph)


def solve_clifford(
    problem: CliffordProblem,
    options: CliffordOptions,
    store: TableStore,
    control: Control | None = None,
) -> CliffordResult:
    """Without a control, the clock starts once the table has been built."""
    tableau, frame, known = problem
    linear, graph = options.library == "linear", _graph_of(problem, options)
    if control is None:
        prepare_clifford(problem, options, store, Control())
        control = options.control(options.time_limit(DEFAULT_TIMEOUT))
    paulis, lower_bound, _, moves = fewest_controlled_paulis(
        tableau.symplectic_rows(), linear, store, control, known, graph, options.relabel_outputs
    )
    if len(paulis) < lower_bound:
        raise TableError(
            "A table gave a wrong lower bound, which was withheld. Run `revsynth verify`."
        )
    if list(moves) != sorted(moves):
        frame = with_outputs_moved(frame, moves)
        tableau = Tableau(placed(tableau.xs, moves), placed(tableau.zs, moves))
    gates = gates_for(paulis, tableau)
    if (tableau is not problem.tableau and not options.relabel_outputs) or (
        graph and any(g.target not in graph.neighbours[g.control] for g in gates if g.kind == "cx")
    ):
        raise TableError("The search for a Clifford broke its constraints, which was withheld.")
    circuit = frame.with_operations(operations_of(gates))
    note = (
        None
        if len(paulis) == lower_bound
        else _advice(tableau.qubits, linear, graph, store, control)
    )
    formats = program_formats(Holds.CNOTS) if options.formats is None else options.formats
    freedom = _freedom(circuit, graph, options)
    return CliffordResult(
        circuit, len(paulis), lower_bound, options.library, note, tableau, formats, freedom
    )


def _freedom(circuit: Circuit, graph: CouplingGraph | None, options: CliffordOptions) -> str:
    clause = graph_clause(options.connectivity, graph.wires) if graph else ""
    if options.relabel_outputs:
        return f"{clause}, outputs in any order"
    return clause + ", with the outputs on the file's wires" * circuit.permutes_outputs


def _advice(
    qubits: int, linear: bool, graph: CouplingGraph | None, store: TableStore, control: Control
) -> str:
    if qubits > EXACT_QUBITS:
        return (
            f"A search for a proof is in reach on up to {EXACT_QUBITS} qubits. "
            "More effort may give a shorter circuit."
        )
    table = clifford_table(qubits, linear, store, Control(), graph)
    advice = advice_on_proof(control)
    if not table.can_deepen:
        return f"{advice}."
    return f"{advice}, or build a deeper table with `{table.model.build_command}`."
