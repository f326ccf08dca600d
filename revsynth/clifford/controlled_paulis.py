"""Between elementary gates and controlled Paulis, which are what the searches count.

With its one-qubit gates pushed to the end, each CX of a Clifford circuit is a Pauli on one qubit
controlled by a Pauli on another. Those fix the Clifford but for a last layer of one-qubit gates.
"""

import itertools
from collections.abc import Iterable
from functools import cache

from ..algebra import ControlledPauli, Tableau, X, Y, Z, pauli_product
from ..circuits.elementary import ElementaryGate, append_gate, cx, gate_named, tableau_of_gates
from ..errors import TableError

# What a gate makes of each Pauli, without signs. Each is its own inverse.
_CONJUGATED = {"h": (0, Z, X, Y), "s": (0, Y, Z, X)}
_UNCHANGED = (0, X, Z, Y)
_TO_CONTROL = {Z: (), X: ("h",), Y: ("s", "h")}
_TO_TARGET = {X: (), Z: ("h",), Y: ("s",)}
# The gates that take these two Paulis to X and to Z.
_ENDINGS: dict[tuple[int, ...], tuple[str, ...]] = {
    (Z, X): ("h",),
    (Y, Z): ("s",),
    (Y, X): ("h", "s"),
    (Z, Y): ("s", "h"),
    (X, Y): ("h", "s", "h"),
}
_PAULIS = ((), ("x",), ("z",), ("y",))


def controlled_paulis_of(gates: Iterable[ElementaryGate], qubits: int) -> list[ControlledPauli]:
    """One for each CX, without signs."""
    origins = [_UNCHANGED] * qubits  # What each Pauli of a qubit was before those gates.
    paulis = []
    for gate in gates:
        a, b = gate.control, gate.target
        if gate.kind == "cx":
            paulis.append((a, b, origins[a][Z], origins[b][X]))
        elif gate.kind == "h" or abs(gate.angle) == 0.5:
            action, origin = _CONJUGATED["h" if gate.kind == "h" else "s"], origins[b]
            origins[b] = (0, origin[action[X]], origin[action[Z]], origin[action[Y]])
    return paulis


def gates_for(paulis: Iterable[ControlledPauli], target: Tableau) -> list[ElementaryGate]:
    """One CX for each of them, and the one-qubit gates that make it the target exactly. Checked."""
    gates: list[ElementaryGate] = []
    images = [_UNCHANGED] * target.qubits  # What the one-qubit gates so far make of each Pauli.
    for a, b, p, q in paulis:
        p, q = images[a][p], images[b][q]
        if len(_TO_CONTROL[q] + _TO_TARGET[p]) < len(_TO_CONTROL[p] + _TO_TARGET[q]):
            a, b, p, q = b, a, q, p
        for qubit, names in ((a, _TO_CONTROL[p]), (b, _TO_TARGET[q])):
            for name in names:
                action, image = _CONJUGATED[name], images[qubit]
                images[qubit] = (0, action[image[X]], action[image[Z]], action[image[Y]])
                gates.append(gate_named(name, qubit))
        gates.append(cx(a, b))
    reached = tableau_of_gates(gates, target.qubits)
    for qubit in range(target.qubits):
        gates += _match_qubit(reached, target, qubit)
    if reached != target:
        raise TableError(
            "The search for a Clifford gave a wrong answer, which was withheld. "
            "Run `revsynth verify`."
        )
    return gates


def _match_qubit(reached: Tableau, target: Tableau, qubit: int) -> list[ElementaryGate]:
    """Appends the fewest gates on this qubit that give it the target's entries."""
    x, z = reached.xs[qubit], reached.zs[qubit]
    wanted = target.xs[qubit], target.zs[qubit]
    by_axis = {x[:2]: X, z[:2]: Z, pauli_product(x, z)[:2]: Y}
    word = _ENDINGS.get(tuple([by_axis.get(pauli[:2], 0) for pauli in wanted]), ())
    own = Tableau([x], [z])
    for name in word:
        append_gate(own, gate_named(name, 0))
    signs = _PAULIS[(own.zs[0] != wanted[1]) + 2 * (own.xs[0] != wanted[0])]
    gates = [gate_named(name, qubit) for name in _shortest(word + signs)]
    for gate in gates:
        append_gate(reached, gate)
    return gates


@cache
def _shortest(word: tuple[str, ...]) -> tuple[str, ...]:
    def action(names: tuple[str, ...]) -> Tableau:
        return tableau_of_gates([gate_named(name, 0) for name in names], 1)

    wanted, names = action(word), ("x", "z", "y", "h", "s", "sdg")
    shorter = (
        other for size in range(len(word)) for other in itertools.product(names, repeat=size)
    )
    return next((other for other in shorter if action(other) == wanted), word)
