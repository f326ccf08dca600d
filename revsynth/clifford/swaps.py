"""Takes the swaps out of a circuit, by renaming its wires after each."""

from ..algebra import ControlledPauli, X, Y, Z
from ..engine.cliffords import Placed


def forms_of(paulis: list[ControlledPauli], qubits: int) -> list[Placed]:
    """The circuit as it is, and without its swaps if it has any."""
    plain = Placed(paulis, tuple(range(qubits)))
    renamed = without_swaps(paulis, qubits)
    return [plain, renamed] if renamed.size() < plain.size() else [plain]


def without_swaps(paulis: list[ControlledPauli], qubits: int) -> Placed:
    """Those that are written as three CX in a row."""
    # For each old wire: the new one, and what each Pauli is called there.
    wires, names = list(range(qubits)), [{X: X, Y: Y, Z: Z} for _ in range(qubits)]
    kept, at = [], 0
    while at < len(paulis):
        a, b, p, q = paulis[at]
        if middle := _middle_of_swap(paulis[at : at + 3]):
            r, s = middle  # It exchanges p on a with s on b, and r with q.
            wires[a], wires[b] = wires[b], wires[a]
            names[a], names[b] = (
                {p: names[b][s], r: names[b][q], p ^ r: names[b][s ^ q]},
                {s: names[a][p], q: names[a][r], s ^ q: names[a][p ^ r]},
            )
            at += 3
        else:
            kept.append((wires[a], wires[b], names[a][p], names[b][q]))
            at += 1
    return Placed(kept, tuple(wires))


def _middle_of_swap(three: list[ControlledPauli]) -> tuple[int, int] | None:
    """The Paulis of the second gate, on the first one's qubits in their order."""
    a, b, p, q = three[0]
    if len(three) < 3 or three[2] not in ((a, b, p, q), (b, a, q, p)):
        return None
    on = {three[1][0]: three[1][2], three[1][1]: three[1][3]}
    return (on[a], on[b]) if on.get(a, p) != p and on.get(b, q) != q else None
