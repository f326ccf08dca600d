"""Cancels equal gates of any width, at any distance, in one pass."""

from collections import defaultdict
from collections.abc import Hashable
from dataclasses import dataclass

from ..circuit import Peres
from .steps import Step


@dataclass(slots=True, eq=False)
class _Run:
    """Consecutive steps on one wire that all only read it, or all only flip it."""

    role: tuple[bool, bool]
    steps: int = 0


def cancel_pairs(steps: list[Step]) -> list[Step]:
    """Two equal gates cancel if, on each of their wires, they lie in the same run."""
    runs: defaultdict[int, list[_Run]] = defaultdict(list)
    waiting: dict[Hashable, int] = {}
    cancelled: set[int] = set()
    for at, step in enumerate(steps):
        wires = sorted(step.wires)
        action = _self_inverse_action(step)
        twin = waiting.pop((action, *(runs[w][-1] for w in wires if runs[w])), None)
        if twin is not None:
            cancelled.update((twin, at))
            for wire in wires:
                runs[wire][-1].steps -= 1
                if not runs[wire][-1].steps:
                    runs[wire].pop()
            continue
        reads, flips = set(step.reads), set(step.flips)
        for wire in wires:
            role = (wire in reads, wire in flips)
            if all(role) or not runs[wire] or runs[wire][-1].role != role:
                runs[wire].append(_Run(role))
            runs[wire][-1].steps += 1
        if action is not None:
            waiting[action, *(runs[wire][-1] for wire in wires)] = at
    return [step for at, step in enumerate(steps) if at not in cancelled]


def _self_inverse_action(step: Step) -> Hashable:
    """Equal for steps that undo each other, whatever the order of their controls; else None."""
    if not step.gates or len(step.operations) > 1 or isinstance(step.operations[0], Peres):
        return None
    return frozenset(step.reads), frozenset(step.flips), frozenset(step.holds)
