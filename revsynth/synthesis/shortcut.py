"""The commonest request in as few steps as can be: the fewest gates for a four-bit permutation.

A search in a deep table is over so soon that the general way would take longer than it does.
"""

from ..circuits import Gates, TruthTable
from ..engine import DEFAULT_MODEL, Control, NativeCall
from ..errors import DamagedTable
from ..formats import EVERY_BIT_CARED
from ..options import DEFAULT_OPTIONS, SynthesisOptions
from ..tables import USUAL_DEPTH, Table, TableStore
from .placements import Placement
from .problem import Problem
from .solved import Solved

_LARGEST_SIZE = 15
# Past this, a search in a shallow table may be long enough to repay a deeper one.
_MOST_GATES = 13
IN_ORDER = Placement((0, 1, 2, 3), (0, 1, 2, 3))


def fewest_gates(values: bytes, store: TableStore, control: Control) -> Gates | None:
    """A circuit that is proven, and checked on every input.

    None wherever the general way must take over or report a fault.
    """
    table = store.get(DEFAULT_MODEL, control)
    # The general way starts afresh, so it gets only the searches for which it may build a table.
    may_deepen = table.depth < USUAL_DEPTH and control.probe_budget is None
    most = _MOST_GATES if may_deepen else _LARGEST_SIZE
    try:
        return table.mapping.fewest_gates(values, most, control.c, table.numbered_gates)
    except DamagedTable:
        return None


def fewest_gates_call(values: bytes, table: Table, control: Control) -> NativeCall[Gates | None]:
    """`fewest_gates` for a queue, in a table that stays as it is. It may raise DamagedTable."""
    return table.mapping.fewest_gates_call(values, _LARGEST_SIZE, control.c, table.numbered_gates)


def try_shortcut(
    table: TruthTable, options: SynthesisOptions, store: TableStore, control: Control
) -> Solved | None:
    """None for any other request, and wherever `fewest_gates` gives none."""
    if table.cares != EVERY_BIT_CARED or table.outputs != 4 or not _asks_fewest_gates(options):
        return None
    if (gates := fewest_gates(bytes(table.values), store, control)) is None:
        return None
    # A result needs the one layout that it has, and no pattern.
    return Solved(Problem(table, 4, ()), IN_ORDER, gates, len(gates), None)


def _asks_fewest_gates(options: SynthesisOptions) -> bool:
    return options is DEFAULT_OPTIONS or (
        (options.objective, options.library, options.connectivity) == ("gates", "mct", "all")
        and not (options.relabel_outputs or options.tie_break or options.oracle)
    )
