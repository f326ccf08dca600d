"""The table of a gate model on up to four wires, and searches in it."""

from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

import xxhash

from ...circuits import Gate
from ...engine import DEFAULT_MODEL, Control, GateModel, Pattern, four_wires, model_named, native
from ...errors import DamagedTable
from .. import sizing
from ..base import BaseTable
from ..counts import Level, classes_up_to, shipped_levels
from ..file_names import TableModel

_HASHED_AT_ONCE = 1 << 24
_FORMAT_1_CHECKSUMMED_FROM = 24


class Found(NamedTuple):
    """The outcome of a search. `cost` is None if no circuit was found."""

    cost: int | None
    lower_bound: int
    target: int
    path: Sequence[int]
    """Generators in the order in which they act; in a free-affine model, affine maps too."""
    gates: tuple[Gate, ...] | None

    @property
    def proven(self) -> bool:
        return self.cost == self.lower_bound


class Table(BaseTable):
    """One with a ladder is checked as it is read; any other, as it is opened."""

    model: GateModel
    mapping: four_wires.Mapping
    model_named = staticmethod(model_named)
    _build = staticmethod(four_wires.build)
    _map = four_wires.Mapping

    def __init__(self, file: int, model: GateModel, path: Path | None) -> None:
        super().__init__(file, model, path)
        self._steps = None if model.free_affine else model.steps
        stored = self._header.model
        generators = stored.generators[0 : stored.generator_count]
        self.numbered_gates = [model.steps[g][0] for g in generators if model == DEFAULT_MODEL]
        """In the default model, the gates by their numbers in this file."""

    @staticmethod
    def serves(model: TableModel) -> bool:
        return isinstance(model, GateModel) and model.wires <= 4

    @classmethod
    def first_needs(cls, model: GateModel) -> sizing.Needs:
        return sizing.small_table(model)

    @classmethod
    def needs(cls, model: GateModel, depth: int | None) -> sizing.Needs:
        if depth is None:
            return sizing.deep_table(model)
        known = []
        if model != DEFAULT_MODEL and depth > 0:
            small = sizing.small_table(model).plan
            trial_plan = small._replace(depth=min(depth, native.MAX_DEPTH), floors=False)
            trial = cls.in_memory(model, trial_plan, Control())
            known = [level.classes for level in trial.levels()] + [0, 0] * trial.complete
        return sizing.table_of_depth(model, depth, known)

    def search(
        self, targets: Sequence[int], control: Control, *, at_most: int | None = None
    ) -> Found:
        """The cheapest circuit for any of the packed permutations, if one costs `at_most`."""
        limit = native.UNBOUNDED if at_most is None else at_most
        try:
            cost, lower_bound, target, path = self.mapping.search(targets, limit, control.c)
        except DamagedTable as error:
            return self._replacement(error).search(targets, control, at_most=at_most)
        if cost < 0:
            return Found(None, lower_bound, 0, (), None)
        steps = self._steps
        gates = None if steps is None else tuple([gate for step in path for gate in steps[step]])
        return Found(cost, lower_bound, target, path, gates)

    def costs(
        self, functions: Sequence[int] | memoryview, control: Control, *, at_most: int | None = None
    ) -> Sequence[int] | None:
        """Each function's least cost, or -1 above `at_most`. None if the deadline passes."""
        limit = native.UNBOUNDED if at_most is None else at_most
        try:
            return self.mapping.costs(functions, limit, control.c)
        except DamagedTable as error:
            return self._replacement(error).costs(functions, control, at_most=at_most)

    def match(
        self, patterns: Sequence[Pattern], cost: int, room: int, control: Control
    ) -> tuple[list[int], bool]:
        """Functions of this cost, within the exact depth, that match; and whether time held."""
        try:
            return self.mapping.match(patterns, cost, room, control.c)
        except DamagedTable as error:
            replacement = self._replacement(error)
            if cost > replacement.exact_depth:
                raise
            return replacement.match(patterns, cost, room, control)

    def _holds_model(self) -> bool:
        if self._header.version == 1:
            self._check_format_1()
        return self.mapping.holds(self.model)

    def _known_levels(self) -> list[Level]:
        counted = self.levels()
        if self.model == DEFAULT_MODEL:
            counted += shipped_levels()[len(counted) : self.depth + 1]
        return counted

    def _expected_classes(self) -> float:
        return classes_up_to(self.depth)

    def _check_format_1(self) -> None:
        """Its body has one checksum, so all of it must be read before any of it is trusted."""
        header = self.mapping.stored_header()[_FORMAT_1_CHECKSUMMED_FROM:]
        if xxhash.xxh3_64_intdigest(header) != self._header.header_checksum:
            self.mapping.condemn()
        body, checksum = self.mapping.view()[native.HEADER_BYTES :], xxhash.xxh3_64()
        for start in range(0, len(body), _HASHED_AT_ONCE):
            checksum.update(body[start : start + _HASHED_AT_ONCE])
        if checksum.intdigest() != self._header.body_checksum:
            self.mapping.condemn()
        self.mapping.check()
