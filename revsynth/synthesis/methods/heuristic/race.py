"""Shares counted work among several ways of searching.

The race goes in rounds, each three times the size of the last. In a round, the contenders that keep
up make an attempt each, and then the best circuit is refined. Attempts run side by side, but are
judged in a fixed order. The effort only says where this sequence ends, so more is never worse.
"""

import math
import random
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor, wait
from dataclasses import dataclass
from functools import partial
from itertools import cycle, islice
from typing import NamedTuple

from ....engine import Control, available_memory
from ....engine.heuristic import WORK_A_SECOND, Codes, Found
from ....pacing import SIGNAL_SECONDS
from .standings import Offer, Standings

USUAL_WORK = 5e9
"""At effort 1. Two cores do it within the default timeout."""
ATTEMPT_WORK = 4e5
"""Of planning one, in Python."""
ATTEMPT_BYTES = 200_000_000
"""The same on every machine. One that is short of memory makes fewer attempts at once."""

_SMALLEST_ROUND = 4e6
_GROWTH = 3
_LONGEST_ATTEMPT = 2 * USUAL_WORK
_FAIR_TRIAL = 2e7
"""After an attempt of so much work, a contender that lags is left out."""
_LAG_ALLOWED = 1.15
_FINALISTS = 2
_MOST_ATTEMPTS = 32
_UNUSED_SHARE = 0.3
"""If the finalists end so early that they leave this much of their work, they go again."""
_POLISHING_SHARE = 0.1
"""Of the work so far: the most for polishing at the end of a round."""
_PATIENCE = 0.025
"""Of all the work: how long it goes on, once it has a simple circuit and finds no better."""

_SAFE_SHARE = 0.85
"""Of the time left: what the last round plans to take, since a late beam finds nothing."""
_RESERVE = 10
"""So many times the work of finishing a circuit is kept back, to check and hand it in."""


class Attempt(NamedTuple):
    work: float
    chance: random.Random
    rival: Codes
    """The circuit to beat, if there is one."""
    control: Control
    is_first: bool = False


class Contender(NamedTuple):
    search: Callable[[Attempt], Found]
    """Several threads call it at once."""
    refining_share: float = 0
    """Of a round: what it leaves for refining, if it leads."""
    most_work: float = _LONGEST_ATTEMPT


RunAll = Callable[[Sequence[Callable[[], Found]]], list[Found]]
"""Runs searches side by side, and gives their results in order."""
Refiner = Callable[[Attempt, RunAll], Found]
"""Changes the rival a little. The attempt's work is the whole round's."""


@dataclass
class _Entry:
    contender: Contender
    best: Offer | None = None
    longest_attempt: float = 0

    @property
    def cost(self) -> float:
        return self.best.finished.cost if self.best else math.inf


def portion(control: Control, share: float, *, is_counted: bool = False) -> Control:
    """For a step with this share of the work. One that `is_counted` never fills its time.

    Counted work gets half the time at least, so that a pause does not change what it finds.
    """
    step = control.share(share if control.fills_time else max(share, 0.5))
    step.fills_time &= not is_counted
    return step


