"""The tables of Cliffords and of linear maps, and searches in them."""

import math
import re
from collections.abc import Sequence

from ...algebra import ControlledPauli
from ...circuits import CouplingGraph, named_graph
from ...engine import MAX_DEPTH, Control, cliffords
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
_GRAPH_NAME = re.compile(r"(clifford|linear)-([3-6])-(line|ring|[0-5]{2}(?:_[0-5]{2}){1,13})")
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
    def can_deepen(self) -> bool:
        """Whether `revsynth build` would make a deeper one."""
        if self.complete or not self.model.graph:
            return self.depth < _DEPTHS.get(self.model.name, (0,))[-1] and not self.complete
        if self.depth < 3:
            return True
        *_, before, last = (level.classes for level in self.levels())
        return last**3 // before**2 <= _most_classes(self.model)[-1]

    @staticmethod
    def serves(model: TableModel) -> bool:
        return isinstance(model, CliffordModel) and CliffordTable.model_named(model.name) == model

    @staticmethod
    def model_named(name: str) -> CliffordModel | None:
        if not (parts := _GRAPH_NAME.fullmatch(name)):
            return _MODELS.get(name)
        kind, qubits, wiring = parts[1], int(parts[2]), parts[3]
        if wiring in ("line", "ring"):
            graph = named_graph("line" if wiring == "line" else "ring", qubits)
        else:
            edges = [(int(edge[0]), int(edge[1])) for edge in wiring.split("_")]
            graph = CouplingGraph.of(qubits, ((a, b) for a, b in edges if a < b < qubits))
        model = CliffordModel.on(graph, kind == "linear")
        return model if model.name == name and graph.connects(range(qubits)) else None

    @classmethod
    def first_needs(cls, model: CliffordModel) -> Needs:
        if model.graph:
            return _budgeted(model, _most_classes(model)[0])
        return cls.needs(model, _DEPTHS.get(model.name, (LONGEST_PATH,))[0])

    @classmethod
    def needs(cls, model: CliffordModel, depth: int | None) -> Needs:
        if depth is None and model.graph:
            return _budgeted(model, _most_classes(model)[-1])
        if depth is None:
            depth = _DEPTHS.get(model.name, (LONGEST_PATH,))[-1]
        if not 1 <= depth <= LONGEST_PATH:
            raise InputError(f"the depth of {model.name} is from 1 to {LONGEST_PATH}, not {depth}")
        below, held = _classes_up_to(model, depth - 1), _classes_up_to(model, depth)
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
        self,
        paulis: Sequence[ControlledPauli],
        qubits: int,
        patience: int,
        control: Control,
        *,
        graph: CouplingGraph | None = None,
        most_sweeps: int = 2**31,
    ) -> list[ControlledPauli]:
        """Replaces windows as wide as this table, until so many sweeps in a row gain nothing.

        With a graph, those are windows on which the table's own graph can be laid.
        """
        sweeps = cliffords.Sweeps(patience, most_sweeps, graph)
        try:
            return self.mapping.shorten(paulis, qubits, sweeps, control.seed, control.c)
        except DamagedTable as error:
            return self._replacement(error).shorten(
                paulis, qubits, patience, control, graph=graph, most_sweeps=most_sweeps
            )

    def _holds_model(self) -> bool:
        return self.mapping.holds(self.model)


def _classes_up_to(model: CliffordModel, depth: int) -> float:
    """Roughly, for sizing alone."""
    if not model.graph:
        known = (5e5, *_CLASSES.get(model.name, ()))
        return known[min(max(0, depth - 7), len(known) - 1)]
    n, edges = model.qubits, len(model.graph.edges)
    if model.linear:
        reached, every = 8 * (0.55 * edges) ** depth, math.prod(2**n - 2**j for j in range(n)) / 4
    else:
        order = 2 ** (n * n) * math.prod(4**j - 1 for j in range(1, n + 1))
        reached, every = (edges + 0.5) ** depth / 2, order / 36**n / 2
    return float(min(reached, every) / len(model.graph.automorphisms))


def _most_classes(model: CliffordModel) -> tuple[float, float]:
    """Of a graph's top rung, on first use and for `revsynth build`.

    The floors of Cliffords are close only on a line. Those of linear maps weaken with each cycle.
    """
    assert model.graph
    if model.linear:
        cycles = len(model.graph.edges) - model.qubits + 1
        return (min(1e7, 5e5 + 2.5e6 * cycles), 5e7) if model.qubits == EXACT_QUBITS else (1e5, 1e5)
    if model.qubits == EXACT_QUBITS:
        return 4e6, 2e8
    return 5e5 if model.graph == named_graph("line", model.qubits) else 2.5e6, 3e7


def _budgeted(model: CliffordModel, classes: float) -> Needs:
    below, top = classes / (2 if model.linear or model.qubits < 6 else 5), classes * _TOP_RUNG_BYTES
    memory = require_memory(below * _SET_BYTES + top + _OVERHEAD_BYTES, f"The table {model.name}")
    plan = cliffords.Plan(MAX_DEPTH, memory, most_classes=int(classes))
    return Needs(plan, int(below * _LOWER_RUNG_BYTES + top))
