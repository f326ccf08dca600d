"""Chooses the strongest check that can be afforded."""

from collections.abc import Callable, Iterable, Iterator

from ...circuits import LoweredCheck, Operation
from ...engine import Control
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

_Method = Callable[[Comparison, Control], bool | None]


def verify(
    source: Iterable[Operation], result: Iterable[Operation], promise: Promise, control: Control
) -> LoweredCheck:
    """Names the check that found the circuits equal, or raises a RevsynthError if they differ.

    `pieces` means that none could tell, by its limits or by the deadline.
    """
    comparison = Comparison(source, result, promise)
    if not comparison.has_same_holes():
        raise differs_from_source()
    for name, are_equal in _methods(comparison):
        if (is_equal := are_equal(comparison, control)) is None:
            continue
        if not is_equal:
            raise differs_from_source()
        return name
    return "pieces"


def _methods(comparison: Comparison) -> Iterator[tuple[LoweredCheck, _Method]]:
    wires = dense_wires(comparison)
    work = (comparison.length + _LEAST_DENSE_GATES) << wires
    if wires <= _ALWAYS_DENSE_WIRES or work <= _QUICK_DENSE_WORK:
        yield "unitary", are_equal_as_unitaries
        return
    wide: list[tuple[LoweredCheck, _Method]] = [
        ("rotations", are_equal_by_rotations),
        ("sampled", are_equal_on_samples),
    ]
    # Rotations are a proof, but they seldom cancel where Toffoli gates were rewritten, and they
    # say nothing of the global phase.
    has_toffolis = any(len(gate.controls) > 1 for gate in comparison.source.gates)
    yield from wide[:: -1 if has_toffolis or comparison.keeps_phase else 1]
    if wires <= _MOST_DENSE_WIRES and work <= _MOST_DENSE_WORK:
        yield "unitary", are_equal_as_unitaries
