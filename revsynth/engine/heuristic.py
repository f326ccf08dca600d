"""The bindings of the searches beyond exact reach. See native/heuristic/heuristic.h."""

from array import array
from collections.abc import Callable, Iterable, Sequence
from typing import Any, NamedTuple

from .._native import ffi, lib
from .control import Control
from .native import chosen_isa, in_time

BEAM_WIRES = range(3, lib.RS_BEAM_WIRES + 1)
MOST_PRICE: int = lib.RS_BEAM_MOST_PRICE
WORK_A_SECOND = 1e9
"""Roughly, on one core. Work is counted, so no result depends on this."""

Codes = Sequence[int]
"""Gates as integers: a bit for each control, and the target's number from bit 32 up."""
CONTROL_BITS = 2**32 - 1


def code_of(controls: int, target: int) -> int:
    return controls | target << 32


def decoded(code: int) -> tuple[int, int]:
    """The controls' bits, and the target."""
    return code & CONTROL_BITS, code >> 32


class Patterns(NamedTuple):
    """Tables of 2**wires rows, end to end. A circuit may fit any one of them."""

    wires: int
    values: "array[int]"
    cares: "array[int] | None" = None


class Found(NamedTuple):
    codes: Codes | None
    work: float


class BeamPlan(NamedTuple):
    prices: bytes
    peres_discount: int = 0
    row_costs: "array[int] | None" = None
    partial_row_costs: "array[int] | None" = None
    monomial_cost: int = 0
    width: int = 0
    patience: int = 0
    persists: bool = True
    goal: int = 0
    easy_price: int = 0
    work: float = 0
    state_work: float = 1
    seed: int = 0
    memory_bytes: int = 1 << 26


class OraclePlan(NamedTuple):
    prices: Sequence[int]
    frame_gates: int = 0
    frame_controls: int = 0
    noise: float = 0
    work: float = 0
    seed: int = 0


def beam_search(patterns: Patterns, plan: BeamPlan, control: Control) -> Found:
    wires, values, cares = patterns
    problem = (wires, len(values) >> wires, _view("uint16_t", values), _view("uint16_t", cares))
    fields = plan._asdict() | {
        "prices": _view("uint8_t", plan.prices),
        "row_costs": _view("int32_t", plan.row_costs),
        "partial_row_costs": _view("int32_t", plan.partial_row_costs),
        "isa": chosen_isa(),
    }
    arguments = ffi.new("rs_beam_problem *", problem), ffi.new("rs_beam_plan *", fields)
    return _circuit_from(lambda into: lib.rs_beam_search(*arguments, control.c, into))


def oracle_search(
    values: "array[int]", cares: "array[int]", outputs: int, plan: OraclePlan, control: Control
) -> Found:
    inputs = len(values).bit_length() - 1
    oracle = (inputs, outputs, _view("uint16_t", values), _view("uint16_t", cares))
    arguments = ffi.new("rs_oracle *", oracle), ffi.new("rs_oracle_plan *", plan._asdict())
    return _circuit_from(lambda into: lib.rs_oracle_search(*arguments, control.c, into))


def without_pairs(codes: Iterable[int]) -> Codes:
    """Less the pairs of equal gates that commutation can bring together."""
    gates = array("Q", codes)
    return gates[: lib.rs_mct_cancel(_view("rs_mct_gate", gates), len(gates))]


def _view(kind: str, entries: "array[int] | bytes | None") -> Any:
    return ffi.NULL if entries is None else ffi.from_buffer(f"{kind}[]", entries)


def _circuit_from(search: Callable[[Any], int]) -> Found:
    circuit = ffi.new("rs_mct_circuit *")
    try:
        in_time(search(circuit))
        stored = ffi.buffer(circuit.gates, 8 * circuit.length)[:] if circuit.length else b""
        return Found(array("Q", stored) if circuit.found else None, circuit.work)
    finally:
        lib.rs_mct_release(circuit)
