"""Passes from circuit to circuit, and the recipes that list them."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import NamedTuple

from ..circuits.elementary import ElementaryGate
from ..engine import Control
from ..tables import TableStore
from .gatewise.forms import Form
from .target import Target

GateList = list[ElementaryGate]
Rewrite = Callable[[GateList, Target, TableStore, Control], GateList]
"""Gives an equal circuit in the target's basis, with the same global phase under basis cx."""
Choice = Callable[[Iterator[GateList], Target, Control], Iterable[GateList]]


class Pass(NamedTuple):
    """It rewrites the cheapest circuit so far, or those that it `takes` from the pass before.

    It may give a dearer circuit, which then loses. It gives up when its control has expired.
    """

    rewrite: Rewrite
    takes: Choice | None = None


class Cheapest:
    """The first of the cheapest circuits offered. It is whole, whenever the work is cut off."""

    def __init__(self, target: Target) -> None:
        self._target = target
        self.gates: GateList | None = None
        self.price = (0, 0)

    def offer(self, gates: GateList) -> GateList:
        price = self._target.price(gates)
        if self.gates is None or price < self.price:
            self.gates, self.price = gates, price
        return gates


class Recipe(NamedTuple):
    """`starts` lowers the forms of a circuit in every way that may win, the likeliest first."""

    starts: Callable[[Sequence[Form], Target, Control], Iterator[GateList]]
    passes: Sequence[Pass]

    def run(
        self,
        forms: Sequence[Form],
        target: Target,
        store: TableStore,
        control: Control,
        cheapest: Cheapest,
    ) -> None:
        """Offers each circuit as soon as it is made. There are none if there is no start."""
        met: dict[Rewrite, list[GateList]] = {}  # A rewrite has no more to give on these.

        def applied(each: Pass, earlier: Iterator[GateList]) -> Iterator[GateList]:
            chosen = each.takes(earlier, target, control) if each.takes else last(earlier)
            known = met.setdefault(each.rewrite, [])
            for gates in chosen:
                if any(gates is other for other in known):
                    yield gates
                else:
                    known += gates, each.rewrite(gates, target, store, control)
                    yield cheapest.offer(known[-1])

        def last(earlier: Iterator[GateList]) -> list[GateList]:
            for _ in earlier:
                pass
            return [] if cheapest.gates is None or control.expired() else [cheapest.gates]

        circuits: Iterator[GateList] = map(cheapest.offer, self.starts(forms, target, control))
        for each in self.passes:
            circuits = applied(each, circuits)
        last(circuits)
