"""Elementary gates as bare tuples, since a lowered circuit may hold millions.

    ("cx", target, control)   ("h", wire, 0)   ("x", wire, 0)
    ("p", wire, angle)        diag(1, e^(i pi angle))
    ("global", 0, angle)      e^(i pi angle)
    ("keep", 0, operation)    a measurement or the like, passed through

Angles are in half turns, so that the usual ones are exact as floats.
"""

from collections.abc import Iterable, Sequence
from math import remainder
from typing import Any

Step = tuple[str, int, Any]

_NOT_CLIFFORD_T = 1 << 40


def cx(control: int, target: int) -> Step:
    return ("cx", target, control)


def phase(wire: int, angle: float) -> Step:
    return ("p", wire, angle)


def wrapped(angle: float) -> float:
    """The same angle, above -1 and up to 1."""
    near = remainder(angle, 2)
    return 1.0 if near == -1 else near


def inverse(steps: Sequence[Step]) -> list[Step]:
    return [
        (step[0], step[1], -step[2]) if step[0] in ("p", "global") else step
        for step in reversed(steps)
    ]


def moved(steps: Iterable[Step], wires: Sequence[int]) -> list[Step]:
    """The steps with each wire w moved to `wires[w]`."""
    return [
        (kind, wires[wire], wires[more] if kind == "cx" else more)
        if kind != "global" and kind != "keep"
        else (kind, wire, more)
        for kind, wire, more in steps
    ]


def cx_count(steps: Iterable[Step]) -> int:
    return [step[0] for step in steps].count("cx")


def t_count(steps: Iterable[Step]) -> int | None:
    """None if some angle is no multiple of a T gate's."""
    quarters = [4 * angle for kind, _, angle in steps if kind == "p"]
    if any(quarter % 1 for quarter in quarters):
        return None
    return sum(quarter % 2 == 1 for quarter in quarters)


def price(steps: Sequence[Step], for_t: bool) -> tuple[int, int]:
    """What constructions are ranked by: CX, or T and then CX."""
    if not for_t:
        return cx_count(steps), 0
    count = t_count(steps)
    return _NOT_CLIFFORD_T if count is None else count, cx_count(steps)
