"""The bindings of the search for cheap flips; see native/lowering/lowering.h."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from .._native import ffi, lib
from .control import Control
from .native import in_time


class FlipSpec(NamedTuple):
    """For each wire in the mask `targets`, `tables` has the rows where it changes."""

    targets: int
    cost: int
    tables: tuple[int, ...]


class FlipMove(NamedTuple):
    at_input: bool
    flip: FlipSpec


class FlipPath(NamedTuple):
    cost: int
    start: int
    moves: list[FlipMove]


class FlipTable:
    def __init__(self, wires: int, flips: Iterable[FlipSpec], size: int) -> None:
        self._flips = sorted(flips)
        table = lib.rs_flip_table_new(wires, self._flips, len(self._flips), size)
        in_time(lib.RS_OK if table else lib.RS_NO_MEMORY)
        self._table = ffi.gc(table, lib.rs_flip_table_free)

    def search(
        self, starts: Sequence[tuple[int, list[int]]], width: int, below: int, control: Control
    ) -> FlipPath | None:
        """From any of the starts, each a cost and a function, for under `below` in all."""
        path, count = ffi.new("rs_flip_path *"), len(starts)
        in_time(lib.rs_flip_search(self._table, starts, count, width, below, control.c, path))
        if path.cost < 0:
            return None
        moves = [
            FlipMove(bool(move.at_input), self._flips[move.flip])
            for move in path.moves[0 : path.length]
        ]
        return FlipPath(path.cost, path.start, moves)
