"""The bindings of the search over relative-phase gates; see native/lowering/relative_phase.h."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from .._native import ffi, lib
from .control import Control
from .native import in_time


class RelativePhaseSpec(NamedTuple):
    """For each wire in the mask `targets`, `tables` has the rows where it changes."""

    targets: int
    cost: int
    tables: tuple[int, ...]


class RelativePhaseMove(NamedTuple):
    at_input: bool
    gate: RelativePhaseSpec


class RelativePhasePath(NamedTuple):
    cost: int
    start: int
    moves: list[RelativePhaseMove]


class RelativePhaseTable:
    def __init__(self, wires: int, gates: Iterable[RelativePhaseSpec], size: int) -> None:
        self._gates = sorted(gates)
        table = lib.rs_relative_phase_table_new(wires, self._gates, len(self._gates), size)
        in_time(lib.RS_OK if table else lib.RS_NO_MEMORY)
        self._table = ffi.gc(table, lib.rs_relative_phase_table_free)

    def search(
        self, starts: Sequence[tuple[int, list[int]]], width: int, below: int, control: Control
    ) -> RelativePhasePath | None:
        """From any of the starts, each a cost and a function, for under `below` in all."""
        path, count = ffi.new("rs_relative_phase_path *"), len(starts)
        in_time(
            lib.rs_relative_phase_search(self._table, starts, count, width, below, control.c, path)
        )
        if path.cost < 0:
            return None
        moves = [
            RelativePhaseMove(bool(move.at_input), self._gates[move.gate])
            for move in path.moves[0 : path.length]
        ]
        return RelativePhasePath(path.cost, path.start, moves)
