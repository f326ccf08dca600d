"""The tables of Cliffords and of linear maps, and searches in them."""

from collections.abc import Sequence

from ...algebra import ControlledPauli
from ...engine import Control, cliffords
from ...engine.cliffords import EXACT_QUBITS, LONGEST_PATH, CliffordModel, Found, Rows
from ...errors import DamagedTable, InputError
from ..base import BaseTable
from ..file_names import TableModel
from ..sizing import Needs, require_memory

_MODELS = {
    model.name: model
    for model in (
        *(CliffordModel(qubits) for qubits in range(2, EXACT_QUBITS + 1)),
        *(CliffordModel(wires, linear=True) for wires in range(2, EXACT_QUBITS + 1)),
    )
}
# On first use, and for `revsynth build`. The other tables are complete.
_DEPTHS = {"clifford-5": (7, 8), "clifford-6": (8, 9), "linear-6": (9, 10)}
# Roughly, for sizing alone: the classes up to each depth from 8 on.
_CLASSES = {
    "clifford-5": (1.5e6, 2.2e6),
    "clifford-6": (9e6, 1.7e8, 2.6e9, 3.5e10, 7e10),
    "linear-6": (2e5, 8e5, 3e6, 6e6, 8e6),
}
# These follow from db_builder/clifford/.
_SET_BYTES, _LOWER_RUNG_BYTES, _TOP_RUNG_BYTES = 60, 7, 2.2
_OVERHEAD_BYTES = 50_000_000


class CliffordTable(BaseTable):
    """A filter for each cost up to the depth. It is checked as it is read."""

    model: CliffordModel
    mapping: cliffords.Mapping
    _build = staticmethod(cliffords.build)
    _map = cliffords.Mapping

    @property
    def usual_depth(self) -> int:
        """That of `revsynth build`."""
        return _DEPTHS.get(self.model.name, (self.depth,))[-1]

    @staticmethod
    def serves(model: TableModel) -> bool:
        return isinstance(model, CliffordModel) and model.name in _MODELS

    @staticmethod
    def model_named(name: str) -> CliffordModel | None:
        return _MODELS.get(name)

    @classmethod
    def first_needs(cls, model: CliffordModel) -> Needs:
        return cls.needs(model, _DEPTHS.get(model.name, (LONGEST_PATH,))[0])

    @classmethod
    def needs(cls, model: CliffordModel, depth: int | None) -> Needs:
        if depth is None:
            depth = _DEPTHS.get(model.name, (LONGEST_PATH,))[-1]
        if not 1 <= depth <= LONGEST_PATH:
            raise InputError(f"the depth of {model.name} is from 1 to {LONGEST_PATH}, not {depth}")
        known = (5e5, *_CLASSES.get(model.name, ()))
        below, held = (known[min(max(0, at - 7), len(known) - 1)] for at in (depth - 1, depth))
        top = held * _TOP_RUNG_BYTES
        memory = require_memory(
            below * _SET_BYTES + top + _OVERHEAD_BYTES, f"The table {model.name} of depth {depth}"
        )
        return Needs(cliffords.Plan(depth, memory), int(below * _LOWER_RUNG_BYTES + top))

    def search(
        self, targets: Sequence[Rows], control: Control, *, at_most: int = LONGEST_PATH
    ) -> Found:
        """The shortest circuit for any of the targets, if one has `at_most` gates.

        Targets on fewer qubits than the table has get circuits on those alone.
        """
        try:
            return self.mapping.search(targets, at_most, control.c)
        except DamagedTable as error:
            return self._replacement(error).search(targets, control, at_most=at_most)

    def shorten(
        self, paulis: Sequence[ControlledPauli], qubits: int, patience: int, control: Control
    ) -> list[ControlledPauli]:
        """Replaces windows as wide as this table, until so many sweeps in a row gain nothing."""
        try:
            return self.mapping.shorten(paulis, qubits, patience, control.seed, control.c)
        except DamagedTable as error:
            return self._replacement(error).shorten(paulis, qubits, patience, control)

    def _holds_model(self) -> bool:
        return self.mapping.model == self.model
