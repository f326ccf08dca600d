"""Reorderings that keep the order of the steps on every wire, and so need no commutation."""

import heapq
from collections.abc import Iterator
from dataclasses import dataclass

from .steps import Step

WINDOW_WIRES = 4


@dataclass(slots=True, eq=False)
class _Block:
    wires: set[int]
    steps: list[Step]


def blocks(steps: list[Step]) -> Iterator[list[Step]]:
    """All the steps, as runs of classical gates on at most four wires and lone other steps.

    A block stays open until something that does not fit touches one of its wires, so it comes
    out in one piece however far its gates are scattered.
    """
    open_at: dict[int, _Block] = {}

    def close(block: _Block) -> list[Step]:
        for wire in block.wires:
            del open_at[wire]
        return block.steps

    for step in steps:
        touched = dict.fromkeys(open_at[wire] for wire in step.wires if wire in open_at)
        fits = bool(step.gates) and len(step.wires) <= WINDOW_WIRES
        merged = _Block(set(step.wires), [])
        for block in sorted(touched, key=lambda block: -len(block.steps)):
            if not fits or len(merged.wires | block.wires) > WINDOW_WIRES:
                yield close(block)
                continue
            merged.wires |= block.wires
            if merged.steps:
                merged.steps += block.steps
            else:
                merged.steps = block.steps  # The longest list is taken over, never copied.
        merged.steps.append(step)
        if fits:
            open_at.update(dict.fromkeys(merged.wires, merged))
        else:
            yield merged.steps
    for block in dict.fromkeys(open_at.values()):
        yield block.steps


def restore_order(steps: list[Step]) -> list[Step]:
    """As near to the order of the input as the wires allow."""
    followers: list[list[int]] = [[] for _ in steps]
    waits_for = [0] * len(steps)
    last_on: dict[int, int] = {}
    for at, step in enumerate(steps):
        for wire in step.wires:
            if wire in last_on:
                followers[last_on[wire]].append(at)
                waits_for[at] += 1
            last_on[wire] = at
    ready = [(step.position, at) for at, step in enumerate(steps) if not waits_for[at]]
    heapq.heapify(ready)
    ordered = []
    while ready:
        _, at = heapq.heappop(ready)
        ordered.append(steps[at])
        for follower in followers[at]:
            waits_for[follower] -= 1
            if not waits_for[follower]:
                heapq.heappush(ready, (steps[follower].position, follower))
    return ordered
