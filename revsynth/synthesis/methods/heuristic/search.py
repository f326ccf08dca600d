"""Chooses the searches that suit a problem, and returns the best circuit of any."""

import math
from array import array
from collections.abc import Sequence

from ....algebra import bits_of, cycles_of, is_affine
from ....circuits import Gates, permutation_of_gates
from ....engine import native
from ....engine.heuristic import BEAM_WIRES, Codes, Patterns, decoded
from ....engine.peephole import shortened
from ....errors import InputError
from ..method import Task
from ..odd_permutations import odd_permutation
from ..table_search import NOT_AFFINE
from .beams import Beam, Windows, by_rows, by_terms, other_prices, prices_for, row_by_row
from .bounds import needs_full_gate, needs_of
from .cycles import by_cycles
from .exact_parts import Part, exact_circuits, parts_of, polished_by
from .gate_set import Finished, GateSet, codes_of, gates_of
from .oracles import Oracle, oracle_within, without_restoring
from .race import Attempt, Contender, Race, rewired
from .starts import starts_of

SECONDS_WITHOUT_DEADLINE = 4.0
_SECONDS_A_FOUND_GATE = 25e-6
_SECONDS_A_FINISHED_GATE = 5e-6
_POLISHING_SECONDS_A_GATE = 2e-4
_MOST_POLISHING_SHARE = 0.1
_REFINING_SHARE = 0.55
_WIDEST_ORACLE_FOR_BEAMS = 8

_NO_FILLING = (
    "no way was found to fill in this table so that library {} can compute it; that takes {}"
)


def best_circuit(task: Task, bound: int) -> Gates:
    """The best found by the control's deadline. It stops at `bound`, which must be proven.

    Under library linear no bit may be free: fixing rows never ends on a filling that is not affine.
    """
    task.control.allow_slow_work()
    problem, library = task.problem, task.options.library
    if library == "nct" and problem.wires > 3 and needs_full_gate(problem):
        raise odd_permutation(problem)
    if library == "linear" and needs_of(problem).nonlinear_gates:
        raise InputError(NOT_AFFINE)
    best = Search(task, bound).run()
    if best is None:
        needed = "an affine map" if library == "linear" else "an even permutation"
        raise InputError(_NO_FILLING.format(library, needed))
    return gates_of(best.codes)


