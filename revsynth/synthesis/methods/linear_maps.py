"""NOT and CNOT circuits on five wires and more. Up to six, they have the fewest gates."""

import itertools
from collections.abc import Iterator, Mapping, Sequence

from ...algebra import Tableau, Z, echelon_basis, iter_bits, reduced
from ...circuits import Gate, Gates, TruthTable, graph_for
from ...clifford import (
    BoundedCircuit,
    clifford_table,
    fewest_controlled_paulis,
    prepare_tables,
    proven_circuit,
    with_nots,
)
from ...engine import Control
from ...engine.cliffords import CONSTANT, EXACT_QUBITS, MAX_QUBITS, Rows
from ...errors import InputError
from ...options import SynthesisOptions
from ...tables import TableStore
from ..placements import Placement, placements, with_the_rest
from ..problem import PACKED_WIRES, Problem
from . import heuristic
from .four_wires.table_search import NOT_AFFINE
from .method import Method, Solution, Task

_MOST_MAPS = 2000
_MOST_FORMS = 256  # for one wire
_MOST_DEAD_ENDS = 200_000
_SHARE_ON_GRAPH = 0.7  # of the time

Form = tuple[int, int]
"""What a wire ends as: the wires that are XORed into it, as bits, and a constant."""


class _Maps:
    """The affine maps that answer a problem, the likeliest to be short first."""

    def __init__(self, problem: Problem) -> None:
        self._problem = problem
        self._dead_ends = 0
        self.is_every_map = True
        table = problem.table
        self._outputs = [self._first(_fitting(table, bit)) for bit in range(table.outputs)]
        if not all(self._outputs):
            raise InputError(NOT_AFFINE)

    def listed(self, most: int) -> list[tuple[Form, ...]]:
        maps: list[tuple[Form, ...]] = []
        for choices in self._choices():
            maps += itertools.islice(self._invertible(choices, (), []), most + 1 - len(maps))
            if len(maps) > most or self._dead_ends > _MOST_DEAD_ENDS:
                self.is_every_map = False
                break
            if not maps:  # Then no other placement has one.
                break
        if not maps and self.is_every_map:
            raise InputError(NOT_AFFINE)
        if not maps:
            raise InputError(
                "no invertible affine map that fits this table was found among the many that "
                "were tried; fill in some of its don't-cares"
            )
        return sorted(maps, key=lambda forms: sum(map(_distance, forms, itertools.count())))

    def _first(self, forms: Iterator[Form]) -> list[Form]:
        some = list(itertools.islice(forms, _MOST_FORMS + 1))
        self.is_every_map &= len(some) <= _MOST_FORMS
        return some

    def _choices(self) -> Iterator[list[list[Form]]]:
        """For each placement, the forms that each wire may end as."""
        problem = self._problem
        inputs, wires = problem.table.inputs, problem.wires
        if problem.is_oracle:
            yield [[(1 << wire, 0)] for wire in range(inputs)] + [
                [(mask | 1 << wire, flip) for mask, flip in forms]
                for wire, forms in enumerate(self._outputs, inputs)
            ]
            return
        for placement in self._placements():
            ones = sum(bit << at for at, bit in enumerate(placement.constants))
            ends = dict(zip(placement.output_wires, self._outputs, strict=False))
            yield [
                sorted(
                    self._first(_with_constants(ends[wire], inputs, wires, ones))
                    if wire in ends
                    else self._first(_any_form(wires)),
                    key=lambda form: _distance(form, wire),
                )
                for wire in range(wires)
            ]

    def _placements(self) -> Iterator[Placement]:
        """The likeliest comes first, as there may be room for the maps of only one."""
        table, wires = self._problem.table, self._problem.wires
        every = placements(table, wires, move_outputs=self._problem.moves_outputs)
        if not self._problem.moves_outputs:
            return every
        nearest = _nearest_placement(self._outputs, table.inputs, wires)
        return itertools.chain([nearest], (other for other in every if other != nearest))

    def _invertible(
        self, choices: list[list[Form]], chosen: tuple[Form, ...], basis: list[int]
    ) -> Iterator[tuple[Form, ...]]:
        # Wires with few choices go first, or the others would take what they need.
        order = sorted(range(len(choices)), key=lambda wire: len(choices[wire]))
        if len(chosen) == len(choices):
            yield tuple(form for _, form in sorted(zip(order, chosen, strict=True)))
            return
        for form in choices[order[len(chosen)]]:
            if self._dead_ends > _MOST_DEAD_ENDS:
                return
            if rest := reduced(form[0], basis):
                yield from self._invertible(choices, (*chosen, form), [*basis, rest])
            else:
                self._dead_ends += 1


