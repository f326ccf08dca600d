"""Chooses the searches that suit a problem, and returns the best circuit of any."""

import math
from array import array
from collections.abc import Sequence

from ....algebra import bits_of, cycles_of, is_affine
from ....circuits import Gates, permutation_of_gates
from ....engine import Control
from ....engine.heuristic import BEAM_WIRES, Codes, Found, Patterns, decoded
from ....errors import InputError
from ...problem import PACKED_WIRES
from ..four_wires.table_search import NOT_AFFINE
from ..method import Task
from ..odd_permutations import odd_permutation
from .beams import Beam, Windows, by_monomials, by_rows, other_prices, prices_for, row_by_row
from .bounds import needs_full_gate, needs_of
from .cycles import by_cycles
from .exact_parts import Part, exact_circuits, parts_of
from .gate_set import Finished, GateSet, gates_of
from .oracles import Oracle, oracle_within, without_restoring
from .race import USUAL_WORK, Attempt, Contender, Race, Refiner, portion
from .standings import Standings, rewired
from .starts import starts_of

_ORACLE_SHARE = 0.2
"""Of a narrow oracle's work: what goes to annealing, before the beams."""
_NARROW_PART_SHARE = 0.03
"""On up to four wires, a narrow beam sees nearly all there is."""
_REFINING_SHARE = 0.55
_WIDEST_ORACLE_FOR_BEAMS = 8

_NO_FILLING = (
    "no way was found to fill in this table so that library {} can compute it; that takes {}"
)


def best_circuit(task: Task, bound: int) -> Gates:
    """The best found with the control's work. It stops at the proven `bound`.

    Under library linear no bit may be free: fixing rows never ends on a filling that is not affine.
    """
    task.control.allow_slow_work()
    problem, library = task.problem, task.options.library
    if library == "nct" and problem.wires > 3 and needs_full_gate(problem):
        raise odd_permutation(problem)
    if library == "linear" and needs_of(problem).nonlinear_gates:
        raise InputError(NOT_AFFINE)
    best = _Search(task, bound).run()
    if best is None:
        needed = "an affine map" if library == "linear" else "an even permutation"
        raise InputError(_NO_FILLING.format(library, needed))
    return gates_of(best.codes)


