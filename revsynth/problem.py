"""Turns a truth table into the permutations that would answer it."""

import itertools
from collections import Counter
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from .errors import InputError
from .native import Pattern, count_completions
from .options import Options
from .perm import pack
from .truth_table import TruthTable

MAX_WIRES = 4
EVERY_BIT = 2**64 - 1

_IN_ORDER = tuple(tuple(range(wires)) for wires in range(MAX_WIRES + 1))


class Layout(NamedTuple):
    """One way to put a table on the wires."""

    pattern: Pattern
    output_wires: tuple[int, ...]
    """The table's outputs, then any garbage."""
    input_wires: tuple[int, ...]
    """The table's inputs, then any constants."""
    constants: tuple[int, ...] = ()


class Problem(NamedTuple):
    """Any permutation that matches one of the layouts is an answer."""

    table: TruthTable
    wires: int
    layouts: Sequence[Layout]
    is_embedded: bool = False

    @property
    def patterns(self) -> list[Pattern]:
        return list(dict.fromkeys([layout.pattern for layout in self.layouts]))

    def layout_of(self, function: int) -> Layout | None:
        for layout in self.layouts:
            if function & layout.pattern.mask == layout.pattern.value:
                return layout
        return None


def pose(table: TruthTable, options: Options) -> Problem:
    """Uses the table's own wires if it can be reversible, and otherwise the fewest that do."""
    wires, rows = table.inputs, len(table.values)
    if wires == table.outputs:
        in_order = _IN_ORDER[wires]
        if table.cares.count(rows - 1) == rows == len(set(table.values)):
            plain = Layout(Pattern(EVERY_BIT, pack(table.values)), in_order, in_order)
            if not options.relabel_outputs:
                return Problem(table, wires, (plain,))
        layouts = list(_layouts(table, wires, move_outputs=options.relabel_outputs))
        if count_completions(layouts[0].pattern, wires):
            return Problem(table, wires, layouts)
        if not (options.embed or table.input_names):
            raise InputError(
                "no permutation fits this table; option embed adds wires so that one does"
            )
    for wires in range(max(table.inputs, table.outputs), MAX_WIRES + 1):
        # With all wires alike, it cannot matter which of them take the inputs.
        move_inputs = options.connectivity != "all"
        layouts = list(_layouts(table, wires, move_outputs=True, move_inputs=move_inputs))
        if count_completions(layouts[0].pattern, wires):
            return Problem(table, wires, layouts, is_embedded=True)
    raise InputError(_why_too_wide(table))


def _layouts(
    table: TruthTable, wires: int, *, move_outputs: bool, move_inputs: bool = False
) -> Iterator[Layout]:
    for inputs, outputs, constants in itertools.product(
        _placements(table.inputs, wires, move_inputs),
        _placements(table.outputs, wires, move_outputs),
        itertools.product((0, 1), repeat=wires - table.inputs),
    ):
        unused = 15 & -(1 << wires)
        constant_bits = sum(bit << at for at, bit in enumerate(constants, table.inputs))
        masks, values = [unused] * (1 << wires), [0] * (1 << wires)
        for x, (value, care) in enumerate(zip(table.values, table.cares, strict=True)):
            row = _spread(x | constant_bits, inputs)
            masks[row] |= _spread(care, outputs)
            values[row] = _spread(value, outputs)
        yield Layout(Pattern(pack(masks), pack(values)), outputs, inputs, constants)


def _placements(count: int, wires: int, move: bool) -> list[tuple[int, ...]]:
    """Wires for `count` signals, each followed by the wires left over."""
    chosen = itertools.permutations(range(wires), count) if move else [_IN_ORDER[count]]
    return [(*some, *(wire for wire in range(wires) if wire not in some)) for some in chosen]


def _spread(bits: int, wires: Sequence[int]) -> int:
    return sum((bits >> at & 1) << wire for at, wire in enumerate(wires))


def _why_too_wide(table: TruthTable) -> str:
    limit = f"revsynth synthesises on at most {MAX_WIRES}"
    every_output = (1 << table.outputs) - 1
    fixed = Counter(v for v, c in zip(table.values, table.cares, strict=True) if c == every_output)
    repeats = max(fixed.values(), default=1)
    garbage = (repeats - 1).bit_length()
    if table.outputs + garbage <= MAX_WIRES:
        return (
            "this function needs at least 5 wires: however its don't-cares are filled, too many "
            f"inputs share an output to be told apart on four; {limit}"
        )
    needed = f"this function needs at least {table.outputs + garbage} wires"
    if not garbage:
        return f"{needed}, one for each output; {limit}"
    return (
        f"{needed}: {repeats} inputs share one output value, and telling them apart takes "
        f"{garbage} garbage output{'s' * (garbage > 1)} beside its {table.outputs}; {limit}"
    )
