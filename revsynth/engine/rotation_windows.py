"""The bindings of the windows of Pauli rotations; see native/windows/windows.h."""

import struct
from collections.abc import Iterator, Sequence
from functools import cache
from itertools import accumulate
from typing import Any, NamedTuple

from .._native import ffi, lib
from ..algebra import X, Y, Z
from ..circuits import CouplingGraph, Opaque, rewired
from ..circuits.elementary import ElementaryGate, cx, global_phase, hadamard, kept, pauli_x, phase
from ..pacing import paced
from .control import Control
from .native import chosen_isa, in_time

MAX_WIRES: int = lib.RS_MOST_WINDOWED_WIRES - 1  # One more holds what has no wire.

_GATE = struct.Struct("BBHHId")
_AXES = {"x": X, "y": Y, "z": Z}
_CX, _H, _X, _PHASE = lib.RS_GATE_CX, lib.RS_GATE_H, lib.RS_GATE_X, lib.RS_GATE_PHASE
_UNBOUND, _FENCE = lib.RS_GATE_UNBOUND, lib.RS_GATE_FENCE


class WindowPlan(NamedTuple):
    """It stops after `patience` rounds without a gain. Without a graph, any two wires may meet."""

    rounds: int
    patience: int
    beam_width: int
    graph: CouplingGraph | None = None
    frees_inputs: bool = False
    frees_outputs: bool = False


class Rewritten(NamedTuple):
    """The wires on which the old circuit's wires start and end, for those that have moved."""

    gates: list[ElementaryGate]
    input_wires: dict[int, int]
    output_wires: dict[int, int]


def rewrite_windows(
    gates: Sequence[ElementaryGate], plan: WindowPlan, control: Control
) -> Rewritten | None:
    """Equal, global phase included, and with no more CX. None if a window failed its check."""
    wires = sorted({wire for gate in set(gates) for wire in gate.wires})
    if len(wires) > MAX_WIRES:
        return Rewritten(list(gates), {}, {})
    packed = b"".join(_packed(gates, {wire: at for at, wire in enumerate(wires)}))
    lists: list[Any] = [ffi.NULL, ffi.NULL]
    if plan.graph is not None:
        near = plan.graph.among(wires).neighbours
        lists[0] = ffi.new("uint32_t[]", [0, *accumulate(map(len, (*near, ())))])
        lists[1] = ffi.new("uint16_t[]", [wire for each in near for wire in sorted(each)])
    work = plan.rounds, plan.patience, plan.beam_width, control.seed
    in_c = ffi.new(
        "rs_window_plan *", (len(wires) + 1, *lists, plan.frees_inputs, plan.frees_outputs, *work)
    )
    given, found = ffi.from_buffer("rs_elementary_gate[]", packed), ffi.new("rs_windowed_circuit *")
    tables = _tables(chosen_isa())
    try:
        status = lib.rs_rewrite_windows(tables, given, len(given), in_c, control.c, found)
        if status == lib.RS_DAMAGED:
            return None
        in_time(status)
        made = list(_unpacked(ffi.buffer(found.gates, found.count * _GATE.size), gates, wires))
        starts, ends = (
            {old: wires[new[at]] for at, old in enumerate(wires) if new[at] != at}
            for new in (found.input_wires, found.output_wires)
        )
        angle = found.global_angle + sum(
            gate.angle if gate.kind == "global" else 0.5 * (gate.kind == "y") for gate in gates
        )
        return Rewritten([global_phase(angle), *made], starts, ends)
    finally:
        lib.rs_windowed_circuit_free(found)


@cache
def _tables(isa: int) -> Any:
    tables = lib.rs_window_tables_new(isa)
    in_time(lib.RS_OK if tables else lib.RS_NO_MEMORY)
    return ffi.gc(tables, lib.rs_window_tables_free)


def _packed(gates: Sequence[ElementaryGate], place: dict[int, int]) -> Iterator[bytes]:
    pack = _GATE.pack
    for label, (kind, target, control, angle, operation) in enumerate(paced(gates)):
        if kind == "cx":
            yield pack(_CX, 0, place[target], place[control], 0, 0)
        elif kind == "p":
            yield pack(_PHASE, 0, place[target], 0, 0, angle)
        elif kind in ("h", "x"):
            yield pack(_H if kind == "h" else _X, 0, place[target], 0, 0, 0)
        elif kind == "y":  # Y = iXZ
            yield pack(_PHASE, 0, place[target], 0, 0, 1) + pack(_X, 0, place[target], 0, 0, 0)
        elif isinstance(operation, Opaque) and operation._axis:
            yield pack(_UNBOUND, _AXES[operation._axis], place[operation.targets[0]], 0, label, 0)
        elif operation is not None:
            for wire in [place[wire] for wire in operation.wires] or [len(place)]:
                yield pack(_FENCE, 0, wire, 0, label, 0)


def _unpacked(
    packed: Any, given: Sequence[ElementaryGate], wires: Sequence[int]
) -> Iterator[ElementaryGate]:
    last_fence = None
    for kind, _, target, control, label, angle in paced(_GATE.iter_unpack(packed)):
        if kind == _CX:
            yield cx(wires[control], wires[target])
        elif kind == _PHASE:
            yield phase(wires[target], angle)
        elif kind in (_H, _X):
            yield (hadamard if kind == _H else pauli_x)(wires[target])
        elif kind == _UNBOUND:
            rotation = given[label].operation
            assert rotation is not None
            yield kept(rewired(rotation, {rotation.wires[0]: wires[target]}))
        elif label != last_fence:
            last_fence = label
            yield given[label]
