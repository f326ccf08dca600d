"""Asks the tables for the cheapest circuit of one function, with bounded effort and a memory."""

from typing import NamedTuple

from ..control import Control
from ..errors import OverBudget
from ..gate import Gate
from ..models import model_for
from ..options import Library, Options
from ..perm import is_affine, is_odd, unpack
from ..store import TableStore
from ..synthesis import solve
from ..truth_table import TruthTable
from .settings import Measure, Settings

# Effort is counted in probes, never in seconds, so that it cannot change the result.
WINDOW_PROBES = 300_000
BLOCK_PROBES = 1_000_000_000
MAX_REMEMBERED = 1 << 17

_CONTROLS_IN_LIBRARY = {"linear": 1, "nct": 2, "mct": 3, "peres": 3}
_LIBRARY_WITH_CONTROLS: dict[int, Library] = {1: "linear", 2: "nct", 3: "mct"}


class Question(NamedTuple):
    """The cheapest circuit for `perm` on the first `wires` wires, if one costs `at_most`."""

    perm: int
    measure: Measure
    at_most: int
    wires: int
    controls: int  # The most that one gate may have.
    probes: int


class Answer(NamedTuple):
    gates: tuple[Gate, ...] | None
    lower_bound: int
    too_hard: bool = False


class Oracle:
    def __init__(self, settings: Settings, store: TableStore, control: Control) -> None:
        self._settings, self._store, self._control = settings, store, control
        self._answers: dict[Question, Answer] = {}

    def ask(self, question: Question) -> Answer:
        """Tries the user's library on four wires first, whose table is the likeliest to be deep.

        Its circuit often happens to keep within the question's narrower limits, and its lower
        bound always holds for them.
        """
        answer = self._answers.get(question)
        if answer is None:
            broad = _CONTROLS_IN_LIBRARY[self._settings.library]
            answer = self._search(question._replace(wires=4, controls=broad))
            if answer.gates and not all(_fits(gate, question) for gate in answer.gates):
                answer = self._search(question)
            if len(self._answers) == MAX_REMEMBERED:
                self._answers.clear()
            self._answers[question] = answer
        return answer

    def _search(self, question: Question) -> Answer:
        perm, measure, at_most, wires, controls, probes = question
        if (controls < 2 and not is_affine(perm)) or (controls < 3 and is_odd(perm)):
            return Answer(None, 0)
        options = Options(objective=measure, library=_LIBRARY_WITH_CONTROLS[controls])
        table = self._store.get(model_for(options, wires), self._control)
        try:
            control = Control(self._control.remaining(), probe_budget=probes)
            found = table.search([perm], control, at_most=at_most)
        except OverBudget:
            return Answer(None, 0, too_hard=True)
        return Answer(found.gates, found.lower_bound)


def _fits(gate: Gate, question: Question) -> bool:
    return len(gate.controls) <= question.controls and max(gate.wires) < question.wires
