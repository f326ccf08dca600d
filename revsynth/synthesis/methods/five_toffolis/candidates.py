"""The permutations that answer a problem, and the exact search among them.

Moving the outputs or changing a constant is an affine map, so one placement stands for all.
"""

import itertools
from collections.abc import Sequence

from ....algebra import is_odd
from ....circuits import Gates, permutation_of_gates
from ....engine import Control, affine
from ....tables import AffineTable
from ...placements import RowPattern
from ...problem import Problem
from ..odd_permutations import odd_permutation

_MOST_LISTED = 8192
# A probe takes 10 to 20 ns. The search by pattern has only one thread.
_LIST_PROBES, _PATTERN_PROBES = 300_000_000, 160_000_000
_ROWS = range(1 << affine.WIRES)


class Candidates:
    """A few are listed, and tried in the table. Many are searched for by their pattern."""

    def __init__(self, problem: Problem, table: AffineTable) -> None:
        self._problem = problem
        self._table = table
        self._pattern = problem.row_pattern()
        self._listed: Sequence[affine.SBox] | None
        self.are_all = True
        """Whether a bound on these is a bound on the problem."""
        if has_fillings(problem):
            fillings = list(itertools.islice(problem.row_patterns(), _MOST_LISTED + 1))
            self._listed = [filling.values for filling in fillings]
            self.are_all = len(fillings) <= _MOST_LISTED
        else:
            self._listed = _completions(self._pattern)
        if self._listed and table.model.library == "nct" and all(map(is_odd, self._listed)):
            raise odd_permutation(problem)

    def cheapest(self, costs: range, control: Control) -> affine.Cheapest:
        """Tries the costs in turn. All below the first must have been ruled out."""
        probes = control.open_work(_PATTERN_PROBES if self._listed is None else _LIST_PROBES)
        if self._listed is None:
            return self._table.match(self._pattern, control.budgeted(probes), costs)
        return self._table.search(self._listed, control.budgeted(probes), costs)

    def like(self, gates: Gates) -> affine.SBox:
        """The candidate that an answer comes to, with its outputs in order and its constants 0."""
        placement = self._problem.placement_of(gates)
        assert placement is not None
        inputs, function = self._problem.table.inputs, permutation_of_gates(gates, affine.WIRES)
        constants = sum(bit << at for at, bit in enumerate(placement.constants, inputs))
        outputs = list(enumerate(placement.output_wires))
        return [
            sum((function[row ^ constants] >> wire & 1) << at for at, wire in outputs)
            for row in _ROWS
        ]


def has_fillings(problem: Problem) -> bool:
    """Whether it is an oracle for which more fits the one pattern than answers the problem."""
    return problem.is_oracle and problem.table.outputs > 1


def _completions(pattern: RowPattern) -> list[affine.SBox] | None:
    """None if there are many."""
    choices = [
        [word for word in _ROWS if word & care == value]
        for value, care in zip(*pattern, strict=True)
    ]
    fixed = sum(1 << words[0] for words in choices if len(words) == 1)
    loose = sorted((row for row in _ROWS if len(choices[row]) > 1), key=lambda r: len(choices[r]))
    partials: list[tuple[int, tuple[int, ...]]] = [(fixed, ())]
    for row in loose:
        longer = (
            (taken | 1 << word, (*words, word))
            for taken, words in partials
            for word in choices[row]
            if not taken >> word & 1
        )
        partials = list(itertools.islice(longer, _MOST_LISTED + 1))
        if len(partials) > _MOST_LISTED:
            return None
    completions: list[affine.SBox] = []
    for _, words in partials:
        values = list(pattern.values)
        for row, word in zip(loose, words, strict=True):
            values[row] = word
        completions.append(values)
    return completions
