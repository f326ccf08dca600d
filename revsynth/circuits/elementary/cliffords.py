"""Elementary Clifford gates as a tableau."""

from collections.abc import Iterable

from ...algebra import Tableau
from .gate import ElementaryGate


def tableau_of_gates(gates: Iterable[ElementaryGate], qubits: int) -> Tableau:
    tableau = Tableau.identity(qubits)
    for gate in gates:
        append_gate(tableau, gate)
    return tableau


def append_gate(tableau: Tableau, gate: ElementaryGate) -> None:
    kind, target = gate.kind, gate.target
    if kind == "cx":
        tableau.cx(gate.control, target)
    elif kind == "h":
        tableau.h(target)
    elif kind == "p" and not gate.angle % 0.5:
        tableau.s(target, int(2 * gate.angle))
    elif kind == "x":
        tableau.x(target)
    elif kind == "y":
        tableau.s(target, 2)
        tableau.x(target)
    elif kind != "global":
        raise ValueError(f"{gate} is no Clifford gate")
