"""Circuits that XOR a function of some wires onto others."""

import random
from array import array
from collections.abc import Iterator, Sequence

from ....algebra import anf, bits_of, changes_of, spread_table, support, truth_tables_of, values_of
from ....circuits import TruthTable
from ....engine import Control
from ....engine.heuristic import Codes, OraclePlan, code_of, decoded, oracle_search
from .gate_set import GateSet
from .race import Attempt, Contender, Turn, rewired

_MOST_PRICE = 1 << 16
_MOST_FRAME_GATES = 200
_LONG_CIRCUIT = 1000
_LONGEST_ANNEALING_A_ROW = 0.004
"""Seconds. A small function gains more from fresh starts than from one long run."""


class Oracle:
    """The table's inputs, and then its outputs, lie on `wires`."""

    def __init__(self, table: TruthTable, wires: Sequence[int], gate_set: GateSet) -> None:
        self._table, self._wires = table, wires
        self._values, self._cares = array("H", table.values), array("H", table.cares)
        routing = 2 * gate_set.prices[1] * table.inputs * gate_set.is_line
        prices = [price + routing * bool(at) for at, price in enumerate(gate_set.prices)]
        self._prices = [int(min(price, _MOST_PRICE)) for price in prices[: table.inputs + 1]]

    def first_circuits(self, control: Control) -> Iterator[Codes]:
        """Those that need no search. Once it is late, one long circuit must do."""
        framed = self._search(OraclePlan(self._prices, _MOST_FRAME_GATES, 1), control, 0)
        yield framed
        if len(framed) < _LONG_CIRCUIT or not control.expired():
            yield self._shared_terms()
        if len(framed) < _LONG_CIRCUIT:
            yield self._search(OraclePlan(self._prices), control, 0)

    def contenders(self) -> list[Contender]:
        return [Contender(self._annealing(frame_controls)) for frame_controls in (None, 1, 2)]

    def _annealing(self, frame_controls: int | None) -> Attempt:
        def attempt(turn: Turn) -> Codes:
            chance = random.Random(turn.number)
            plan = OraclePlan(
                self._prices,
                0 if frame_controls is None else _MOST_FRAME_GATES,
                frame_controls or 0,
                noise=chance.choice((0.01, 0.3, 0.6)) if turn.number else 0,
                seconds=min(
                    turn.seconds, _LONGEST_ANNEALING_A_ROW * len(self._values) * self._table.outputs
                ),
                seed=chance.getrandbits(64),
                counts_steps=turn.is_steady,
            )
            return self._search(plan, turn.control, turn.worker)

        return attempt

    def _search(self, plan: OraclePlan, control: Control, worker: int) -> Codes:
        codes = oracle_search(self._values, self._cares, self._table.outputs, plan, control, worker)
        return rewired(codes, self._wires)

    def _shared_terms(self) -> Codes:
        """A gate for each algebraic term. CNOTs around it copy it, where that is cheaper."""
        inputs, outputs = self._table.inputs, self._table.outputs
        columns = [anf(column, inputs) for column in truth_tables_of(self._values, outputs)]
        users = values_of(columns, len(self._values))
        codes: list[int] = []
        uses = sorted((bits_of(own << inputs), term) for term, own in enumerate(users) if own)
        for (first, *others), term in uses:
            if self._prices[term.bit_count()] > 2 * self._prices[1]:
                copies = [code_of(1 << first, other) for other in others]
                codes += [*copies, code_of(term, first), *copies]
            else:
                codes += [code_of(term, target) for target in (first, *others)]
        return rewired(codes, self._wires)


def oracle_within(values: Sequence[int], gate_set: GateSet) -> Oracle | None:
    """The permutation as an oracle, if no change depends on a wire that changes."""
    changes = changes_of(values)
    outputs = [wire for wire, change in enumerate(changes) if change]
    inputs = [wire for wire, change in enumerate(changes) if not change]
    read = {wire for change in changes for wire in support(change, len(changes))}
    if not (inputs and outputs) or not read.isdisjoint(outputs):
        return None
    gathered = {spread: packed for packed, spread in enumerate(spread_table(outputs))}
    flips = tuple(gathered[values[row] ^ row] for row in spread_table(inputs))
    table = TruthTable(len(inputs), len(outputs), flips, (len(gathered) - 1,) * len(flips))
    return Oracle(table, (*inputs, *outputs), gate_set)


def without_restoring(codes: Codes, inputs: int) -> Codes:
    """An oracle's gates, for outputs that start at 0 and inputs that may end as garbage."""
    kept: list[int] = []
    written = (1 << inputs) - 1
    for code in codes:
        controls, target = decoded(code)
        if controls & written == controls:
            kept.append(code)
            written |= 1 << target
    needed, last_first = -1 << inputs, []
    for code in reversed(kept):
        controls, target = decoded(code)
        if needed >> target & 1:
            last_first.append(code)
            needed |= controls
    return last_first[::-1]
