"""Turns a truth table into the permutations that would answer it."""

import itertools
from collections import Counter
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ..algebra import pack, truth_tables_of
from ..circuits import Gates, TruthTable, graph_for, oracle_truth_tables, simulate
from ..engine import Pattern, count_completions
from ..errors import InputError
from ..formats import MAX_ORACLE_OUTPUTS, MAX_TABLE_WIRES, check_table_width
from ..options import SynthesisOptions
from .placements import Placement, RowPattern, completion, find_placement, placed, placements

PACKED_WIRES = 4
"""Up to here a function is one packed integer, and a problem lists its layouts."""
EVERY_BIT = 2**64 - 1

_IN_ORDER = tuple(tuple(range(wires)) for wires in range(PACKED_WIRES + 1))


class Layout(NamedTuple):
    """One way to put a table on up to four wires: a `Placement` with its packed pattern."""

    pattern: Pattern
    output_wires: tuple[int, ...]
    input_wires: tuple[int, ...]
    constants: tuple[int, ...] = ()


class Problem(NamedTuple):
    """Any permutation that fits one of the patterns is an answer.

    On five wires and more, `layouts` is empty and the inputs stay on the first wires. An embedding
    may choose its constants. An oracle's table is f itself, with a wire for each input and output.
    """

    table: TruthTable
    wires: int
    layouts: Sequence[Layout]
    is_embedded: bool = False
    is_oracle: bool = False
    moves_outputs: bool = False

    @property
    def is_packed(self) -> bool:
        return self.wires <= PACKED_WIRES

    @property
    def is_whole(self) -> bool:
        """Whether its patterns are packed, and leave no bit free."""
        return self.is_packed and self.layouts[0].pattern.mask == EVERY_BIT

    @property
    def patterns(self) -> list[Pattern]:
        return list(dict.fromkeys([layout.pattern for layout in self.layouts]))

    def row_pattern(self, placement: Placement | None = None) -> RowPattern:
        """By default, no output moves and the constants are 0.

        For an oracle with several outputs and free bits, some permutations fit that are no oracles.
        """
        if self.is_oracle:
            return _oracle_pattern(self.table)
        first = next(placements(self.table, self.wires, move_outputs=False))
        return placed(self.table, placement or first)

    def row_patterns(self) -> Iterator[RowPattern]:
        """Lazily, every pattern with the inputs on the first wires. What fits one is an answer."""
        if self.is_oracle:
            return map(_oracle_pattern, _oracle_tables(self.table))
        every = placements(self.table, self.wires, move_outputs=self.moves_outputs)
        return (placed(self.table, placement) for placement in every)

    def placement_of(self, gates: Gates) -> Layout | Placement | None:
        """Checks the gates on every input. None if they are no answer."""
        if self.is_packed:
            function = simulate(gates)
            for layout in self.layouts:
                if function & layout.pattern.mask == layout.pattern.value:
                    return layout
            return None
        table, in_order = self.table, tuple(range(self.wires))
        if not self.is_oracle:
            return find_placement(table, gates, self.wires, move_outputs=self.moves_outputs)
        truth_tables = oracle_truth_tables(gates, table.inputs, table.outputs)
        if truth_tables is None:
            return None
        cares = truth_tables_of(table.cares, table.outputs)
        cared = [truth_table & care for truth_table, care in zip(truth_tables, cares, strict=True)]
        is_right = cared == truth_tables_of(table.values, table.outputs)
        return Placement(in_order, in_order) if is_right else None


def pose(table: TruthTable, options: SynthesisOptions) -> Problem:
    """Uses the table's own wires if it can be reversible, and otherwise the fewest that do."""
    problem = _pose_on_any_graph(table, options)
    if options.connectivity == "all" or graph_for(options.connectivity, problem.wires).is_complete:
        return problem
    # Where the wires are not all alike, it matters which of them take an embedding's inputs.
    if problem.is_embedded and problem.is_packed:
        layouts = _fit(table, problem.wires, move_outputs=True, move_inputs=True)
        return problem._replace(layouts=layouts or ())
    return problem


