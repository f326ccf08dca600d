"""Circuits that XOR a function of some wires onto others."""

from array import array
from collections.abc import Iterator, Sequence
from functools import partial

from ....algebra import anf, bits_of, changes_of, spread_table, support, truth_tables_of, values_of
from ....circuits import TruthTable
from ....engine import Control
from ....engine.heuristic import Codes, Found, OraclePlan, code_of, decoded, oracle_search
from .gate_set import GateSet
from .race import Attempt, Contender
from .standings import rewired

_MOST_PRICE = 1 << 16
_MOST_FRAME_GATES = 200
_LONG_CIRCUIT = 1000
_GATE_WORK = 3e3
"""Of the first sum of products, for each gate."""
_MOST_ANNEALING_A_BIT = 4e6
"""A small function gains more from fresh starts than from one long run."""


class Oracle:
    """The table's inputs, and then its outputs, lie on `wires`."""

    def __init__(self, table: TruthTable, wires: Sequence[int], gate_set: GateSet) -> None:
        self._table, self._wires = table, wires
        self._values, self._cares = array("H", table.values), array("H", table.cares)
        sparseness = gate_set.router.sparseness if gate_set.router else 0
        routing = 2 * gate_set.prices[1] * table.inputs * sparseness
        prices = [price + routing * bool(at) for at, price in enumerate(gate_set.prices)]
        self._prices = [int(min(price, _MOST_PRICE)) for price in prices[: table.inputs + 1]]

    def first_circuits(self, control: Control) -> Iterator[Codes]:
        """Those that need no search. Once it is late, one long circuit must do."""
        framed = self._search(OraclePlan(self._prices, _MOST_FRAME_GATES, 1), control).codes or ()
        yield framed
        if len(framed) < _LONG_CIRCUIT or not control.expired():
            yield self._shared_monomials()
        if len(framed) < _LONG_CIRCUIT:
            yield self._search(OraclePlan(self._prices), control).codes or ()

    def contenders(self) -> list[Contender]:
        most_work = _MOST_ANNEALING_A_BIT * len(self._values) * self._table.outputs
        return [
            Contender(partial(self._anneal, frame_controls), most_work=most_work)
            for frame_controls in (None, 1, 2)
        ]

    def _anneal(self, frame_controls: int | None, attempt: Attempt) -> Found:
        plan = OraclePlan(
            self._prices,
            0 if frame_controls is None else _MOST_FRAME_GATES,
            frame_controls or 0,
            noise=0 if attempt.is_first else attempt.chance.choice((0.01, 0.3, 0.6)),
            work=attempt.work,
            seed=attempt.chance.getrandbits(64),
        )
        return self._search(plan, attempt.control)

    def _search(self, plan: OraclePlan, control: Control) -> Found:
        codes, work = oracle_search(self._values, self._cares, self._table.outputs, plan, control)
        assert codes is not None
        return Found(rewired(codes, self._wires), work + _GATE_WORK * len(codes))

    def _shared_monomials(self) -> Codes:
        """A gate for each ANF monomial. CNOTs around it copy it, where that is cheaper."""
        inputs, outputs = self._table.inputs, self._table.outputs
        polynomials = [anf(output, inputs) for output in truth_tables_of(self._values, outputs)]
        users = values_of(polynomials, len(self._values))
        codes: list[int] = []
        uses = sorted(
            (bits_of(own << inputs), monomial) for monomial, own in enumerate(users) if own
        )
        for (first, *others), monomial in uses:
            if self._prices[monomial.bit_count()] > 2 * self._prices[1]:
                copies = [code_of(1 << first, other) for other in others]
                codes += [*copies, code_of(monomial, first), *copies]
            else:
                codes += [code_of(monomial, target) for target in (first, *others)]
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
