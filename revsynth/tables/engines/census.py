"""The census's table: the cosets of the affine group, their links, and their small members."""

from collections.abc import Callable

from ...engine import Control, available_memory, census
from ...engine.census import GREATEST_SIZE, CensusModel, Counted
from ...errors import DamagedTable
from ..base import BaseTable
from ..file_names import TableModel
from ..sizing import Needs, require_memory

_SMALL_BYTES = 100_000_000
_FILE_BYTES = {CensusModel(4, 8): 1_700_000_000, CensusModel(4, 9): 7_100_000_000}
_MODELS = (CensusModel(3, 3), *_FILE_BYTES)
_BUILDER_BYTES = 200_000_000


class CensusTable(BaseTable):
    """Its depth changes the speed of a count, and never the result. It is checked whole."""

    model: CensusModel
    mapping: census.Mapping
    _build = staticmethod(census.build)
    _map = census.Mapping

    @staticmethod
    def model_for(wires: int, size: int, is_built: Callable[[CensusModel], bool]) -> CensusModel:
        """The deepest, if it fits in memory and is built or repaid by a count to this size."""
        models = [model for model in _MODELS if model.wires == wires]
        deepest = models[-1]
        is_wanted = size >= deepest.depth + 2 or is_built(deepest)
        return deepest if is_wanted and _memory_bytes(deepest) <= available_memory() else models[0]

    @staticmethod
    def serves(model: TableModel) -> bool:
        return isinstance(model, CensusModel)

    @staticmethod
    def model_named(name: str) -> CensusModel | None:
        return next((model for model in _MODELS if model.name == name), None)

    @classmethod
    def first_needs(cls, model: CensusModel) -> Needs:
        memory = require_memory(_memory_bytes(model), "The census's table", "a larger machine")
        return Needs(census.Plan(model.depth, memory), _FILE_BYTES.get(model, _SMALL_BYTES))

    @classmethod
    def needs(cls, model: CensusModel, depth: int | None) -> Needs:
        return cls.first_needs(model)

    def checked(self) -> "CensusTable":
        """This table once every byte is checked, or else the one that replaces it."""
        try:
            if not self.verified:
                self.verify()
        except DamagedTable as error:
            return self._replacement(error).checked()
        return self

    def count(
        self,
        first: int,
        stride: int,
        size: int,
        control: Control,
        listed_from: int = GREATEST_SIZE + 1,
    ) -> Counted:
        """Counts every `stride`-th coset from `first`. Threads may share a control."""
        table = self.checked()
        try:
            return table.mapping.count(first, stride, size, listed_from, control.c)
        except DamagedTable as error:
            return table._replacement(error).count(first, stride, size, control, listed_from)

    def _holds_model(self) -> bool:
        return self.mapping.model == self.model


def _memory_bytes(model: CensusModel) -> int:
    return _FILE_BYTES[model] + _BUILDER_BYTES if model in _FILE_BYTES else _SMALL_BYTES
