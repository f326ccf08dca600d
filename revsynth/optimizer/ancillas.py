"""Computes a product of controls once, on a spare wire, for all the gates that share it."""

from collections import defaultdict, deque
from collections.abc import Callable, Sequence
from itertools import groupby, islice
from typing import NamedTuple

from ..circuits import (
    CostName,
    Gate,
    MixedGate,
    Opaque,
    Operation,
    controlled_not,
    expand,
    quantum_cost_of,
    toffoli_count_of,
)
from ..engine import Control
from ..engine.wide_circuits import Words
from ..pacing import look_at_clock
from .check import check_whole

LOOKAHEAD = 1024
MAX_NESTING = 32


class _Group(NamedTuple):
    """The gates that share `controls` with the first one are the bits of `members`."""

    saving: int
    controls: tuple[int, ...]
    members: int


class Sharing:
    """The spare wires are those from `width` on. `used` counts those that it has needed."""

    def __init__(
        self, width: int, ancillas: int, objective: CostName, may_have: Callable[[int], bool]
    ) -> None:
        self.used = 0
        self._width, self._ancillas = width, min(ancillas, MAX_NESTING)
        self._cost = toffoli_count_of if objective == "toffoli" else quantum_cost_of
        self._may_have = may_have

    def apply(self, operations: Sequence[Operation], control: Control) -> list[Operation]:
        """Spare wires are back at 0 before anything that is not classical."""
        result: list[Operation] = []
        for is_opaque, same in groupby(operations, lambda each: isinstance(each, Opaque)):
            run = list(same)
            shared = run if is_opaque else self._share(run, 0)
            if len(shared) != len(run):
                starts = (None,) * self._width + (0,) * self.used
                check_whole(Words(run), Words(shared), starts, control)
            result += shared
        return result

    def _share(self, operations: list[Operation], nesting: int) -> list[Operation]:
        if nesting == self._ancillas:
            return operations
        ahead, done, spare = deque(operations), [], self._width + nesting
        while ahead:
            first = ahead[0]
            is_wide = isinstance(first, Gate | MixedGate) and len(first.controls) > 1
            if not is_wide or (group := self._best_group(ahead)) is None:
                done.append(ahead.popleft())
                continue
            span = [ahead.popleft() for _ in range(group.members.bit_length())]
            inside, postponed = _split(span, group, spare)
            ahead.extendleft(postponed)
            negated = _negated(first).intersection(group.controls)
            product = controlled_not(group.controls, spare, negated)
            self.used = max(self.used, nesting + 1)
            done += [product, *self._share(inside, nesting + 1), product]
        return done

    def _best_group(self, ahead: deque[Operation]) -> _Group | None:
        """Greedy: the control that keeps the most gates in the group comes next."""
        look_at_clock()
        users, by_size = _users_of_controls(ahead)
        best, members = _Group(0, (), 0), -1
        controls: list[int] = []
        while users:
            kept = {wire: (gates & members).bit_count() for wire, gates in users.items()}
            controls.append(max(kept, key=kept.__getitem__))
            members &= users.pop(controls[-1])
            if members == 1:
                break
            saving = -2 * self._cost(len(controls)) + sum(
                (self._cost(size) - self._cost(size - len(controls) + 1)) * count
                for size, gates in by_size.items()
                if (count := (gates & members).bit_count())
            )
            if saving > best.saving and self._may_have(len(controls)):
                best = _Group(saving, tuple(sorted(controls)), members)
        return best if best.saving else None


def _users_of_controls(ahead: deque[Operation]) -> tuple[dict[int, int], dict[int, int]]:
    """The gates that use each control of the first as it does, before that wire is flipped; and
    all of these by their number of controls."""
    first = ahead[0]
    users = dict.fromkeys(first.wires[:-1], 0)
    steady, negated = set(users), _negated(first)
    by_size: defaultdict[int, int] = defaultdict(int)
    for at, operation in enumerate(islice(ahead, LOOKAHEAD)):
        if not isinstance(operation, Gate | MixedGate):
            steady -= _reads_and_flips(operation)[1]
        else:
            if len(common := steady.intersection(operation.controls)) > 1:
                by_size[len(operation.controls)] |= 1 << at
                for wire in common - (negated ^ _negated(operation)):
                    users[wire] |= 1 << at
            steady.discard(operation.target)
        if len(steady) < 2:
            break
    return users, by_size


def _split(
    span: list[Operation], group: _Group, spare: int
) -> tuple[list[Operation], list[Operation]]:
    """The members, under the spare wire, with what must precede them; and the rest, last first."""
    inside: list[Operation] = []
    postponed: list[Operation] = []
    read: set[int] = set()
    flipped: set[int] = set()
    for at, operation in reversed(list(enumerate(span))):
        reads, flips = _reads_and_flips(operation)
        if group.members >> at & 1:
            *controls, target = operation.wires
            own = tuple(wire for wire in controls if wire not in group.controls)
            inside.append(
                controlled_not((*own, spare), target, _negated(operation).intersection(own))
            )
        elif read.isdisjoint(flips) and flipped.isdisjoint(reads):
            postponed.append(operation)
            continue
        else:
            inside.append(operation)
        read |= reads
        flipped |= flips
    return inside[::-1], postponed


def _negated(operation: Operation) -> frozenset[int]:
    return getattr(operation, "negated", frozenset())


def _reads_and_flips(operation: Operation) -> tuple[set[int], set[int]]:
    assert not isinstance(operation, Opaque)
    gates = expand(operation)
    reads = {wire for gate in gates for wire in gate.controls}
    return reads, {gate.target for gate in gates} - _negated(operation)
