"""Phase folding by tzap, if that is installed. Its result is used only once it has been checked."""

import importlib
import re
from collections.abc import Iterator, Sequence
from functools import cache
from itertools import groupby
from typing import Any

import numpy as np

from ...circuits import Opaque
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
from ...pacing import paced
from ...tables import TableStore
from ..gatewise.forms import SHORT
from ..passes import GateList
from ..target import Target
from .pauli_rotations import are_provably_equal

_STATEMENT = re.compile(r"^(\w+) q\[(\d+)\](?:, ?q\[(\d+)\])?;", re.MULTILINE)
_MOST_SIMULATED = 1 << 27  # Gates times amplitudes.
_SECONDS_PER_GATE = 2e-5


@cache
def _tzap() -> Any:
    try:
        return importlib.import_module("tzap")
    except ImportError:
        return None


def can_fold() -> bool:
    return _tzap() is not None


def all_in_time(circuits: Iterator[GateList], _: Target, control: Control) -> Iterator[GateList]:
    """The first in any case."""
    for gates in circuits:
        yield gates
        if control.expired():
            return


def with_phases_folded(
    gates: GateList, target: Target, _: TableStore, control: Control
) -> GateList:
    """Nothing folds across a measurement."""
    result: GateList = []
    for is_kept, group in groupby(paced(gates), lambda gate: gate.kind == "keep"):
        run = list(group)
        # Nothing can stop tzap, so it starts only what it is likely to finish.
        may_be_late = target.is_firm and len(run) > SHORT
        is_late = may_be_late and control.reserve(_SECONDS_PER_GATE * len(run)).expired()
        result += run if is_kept or is_late else _folded_run(run, target.width)
    return result


def _folded_run(gates: GateList, width: int) -> GateList:
    if not can_fold() or not t_count(gates):
        return gates
    header = f'OPENQASM 2.0;\ninclude "qelib1.inc";\nqreg q[{width}];\n'
    text = header + "".join(_lines(gates))
    # The higher level rewrites more than phases, which cannot always be checked on many wires.
    for level in ("O3", "O1"):
        result = _read(_tzap().optimize_qasm(text, level=level, decompose_cz=True).qasm)
        if result is not None and _are_equal(gates, result, width):
            return cancelled(paced(result))
    return gates


def _lines(gates: Sequence[ElementaryGate]) -> Iterator[str]:
    for gate in operations_of(gates):
        name = gate.name if isinstance(gate, Opaque) else "c" * (len(gate.wires) - 1) + "x"
        yield f"{name} {','.join(f'q[{wire}]' for wire in gate.wires)};\n"


def _read(text: str) -> GateList | None:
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
