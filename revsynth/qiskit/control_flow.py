"""Walks through the bodies of Qiskit's conditions, loops and boxes."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any

EARLY_EXITS = ("break_loop", "continue_loop")

Rewrite = Callable[[Any, tuple[int, ...]], Any]
"""From a body, and the outermost circuit's index of each of its qubits, to an equal body."""


def with_bodies_rewritten(circuit: Any, rewrite: Rewrite) -> Any:
    """Rewrites every body at any depth, each after those inside it, but not the circuit itself.

    A new body has the bits and variables of the old, as `copy_empty_like` gives them. Where
    `rewrite` returns the very bodies that it was given, so does this return the very circuit.
    """
    return _rewritten(circuit, range(circuit.num_qubits), rewrite)


def _rewritten(circuit: Any, outermost: Sequence[int], rewrite: Rewrite) -> Any:
    changed = {}
    for at, instruction in enumerate(circuit.data):
        if not instruction.is_control_flow():
            continue
        on = tuple(outermost[circuit.find_bit(qubit).index] for qubit in instruction.qubits)
        old = instruction.operation.blocks
        new = [rewrite(_rewritten(body, on, rewrite), on) for body in old]
        if any(body is not other for body, other in zip(new, old, strict=True)):
            changed[at] = instruction.replace(operation=_with_bodies(instruction.operation, new))
    return with_instructions_replaced(circuit, changed)


def with_instructions_replaced(circuit: Any, changed: Mapping[int, Any]) -> Any:
    """By their places, and on the same bits. The very circuit, if there are none."""
    if not changed:
        return circuit
    result = circuit.copy_empty_like()
    for at, instruction in enumerate(circuit.data):
        result._append(changed.get(at, instruction))
    return result


def _with_bodies(operation: Any, bodies: Sequence[Any]) -> Any:
    result = operation.replace_blocks(bodies)
    result.label = operation.label  # Not every kind hands it on.
    return result


def has_early_exit(circuit: Any) -> bool:
    """Whether it has a `break` or a `continue`, at any depth."""
    return any(
        each.name in EARLY_EXITS
        or (each.is_control_flow() and any(map(has_early_exit, each.operation.blocks)))
        for each in circuit.data
    )


def two_qubit_gates(circuit: Any) -> int:
    """With those in the bodies of control flow, each as it is written."""
    return sum(
        sum(map(two_qubit_gates, each.operation.blocks))
        if each.is_control_flow()
        else len(each.qubits) == 2 and not each.is_directive()
        for each in circuit.data
    )
