"""A file's comments stand beside its operations. Here they go among them, and come out again."""

from collections.abc import Iterable
from dataclasses import replace

from ....circuits import Circuit, Opaque, Operation

ORDER_MARK = "# revsynth output_wires:"


def comments_among_operations(circuit: Circuit) -> list[Operation]:
    """A comment is on no qubit and its bits are unknown, so it keeps its order with all but gates.

    That keeps a `#!pragma` between the same two TICKs.
    """
    operations: list[Operation] = []
    start = 0
    for place, text in circuit._comments:
        operations += [*circuit.operations[start:place], Opaque("comment", (), statement=text)]
        start = place
    return [*operations, *circuit.operations[start:]]


def with_comments_apart(circuit: Circuit, mixed: Iterable[Operation]) -> Circuit:
    operations: list[Operation] = []
    comments = []
    for each in mixed:
        if isinstance(each, Opaque) and each.name == "comment":
            comments.append((len(operations), each.statement))
        else:
            operations.append(each)
    return replace(circuit, operations=tuple(operations), _comments=tuple(comments))