def _pose_on_any_graph(table: TruthTable, options: SynthesisOptions) -> Problem:
    if options.oracle:
        return _pose_oracle(table)
    wires, rows, relabel = table.inputs, len(table.values), options.relabel_outputs
    if wires > MAX_TABLE_WIRES:
        check_table_width(wires)
    if wires == table.outputs:
        if table.cares.count(rows - 1) == rows == len(set(table.values)):
            if wires > PACKED_WIRES:
                return Problem(table, wires, (), moves_outputs=relabel)
            if not relabel:
                in_order = _IN_ORDER[wires]
                plain = Layout(Pattern(EVERY_BIT, pack(table.values)), in_order, in_order)
                return Problem(table, wires, (plain,))
        if (layouts := _fit(table, wires, move_outputs=relabel)) is not None:
            return Problem(table, wires, layouts, moves_outputs=relabel)
        if not (options.embed or options.outputs or table.input_names):
            raise InputError(
                "no permutation fits this table; option embed adds wires so that one does"
            )
    fewest = max(table.inputs, table.outputs + _least_garbage(table)[0])
    for wires in range(fewest, MAX_TABLE_WIRES + 1):
        if (layouts := _fit(table, wires, move_outputs=True)) is not None:
            return Problem(table, wires, layouts, is_embedded=True, moves_outputs=True)
    raise InputError(_why_too_wide(table))


def _fit(
    table: TruthTable, wires: int, *, move_outputs: bool, move_inputs: bool = False
) -> list[Layout] | None:
    """The layouts, where they are listed. None if no permutation of so many wires fits."""
    every = placements(table, wires, move_outputs=move_outputs, move_inputs=move_inputs)
    if wires > PACKED_WIRES:
        return [] if completion(placed(table, next(every))) else None
    layouts = [Layout(_packed(placed(table, placement)), *placement) for placement in every]
    return layouts if count_completions(layouts[0].pattern, wires) else None


def _packed(pattern: RowPattern) -> Pattern:
    unused = 15 & -len(pattern.values)
    return Pattern(pack([care | unused for care in pattern.cares]), pack(pattern.values))


def _pose_oracle(table: TruthTable) -> Problem:
    if table.outputs > MAX_ORACLE_OUTPUTS:
        raise InputError(
            f"the oracle has {table.outputs} outputs, and the limit is {MAX_ORACLE_OUTPUTS}"
        )
    problem = Problem(table, table.inputs + table.outputs, (), is_oracle=True)
    if not problem.is_packed:
        return problem
    in_order = _IN_ORDER[problem.wires]
    layouts = [Layout(_packed(pattern), in_order, in_order) for pattern in problem.row_patterns()]
    return problem._replace(layouts=layouts)


def _oracle_pattern(table: TruthTable) -> RowPattern:
    inputs, every_input = table.inputs, len(table.values) - 1
    values = [
        x | ((y ^ value) & care) << inputs
        for y in range(1 << table.outputs)
        for x, (value, care) in enumerate(zip(table.values, table.cares, strict=True))
    ]
    cares = [every_input | care << inputs for care in table.cares] * (1 << table.outputs)
    return RowPattern(tuple(values), tuple(cares))


def _oracle_tables(table: TruthTable) -> Iterator[TruthTable]:
    """A lone free output can only be flipped or not. One of several could depend on the others."""
    if table.outputs == 1:
        yield table
        return
    words = range(1 << table.outputs)
    rows = zip(table.values, table.cares, strict=True)
    fillings = [[word for word in words if word & care == value] for value, care in rows]
    for values in itertools.product(*fillings):
        yield table._replace(values=values, cares=(words[-1],) * len(values))


def _least_garbage(table: TruthTable) -> tuple[int, int]:
    """The outputs that it takes to tell apart the most inputs that share a value, and how many."""
    every_output = (1 << table.outputs) - 1
    fixed = Counter(v for v, c in zip(table.values, table.cares, strict=True) if c == every_output)
    repeats = max(fixed.values(), default=1)
    return (repeats - 1).bit_length(), repeats


def _why_too_wide(table: TruthTable) -> str:
    limit = f"the limit is {MAX_TABLE_WIRES}"
    if table.outputs <= MAX_ORACLE_OUTPUTS:
        limit += ", but the option oracle takes it"
    garbage, repeats = _least_garbage(table)
    if table.outputs + garbage <= MAX_TABLE_WIRES:
        return (
            f"this function needs at least {MAX_TABLE_WIRES + 1} wires: however its don't-cares "
            f"are filled, too many inputs share an output to be told apart on fewer; {limit}"
        )
    needed = f"this function needs at least {table.outputs + garbage} wires"
    if not garbage:
        return f"{needed}, one for each output; {limit}"
    return (
        f"{needed}: {repeats} inputs share one output value, and telling them apart takes "
        f"{garbage} garbage output{'s' * (garbage > 1)} beside its {table.outputs}; {limit}"
    )
