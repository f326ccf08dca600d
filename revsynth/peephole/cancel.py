"""Cancels gates of any width against their inverses, at any distance, in one pass."""

from collections import defaultdict
from collections.abc import Callable, Hashable
from dataclasses import dataclass

from ..circuit import Opaque, Peres
from .steps import ORDER_WIRE, Step

_STEPS_PER_LOOK = 1024  # At the clock.
_INVERSES = {"h": "h", "y": "y", "z": "z", "s": "sdg", "t": "tdg", "sx": "sxdg"}
_INVERSES |= {inverse: name for name, inverse in _INVERSES.items()}


@dataclass(slots=True, eq=False)
class _Run:
    """Consecutive steps on one wire that all only read it, or all only flip it."""

    role: tuple[bool, bool]
    steps: int = 0


def cancel_pairs(steps: list[Step], in_time: Callable[[], bool]) -> list[Step]:
    """A gate and its inverse cancel if, on each of their wires, they lie in the same run."""
    runs: defaultdict[int, list[_Run]] = defaultdict(list)
    waiting: defaultdict[Hashable, list[int]] = defaultdict(list)
    cancelled: set[int] = set()
    for at, step in enumerate(steps):
        if at % _STEPS_PER_LOOK == _STEPS_PER_LOOK - 1 and not in_time():
            break
        wires = sorted(wire for wire in step.wires if wire != ORDER_WIRE)
        action, inverse = _action_and_inverse(step)
        if twins := waiting.get((inverse, *(runs[w][-1] if runs[w] else None for w in wires))):
            cancelled.update((twins.pop(), at))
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
            waiting[action, *(runs[wire][-1] for wire in wires)].append(at)
    return [step for at, step in enumerate(steps) if at not in cancelled]


def _action_and_inverse(step: Step) -> tuple[Hashable, Hashable]:
    """What tells gates on the same wires apart, whatever the order of their controls."""
    operation = step.operations[0]
    if len(step.operations) > 1 or isinstance(operation, Peres):
        return None, None
    shape = (tuple(sorted(step.flips)), getattr(operation, "negated", None) or None)
    if not isinstance(operation, Opaque):
        return shape, shape
    if operation.name not in _INVERSES or len(operation.targets) > 1:
        return None, None
    return (operation.name, shape), (_INVERSES[operation.name], shape)