class Race:
    """Of contenders that tie, the first leads. At effort 1, it does `usual_work`."""

    def __init__(
        self,
        standings: Standings,
        contenders: Sequence[Contender],
        refiner: Refiner | None,
        usual_work: float,
        control: Control,
    ) -> None:
        self._standings, self._refiner = standings, refiner
        # A round that the effort cuts off is mostly wasted, so one ends where a step's share does.
        self._usual = usual_work * control.work_share
        self._entries = [_Entry(contender) for contender in contenders]
        finishing = standings.best_offer.work if standings.best_offer else 0
        self._control = control.reserve(_RESERVE * finishing / WORK_A_SECOND)
        self._budget = control.open_work(usual_work)
        self._chance = random.Random(control.seed)
        self._threads = max(1, min(control.threads, available_memory() // (2 * ATTEMPT_BYTES)))
        self._pool = ThreadPoolExecutor(max(1, self._threads - 1), "revsynth-race")
        self._pace = math.inf
        """The work of one thread in a second. Only a race that fills its time knows it."""

    def run(self) -> None:
        standings = self._standings
        standings.work = standings.improved_at = 0
        with self._pool:
            try:
                standings.polish(_SMALLEST_ROUND)
                for end in _ends_of_rounds(self._usual):
                    if not self._run_round(end):
                        break
                    standings.polish(_POLISHING_SHARE * standings.work)
                self._control.expired()  # The advice depends on what ended the race.
            finally:
                self._control.cancel()

    def _run_round(self, end: float) -> bool:
        """Whether the effort lasted to its end. A trial leaves what it saves to the next round."""
        if self._is_over():
            return False
        standings, began = self._standings, self._standings.work
        size, is_trial, lanes = end - began, end < self._usual / 2, _FINALISTS
        if self._affordable(lanes) < _GROWTH * size:  # The last round takes the time that is left.
            is_trial, lanes = False, max(lanes, self._threads)
            size = max(_SMALLEST_ROUND, self._affordable(lanes))
        if not (entrants := self._on_trial(size) if is_trial else self._finalists()):
            return True
        lanes = max(lanes, len(entrants) + len(entrants) % 2)
        refining = size * entrants[0].contender.refining_share * bool(self._refiner)
        earlier, left = self._leader().best, size - refining
        while left > _UNUSED_SHARE * abs(size - refining):
            if not self._attempt(entrants, lanes, left):
                return False
            left = 0 if is_trial else began + size - refining - standings.work
        end = min(began + size, standings.work + refining if is_trial else math.inf)
        # A wider beam's circuit may overtake the best only once it has been refined too.
        newcomer = None if self._leader().best is earlier else self._leader().best
        halfway = (standings.work + end) / 2
        return self._refine(newcomer, size, halfway) and self._refine(
            standings.best_offer, size, end
        )

    def _leader(self) -> _Entry:
        return min(self._entries, key=lambda entry: entry.cost)

    def _keeps_up(self, entry: _Entry) -> bool:
        return entry.cost <= self._leader().cost * _LAG_ALLOWED + 1

    def _finalists(self) -> list[_Entry]:
        return sorted(filter(self._keeps_up, self._entries), key=lambda one: one.cost)[:_FINALISTS]

    def _on_trial(self, size: float) -> list[_Entry]:
        """The leader is first. One that has found nothing yet may need a wider beam."""
        return [
            entry
            for entry in sorted(self._entries, key=lambda entry: entry.cost)
            if self._keeps_up(entry) or not entry.best or entry.longest_attempt < _FAIR_TRIAL
            # Even the narrowest beam may outlast its share, and then need not be run again.
            if entry.longest_attempt < size / 2
        ]

    def _attempt(self, entrants: Sequence[_Entry], lanes: int, work: float) -> bool:
        """Shares the work among so many attempts or more. Says whether all were made."""
        standings, most_work = self._standings, entrants[0].contender.most_work
        if self._is_over():
            return False
        count = max(lanes, min(2 * math.ceil(work / most_work / 2), _MOST_ATTEMPTS))
        each = min(work / count, most_work)
        within_effort = round(min(count, (self._budget - standings.work) / each))
        chosen, searches = list(islice(cycle(entrants), within_effort)), []
        for entry in chosen:
            rival = entry.best or self._leader().best
            codes = rival.as_given if rival else standings.best_as_given
            attempt = self._new_attempt(each, codes)._replace(is_first=not entry.longest_attempt)
            searches.append(partial(entry.contender.search, attempt))
            entry.longest_attempt = max(entry.longest_attempt, each)
        seconds, began = self._seconds_to_fill(), standings.work
        for entry, found in zip(chosen, self._run_all(searches), strict=True):
            circuit = standings.judge(found._replace(work=found.work + ATTEMPT_WORK))
            entry.longest_attempt = max(entry.longest_attempt, found.work)
            if circuit and (not entry.best or circuit.finished.rank < entry.best.finished.rank):
                entry.best = circuit
            if standings.is_won:
                return False
        if seconds < math.inf:
            seconds = max(seconds - self._seconds_to_fill(), 1e-6)
            self._pace = (standings.work - began) / seconds / min(count, self._threads)
        return within_effort == count

    def _refine(self, circuit: Offer | None, size: float, end: float) -> bool:
        """Says whether it got as far as `end`."""
        standings = self._standings
        while self._refiner and circuit and circuit.as_given and standings.work < end:
            if self._is_over():
                return False
            attempt = self._new_attempt(size, circuit.as_given)
            refined = standings.judge(self._refiner(attempt, self._run_all))
            # A tie is welcome, since it gives the refiner something new to work on.
            if refined and refined.finished.rank <= circuit.finished.rank:
                circuit = refined
        return True

    def _new_attempt(self, work: float, rival: Codes) -> Attempt:
        return Attempt(work, random.Random(self._chance.getrandbits(64)), rival, self._control)

    def _run_all(self, searches: Sequence[Callable[[], Found]]) -> list[Found]:
        """This thread takes its part, since the service judges a job by that thread's CPU time."""
        if self._threads == 1 or not searches:
            return [search() for search in searches]
        futures = {at: self._pool.submit(search) for at, search in enumerate(searches) if at}
        own = {at: run() for at, run in enumerate(searches) if not at or futures[at].cancel()}
        while wait([futures[at] for at in futures.keys() - own], SIGNAL_SECONDS).not_done:
            pass
        return [own[at] if at in own else futures[at].result() for at in range(len(searches))]

    def _is_over(self) -> bool:
        standings = self._standings
        if standings.is_won or standings.work >= self._budget or self._control.expired():
            return True
        if not (standings.meets_bound or standings.is_simple):
            return False
        planned = self._usual * max(1, self._control.effort / self._control.work_share)
        if not standings.meets_bound and (affordable := self._affordable(_FINALISTS)) < math.inf:
            planned = max(planned, affordable)
        return standings.work - standings.improved_at > _PATIENCE * planned

    def _seconds_to_fill(self) -> float:
        """Infinite, unless the user gave a time in place of an effort."""
        return self._control.remaining() or 0 if self._budget == math.inf else math.inf

    def _affordable(self, lanes: int) -> float:
        """The work that would end a little before the time to fill does."""
        if self._pace == math.inf:
            return math.inf
        return _SAFE_SHARE * self._seconds_to_fill() * self._pace * min(lanes, self._threads)


def _ends_of_rounds(usual_work: float) -> Iterator[float]:
    """One of them is the usual work."""
    end = usual_work
    while end >= _GROWTH * _SMALLEST_ROUND:
        end /= _GROWTH
    while True:
        yield end
        end *= _GROWTH
