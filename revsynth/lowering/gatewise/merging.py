"""Merges CX gates from one control onto one target, with the one-qubit gates between them.

Any such run is a single controlled gate, which takes two CX at most, and often one.
"""

from collections import defaultdict
from functools import lru_cache

from ...circuits import paced
from ...mcx import Step, cancelled, cx, cx_count, moved
from .checks import check_controlled
from .one_qubit import adjoint, controlled_steps, matrix_of, steps_for, times


def merged(steps: list[Step]) -> list[Step]:
    """The same unitary, with no more CX."""
    runs: dict[int, tuple[int, list[int]]] = {}  # By target: the control, and the steps' places.
    read_for: defaultdict[int, set[int]] = defaultdict(set)
    replaced: dict[int, list[Step]] = {}

    def close(target: int) -> None:
        control, places = runs.pop(target)
        read_for[control].discard(target)
        while steps[places[-1]][0] != "cx":
            places.pop()
        if len(places) > 1:
            run = [steps[at] for at in places]
            shorter = _shorter(tuple([cx(0, 1) if s[0] == "cx" else (s[0], 1, s[2]) for s in run]))
            if shorter is not None:
                replaced.update({at: [] for at in places})
                replaced[places[-1]] = moved(shorter, (control, target))

    def change(wire: int) -> None:
        while read_for[wire]:
            close(next(iter(read_for[wire])))

    for at, (kind, wire, more) in enumerate(paced(steps)):
        if kind == "cx":
            change(wire)
            if more in runs:
                close(more)
            if wire in runs and runs[wire][0] != more:
                close(wire)
            runs.setdefault(wire, (more, []))[1].append(at)
            read_for[more].add(wire)
        elif kind == "keep":
            for each in more.wires:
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
        return steps
    return cancelled(
        new for at, step in enumerate(paced(steps)) for new in replaced.get(at, (step,))
    )


@lru_cache(maxsize=4096)
def _shorter(run: tuple[Step, ...]) -> list[Step] | None:
    """For a run from wire 0 onto wire 1."""
    idle, fired = matrix_of(run), matrix_of(run, control=1)
    steps = [*controlled_steps(times(adjoint(idle), fired), 0, 1), *steps_for(idle, 1)]
    if cx_count(steps) >= cx_count(run):
        return None
    check_controlled(steps, idle, fired)
    return steps
