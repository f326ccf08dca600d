"""Merges CX gates from one control onto one target, with the one-qubit gates between them.

Any such run is a single controlled gate, which takes two CX at most, and often one.
"""

from collections import defaultdict
from functools import lru_cache

from ...circuits.elementary import ElementaryGate, cancelled, cx_count, moved
from ...circuits.elementary.one_qubit import (
    adjoint,
    controlled_gates,
    gates_for_matrix,
    matrix_of,
    times,
)
from ...pacing import paced
from .checks import check_controlled


def merged(gates: list[ElementaryGate]) -> list[ElementaryGate]:
    """The same unitary, with no more CX."""
    runs: dict[int, tuple[int, list[int]]] = {}  # By target: the control, and the gates' places.
    read_for: defaultdict[int, set[int]] = defaultdict(set)
    replaced: dict[int, list[ElementaryGate]] = {}

    def close(target: int) -> None:
        control, places = runs.pop(target)
        read_for[control].discard(target)
        while gates[places[-1]].kind != "cx":
            places.pop()
        if len(places) > 1:
            run = moved([gates[at] for at in places], {control: 0, target: 1})
            shorter = _shorter(tuple(run))
            if shorter is not None:
                replaced.update({at: [] for at in places})
                replaced[places[-1]] = moved(shorter, (control, target))

    def change(wire: int) -> None:
        while read_for[wire]:
            close(next(iter(read_for[wire])))

    for at, gate in enumerate(paced(gates)):
        kind, wire = gate.kind, gate.target
        if kind == "cx":
            control = gate.control
            change(wire)
            if control in runs:
                close(control)
            if wire in runs and runs[wire][0] != control:
                close(wire)
            runs.setdefault(wire, (control, []))[1].append(at)
            read_for[control].add(wire)
        elif kind == "keep":
            for each in gate.wires:
                change(each)
                if each in runs:
                    close(each)
        elif kind != "global":
            if kind != "p":
                change(wire)
            if wire in runs:
                runs[wire][1].append(at)
    for target in list(runs):
        close(target)
    if not replaced:
        return gates
    return cancelled(
        new for at, gate in enumerate(paced(gates)) for new in replaced.get(at, (gate,))
    )


@lru_cache(maxsize=4096)
def _shorter(run: tuple[ElementaryGate, ...]) -> list[ElementaryGate] | None:
    """For a run from wire 0 onto wire 1."""
    idle, fired = matrix_of(run), matrix_of(run, control=1)
    gates = [*controlled_gates(times(adjoint(idle), fired), 0, 1), *gates_for_matrix(idle, 1)]
    if cx_count(gates) >= cx_count(run):
        return None
    check_controlled(gates, idle, fired)
    return gates