def _fitting(table: TruthTable, bit: int) -> Iterator[Form]:
    """Every affine function of the inputs that agrees with this output wherever it matters."""
    # An equation holds its right side in bit 0, the constant in bit 1, and then the inputs.
    equations = echelon_basis(
        x << 2 | 2 | value >> bit & 1
        for x, (value, care) in enumerate(zip(table.values, table.cares, strict=True))
        if care >> bit & 1
    )
    if 1 in equations:
        return
    equations.sort()
    pivots = {equation.bit_length() - 1 for equation in equations}
    free = [place for place in range(1, table.inputs + 2) if place not in pivots]
    for ones in _subsets(free):
        solution = ones | 1
        for equation in equations:
            solution |= ((equation & solution).bit_count() & 1) << equation.bit_length() - 1
        yield solution >> 2, solution >> 1 & 1


def _subsets(places: Sequence[int]) -> Iterator[int]:
    """As bits, the smallest sets first."""
    for size in range(len(places) + 1):
        for some in itertools.combinations(places, size):
            yield sum(1 << place for place in some)


def _with_constants(forms: list[Form], inputs: int, wires: int, ones: int) -> Iterator[Form]:
    for added in _subsets(range(wires - inputs)):
        for mask, flip in forms:
            yield mask | added << inputs, flip ^ (added & ones).bit_count() & 1


def _any_form(wires: int) -> Iterator[Form]:
    return ((mask, flip) for mask in _subsets(range(wires)) for flip in (0, 1))


def _distance(form: Form, wire: int) -> int:
    return (form[0] ^ 1 << wire).bit_count() + form[1]


def _nearest_placement(outputs: list[list[Form]], inputs: int, wires: int) -> Placement:
    """Puts the outputs on the wires that they differ from least, in all."""

    def nearest(forms: list[Form], wire: int) -> tuple[int, int]:
        """The distance, and the constant that a wire beyond the inputs should start with."""
        if wire < inputs:
            return min(_distance(form, wire) for form in forms), 0
        return min((mask.bit_count(), flip) for mask, flip in forms)

    costs = [[nearest(forms, wire) for wire in range(wires)] for forms in outputs]
    by_wires_taken: dict[int, tuple[int, tuple[int, ...]]] = {0: (0, ())}
    for by_wire in costs:
        earlier, by_wires_taken = by_wires_taken, {}
        for (taken, (total, ends)), wire in itertools.product(earlier.items(), range(wires)):
            if (now := taken | 1 << wire) != taken:
                way = (total + by_wire[wire][0], (*ends, wire))
                by_wires_taken[now] = min(way, by_wires_taken.get(now, way))
    _, ends = min(by_wires_taken.values())
    starts = {wire: by_wire[wire][1] for wire, by_wire in zip(ends, costs, strict=True)}
    return Placement(
        with_the_rest(ends, wires),
        tuple(range(wires)),
        tuple(starts.get(wire, 0) for wire in range(inputs, wires)),
    )


def _linear_rows(forms: Sequence[Form]) -> list[int]:
    return Tableau.of_linear_map([mask for mask, _ in forms]).symplectic_rows()


def _rows(forms: Sequence[Form]) -> Rows:
    rows = _linear_rows(forms)
    for wire, (_, flip) in enumerate(forms):
        rows[2 * wire] |= CONSTANT * flip
    return rows


def _circuit_without_proof(forms: Sequence[Form], task: Task) -> BoundedCircuit:
    """The bound is of this one map, and holds only if its outputs stay in place."""
    problem, _, store, control = task
    relabels = problem.moves_outputs and not task.graph.is_complete
    cnots, bound, _, ends = fewest_controlled_paulis(
        _linear_rows(forms), True, store, control, graph=task.graph, relabels=relabels
    )
    flips = zip(ends or range(len(forms)), forms, strict=True)
    constant = sum(flip << wire for wire, (_, flip) in flips)
    changed = sum(form != (1 << wire, 0) for wire, form in enumerate(forms))
    return BoundedCircuit(
        with_nots(cnots, constant, len(forms)), max(changed, bound + bool(constant))
    )


