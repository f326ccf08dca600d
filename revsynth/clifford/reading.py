"""Turns a Clifford, in whatever form it arrives, into a tableau."""

from typing import Any, NamedTuple

from ..circuits import Circuit, Opaque, Operation, paced, symplectic_rows
from ..engine.cliffords import MAX_QUBITS, Step
from ..errors import InputError
from ..formats import (
    counted,
    decode,
    from_foreign,
    looks_like_bit_matrix,
    read_bit_matrix,
    read_circuit,
    unrolled,
)
from .gates import spelled
from .steps import steps_of
from .tableau import Move, Tableau

MAX_OPERATIONS = 200_000


class CliffordProblem(NamedTuple):
    tableau: Tableau
    frame: Circuit
    """The wires that the answer is put on."""
    known: list[Step] | None = None
    """The circuit that was given, if one was."""


def read_clifford(given: Any, linear: bool, filename: str | None = None) -> CliffordProblem:
    """With `linear`, a matrix is that of a linear map, and anything else must be an affine map."""
    problem = _read(given, linear, filename)
    if linear:
        _check_affine(problem.tableau)
        if problem.known and any(p ^ q != 3 for _, _, p, q in problem.known):
            return problem._replace(known=None)
    return problem


def _read(given: Any, linear: bool, filename: str | None) -> CliffordProblem:
    kinds = {(kind.__module__.partition(".")[0], kind.__name__) for kind in type(given).__mro__}
    if isinstance(given, str | bytes):
        text = decode(given)
        if not looks_like_bit_matrix(text):
            given = read_circuit(text, filename=filename, max_operations=MAX_OPERATIONS)
    elif ("stim", "Circuit") in kinds:
        given = read_circuit(f"{given}\n#", filename=".stim", max_operations=MAX_OPERATIONS)
    elif ("stim", "Tableau") in kinds:
        _check_width(len(given))
        x2x, x2z, z2x, z2z, x_signs, z_signs = (part.tolist() for part in given.to_numpy())
        images = zip(x2x + z2x, x2z + z2z, x_signs + z_signs, strict=True)
        return _of_matrix([[*x, *z, sign] for x, z, sign in images], False)
    elif ("qiskit", "Clifford") in kinds:
        _check_width(given.num_qubits)
        return _of_matrix(given.tableau, False)
    elif ("qiskit", "LinearFunction") in kinds:
        return _of_matrix(given.linear, True)
    given = from_foreign(given, MAX_OPERATIONS) or given
    if isinstance(given, Circuit):
        return _of_circuit(unrolled(given, MAX_OPERATIONS))
    if isinstance(given, str | bytes | list | tuple) or hasattr(given, "shape"):
        return _of_matrix(given, linear)
    raise InputError(
        "a Clifford is a stim.Tableau or stim.Circuit, a Qiskit Clifford, a symplectic matrix, or "
        f"a circuit in OpenQASM or Stim's format, not {type(given).__name__}"
    )


def _of_matrix(given: Any, linear: bool) -> CliffordProblem:
    rows, columns = read_bit_matrix(given)
    shape = f"this one has {counted(len(rows), 'row')} and {counted(columns, 'column')}"
    if linear and len(rows) != columns:
        raise InputError(f"the matrix of a linear map is square, and {shape}")
    if not linear and (len(rows) % 2 or columns - len(rows) not in (0, 1)):
        raise InputError(
            "a symplectic matrix has 2n rows and 2n columns, or one more column for the signs, "
            f"and {shape}; the matrix of a CNOT circuit needs library linear"
        )
    _check_width(len(rows) if linear else len(rows) // 2)
    tableau = Tableau(symplectic_rows(rows)) if linear else Tableau.of_matrix(rows)
    return CliffordProblem(tableau, Circuit(tuple([f"q[{q}]" for q in range(tableau.qubits)])))


def _of_circuit(circuit: Circuit) -> CliffordProblem:
    _check_width(circuit.width)
    moves: list[Move] = []
    for operation in paced(circuit.operations):
        if gate := spelled(operation):
            moves += gate.moves
        elif operation.name != "barrier":
            raise InputError(
                f"the circuit holds {_described(operation, circuit)}, which is not a Clifford "
                "gate; optimize with basis cx shortens the Clifford parts of any circuit"
            )
    tableau = Tableau.of_moves(moves, circuit.width)
    return CliffordProblem(tableau, circuit, steps_of(moves, circuit.width))


def _described(operation: Operation, circuit: Circuit) -> str:
    name = operation.name
    if isinstance(operation, Opaque):
        if operation.statement:
            return repr(" ".join(operation.statement.split())[:60])
        name = operation.spelling or "c" * len(operation.controls) + name.removeprefix("gate ")
    wires = ", ".join(circuit.wire_names[wire] for wire in operation.wires[:8])
    return f"{name[:60]!r} on {wires[:120]}"


def _check_width(qubits: int) -> None:
    if not 0 < qubits <= MAX_QUBITS:
        raise InputError(
            f"the Clifford has {qubits:,} qubits, and synthesis takes 1 to {MAX_QUBITS}; "
            "optimize with basis cx shortens circuits of any width"
        )


def _check_affine(tableau: Tableau) -> None:
    every_x = (4**tableau.qubits - 1) // 3
    wrong = tableau.signs & every_x
    for x, z in zip(tableau.rows[::2], tableau.rows[1::2], strict=True):
        wrong |= x & ~every_x | z & every_x
    if wrong:
        image = (wrong & -wrong).bit_length() - 1
        raise InputError(
            "library linear cannot compute this Clifford: no circuit of NOT and CNOT gates gives "
            f"its image of {'XZ'[image % 2]}{image // 2}"
        )
