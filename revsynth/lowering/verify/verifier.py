"""Chooses the strongest check that can be afforded."""

from collections.abc import Callable, Iterator, Sequence
from functools import partial
from typing import NamedTuple

from ...circuits import LoweredCheck, Operation
from ...engine import Control
from ...pacing import left_when
from .comparison import Comparison, Promise, differs_from_source
from .dense import are_equal_as_unitaries, dense_wires
from .rotations import are_equal_by_rotations
from .sampling import are_equal_on_samples

# So narrow a gate is simulated in less time than it took to make.
_ALWAYS_DENSE_WIRES = 12
_MOST_DENSE_WIRES = 22
# In gates times amplitudes, at about a nanosecond each.
_QUICK_DENSE_WORK, _MOST_DENSE_WORK = 1 << 27, 1 << 31
_LEAST_DENSE_GATES = 64  # Making and comparing the states costs as much.
_QUICK_ROTATION_GATES = 5_000
_SHORT = 30_000
_OVERTIME = 0.7

_Method = Callable[[Comparison, Control], bool | None]


class Verdict(NamedTuple):
    """The source is the result times exp(i `phase`), where the check shows that angle."""

    check: LoweredCheck
    phase: float | None = None


def verify(
    source: Sequence[Operation],
    result: Sequence[Operation],
    promise: Promise,
    control: Control,
    overtime: float = _OVERTIME,
) -> Verdict:
    """Names the check that found the circuits equal, or raises a RevsynthError if they differ.

    `pieces` means that none could tell, by its limits or within `overtime` seconds of the deadline.
    """
    late = control.extend(overtime)
    # A short circuit is checked however late it is.
    limit = late if len(source) + len(result) > _SHORT else control.step(None)
    with left_when(limit.expired):
        comparison = Comparison(source, result, promise)
        if not comparison.has_same_holes():
            raise differs_from_source()
        for name, are_equal in _methods(comparison, control):
            if (is_equal := are_equal(comparison, limit)) is None:
                limit = late
            elif is_equal:
                return Verdict(name, comparison.phase)
            else:
                raise differs_from_source()
    return Verdict("pieces")


def _methods(comparison: Comparison, control: Control) -> Iterator[tuple[LoweredCheck, _Method]]:
    wires = dense_wires(comparison)
    work = (comparison.length + _LEAST_DENSE_GATES) << wires
    if wires <= _ALWAYS_DENSE_WIRES or work <= _QUICK_DENSE_WORK:
        yield "unitary", are_equal_as_unitaries
        return
    wide: list[tuple[LoweredCheck, _Method]] = [
        ("rotations", are_equal_by_rotations),
        ("sampled", partial(are_equal_on_samples, is_hurried=control.expired)),
    ]
    # Rotations are a proof, but they seldom cancel where Toffoli gates were rewritten, and they
    # say nothing of the global phase. They are also the slower.
    has_toffolis = any(len(gate.controls) > 1 for gate in comparison.source.gates)
    is_long = comparison.length > _QUICK_ROTATION_GATES
    yield from wide[:: -1 if has_toffolis or comparison.needs_phase or is_long else 1]
    if wires <= _MOST_DENSE_WIRES and work <= _MOST_DENSE_WORK:
        yield "unitary", are_equal_as_unitaries