def _reach(forms: Sequence[Form], distances: Sequence[Mapping[int, int]]) -> int:
    """How far away on the graph the wires' sources lie, with 1 for each negation."""
    return sum(
        flip + sum(distances[wire][source] for source in iter_bits(mask))
        for wire, (mask, flip) in enumerate(forms)
    )


def _filled_in(problem: Problem, forms: Sequence[Form]) -> Problem:
    """The problem of this one map. Its outputs may move if the table's may."""
    inputs = problem.table.inputs if problem.is_oracle else problem.wires
    outputs = forms[inputs:] if problem.is_oracle else forms
    values = tuple(
        sum(((x & mask).bit_count() & 1 ^ flip) << at for at, (mask, flip) in enumerate(outputs))
        for x in range(1 << inputs)
    )
    table = TruthTable(inputs, len(outputs), values, ((1 << len(outputs)) - 1,) * len(values))
    return problem._replace(table=table, is_embedded=False)


def solve(task: Task) -> Solution:
    problem, graph = task.problem, task.graph
    is_narrow = problem.wires <= EXACT_QUBITS
    if not is_narrow or problem.moves_outputs or len(set(problem.table.cares)) > 1:
        task.control.allow_slow_work()
    maps = _Maps(problem)
    listed = maps.listed(_MOST_MAPS)
    if graph.is_complete:
        return _fewest_gates(task, listed, maps.is_every_map)
    distances = list(map(graph.distances_from, range(problem.wires)))
    listed.sort(key=lambda forms: _reach(forms, distances))
    first = task._replace(control=task.control.share(_SHARE_ON_GRAPH))
    found = _fewest_gates(first, listed, maps.is_every_map)
    if task.cost_of(found.gates) == found.lower_bound:
        return found
    other = _by_heuristic(task, listed[0], found.lower_bound)
    return found._replace(gates=min(found.gates, other, key=task.cost_of))


def _by_heuristic(task: Task, forms: Sequence[Form], bound: int) -> Gates:
    """Those searches heed any objective, but would fill in free bits with what is not affine."""
    return heuristic.best_circuit(task._replace(problem=_filled_in(task.problem, forms)), bound)


def _fewest_gates(task: Task, listed: Sequence[Sequence[Form]], is_every_map: bool) -> Solution:
    problem, options, store, control = task
    if is_narrow := problem.wires <= EXACT_QUBITS:
        table = clifford_table(problem.wires, True, store, control, task.graph)
        targets = [_rows(forms) for forms in listed]
        paulis, bound, *_ = proven_circuit(targets, table, control, graph=task.graph)
    else:
        paulis, bound, *_ = _circuit_without_proof(listed[0], task)
    gates = tuple(
        Gate((), a) if a == b else Gate((a,), b) if p == Z else Gate((b,), a)
        for a, b, p, _ in paulis
    )
    advice = None if is_narrow else f"Library linear has proofs on up to {EXACT_QUBITS} wires."
    if not is_every_map or not (is_narrow or (len(listed) == 1 and not problem.moves_outputs)):
        bound, advice = 0, "Too many affine maps fit this table to try them all."
    if options.objective not in ("gates", "quantum_cost"):
        advice = advice or "On five wires and more, library linear minimises the number of gates."
        cheapest = min(task.cost_of((Gate((), 0),)), task.cost_of((Gate((0,), 1),)))
        bound = -(-bound // problem.wires) if options.objective == "depth" else bound * cheapest
    if bound < task.cost_of(gates):
        bound = max(bound, heuristic.lower_bound(task))
    return Solution(gates, bound, advice=advice)


def _prepare(problem: Problem, options: SynthesisOptions, store: TableStore) -> None:
    graph = graph_for(options.connectivity, problem.wires)
    prepare_tables(problem.wires, True, store, Control(), graph)


METHOD = Method(
    lambda problem, options: options.library == "linear",
    solve,
    range(PACKED_WIRES + 1, MAX_QUBITS),
    _prepare,
)
