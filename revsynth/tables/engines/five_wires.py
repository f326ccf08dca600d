"""The table for the fewest gates on five wires: its sizes, and searches in it."""

from collections.abc import Iterable

from ...engine import Control, GateModel, core_count, five_wires, model_named
from ...engine.five_wires import LONGEST, MOST_DEPTH, WIRES, Found, Pattern, Plan
from ...errors import DamagedTable, InputError
from ..base import BaseTable
from ..file_names import TableModel
from ..sizing import Needs, require_memory

_FIRST_DEPTH = 5
_USUAL_DEPTH = 6
_LISTED_DEPTH = 5

# The classes of each size, roughly. Only for sizing a table.
_CLASSES = {
    "mct": (1, 5, 63, 1_700, 70_000, 3.4e6, 1.65e8, 7.8e9),
    "nct": (1, 3, 28, 460, 11_600, 3.4e5, 1e7, 2.9e8),
}
_MOST_CONTROLS = {"mct": 4, "nct": 2}

# A false hit costs a probe of the rung below for each gate, so rungs are as sparse as room allows.
_BITS_PER_CLASS = 32
_MOST_TOP_BYTES = {6: 440e6, 7: 5.5e9}
_MOST_LOWER_BYTES = 330e6

# These follow from db_builder/five/.
_LIST_BYTES_PER_CLASS = 32
_HELD_BYTES_PER_CLASS = 36
_SET_BYTES_PER_CLASS = 56
_STREAMED_PARTS = 16
_PARTS_AT_ONCE = 4
_OVERHEAD_BYTES = 50_000_000


class FiveWireTable(BaseTable):
    """It is checked as it is read."""

    model: GateModel
    mapping: five_wires.Mapping
    model_named = staticmethod(model_named)
    _build = staticmethod(five_wires.build)
    _map = five_wires.Mapping

    @staticmethod
    def serves(model: TableModel) -> bool:
        return model in [GateModel(library=library, wires=WIRES) for library in ("mct", "nct")]

    @classmethod
    def first_needs(cls, model: GateModel) -> Needs:
        # Fewer gates make fewer classes, so a level more takes no longer.
        return cls.needs(model, _FIRST_DEPTH + (model.library == "nct"))

    @classmethod
    def needs(cls, model: GateModel, depth: int | None) -> Needs:
        depth = _USUAL_DEPTH if depth is None else depth
        if not 1 <= depth <= MOST_DEPTH:
            raise InputError(f"on five wires the depth must be from 1 to {MOST_DEPTH}, not {depth}")
        classes, listed = _CLASSES[model.library], min(depth, _LISTED_DEPTH)
        limits = [_MOST_LOWER_BYTES] * depth + [_MOST_TOP_BYTES.get(depth, _MOST_LOWER_BYTES)]
        rungs = [
            min(sum(classes[: size + 1]) * _BITS_PER_CLASS / 8, limit)
            for size, limit in enumerate(limits)
        ]
        filling = rungs[-1]
        if depth == listed + 2:
            at_once = min(core_count(), _PARTS_AT_ONCE) / _STREAMED_PARTS
            filling += classes[listed + 1] * _SET_BYTES_PER_CLASS * at_once
        held = sum(classes[: listed + 1])
        peak = held * _HELD_BYTES_PER_CLASS + max(held * _SET_BYTES_PER_CLASS, filling)
        memory = require_memory(peak + _OVERHEAD_BYTES, f"Building a table of depth {depth}")
        density = 8 * rungs[-1] / classes[depth]
        plan = Plan(
            _MOST_CONTROLS[model.library],
            depth,
            listed,
            memory,
            rung_words=tuple(int(size / 8) + 8 for size in rungs),
            top_rung_bits=3 if density < 6 else 5,
        )
        return Needs(plan, int(1.01 * (sum(rungs) + held * _LIST_BYTES_PER_CLASS)) + 10_000_000)

    def search(
        self,
        patterns: Iterable[Pattern],
        control: Control,
        *,
        at_least: int = 0,
        at_most: int = LONGEST,
    ) -> Found:
        """The shortest circuit that fits any of the patterns, if it has `at_most` gates.

        `at_least` must be proven already. When time or probes run out, the bound still holds.
        """
        patterns, sizes = list(patterns), range(at_least, at_most + 1)
        if not sizes:
            return Found(None, at_least)
        try:
            return self.mapping.search(patterns, sizes, self._most_listed(), control.c)
        except DamagedTable as error:
            replacement = self._replacement(error)
            return replacement.search(patterns, control, at_least=at_least, at_most=at_most)

    def _most_listed(self) -> int:
        """With more completions than this, it is faster to search for the patterns themselves."""
        return 128 << 4 * max(0, self.depth - _FIRST_DEPTH)

    def _holds_model(self) -> bool:
        return self.mapping.most_controls == _MOST_CONTROLS[self.model.library]