class _Search:
    def __init__(self, task: Task, bound: int) -> None:
        self._task, self._bound, self._gate_set = task, bound, GateSet(task)
        self._control = task.control
        self._whole = Standings(self._task, self._gate_set, range(task.problem.wires), bound)

    def run(self) -> Finished | None:
        if self._task.problem.is_oracle:
            self._solve_oracle()
        else:
            self._solve_table()
        return self._whole.best

    def _race(
        self,
        standings: Standings,
        contenders: Sequence[Contender],
        refiner: Refiner | None,
        share: float,
        control: Control,
    ) -> None:
        Race(standings, contenders, refiner, USUAL_WORK * share, control).run()

    def _solve_oracle(self) -> None:
        whole, control = self._whole, self._control
        oracle = Oracle(self._task.problem.table, whole.wires, self._gate_set)
        for codes in oracle.first_circuits(control):
            whole.offer(codes)
        if len(_wires_used(whole.best_as_given)) > _WIDEST_ORACLE_FOR_BEAMS:
            self._race(whole, oracle.contenders(), None, 1, control)
            return
        # More effort would give the beams another function, which might be a harder one.
        first = portion(control, _ORACLE_SHARE, is_counted=True)
        first.effort = min(first.work_share, first.effort)
        self._race(whole, oracle.contenders(), None, _ORACLE_SHARE, first)
        if whole.best_as_given and not whole.is_won:
            # The best circuit has filled in the don't-cares, and left out idle wires.
            wires = _wires_used(whole.best_as_given)
            numbers = [sum(other < wire for other in wires) for wire in whole.wires]
            gates = gates_of(rewired(whole.best_as_given, numbers))
            parts = parts_of(permutation_of_gates(gates, len(wires)))
            self._solve_parts(parts, wires, 1 - _ORACLE_SHARE, control)

    def _solve_table(self) -> None:
        problem, whole, share = self._task.problem, self._whole, 1.0
        starts = starts_of(problem)
        if starts.cares is None:
            parts = parts_of(starts.values[: 1 << starts.wires])
            if not problem.moves_outputs:
                self._solve_parts(parts, whole.wires, share, self._control)
                return
            if len(parts) != 1 or len(parts[0].wires) != starts.wires:
                share /= 2
                self._solve_parts(parts, whole.wires, share, portion(self._control, share))
            if whole.is_won:
                return
        contenders, refiner = self._beams(whole, starts)
        table = problem.table
        if problem.is_embedded and problem.wires - table.inputs >= table.outputs:
            oracle = Oracle(table, whole.wires, self._gate_set)
            for codes in oracle.first_circuits(self._control):
                whole.offer(without_restoring(codes, table.inputs))
            contenders += [_embedding(own, table.inputs) for own in oracle.contenders()]
        self._race(whole, contenders, refiner, share, self._control)

    def _solve_parts(
        self, parts: Sequence[Part], wires: Sequence[int], share: float, control: Control
    ) -> None:
        """Parts number `wires` from 0. Each gets work in proportion to its rows."""
        codes: list[int] = []
        bound, rows = self._bound if len(parts) == 1 else 0, [len(part.values) for part in parts]
        for at, part in enumerate(parts):
            part = part._replace(wires=tuple(wires[wire] for wire in part.wires))
            step = portion(control, rows[at] / sum(rows[at:]))
            best = self._solve_part(part, bound, share * rows[at] / sum(rows), step)
            if best is None:
                return
            codes += best.codes
        self._whole.offer(codes)

    def _solve_part(
        self, part: Part, bound: int, share: float, control: Control
    ) -> Finished | None:
        exact = exact_circuits(self._task._replace(control=control), part, share)
        spare = [wire for wire in range(self._gate_set.wires) if wire not in part.wires]
        wires = (*part.wires, *spare)[: max(len(part.wires), BEAM_WIRES[0])]
        rows = len(part.values)
        values = [part.values[x % rows] | x - x % rows for x in range(1 << len(wires))]
        standings = Standings(self._task, self._gate_set, wires, bound)
        for codes in exact:
            standings.offer(codes)
        contenders, refiner = self._beams(standings, Patterns(len(wires), array("H", values)))
        if oracle := oracle_within(values, self._gate_set):
            for codes in oracle.first_circuits(control):
                standings.offer(codes)
            contenders += oracle.contenders()
        if len(wires) <= PACKED_WIRES:
            share, control = min(share, _NARROW_PART_SHARE), portion(control, 1, is_counted=True)
        self._race(standings, contenders, refiner, share, control)
        return standings.best

    def _beams(self, standings: Standings, starts: Patterns) -> tuple[list[Contender], Refiner]:
        """Offers the decompositions, and gives the beams that may do better, and the refiner."""
        gate_set, wires = self._gate_set, starts.wires
        first = starts.values[: 1 << wires]
        beams: list[Contender] = []
        if starts.cares is None and is_affine(first):
            linear = prices_for(gate_set, standings.wires, 1)
            standings.offer(row_by_row(starts, linear, self._control))
            beams.append(Contender(Beam(starts, linear, by_monomials, persists=False)))
            if wires > 6 or gate_set.prices[2] == math.inf:
                return beams, Windows(wires, [linear])
        in_pairs = wires == gate_set.wires and gate_set.pairs_full_gates
        if starts.cares is None and sum(map(len, cycles_of(first))) <= len(first) // 4:
            standings.offer(by_cycles(first, in_pairs=in_pairs))
        every_gate = prices_for(gate_set, standings.wires, wires - 1)
        paired = prices_for(gate_set, standings.wires, wires - 2) if in_pairs else every_gate
        standings.offer(row_by_row(starts, paired, self._control))
        # On five wires, with flat prices, a beam's circuits have next to no slack.
        has_slack = wires > 5 or max(every_gate.table) > 1
        steering = [every_gate, *(other_prices(every_gate, wires) if has_slack else ())]
        for prices in steering:
            beam = Beam(starts, prices, by_monomials, persists=False)
            beams.append(Contender(beam, _REFINING_SHARE * has_slack))
        has_structure = len(standings.best_as_given) < len(first) // 2
        beam = Beam(starts, paired, by_rows, persists=True)
        beams.append(Contender(beam, _REFINING_SHARE * has_structure))
        return beams, Windows(wires, steering)


def _embedding(oracle: Contender, inputs: int) -> Contender:
    def search(attempt: Attempt) -> Found:
        codes, work = oracle.search(attempt)
        return Found(without_restoring(codes or (), inputs), work)

    return oracle._replace(search=search)


def _wires_used(codes: Codes) -> tuple[int, ...]:
    used = 0
    for controls, target in map(decoded, codes):
        used |= controls | 1 << target
    return bits_of(used)
