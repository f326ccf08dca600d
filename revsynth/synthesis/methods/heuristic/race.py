"""Shares the time and the cores among several ways of searching.

Each gets turns of growing length, while it keeps up. The leader then gets one long turn, and
what is left after that goes to refining the best circuit.
"""

import contextlib
import math
import threading
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from typing import NamedTuple

from ....algebra import bits_of
from ....engine import Control, native
from ....engine.heuristic import Codes, code_of, decoded
from ....errors import Cancelled
from .gate_set import Finished, GateSet

_FIRST_TURN = 0.001
_TURN_GROWTH = 3
_LONGEST_TRIAL = 0.1
"""Of the time left."""
_SHORTEST_LEAD = 0.15
_REFINING_TURN = 0.02
"""These two are of all the time."""
_SHORTEST_FAIR_TURN = 0.02
_LAG_ALLOWED = 1.15
_SIMPLE_PATIENCE = 0.03
"""Of all the time: how long a search goes on, once it has a simple circuit and finds no better."""
_LEAST_PATIENCE = 0.05


class Turn(NamedTuple):
    seconds: float
    number: int
    """Of this contender's turns, from 0."""
    best: Codes | None
    """The best that any contender has given."""
    control: Control
    worker: int
    is_steady: bool = False
    """Its seconds are only a measure of work. Nothing in it may read the clock."""


Attempt = Callable[[Turn], Codes | None]
"""May be called by several threads at once."""


class Contender(NamedTuple):
    attempt: Attempt
    refining_share: float = 0
    """Of all the time: what it leaves for refining, if it leads."""


@dataclass
class _Entry:
    contender: Contender
    turns: int = 0
    seconds: float = _FIRST_TURN / _TURN_GROWTH
    cost: float = math.inf


class _Schedule:
    """Of contenders that tie, the first is the leader."""

    def __init__(
        self, contenders: Sequence[Contender], refine: Attempt | None, seconds: float
    ) -> None:
        self._entries = [_Entry(contender) for contender in contenders]
        self._refiner = None if refine is None else _Entry(Contender(refine))
        self._seconds = seconds
        self.patience = max(_LEAST_PATIENCE, _SIMPLE_PATIENCE * seconds)

    def next_entry(self, left: float) -> _Entry:
        leader = min(self._entries, key=lambda entry: entry.cost)
        on_trial = [entry for entry in self._entries if _is_on_trial(entry, leader, left)]
        if on_trial:
            entry = min(on_trial, key=lambda entry: entry.seconds)
            entry.seconds *= _TURN_GROWTH
            return entry
        lead = left - leader.contender.refining_share * self._seconds * bool(self._refiner)
        if self._refiner and lead < _SHORTEST_LEAD * self._seconds:
            self._refiner.seconds = min(left, _REFINING_TURN * self._seconds)
            return self._refiner
        leader.seconds = lead
        return leader


def _is_on_trial(entry: _Entry, leader: _Entry, left: float) -> bool:
    # One that has found nothing yet may need a wider beam to find much.
    lags = leader.cost * _LAG_ALLOWED + 1 < entry.cost < math.inf
    if lags and entry.seconds > _SHORTEST_FAIR_TURN:
        return False
    return not entry.turns or entry.seconds * _TURN_GROWTH <= left * _LONGEST_TRIAL


def rewired(codes: Codes, wires: Sequence[int]) -> Codes:
    """With each wire i renamed to `wires[i]`."""
    if list(wires) == list(range(len(wires))):
        return codes
    renamed = {}
    for code in set(codes):
        controls, target = decoded(code)
        renamed[code] = code_of(sum(1 << wires[at] for at in bits_of(controls)), wires[target])
    return [renamed[code] for code in codes]


class Race:
    """For a function on some of the wires. Contenders number those from 0, and use any gates."""

    def __init__(self, gate_set: GateSet, wires: Sequence[int], bound: int) -> None:
        self.gate_set, self.wires = gate_set, wires
        self.best: Finished | None = None
        self.best_as_given: Codes | None = None
        self._bound = bound
        self._lock = threading.Lock()
        self._improved_at = 0.0

    @property
    def is_won(self) -> bool:
        """Whether the best circuit meets the bound, and nothing else is left to improve."""
        options = self.gate_set.options
        has_ties = options.tie_break or options.objective in ("toffoli", "depth")
        if self.best is None or self.best.cost > self._bound:
            return False
        return not has_ties or len(self.best.codes) <= 1

    def offer(self, codes: Codes | None) -> float:
        """Returns their cost, which is infinite if they are of no use."""
        finished = None if codes is None else self.gate_set.finish(rewired(codes, self.wires))
        if finished is None:
            return math.inf
        with self._lock:
            if self.best is None or finished.rank < self.best.rank:
                self._improved_at = native.now()
            if self.best is None or finished.rank <= self.best.rank:
                self.best, self.best_as_given = finished, codes
        return finished.cost

    def run(
        self,
        contenders: Sequence[Contender],
        seconds: float,
        control: Control,
        refine: Attempt | None = None,
    ) -> None:
        if self.is_won or seconds <= 0:
            return
        schedule, clock = _Schedule(contenders, refine, seconds), control.step(seconds)
        self._improved_at = native.now()

        def work(worker: int) -> None:
            with contextlib.suppress(Cancelled):
                while self._take_turn(schedule, clock, worker):
                    if self.is_won:
                        clock.cancel()

        with ThreadPoolExecutor(clock.threads, "revsynth-wide") as pool:
            others = [pool.submit(work, worker) for worker in range(1, clock.threads)]
            try:
                work(0)
                for other in others:
                    other.result()
            finally:
                clock.cancel()
        control.expired()  # Raises Cancelled, if it was the caller who cancelled.

    def _take_turn(self, schedule: _Schedule, clock: Control, worker: int) -> bool:
        with self._lock:
            left = clock.remaining() or 0
            if self._is_settled():
                left = min(left, self._improved_at + schedule.patience - native.now())
            if left < _FIRST_TURN or clock.expired():
                return False
            entry = schedule.next_entry(left)
            turn = Turn(entry.seconds, entry.turns, self.best_as_given, clock, worker)
            entry.turns += 1
        began = native.now()
        codes = entry.contender.attempt(turn)
        # Even the narrowest search may outlast its turn, and then need not be run again.
        entry.seconds = max(entry.seconds, (native.now() - began) / 2)
        cost = self.offer(codes)
        entry.cost = min(entry.cost, cost)
        return True

    def _is_settled(self) -> bool:
        """Beams miss next to nothing among circuits as short as the function is wide."""
        if self.best is None or self.best_as_given is None:
            return False
        return self.best.cost <= self._bound or len(self.best_as_given) <= len(self.wires) + 4
