"""The independent parts of a permutation, and the exact tables' circuits for the narrow ones."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from typing import NamedTuple

from ....algebra import bits_of, changes_of, is_odd, pack, spread_table, support
from ....circuits import CouplingGraph, graph_for, named_graph
from ....engine import GateModel, five_wires, model_for
from ....engine.heuristic import Codes
from ....errors import OverBudget
from ....options import SynthesisOptions
from ....tables import FiveWireTable, Table, TableStore
from ...problem import PACKED_WIRES, Problem
from ...renumbering import numbered_back, packed_among
from ..method import Task
from .bounds import is_permutation
from .gate_set import codes_of
from .race import portion
from .standings import polished_by

_GATES_PAST_FIVE_WIRE_TABLE = 4
_USUAL_PROBES = 5e7
_SHARE_OF_TIME = 0.25


class Part(NamedTuple):
    wires: tuple[int, ...]
    values: tuple[int, ...]


def parts_of(values: Sequence[int]) -> list[Part]:
    """Narrowest first. Idle wires are in none of them."""
    changes = changes_of(values)
    groups: list[int] = []
    for wire, change in enumerate(changes):
        if change:
            own = sum(1 << at for at in {wire, *support(change, len(changes))})
            joined = own | sum(group for group in groups if group & own)
            groups = [*(group for group in groups if not group & own), joined]
    parts = []
    for group in sorted(groups, key=int.bit_count):
        rows = {row: at for at, row in enumerate(spread_table(bits_of(group)))}
        parts.append(Part(bits_of(group), tuple(rows[values[row] & group] for row in rows)))
    return parts


def prepare(problem: Problem, options: SynthesisOptions, store: TableStore) -> None:
    """Opens the tables that exist, and builds only those for the fewest gates, which are quick."""
    polishing = SynthesisOptions(objective=polished_by(options), library=options.library)
    for own in (polishing, replace(polishing, objective="gates")):
        store.get_if_built(model_for(own))
    whole = graph_for(options.connectivity, problem.wires)
    # Routing leaves much for the optimiser to take out.
    for size in () if whole.is_complete else (3, PACKED_WIRES):
        for shape in whole.shapes_within(size):
            store.get(model_for(replace(polishing, objective="gates", connectivity=shape), size))
    for part in parts_of(problem.table.values) if is_permutation(problem) else ():
        if len(part.wires) == PACKED_WIRES:
            store.get(_models(part, _graph_of(part, whole), options)[-1])


def exact_circuits(task: Task, part: Part, share: float) -> list[Codes]:
    """From the tables that are built. Each is optimal only on the part's own wires."""
    if len(part.wires) > five_wires.WIRES or len(part.wires) == task.problem.wires:
        return []
    store, graph, found = task.store, _graph_of(part, task.graph), []
    for model in _models(part, graph, task.options):
        control = portion(task.control, _SHARE_OF_TIME)
        control = control.budgeted(control.open_work(share * _USUAL_PROBES))
        if FiveWireTable.serves(model) and store.is_built(model):
            table = store.get_as(FiveWireTable, model, task.control)
            pattern = part.values, (len(part.values) - 1,) * len(part.values)
            at_most = table.depth + _GATES_PAST_FIVE_WIRE_TABLE
            found.append(table.search([pattern], control, at_most=at_most).gates)
        elif Table.serves(model) and store.is_built(model):
            packed_table, alone = store.get(model, task.control), control.on_one_thread()
            order = graph.shape[1]
            with suppress(OverBudget):
                gates = packed_table.search([packed_among(pack(part.values), order)], alone).gates
                found.append(gates and numbered_back(gates, order))
    return [codes_of(gates) for gates in found if gates is not None]


def _graph_of(part: Part, whole: CouplingGraph) -> CouplingGraph:
    """A part whose wires lie apart is routed afterwards."""
    if whole.connects(part.wires):
        return whole.among(part.wires)
    return named_graph("all", len(part.wires))


def _models(part: Part, graph: CouplingGraph, options: SynthesisOptions) -> list[GateModel]:
    """The options' own, unless its paths are not gates, and then that of the fewest gates."""
    if options.library == "nct" and is_odd(part.values):
        options = replace(options, library="mct")
    options = replace(options, connectivity=graph)
    fewest = replace(options, objective="gates", weights=None)
    models = dict.fromkeys(model_for(own, len(part.wires)) for own in (options, fewest))
    return [model for model in models if not model.free_affine]
