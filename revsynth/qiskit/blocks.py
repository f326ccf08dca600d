"""Gates that are worth lowering on their own: truth tables, oracles and controlled circuits.

Such a block is an `Opaque` whose body says plainly what it does, which is what the verifier reads.
"""

from collections.abc import Iterable, Sequence
from functools import lru_cache

from ..api import synthesize_table
from ..circuits import (
    Gate,
    Opaque,
    Operation,
    TruthTable,
    are_classical,
    controlled,
    expand,
    on_first_wires,
    parts_of,
    rewired,
)
from ..circuits.elementary.simulating import rows_after
from ..engine import Control
from ..formats import MAX_TABLE_WIRES
from ..lowering.verify import transpositions
from ..lowering.with_global_phase import lower_block, lower_permutation
from ..options import SynthesisOptions
from ..tables import TableStore
from .reordering import peeled

_TABLE, _BLOCK = "gate truth_table", "gate block"
_SEARCHED_WIRES = 5  # Up to here, the search for CX needs no circuit to start from.
_WIDEST_ON_ITS_OWN = 16
_MOST_BLOCKS = 64  # Distinct ones. Later ones follow their own gates.
_TOFFOLIS_SHARE = 0.25  # Of the usual work. It finds any pattern that a table has.


@lru_cache(maxsize=16)
def table_block(values: tuple[int, ...]) -> Opaque:
    wires = tuple(range(len(values).bit_length() - 1))
    return Opaque(_TABLE, wires, body=tuple(transpositions(values)))


def block_of(operations: Iterable[Operation], width: int) -> Opaque:
    return Opaque(_BLOCK, tuple(range(width)), body=tuple(operations))


def has_table(operations: Iterable[Operation]) -> bool:
    return any(
        isinstance(each, Opaque) and (each.name == _TABLE or has_table(each.body or ()))
        for each in operations
    )


class Blocks:
    """Lowers each block once, however often it is used."""

    def __init__(self, store: TableStore, control: Control) -> None:
        self._store, self._control = store, control
        self._tables: dict[Opaque, Sequence[Operation]] = {}
        self._blocks: dict[Opaque, Sequence[Operation]] = {}

    def plain(self, operations: Iterable[Operation]) -> list[Operation]:
        """With each truth table lowered, and the other blocks written out."""
        return [part for each in operations for part in self._parts(each, afresh=False)]

    def afresh(self, operations: Iterable[Operation]) -> list[Operation]:
        """With the other blocks lowered on their own too, where that beats their gates."""
        return [part for each in _joined(operations) for part in self._parts(each, afresh=True)]

    def with_core_afresh(self, operations: Sequence[Operation]) -> Sequence[Operation]:
        """Where classical gates stand between quantum ones, as after a layer of H, as one block."""
        head, core, tail = peeled(
            operations, lambda each: isinstance(each, Opaque) or len(each.wires) < 2
        )
        wires = sorted({wire for each in core for wire in each.wires})
        # A circuit that is all classical is lowered from its function anyway.
        has_ends = any(isinstance(each, Opaque) and each.wires for each in (*head, *tail))
        if not (has_ends and are_classical(core) and 2 < len(wires) <= MAX_TABLE_WIRES):
            return operations
        return [*head, *self._parts(_as_one(core, wires), afresh=True), *tail]

    def _parts(self, operation: Operation, *, afresh: bool) -> Sequence[Operation]:
        if not isinstance(operation, Opaque) or operation.body is None:
            return (operation,)
        if operation.name != _TABLE and not afresh:
            return self.plain(parts_of(operation))
        local = on_first_wires(operation)
        assert isinstance(local, Opaque)
        known, lower = (
            (self._tables, self._table) if local.name == _TABLE else (self._blocks, self._block)
        )
        if local not in known:
            known[local] = lower(local)
        return [rewired(part, operation.wires) for part in known[local]]

    def _block(self, block: Opaque) -> Sequence[Operation]:
        parts = [new for part in parts_of(block) for new in self._parts(part, afresh=True)]
        return self._best(parts, block) if len(self._blocks) < _MOST_BLOCKS else parts

    def _table(self, table: Opaque) -> Sequence[Operation]:
        width = len(table.targets)
        body = [each for each in table.body or () if not isinstance(each, Opaque)]
        gates = [gate for each in body for gate in expand(each)]
        values = tuple(rows_after(gates, width).tolist())
        if not table.controls and width <= _SEARCHED_WIRES:
            return lower_permutation(values, self._control)
        parts = [
            controlled(rewired(gate, table.targets), table.controls, table.negated)
            for gate in self._toffolis(values, width)
        ]
        return self._best(parts, table)

    def _toffolis(self, values: tuple[int, ...], width: int) -> Sequence[Gate]:
        table = TruthTable(width, width, values, (len(values) - 1,) * len(values))
        control = self._control.share(0.5, of_work=_TOFFOLIS_SHARE)
        return synthesize_table(table, SynthesisOptions.parse({}), self._store, control).gates

    def _best(self, parts: Sequence[Operation], block: Opaque) -> Sequence[Operation]:
        if (width := len(block.wires)) > _WIDEST_ON_ITS_OWN:
            return parts
        return lower_block(parts, width, self._control) or parts


def _joined(operations: Iterable[Operation]) -> list[Operation]:
    """With blocks that follow each other on the same wires as one, since a power is often so."""
    runs: list[list[Operation]] = []
    last_on: dict[int, int] = {}
    for operation in operations:
        wires = operation.wires
        before = {last_on.get(wire) for wire in wires} if _is_block(operation) else {None}
        if len(before) == 1 and (at := before.pop()) is not None:
            first = runs[at][0]
            if _is_block(first) and len(first.wires) == len(wires):
                runs[at].append(operation)
                continue
        last_on.update(dict.fromkeys(wires, len(runs)))
        runs.append([operation])
    return [run[0] if len(run) == 1 else _as_one(run, run[0].wires) for run in runs]


def _as_one(run: Sequence[Operation], wires: Sequence[int]) -> Operation:
    place = {wire: at for at, wire in enumerate(wires)}
    return rewired(block_of((rewired(each, place) for each in run), len(wires)), wires)


def _is_block(operation: Operation) -> bool:
    return isinstance(operation, Opaque) and operation.body is not None
