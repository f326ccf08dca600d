"""Turns a window into a question for the oracle, and the answer back into checked steps."""

import random
from collections.abc import Sequence
from typing import NamedTuple

from ..gate import Gate
from ..metrics import quantum_cost, toffoli_count_of
from ..perm import simulate
from .check import check_replacement
from .costs import Cost, total, unit_cost, units
from .oracle import MAX_REMEMBERED, WINDOW_PROBES, Oracle, Question
from .order import WINDOW_WIRES
from .settings import Measure, Settings
from .steps import Step, rank

MAX_EXCHANGED = 8  # Windows up to this size are a single look-up in the default table.

# The wires that one of the table's four wires stands for: one, or controls that act as one.
Slot = tuple[int, ...]


class Rewrite(NamedTuple):
    """`gates` can stand for the first `length` steps of a window, and rank `saving` lower."""

    length: int
    gates: tuple[Gate, ...]
    saving: tuple[int, int]


class _View(NamedTuple):
    """A window as the table sees it. The controls `outside` belong to every gate."""

    slots: list[Slot]
    outside: tuple[int, ...]

    def lower(self, gates: Sequence[Gate]) -> list[Gate]:
        slot_of = {slot[0]: at for at, slot in enumerate(self.slots)}
        return [
            Gate(tuple([slot_of[wire] for wire in controls if wire in slot_of]), slot_of[target])
            for controls, target in gates
        ]

    def lift(self, gates: Sequence[Gate]) -> tuple[Gate, ...] | None:
        """None if a gate flips what is really several wires."""
        if any(len(self.slots[gate.target]) > 1 for gate in gates):
            return None
        return tuple(
            Gate(
                tuple(sorted([*self.outside, *(w for at in controls for w in self.slots[at])])),
                self.slots[target][0],
            )
            for controls, target in gates
        )


class Rewriter:
    def __init__(self, oracle: Oracle, settings: Settings, max_controls: int) -> None:
        """`max_controls`, from 1 to 3, is the most that a gate brought in may have."""
        self._oracle = oracle
        self._objective = settings.objective
        self._peres = settings.library == "peres"
        self._max_controls = max_controls
        self._keeps_wide_gates = settings.library in ("mct", "peres")
        self._measures = settings.measures
        self._remembered: dict[tuple[object, ...], Rewrite | None] = {}

    def improve(self, window: list[Step]) -> Rewrite | None:
        """Something cheaper for the window or, where that is too hard, for its beginning."""
        key = tuple([step.operations for step in window])
        if key not in self._remembered:
            if len(self._remembered) == MAX_REMEMBERED:
                self._remembered.clear()
            best, _, gave_up = self.search(window, WINDOW_PROBES)
            # A Fredkin gate, say, is cheaper than its plain gates and can hide a saving before it.
            special = [at for at, step in enumerate(window) if len(step.gates) > step.cost.gates]
            shorter = len(window) - max(1, len(window) // 4) if gave_up else max(special, default=0)
            if best is None and shorter > 1:
                best = self.improve(window[:shorter])
            self._remembered[key] = best
        return self._remembered[key]

    def search(
        self, window: list[Step], probes: int | None, wires: Sequence[int] = ()
    ) -> tuple[Rewrite | None, int, bool]:
        """The best rewrite, a lower bound on the objective, and whether the search gave up.

        It may use `wires` as well as the window's own. The bound holds only for a window on at
        most four wires.
        """
        view = self._view(window, wires)
        best, lower_bound, any_gave_up = None, 0, False
        for each in self._measures:
            rewrite, lower_bound, gave_up = self._propose(window, view, each, probes)
            any_gave_up |= gave_up
            if rewrite and rewrite.saving > (best.saving if best else (0, 0)):
                best = rewrite
        return best, lower_bound, any_gave_up

    def exchange(self, window: list[Step], chance: random.Random) -> Rewrite | None:
        """Other gates at no greater cost. Renaming the wires changes which optimum is found."""
        window = window[:MAX_EXCHANGED]
        view = self._view(window)
        chance.shuffle(view.slots)
        each: Measure = "gates" if self._objective == "toffoli" else self._measures[-1]
        rewrite, _, _ = self._propose(window, view, each, WINDOW_PROBES, chance.random() < 0.5)
        if rewrite is None or rewrite.saving < (0, 0):
            return None
        old = [Gate(tuple(sorted(g.controls)), g.target) for step in window for g in step.gates]
        return rewrite if sorted(old) != sorted(rewrite.gates) else None

    def apply(self, window: list[Step], rewrite: Rewrite) -> list[Step]:
        """The steps that replace exactly this window, checked on every input."""
        check_replacement([gate for step in window for gate in step.gates], rewrite.gates)
        return [
            Step(unit, window[min(at, len(window) - 1)].position)
            for at, unit in enumerate(units(rewrite.gates, self._peres))
        ]

    def _view(self, window: list[Step], spare: Sequence[int] = ()) -> _View:
        wires = list(dict.fromkeys([*(wire for step in window for wire in step.wires), *spare]))
        if len(wires) <= WINDOW_WIRES:
            return _View([(wire,) for wire in wires], ())
        shared = sorted(set(wires).intersection(*(step.holds for step in window)))
        slots: list[Slot] = [(wire,) for wire in wires if wire not in shared]
        room = WINDOW_WIRES - len(slots)
        if not room or self._objective == "gates":
            return _View(slots, tuple(shared))
        # With the shared controls in sight, the table can leave them off some of the gates.
        slots += [(wire,) for wire in shared[: room - 1]]
        return _View([*slots, tuple(shared[room - 1 :])], ())

    def _propose(
        self,
        window: list[Step],
        view: _View,
        each: Measure,
        probes: int | None,
        backwards: bool = False,
    ) -> tuple[Rewrite | None, int, bool]:
        old = [gate for step in window for gate in step.gates]
        inner = view.lower(old)
        widest = self._max_controls
        if self._keeps_wide_gates and sum(map(len, view.slots)) + len(view.outside) > WINDOW_WIRES:
            widest = max(widest, *(len(gate.controls) for gate in old))
        controls = min(widest - len(view.outside), 3)
        if controls < 1:
            return None, 0, True
        cost = total([step.cost for step in window])
        if each == "gates":
            at_most = cost.gates if each == self._objective else len(inner)
        elif each == "quantum_cost":
            at_most = min(cost.quantum_cost, quantum_cost(inner))
        else:  # Spelling out such a circuit is slow, so a tie is of no interest.
            at_most = sum(toffoli_count_of(len(gate.controls)) for gate in inner) - 1
        if at_most < 0:
            return None, 0, False
        order = -1 if backwards else 1
        perm = simulate(inner[::order])
        answer = self._oracle.ask(Question(perm, each, at_most, len(view.slots), controls, probes))
        new = None if answer.gates is None else view.lift(answer.gates[::order])
        if new is None or not all(self._allows(len(gate.controls), widest) for gate in new):
            return None, answer.lower_bound, answer.gave_up or answer.gates is not None
        before, after = rank(cost, self._objective), rank(self._cost(new), self._objective)
        saving = (before[0] - after[0], before[1] - after[1])
        return Rewrite(len(window), new, saving), answer.lower_bound, False

    def _allows(self, controls: int, widest: int) -> bool:
        return controls <= self._max_controls or 3 < controls <= widest

    def _cost(self, gates: Sequence[Gate]) -> Cost:
        return total([unit_cost(unit) for unit in units(gates, self._peres)])
