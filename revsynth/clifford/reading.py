"""Turns a Clifford, in whatever form it arrives, into a tableau."""

from collections.abc import Mapping
from contextlib import suppress
from typing import Any, NamedTuple

from ..algebra import ControlledPauli, Tableau
from ..circuits import Barrier, Circuit, Opaque, Operation
from ..circuits.elementary import ElementaryGate, tableau_of_gates
from ..engine.cliffords import MAX_QUBITS
from ..errors import InputError
from ..formats import (
    counted,
    decode,
    from_foreign,
    looks_like_bit_matrix,
    read_bit_matrix,
    read_circuit,
    type_name,
    unrolled,
)
from ..pacing import paced
from .controlled_paulis import controlled_paulis_of
from .gates import Spelled, spelled
from .printed import only_pauli_strings, read_printed

MAX_OPERATIONS = 200_000
_GATES_PER_LOOK = 16  # One may have hundreds of parts.
_PAULI_KINDS = {
    ("stim", "PauliString"),
    *(("qiskit", name) for name in ("Pauli", "PauliList", "SparsePauliOp", "StabilizerState")),
}
_UNITARY_ORDER = (
    "The array was read as a unitary with qubit 0 as the lowest bit, as in Qiskit. "
    "Cirq's unitaries have their qubits in the other order."
)


class CliffordProblem(NamedTuple):
    tableau: Tableau
    frame: Circuit
    """The wires that the answer is put on."""
    known: list[ControlledPauli] | None = None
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
    kinds = _kinds_of(given)
    if isinstance(given, Mapping) and set(given) == {"stabilizer", "destabilizer"}:
        given = str(given)  # Qiskit's to_dict()
    if _holds_paulis(given):
        raise only_pauli_strings()
    if isinstance(given, str | bytes):
        text = decode(given)
        if printed := read_printed(text):
            _check_width(len(printed[0]) // 2)
            return _of_tableau(Tableau.of_matrix(printed[0]), printed[1])
        if not looks_like_bit_matrix(text):
            given = read_circuit(text, filename=filename, max_operations=MAX_OPERATIONS)
    elif ("stim", "Circuit") in kinds:
        given = read_circuit(f"{given}\n#", filename="c.stim", max_operations=MAX_OPERATIONS)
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
    elif ("qiskit", "Operator") in kinds:
        if set(given.input_dims() + given.output_dims()) != {2}:
            raise InputError("the operator must act on qubits")
        return _of_unitary(given.data)
    given = from_foreign(given, MAX_OPERATIONS) or given
    if isinstance(given, Circuit):
        return _of_circuit(unrolled(given, MAX_OPERATIONS))
    if isinstance(given, str | bytes):
        return _of_matrix(given, linear)
    if isinstance(given, list | tuple) or hasattr(given, "shape"):
        return _of_array(given, linear)
    raise InputError(
        "a Clifford is a stim.Tableau or stim.Circuit, a Qiskit Clifford, a symplectic matrix, a "
        f"unitary, or a circuit in OpenQASM or Stim's format, not {type_name(given)}"
    )


def _kinds_of(given: Any) -> set[tuple[str, str]]:
    return {(kind.__module__.partition(".")[0], kind.__name__) for kind in type(given).__mro__}


def _holds_paulis(given: Any) -> bool:
    first = given[0] if isinstance(given, list | tuple) and given else given
    is_label = first is not given and isinstance(first, str) and not first.strip("+-IXYZ_")
    return is_label or bool(_kinds_of(first) & _PAULI_KINDS)


def _of_array(given: Any, linear: bool) -> CliffordProblem:
    """A binary matrix if it can be one, and else a unitary. Bits are never given as complex."""
    is_complex = getattr(getattr(given, "dtype", None), "kind", "") == "c"
    if is_complex and not linear:
        with suppress(InputError):
            return _of_unitary(given, (_UNITARY_ORDER,))
    try:
        return _of_matrix(given, linear)
    except InputError as error:
        from .unitaries import is_unitary

        if is_complex or is_unitary(given, of_bits=False):
            return _of_unitary(given, (_UNITARY_ORDER,))
        if is_unitary(given, of_bits=True):
            raise InputError(f"{error}; if it is a unitary, give it as a complex array") from None
        raise


def _of_unitary(given: Any, remarks: tuple[str, ...] = ()) -> CliffordProblem:
    from .unitaries import read_unitary

    return _of_tableau(read_unitary(given), remarks)


def _of_tableau(tableau: Tableau, remarks: tuple[str, ...]) -> CliffordProblem:
    names = tuple([f"q[{qubit}]" for qubit in range(tableau.qubits)])
    return CliffordProblem(tableau, Circuit(names, remarks=remarks))


def _of_matrix(given: Any, linear: bool) -> CliffordProblem:
    rows, columns, remarks = read_bit_matrix(given)
    shape = f"this one has {counted(len(rows), 'row')} and {counted(columns, 'column')}"
    if linear and len(rows) != columns:
        raise InputError(f"the matrix of a linear map is square, and {shape}")
    if not linear and (len(rows) % 2 or columns - len(rows) not in (0, 1)):
        raise InputError(
            "a symplectic matrix has 2n rows and 2n columns, or one more column for the signs, "
            f"and {shape}; the matrix of a CNOT circuit needs library linear"
        )
    _check_width(len(rows) if linear else len(rows) // 2)
    tableau = Tableau.of_linear_map(rows) if linear else Tableau.of_matrix(rows)
    return _of_tableau(tableau, remarks)


def _of_circuit(circuit: Circuit) -> CliffordProblem:
    _check_width(circuit.width)
    gates: list[ElementaryGate] = []
    known: dict[int, Spelled | None] = {}  # A loop repeats the same objects.
    for operation in paced(circuit.operations, every=_GATES_PER_LOOK):
        if id(operation) not in known:
            known[id(operation)] = spelled(operation)
        if gate := known[id(operation)]:
            gates += gate.gates
        elif not isinstance(operation, Barrier):
            raise InputError(
                f"the circuit holds {_described(operation, circuit)}, which is not a Clifford "
                "gate; optimize with basis cx shortens the Clifford parts of any circuit"
            )
    tableau = tableau_of_gates(paced(gates), circuit.width)
    return CliffordProblem(tableau, circuit, controlled_paulis_of(paced(gates), circuit.width))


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
    def misfit(own: Tableau) -> str | None:
        for qubit, ((_, z, sign), (x, _, _)) in enumerate(zip(own.xs, own.zs, strict=True)):
            if z or sign or x:
                return f"{'X' if z or sign else 'Z'}{qubit}"
        return None

    if misfit(tableau):  # Then its inverse has one too, and holds the images.
        raise InputError(
            "library linear cannot compute this Clifford: no circuit of NOT and CNOT gates gives "
            f"its image of {misfit(tableau.inverse())}"
        )