class Search:
    def __init__(self, task: Task, bound: int) -> None:
        self._task, self._bound, self._gate_set = task, bound, GateSet(task)
        self._control = task.control
        self._race = Race(self._gate_set, range(task.problem.wires), bound)
        seconds = task.control.remaining()
        self._ends = native.now() + (SECONDS_WITHOUT_DEADLINE if seconds is None else seconds)

    def run(self) -> Finished | None:
        if self._task.problem.is_oracle:
            self._solve_oracle()
        else:
            self._solve_table()
        self._polish()
        return self._race.best

    def _polish(self) -> None:
        """With the optimiser, and the tables that are built. It knows nothing of lines."""
        best, (problem, options, store, _) = self._race.best, self._task
        if best is None or self._race.is_won or self._gate_set.is_line:
            return
        seconds = self._left() - len(best.codes) * _SECONDS_A_FOUND_GATE
        if seconds > 0:
            gates = shortened(
                gates_of(best.codes),
                problem.wires,
                lambda model, _: store.get_if_built(model),
                self._control.step(seconds),
                polished_by(options),
                options.library,
            )
            self._race.offer(codes_of(gates))

    def _run(
        self,
        race: Race,
        contenders: Sequence[Contender],
        share: float,
        refine: Attempt | None = None,
    ) -> None:
        """Keeps back time to finish, polish and check a circuit as long as the best so far."""
        seconds, gates = share * self._left(), len(race.best.codes) if race.best else 0
        seconds -= min(_MOST_POLISHING_SHARE * seconds, gates * _POLISHING_SECONDS_A_GATE)
        seconds -= len(race.best_as_given or ()) * _SECONDS_A_FOUND_GATE
        race.run(contenders, seconds - gates * _SECONDS_A_FINISHED_GATE, self._control, refine)

    def _seconds_for_a_table(self, share: float) -> float:
        return share * self._left() / 4

    def _left(self) -> float:
        return max(0.0, self._ends - native.now())

    def _solve_oracle(self) -> None:
        race = self._race
        oracle = Oracle(self._task.problem.table, race.wires, self._gate_set)
        for codes in oracle.first_circuits(self._control):
            race.offer(codes)
        is_narrow = len(_wires_used(race.best_as_given or ())) <= _WIDEST_ORACLE_FOR_BEAMS
        self._run(race, oracle.contenders(), 0.2 if is_narrow else 1)
        if is_narrow and race.best_as_given and not race.is_won:
            # The best circuit has filled in the don't-cares, and left out idle wires.
            wires = _wires_used(race.best_as_given)
            numbers = [sum(other < wire for other in wires) for wire in race.wires]
            gates = gates_of(rewired(race.best_as_given, numbers))
            self._solve_parts(parts_of(permutation_of_gates(gates, len(wires))), wires, 1)

    def _solve_table(self) -> None:
        problem, race = self._task.problem, self._race
        starts = starts_of(problem)
        if starts.cares is None:
            parts = parts_of(starts.values[: 1 << starts.wires])
            is_one_part = len(parts) == 1 and len(parts[0].wires) == starts.wires
            if not (problem.moves_outputs and is_one_part):
                self._solve_parts(parts, race.wires, 0.5 if problem.moves_outputs else 1)
            if not problem.moves_outputs or race.is_won:
                return
        contenders, refine = self._beams(race, starts)
        table = problem.table
        if problem.is_embedded and problem.wires - table.inputs >= table.outputs:
            oracle = Oracle(table, race.wires, self._gate_set)
            for codes in oracle.first_circuits(self._control):
                race.offer(without_restoring(codes, table.inputs))
            contenders += [_embedding(own, table.inputs) for own in oracle.contenders()]
        self._run(race, contenders, 1, refine)

    def _solve_parts(self, parts: Sequence[Part], wires: Sequence[int], share: float) -> None:
        """Parts number `wires` from 0. Each gets time in proportion to its rows."""
        codes: list[int] = []
        for at, part in enumerate(parts):
            part = part._replace(wires=tuple(wires[wire] for wire in part.wires))
            own_share = share * len(part.values) / sum(len(other.values) for other in parts[at:])
            race = self._solve_part(part, self._bound if len(parts) == 1 else 0, own_share)
            if race.best is None:
                return
            codes += race.best.codes
        self._race.offer(codes)

    def _solve_part(self, part: Part, bound: int, share: float) -> Race:
        exact = exact_circuits(self._task, part, self._seconds_for_a_table(share))
        spare = [wire for wire in range(self._gate_set.wires) if wire not in part.wires]
        wires = (*part.wires, *spare)[: max(len(part.wires), BEAM_WIRES[0])]
        rows = len(part.values)
        values = [part.values[x % rows] | x - x % rows for x in range(1 << len(wires))]
        race = Race(self._gate_set, wires, bound)
        for codes in exact:
            race.offer(codes)
        contenders, refine = self._beams(race, Patterns(len(wires), array("H", values)))
        if oracle := oracle_within(values, self._gate_set):
            for codes in oracle.first_circuits(self._control):
                race.offer(codes)
            contenders += oracle.contenders()
        if len(wires) <= 4:  # A narrow beam sees nearly all there is.
            share = min(share, 0.1 / max(self._left(), 0.1))
        self._run(race, contenders, share, refine)
        return race

    def _beams(self, race: Race, starts: Patterns) -> tuple[list[Contender], Attempt]:
        """Offers the decompositions, and gives the beams that may do better, and the refiner."""
        gate_set, wires = self._gate_set, starts.wires
        first = starts.values[: 1 << wires]
        beams: list[Contender] = []
        if starts.cares is None and is_affine(first):
            linear = prices_for(gate_set, race.wires, 1)
            race.offer(row_by_row(starts, linear, self._control))
            beams.append(Contender(Beam(starts, linear, by_terms, persists=False)))
            if wires > 6 or gate_set.prices[2] == math.inf:
                return beams, Windows(wires, [linear])
        in_pairs = wires == gate_set.wires and gate_set.pairs_full_gates
        if starts.cares is None and sum(map(len, cycles_of(first))) <= len(first) // 4:
            race.offer(by_cycles(first, in_pairs=in_pairs))
        every_gate = prices_for(gate_set, race.wires, wires - 1)
        paired = prices_for(gate_set, race.wires, wires - 2) if in_pairs else every_gate
        race.offer(row_by_row(starts, paired, self._control))
        # On five wires, with flat prices, a beam's circuits have next to no slack.
        has_slack = wires > 5 or max(every_gate.table) > 1
        steering = [every_gate, *(other_prices(every_gate, wires) if has_slack else ())]
        for prices in steering:
            beam = Beam(starts, prices, by_terms, persists=False)
            beams.append(Contender(beam, _REFINING_SHARE * has_slack))
        has_structure = len(race.best_as_given or ()) < len(first) // 2
        beam = Beam(starts, paired, by_rows, persists=True)
        beams.append(Contender(beam, _REFINING_SHARE * has_structure))
        return beams, Windows(wires, steering)


def _embedding(oracle: Contender, inputs: int) -> Contender:
    return Contender(lambda turn: without_restoring(oracle.attempt(turn) or (), inputs))


def _wires_used(codes: Codes) -> tuple[int, ...]:
    used = 0
    for controls, target in map(decoded, codes):
        used |= controls | 1 << target
    return bits_of(used)
