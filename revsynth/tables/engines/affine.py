"""The table of affine classes on five wires, and searches in it for the fewest Toffolis."""

from collections.abc import Sequence
from pathlib import Path

from ...circuits import TOFFOLI_COUNTS
from ...engine import Control, GateModel, affine, model_named
from ...errors import DamagedTable, InputError
from ..base import BaseTable
from ..file_names import TableModel
from ..sizing import Needs

_MODELS = [
    GateModel("toffoli", library, wires=affine.WIRES, weights=TOFFOLI_COUNTS)
    for library in ("mct", "nct")
]
_DISK_BYTES = 10_000_000
_ALL_COSTS = range(affine.MOST_COST + 1)


class AffineTable(BaseTable):
    """It is small, so all of it is checked as it is opened."""

    model: GateModel
    mapping: affine.Mapping
    model_named = staticmethod(model_named)
    _build = staticmethod(affine.build)
    _map = affine.Mapping

    def __init__(self, file: int, model: GateModel, path: Path | None) -> None:
        super().__init__(file, model, path)
        self.verified = True

    @staticmethod
    def serves(model: TableModel) -> bool:
        return model in _MODELS

    @classmethod
    def first_needs(cls, model: GateModel) -> Needs:
        return cls.needs(model, None)

    @classmethod
    def needs(cls, model: GateModel, depth: int | None) -> Needs:
        if depth is not None and not 1 <= depth <= affine.DEEPEST:
            raise InputError(
                f"the table of Toffolis on five wires has a depth from 1 to {affine.DEEPEST}, "
                f"not {depth}"
            )
        return Needs(affine.Plan(depth or affine.DEEPEST), _DISK_BYTES)

    def search(
        self, targets: Sequence[affine.SBox], control: Control, costs: range = _ALL_COSTS
    ) -> affine.Cheapest:
        """Tries the costs in turn. No target may cost less than the first."""
        try:
            return self.mapping.search(targets, costs, control.c)
        except DamagedTable as error:
            return self._replacement(error).search(targets, control, costs)

    def match(
        self, pattern: affine.SBoxPattern, control: Control, costs: range = _ALL_COSTS
    ) -> affine.Cheapest:
        """As `search`, over all the permutations that fit."""
        return self.mapping.match(pattern, costs, control.c)

    def _holds_model(self) -> bool:
        return self.mapping.holds(self.model)

    def _expected_classes(self) -> float:
        """Up to the depth. Only for the filters' density; the counted levels grow too unevenly."""
        return (2, 9, 145, 8_174, 1_600_000)[self.depth - 1]
