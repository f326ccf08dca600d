"""The race's searches again, in turns of fixed work, so that every run finds the same circuit.

The race makes better use of the time, but what it finds depends on the clock and the threads. So a
circuit of its that meets the bound only shows that there is one, and the answer is sought here.
"""

from collections.abc import Sequence

from ....circuits import Gates
from ..method import Task
from .gate_set import gates_of
from .race import Attempt, Contender, Race, Turn
from .search import Search

_FIRST_SECONDS = 0.001
_GROWTH = 3
ROUNDS = (3, 6)
"""Of a first search, and of a second where the first has missed a bound that can be met."""


def steady_circuit(task: Task, bound: int, efforts: Sequence[int] = ROUNDS) -> Gates | None:
    """One that meets the bound, if it finds any before the deadline."""
    for rounds in efforts:
        if task.control.expired():
            break
        best = _SteadySearch(task, bound, rounds).run()
        if best is not None and best.cost <= bound:
            return gates_of(best.codes)
    return None


class _SteadySearch(Search):
    """It gives no step a share of the time, so only the deadline itself cuts it short."""

    def __init__(self, task: Task, bound: int, rounds: int) -> None:
        super().__init__(task, bound)
        self._rounds = rounds

    def _seconds_for_a_table(self, share: float) -> float:
        return self._left()

    def _run(
        self,
        race: Race,
        contenders: Sequence[Contender],
        share: float,
        refine: Attempt | None = None,
    ) -> None:
        attempts = [contender.attempt for contender in contenders] + ([refine] if refine else [])
        for number in range(self._rounds):
            seconds = _FIRST_SECONDS * _GROWTH**number
            for attempt in attempts:
                if race.is_won or self._control.expired():
                    return
                if attempt is not refine or race.best_as_given:
                    turn = Turn(seconds, number, race.best_as_given, self._control, 0, True)
                    race.offer(attempt(turn))
