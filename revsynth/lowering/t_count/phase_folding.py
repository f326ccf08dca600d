"""Phase folding by tzap, if that is installed. Its result is used only once it has been checked."""

import importlib
import re
from collections.abc import Iterator, Sequence
from functools import cache
from itertools import groupby
from typing import Any

import numpy as np

from ...circuits import Opaque, paced
from ...circuits.elementary import (
    ElementaryGate,
    cancelled,
    gate_named,
    inverse,
    operations_of,
    t_count,
)
from ...circuits.elementary.simulating import added_phases, are_zero_angles
from ...engine import Control
from .pauli_rotations import are_provably_equal

_STATEMENT = re.compile(r"^(\w+) q\[(\d+)\](?:, ?q\[(\d+)\])?;", re.MULTILINE)
_MOST_SIMULATED = 1 << 27  # Steps times amplitudes.
_SECONDS_PER_STEP, _LATENESS = 2e-5, 0.1


@cache
def _tzap() -> Any:
    try:
        return importlib.import_module("tzap")
    except ImportError:
        return None


def can_fold() -> bool:
    return _tzap() is not None


def folded(steps: Sequence[ElementaryGate], width: int, control: Control) -> list[ElementaryGate]:
    """The same up to a global phase, with no more T. Nothing folds across a measurement."""
    result: list[ElementaryGate] = []
    for is_kept, group in groupby(paced(steps), lambda step: step.kind == "keep"):
        run = list(group)
        # Nothing can stop tzap, so it starts only what it is likely to finish.
        remaining = control.remaining()
        is_late = remaining is not None and _SECONDS_PER_STEP * len(run) > remaining + _LATENESS
        result += run if is_kept or is_late else _folded_run(run, width)
    return result


def _folded_run(steps: list[ElementaryGate], width: int) -> list[ElementaryGate]:
    if not can_fold() or not t_count(steps):
        return steps
    header = f'OPENQASM 2.0;\ninclude "qelib1.inc";\nqreg q[{width}];\n'
    text = header + "".join(_lines(steps))
    # The higher level rewrites more than phases, which cannot always be checked on many wires.
    for level in ("O3", "O1"):
        result = _read(_tzap().optimize_qasm(text, level=level, decompose_cz=True).qasm)
        if result is not None and _are_equal(steps, result, width):
            return cancelled(paced(result))
    return steps


def _lines(steps: Sequence[ElementaryGate]) -> Iterator[str]:
    for gate in operations_of(steps):
        name = gate.name if isinstance(gate, Opaque) else "c" * (len(gate.wires) - 1) + "x"
        yield f"{name} {','.join(f'q[{wire}]' for wire in gate.wires)};\n"


def _read(text: str) -> list[ElementaryGate] | None:
    """A statement that this misses makes the check fail."""
    try:
        return [
            gate_named(name, *map(int, filter(None, wires)))
            for name, *wires in paced(_STATEMENT.findall(text))
            if name != "qreg"
        ]
    except KeyError:
        return None


def _are_equal(old: Sequence[ElementaryGate], new: Sequence[ElementaryGate], width: int) -> bool:
    if are_provably_equal(old, new, width):
        return True
    if (len(old) + len(new)) << width > _MOST_SIMULATED:
        return False
    angles = added_phases([*old, *inverse(new)], np.arange(1 << width))
    return angles is not None and are_zero_angles(angles - angles[0])
