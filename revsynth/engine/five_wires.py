"""The bindings of the engine for the fewest gates on five wires."""

from array import array
from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

from .._native import ffi, lib
from ..circuits import Gate, Gates
from .native import Engine, MappedFile, Progress, run_builder, within_limits

WIRES = 5
ROWS = 32
MOST_DEPTH: int = lib.RS5_MOST_DEPTH
LONGEST: int = lib.RS5_LONGEST

Pattern = tuple[Sequence[int], Sequence[int]]
"""Values and cares: f fits if `f[x] & cares[x] == values[x]` in each of the 32 rows."""


class Plan(NamedTuple):
    """See rs5_plan in db_builder/five/build.h."""

    most_controls: int
    depth: int
    listed_depth: int
    memory_bytes: int
    rung_words: tuple[int, ...]
    top_rung_bits: int
    pinned: bool = False


class Found(NamedTuple):
    gates: Gates | None
    """A shortest circuit, if one was found."""
    lower_bound: int


def build(model: object, plan: Plan, control: Any, file: int, progress: Progress | None) -> Any:
    c_plan = ffi.new("rs5_plan *", plan._asdict())
    return run_builder(lib.rs5_build, [c_plan], control, file, progress)


class Mapping(MappedFile):
    _ENGINE = Engine("rs5_table", lib.rs5_table_init, lib.rs5_check_known)

    @property
    def most_controls(self) -> int:
        return int(self._table.most_controls)

    def search(
        self, patterns: Iterable[Pattern], sizes: range, most_listed: int, control: Any
    ) -> Found:
        """See rs5_request in native/five/five.h."""
        stored = _rows_of(half for pattern in patterns for half in pattern)
        c_patterns = ffi.from_buffer("rs5_pattern[]", stored)
        fields = (c_patterns, len(c_patterns), sizes.start, sizes.stop - 1, most_listed)
        request, found = ffi.new("rs5_request *", fields), ffi.new("rs5_found *")
        within_limits(lib.rs5_search(self._table, request, control, found), self._complaint)
        if found.size < 0:
            return Found(None, found.lower_bound)
        return Found(tuple(map(_gate_of, found.gates[0 : found.size])), found.lower_bound)

    def sizes_within(self, functions: Iterable[Sequence[int]]) -> "array[int]":
        """Each permutation's size, or -1 above the table's depth."""
        perms = ffi.from_buffer("rs5_perm[]", _rows_of(functions))
        sizes = array("b", bytes(len(perms)))
        lib.rs5_sizes_within(self._table, perms, len(perms), ffi.from_buffer("int8_t[]", sizes))
        self.check()
        return sizes


def _rows_of(lists: Iterable[Sequence[int]]) -> bytes:
    stored = [bytes(rows) for rows in lists]
    if any(len(rows) != ROWS or max(rows) >= ROWS for rows in stored):
        raise ValueError(f"five wires have {ROWS} rows, with values below {ROWS}")
    return b"".join(stored)


def _gate_of(gate: Any) -> Gate:
    return Gate(tuple(wire for wire in range(WIRES) if gate.controls >> wire & 1), gate.target)
