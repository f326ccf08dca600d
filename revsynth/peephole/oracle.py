"""Asks the tables for the cheapest circuit of one function, with bounded effort and a memory."""

from functools import lru_cache
from typing import NamedTuple

from ..control import Control
from ..errors import OverBudget
from ..gate import Gate
from ..models import model_for
from ..native import Pattern
from ..options import Library, Options
from ..perm import is_affine, is_odd
from ..problem import EVERY_BIT
from ..store import TableStore
from ..toffoli import gates_for
from .settings import Measure, Settings

# Effort is counted in probes, never in seconds, so that it cannot change the result.
WINDOW_PROBES = 300_000
BLOCK_PROBES = 20_000_000
PROOF_PROBES = 1_000_000_000
MAX_REMEMBERED = 1 << 17


class Question(NamedTuple):
    """The cheapest circuit for `perm` on the first `wires` wires, if one costs `at_most`."""

    perm: int
    measure: Measure
    at_most: int
    wires: int
    controls: int  # The most that one gate may have.
    probes: int | None


class Answer(NamedTuple):
    gates: tuple[Gate, ...] | None
    lower_bound: int
    gave_up: bool = False


def start_clock(settings: Settings, store: TableStore, timeout: float | None) -> Control:
    """Opens the main tables first, so that building one on first use does not eat the timeout."""
    if timeout is not None:
        for measure in settings.measures:
            store.get(model_for(Options(objective=measure, library=settings.library)))
    return Control(timeout)


class Oracle:
    def __init__(self, settings: Settings, store: TableStore, control: Control) -> None:
        self._settings, self._store, self._control = settings, store, control
        self._answers: dict[Question, Answer] = {}

    def ask(self, question: Question) -> Answer:
        answer = self._answers.get(question)
        if answer is None:
            if len(self._answers) == MAX_REMEMBERED:
                self._answers.clear()
            answer = self._answers[question] = self._answer(question)
        return answer

    def _answer(self, question: Question) -> Answer:
        """Tries the user's library on four wires first, whose table is the likeliest to be deep.

        Its circuit often happens to keep within the question's narrower limits, and its lower
        bound always holds for them.
        """
        perm, controls = question.perm, question.controls
        if (controls < 2 and not is_affine(perm)) or (controls < 3 and _is_odd(perm)):
            return Answer(None, 0, gave_up=True)
        library = self._settings.library
        broad = self._search(question, library, 4)
        if all(_fits(gate, question) for gate in broad.gates or ()):
            return broad
        if controls >= min(question.wires - 1, 3):
            return self._search(question, library, question.wires)
        narrow = self._search(question, "nct" if controls == 2 else "linear", question.wires)
        # These tables know no Peres pairs, so their bounds are too high where those are cheaper.
        return narrow._replace(lower_bound=broad.lower_bound) if library == "peres" else narrow

    def _search(self, question: Question, library: Library, wires: int) -> Answer:
        model = model_for(Options(objective=question.measure, library=library), wires)
        table = self._store.get(model, self._control)
        control = self._control.step(self._control.remaining(), probe_budget=question.probes)
        try:
            found = table.search([question.perm], control, at_most=question.at_most)
        except OverBudget:
            return Answer(None, 0, gave_up=True)
        gates = found.gates
        if model.free_affine and found.cost is not None:
            exact = [Pattern(value=question.perm, mask=EVERY_BIT)]
            gates = gates_for(model, found.path, exact, self._control)
        return Answer(gates, found.lower_bound)


_is_odd = lru_cache(maxsize=1 << 14)(is_odd)


def _fits(gate: Gate, question: Question) -> bool:
    return len(gate.controls) <= question.controls and max(gate.wires) < question.wires
