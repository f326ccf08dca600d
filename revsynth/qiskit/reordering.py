"""Moves swaps, measurements and the like out of the way of the gates that are to be lowered."""

from collections.abc import Callable, Iterator, Sequence
from itertools import groupby

from ..circuits import Foreign, Fredkin, Opaque, Operation, lanes_of, rewired

_FREE_SWAP = Foreign("a swap that Qiskit will drop")


def passes_through(operation: Operation) -> bool:
    return isinstance(operation, Opaque) and operation._foreign is not None


def with_swaps_first(operations: Sequence[Operation]) -> Iterator[Operation]:
    """The swaps pass through, at the start of each stretch of gates so that they do not part it."""
    for is_foreign, group in groupby(operations, passes_through):
        stretch = list(group)
        if is_foreign or not any(map(_is_swap, stretch)):
            yield from stretch
            continue
        ends_on = {wire: wire for each in stretch for wire in each.wires}
        moved = []
        for each in reversed(stretch):
            if _is_swap(each):
                first, second = each.wires
                ends_on[first], ends_on[second] = ends_on[second], ends_on[first]
            else:
                moved.append(rewired(each, ends_on))
        for swap in filter(_is_swap, stretch):
            yield Opaque("gate swap", swap.wires, _foreign=_FREE_SWAP, _may_use_bits=False)
        yield from reversed(moved)


def with_swaps_known(operations: Sequence[Operation]) -> list[Operation]:
    """The swaps that `with_swaps_first` has passed through, as gates again."""
    return [
        Fredkin((), (each.targets[0], each.targets[1]))
        if isinstance(each, Opaque) and each._foreign == _FREE_SWAP
        else each
        for each in operations
    ]


def _is_swap(operation: Operation) -> bool:
    return isinstance(operation, Fredkin) and not operation.controls


def peeled(
    operations: Sequence[Operation], is_outer: Callable[[Operation], bool]
) -> tuple[list[Operation], list[Operation], list[Operation]]:
    """The outer operations that can go first, the rest, and the outer ones that can go last."""
    rest, tail = with_tail_apart(operations, is_outer)
    head, core = _leading(rest, is_outer)
    return head, core, tail


def with_tail_apart(
    operations: Sequence[Operation], is_outer: Callable[[Operation], bool]
) -> tuple[list[Operation], list[Operation]]:
    """The rest, and the outer operations that can go last."""
    tail, rest = _leading(operations[::-1], is_outer)
    return rest[::-1], tail[::-1]


def _leading(
    operations: Sequence[Operation], is_outer: Callable[[Operation], bool]
) -> tuple[list[Operation], list[Operation]]:
    leading, rest, blocked = [], [], set[int]()
    for operation in operations:
        lanes = lanes_of(operation)
        if is_outer(operation) and blocked.isdisjoint(lanes):
            leading.append(operation)
        else:
            rest.append(operation)
            blocked.update(lanes)
    return leading, rest
