"""Between gates and the engine's steps, which leave out signs and one-qubit gates."""

import itertools
from collections.abc import Iterable
from functools import cache

from ..circuits.elementary import ElementaryGate, cx, gate_named
from ..engine.cliffords import ControlledPauli, X, Y, Z
from ..errors import TableError
from .tableau import Tableau

# What a gate makes of each Pauli, without signs. Each is its own inverse.
_TURNS = {"h": (0, Z, X, Y), "s": (0, Y, Z, X)}
_UNTURNED = (0, X, Z, Y)
_TO_CONTROL = {Z: (), X: ("h",), Y: ("s", "h")}
_TO_TARGET = {X: (), Z: ("h",), Y: ("s",)}
_PAULIS = ((), ("x",), ("z",), ("y",))


def controlled_paulis_of(gates: Iterable[ElementaryGate], qubits: int) -> list[ControlledPauli]:
    """A step for each CX, as it looks once the one-qubit gates have been moved to the end."""
    origins = [_UNTURNED] * qubits  # What each Pauli of a qubit was before those gates.
    paulis = []
    for gate in gates:
        a, b = gate.control, gate.target
        if gate.kind == "cx":
            paulis.append((a, b, origins[a][Z], origins[b][X]))
        elif gate.kind == "h" or abs(gate.angle) == 0.5:
            turn, origin = _TURNS["h" if gate.kind == "h" else "s"], origins[b]
            origins[b] = (0, origin[turn[X]], origin[turn[Z]], origin[turn[Y]])
    return paulis


def gates_for(paulis: Iterable[ControlledPauli], target: Tableau) -> list[ElementaryGate]:
    """One CX for each step, and the one-qubit gates that make it the target exactly. Checked."""
    gates: list[ElementaryGate] = []
    images = [_UNTURNED] * target.qubits  # What the one-qubit gates so far make of each Pauli.
    for a, b, p, q in paulis:
        p, q = images[a][p], images[b][q]
        if len(_TO_CONTROL[q] + _TO_TARGET[p]) < len(_TO_CONTROL[p] + _TO_TARGET[q]):
            a, b, p, q = b, a, q, p
        for qubit, names in ((a, _TO_CONTROL[p]), (b, _TO_TARGET[q])):
            for name in names:
                turn, image = _TURNS[name], images[qubit]
                images[qubit] = (0, turn[image[X]], turn[image[Z]], turn[image[Y]])
                gates.append(gate_named(name, qubit))
        gates.append(cx(a, b))
    reached = Tableau.of_gates(gates, target.qubits)
    ending = _ending(reached, target)
    reached.apply(ending)
    if reached != target:
        raise TableError(
            "The search for a Clifford gave a wrong answer, which was withheld. "
            "Run `revsynth verify`."
        )
    return gates + ending


def _ending(reached: Tableau, target: Tableau) -> list[ElementaryGate]:
    words = []
    for qubit in range(target.qubits):
        x, z = reached.rows[2 * qubit : 2 * qubit + 2]
        y, wanted = x ^ z, (target.rows[2 * qubit], target.rows[2 * qubit + 1])
        turned = {(x, z): "", (z, x): "h", (x, y): "s", (z, y): "hs", (y, x): "sh", (y, z): "hsh"}
        words.append(tuple(turned.get(wanted, "")))
    unsigned = Tableau(list(reached.rows), reached.signs)
    unsigned.apply([gate_named(name, qubit) for qubit, word in enumerate(words) for name in word])
    # The image of Z_j flips the sign of X_j's alone, and the other way round.
    wrong, every_x = unsigned.signs ^ target.signs, (4**target.qubits - 1) // 3
    flips = (wrong & every_x) << 1 | wrong >> 1 & every_x
    bits = [(row & flips).bit_count() & 1 for row in target.rows]
    return [
        gate_named(name, qubit)
        for qubit, word in enumerate(words)
        for name in _shortest(word + _PAULIS[bits[2 * qubit] + 2 * bits[2 * qubit + 1]])
    ]


@cache
def _shortest(word: tuple[str, ...]) -> tuple[str, ...]:
    def action(names: tuple[str, ...]) -> Tableau:
        return Tableau.of_gates([gate_named(name, 0) for name in names], 1)

    wanted, names = action(word), ("x", "z", "y", "h", "s", "sdg")
    shorter = (
        other for size in range(len(word)) for other in itertools.product(names, repeat=size)
    )
    return next((other for other in shorter if action(other) == wanted), word)
