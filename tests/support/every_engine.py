"""A small table of each engine, and of each layout that the four-wire engine has."""

import os
from typing import Any, NamedTuple

from five_wire_reference import thin_plan
from small_tables import PLENTY, ladder_plan, model_of

from revsynth.circuits import CouplingGraph
from revsynth.engine import DEFAULT_MODEL, Control, Plan, affine, census, cliffords
from revsynth.engine.census import CensusModel
from revsynth.engine.cliffords import CliffordModel
from revsynth.tables.engines.kinds import kind_of
from revsynth.tables.file_names import table_path


class Recipe(NamedTuple):
    model: Any
    plan: Any

    def build(self, threads=0):
        return kind_of(self.model).in_memory(self.model, self.plan, Control(threads=threads))

    def write(self, folder, threads=0):
        path = table_path(folder, self.model, self.plan.depth)
        file = os.open(path, os.O_RDWR | os.O_CREAT | os.O_EXCL, 0o600)
        try:
            kind_of(self.model).write(self.model, self.plan, file, Control(threads=threads), None)
        finally:
            os.close(file)
        return path


def filter_plan(depth, **changes):
    """Only the filter holds the last level."""
    return Plan(depth, 12, PLENTY, PLENTY, 0, PLENTY, PLENTY)._replace(**changes)


ZONES = bytes([12, 21, 55, 109, 166, 210, 236, 249])
_FORK = CouplingGraph.of(5, [(0, 1), (1, 2), (2, 3), (2, 4)])

RECIPES = {
    "filter": Recipe(DEFAULT_MODEL, filter_plan(3, coarse_bits=10)),
    "ladder": Recipe(DEFAULT_MODEL, ladder_plan(4, 3, bits_per_class=12, zones=ZONES)),
    "weighted": Recipe(model_of(objective="quantum_cost"), filter_plan(6)),
    "free affine": Recipe(model_of(objective="toffoli"), filter_plan(1, top_classes=PLENTY)),
    # Only without Toffoli gates are floors quick to find.
    "floors": Recipe(model_of(library="linear"), filter_plan(3, floors=True)),
    "five wires": Recipe(model_of(5), thin_plan(4, 2)),
    "affine": Recipe(model_of(5, objective="toffoli"), affine.Plan(3)),
    "clifford": Recipe(CliffordModel(6), cliffords.Plan(4, PLENTY)),
    "linear": Recipe(CliffordModel(6, linear=True), cliffords.Plan(5, PLENTY)),
    "clifford on a graph": Recipe(CliffordModel.on(_FORK), cliffords.Plan(3, PLENTY)),
    "linear on a graph": Recipe(CliffordModel.on(_FORK, linear=True), cliffords.Plan(4, PLENTY)),
    "census": Recipe(CensusModel(3, 3), census.Plan(3, PLENTY)),
}
