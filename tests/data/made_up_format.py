"""A format for tests/formats/test_registry.py: `ARROWS 3`, then a gate a line, as in `0 1 > 2`."""

from ...circuits import LETTERS, Circuit, Gate
from ..limits import Budget


def read_arrows(text: str, budget: Budget) -> Circuit:
    head, *lines = text.splitlines()
    budget.spend(len(lines))
    wires = [[int(word) for word in line.split() if word != ">"] for line in lines]
    gates = [Gate(controls=tuple(each[:-1]), target=each[-1]) for each in wires]
    return Circuit(tuple(LETTERS[: int(head.split()[1])]), tuple(gates))


def write_arrows(circuit: Circuit) -> str:
    lines = [" ".join(map(str, [*gate.controls, ">", gate.target])) for gate in circuit.operations]
    return "".join(f"{line}\n" for line in [f"ARROWS {circuit.width}", *lines])
