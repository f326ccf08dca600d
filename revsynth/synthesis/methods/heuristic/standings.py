"""Keeps the best circuit that any search has offered, and the count of their work."""

from collections.abc import Sequence
from typing import NamedTuple

from ....algebra import bits_of
from ....circuits import CostName
from ....engine.heuristic import Codes, Found, code_of, decoded
from ....engine.peephole import shortened
from ....options import SynthesisOptions
from ..method import Task
from .gate_set import Finished, GateSet, codes_of, gates_of

_GIVEN_GATE_WORK = 2e3
_FINISHED_GATE_WORK = 1e3
_POLISHING_WORK = 1e6
_POLISHED_GATE_WORK = {"gates": 2e4, "quantum_cost": 1e5, "toffoli": 3e6}
_POLISHING_SHARE = 0.05


class Offer(NamedTuple):
    as_given: Codes
    finished: Finished

    @property
    def work(self) -> float:
        """Of finishing it."""
        return (
            len(self.as_given) * _GIVEN_GATE_WORK + len(self.finished.codes) * _FINISHED_GATE_WORK
        )


def polished_by(options: SynthesisOptions) -> CostName:
    """The optimiser's objective that is nearest to the user's."""
    objective = options.objective
    return objective if objective in ("quantum_cost", "toffoli") else "gates"


def rewired(codes: Codes, wires: Sequence[int]) -> Codes:
    """With each wire i renamed to `wires[i]`."""
    if list(wires) == list(range(len(wires))):
        return codes
    renamed = {}
    for code in set(codes):
        controls, target = decoded(code)
        renamed[code] = code_of(sum(1 << wires[at] for at in bits_of(controls)), wires[target])
    return [renamed[code] for code in codes]


class Standings:
    """For a function on some of the wires. Offers number those from 0, and use any gates."""

    def __init__(self, task: Task, gate_set: GateSet, wires: Sequence[int], bound: int) -> None:
        self.wires = wires
        self.best: Finished | None = None
        self.best_offer: Offer | None = None
        self.work = self.improved_at = 0.0
        self._task, self._gate_set, self._bound = task, gate_set, bound
        self._unpolished: Finished | None = None
        self._polishing_work = 0.0

    @property
    def best_as_given(self) -> Codes:
        return self.best_offer.as_given if self.best_offer else ()

    @property
    def meets_bound(self) -> bool:
        return self.best is not None and self.best.cost <= self._bound

    @property
    def is_won(self) -> bool:
        """Whether the best circuit meets the bound, and nothing else is left to improve."""
        options = self._gate_set.options
        has_ties = options.tie_break or options.objective in ("toffoli", "depth")
        return self.meets_bound and not (has_ties and self.best and len(self.best.codes) > 1)

    @property
    def is_simple(self) -> bool:
        """Beams miss next to nothing among circuits as short as the function is wide."""
        return self.best is not None and len(self.best_as_given) <= len(self.wires) + 4

    def offer(self, codes: Codes | None) -> Offer | None:
        """None if they are of no use."""
        if codes is None or not (finished := self._gate_set.finish(rewired(codes, self.wires))):
            return None
        offer = Offer(codes, finished)
        self.work += offer.work
        if self.best_offer is None or finished.rank < self.best_offer.finished.rank:
            self._unpolished = finished
        if self.best_offer is None or finished.rank <= self.best_offer.finished.rank:
            self.best_offer = offer
        self._keep(finished)
        return offer

    def judge(self, found: Found) -> Offer | None:
        self.work += found.work
        offer = self.offer(found.codes)
        self.polish(_POLISHING_SHARE * self.work - self._polishing_work)
        return offer

    def polish(self, most_work: float) -> None:
        """With the optimiser, and the tables that are built."""
        if self._unpolished is None or self.is_won:
            return
        (problem, options, store, control), codes = self._task, self._unpolished.codes
        objective = polished_by(options)
        work = _POLISHING_WORK + len(codes) * _POLISHED_GATE_WORK[objective]
        if work > most_work:
            return
        gates = shortened(
            gates_of(codes),
            problem.wires,
            lambda model, _: store.get_if_built(model),
            control.on_one_thread(),
            objective,
            options.library,
            graph=self._task.graph if self._gate_set.router else None,
        )
        self._unpolished = None
        self._polishing_work += work
        self.work += work
        if finished := self._gate_set.finish(codes_of(gates)):
            self._keep(finished)

    def _keep(self, finished: Finished) -> None:
        if self.best is None or finished.rank < self.best.rank:
            self.best, self.improved_at = finished, self.work
