"""The bindings of the engine of affine classes on five wires. See native/affine/affine.h."""

from collections.abc import Sequence
from typing import Any, NamedTuple

from .._native import ffi, lib
from ..algebra import truth_tables_of
from ..circuits import Gate, Gates, toffoli_count_of
from .models import GateModel
from .native import (
    Engine,
    MappedFile,
    Progress,
    in_time,
    run_builder,
    within_limits,
)

WIRES = 5
DEEPEST: int = lib.RS_AFFINE_DEEPEST
MOST_COST: int = lib.RS_MOST_AFFINE_COST
"""That an exact search will try."""

SBox = Sequence[int]
"""The 32 values of a permutation."""
SBoxPattern = tuple[Sequence[int], Sequence[int]]
"""For each row, a value and the bits of it that matter."""

_MOST_TIES = 256


class Conjugate(NamedTuple):
    """XORs `direction` onto the values in a flat: a gate, seen through an affine map."""

    flat: int
    """A bit for each value."""
    direction: int

    @property
    def controls(self) -> int:
        return WIRES + 1 - self.flat.bit_count().bit_length()


class Descent(NamedTuple):
    """Made in order after the function, the conjugates leave an affine map."""

    function: SBox
    conjugates: Sequence[Conjugate]

    @property
    def cost(self) -> int:
        return sum(toffoli_count_of(conjugate.controls) for conjugate in self.conjugates)


class Cheapest(NamedTuple):
    lower_bound: int
    descents: Sequence[Descent] = ()
    """Any that were found. They cost `lower_bound`."""


class Plan(NamedTuple):
    depth: int
    pinned: bool = False


class Rules(NamedTuple):
    """What a circuit may hold, and where it may start and end."""

    gates: Sequence[Gate]
    starts: Sequence[SBox]
    """Affine maps, any of which comes free before the circuit."""
    ends: Sequence[SBoxPattern]


def _most_controls(model: GateModel) -> int:
    return max(len(gate.controls) for gate in model.gates)


def _c_sboxes(sboxes: Sequence[SBox]) -> Any:
    return ffi.new("rs_sbox[]", [[list(sbox)] for sbox in sboxes])


def _c_patterns(patterns: Sequence[SBoxPattern]) -> Any:
    truth_tables = [[[truth_tables_of(rows, WIRES)] for rows in pattern] for pattern in patterns]
    return ffi.new("rs_sbox_pattern[]", truth_tables)


def _descent(found: Any) -> Descent:
    conjugates = [Conjugate(c.flat, c.direction) for c in found.conjugates[0 : found.length]]
    return Descent(tuple(found.function.at), tuple(conjugates))


def build(model: GateModel, plan: Plan, control: Any, file: int, progress: Progress | None) -> Any:
    c_model = ffi.new("rs_affine_model *", [_most_controls(model)])
    c_plan = ffi.new("rs_affine_plan *", plan._asdict())
    return run_builder(lib.rs_affine_build, [c_model, c_plan], control, file, progress)


class CosetGraph:
    """The cosets of the affine group that circuits may pass through. It needs no table."""

    def __init__(self, graph: Any) -> None:
        self._graph = ffi.gc(graph, lib.rs_coset_graph_free)

    def shorten(
        self, rules: Rules, width: int, at_most: int, control: Any
    ) -> tuple[Gates | None, bool]:
        """A circuit of `at_most` gates, if it finds one, and whether none can be shorter."""
        by_bits = {(sum(1 << c for c in gate.controls), gate.target): gate for gate in rules.gates}
        arrays = (
            ffi.new("rs_sbox_gate[]", list(by_bits)),
            _c_sboxes(rules.starts),
            _c_patterns(rules.ends),
        )
        c_rules = ffi.new("rs_circuit_rules *", [*arrays, *map(len, arrays)])
        found = ffi.new("rs_sbox_circuit *")
        in_time(lib.rs_shorten_along(self._graph, c_rules, width, at_most, control, found))
        if found.length < 0:
            return None, found.exhaustive
        gates = [by_bits[gate.controls, gate.target] for gate in found.gates[0 : found.length]]
        return tuple(gates), found.exhaustive


class Mapping(MappedFile):
    _ENGINE = Engine("rs_affine_table", lib.rs_affine_table_init, lib.rs_affine_check_known)

    def holds(self, model: GateModel) -> bool:
        return bool(self._table.model.most_controls == _most_controls(model))

    def search(self, targets: Sequence[SBox], costs: range, control: Any) -> Cheapest:
        sboxes = _c_sboxes(targets)
        return self._cheapest(lib.rs_affine_search, (sboxes, len(sboxes)), costs, control)

    def match(self, pattern: SBoxPattern, costs: range, control: Any) -> Cheapest:
        return self._cheapest(lib.rs_affine_match, (_c_patterns([pattern]),), costs, control)

    def beam(self, target: SBox, width: int, at_most: int, control: Any) -> Descent | None:
        found = ffi.new("rs_descent *")
        in_time(
            lib.rs_affine_beam(self._table, _c_sboxes([target]), width, at_most, control, found)
        )
        return _descent(found) if found.length else None

    def graph_of(self, descents: Sequence[Descent], control: Any, *, with_ties: bool) -> CosetGraph:
        listed = [([list(function)], len(gates), gates) for function, gates in descents]
        made = ffi.new("rs_coset_graph **")
        within_limits(
            lib.rs_coset_graph_of(self._table, listed, len(listed), with_ties, control, made)
        )
        return CosetGraph(made[0])

    def _cheapest(
        self, search: Any, sought: tuple[Any, ...], costs: range, control: Any
    ) -> Cheapest:
        descents = ffi.new("rs_descent[]", _MOST_TIES)
        found = ffi.new("rs_descents *", [costs.start, descents, 0, _MOST_TIES])
        within_limits(search(self._table, *sought, costs.stop - 1, control, found), self._complaint)
        return Cheapest(found.lower_bound, [_descent(one) for one in descents[0 : found.count]])
