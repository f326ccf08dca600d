"""From a problem to a checked circuit."""

from collections.abc import Sequence
from typing import Any

from . import fallback, layers, toffoli
from .completions import Best, all_of_cost, cheapest
from .control import Control
from .errors import InputError, TableError
from .gate import Gate
from .metrics import measure
from .models import DEFAULT_MODEL, model_for, weight_scale
from .native import UNBOUNDED, Pattern
from .options import Options, parse_options
from .perm import simulate
from .problem import EVERY_BIT, Problem, pose
from .result import Result
from .specs import read_problem
from .store import TableStore, default_store
from .table import Table
from .tie_break import cheapest_shortest
from .truth_table import TruthTable

DEFAULT_TIMEOUT = 30.0
"""Seconds, for any problem whose search is not known to end soon."""

_DEEPEST_DEFAULT = 9
_FALLBACK_SHARE = 0.15
_MOST_FALLBACK_SECONDS = 0.5
_TOFFOLI_PATIENCE = 6
_TOFFOLI_PATIENCE_WITH_TIMEOUT = 60

_OUT_OF_REACH = {
    "nct": "library nct cannot compute this function: it is an odd permutation, "
    "which needs a TOF4 or a fifth wire",
    "linear": "library linear cannot compute this function: NOT and CNOT gates give only affine "
    "maps, in which every output is an XOR of inputs or its negation",
}


def synthesize(spec: Any, **options: Any) -> Result:
    """An optimal circuit for a reversible function, a truth table or a circuit on up to 4 wires.

    `spec` lists f(0), f(1), ...; or it is hex digits, a function's name, or a file's content.
    The options are those of `POST /synthesize`. Bad input raises InputError.

    >>> synthesize([0, 7, 6, 9, 4, 11, 10, 13, 8, 15, 14, 1, 12, 3, 2, 5]).size
    4
    """
    parsed = parse_options(options)
    table = read_problem(spec, parsed.bit_order, embed=parsed.embed)
    return synthesize_table(table, parsed, default_store())


def synthesize_table(table: TruthTable, options: Options, store: TableStore) -> Result:
    """As `solve`, on a clock that starts once the table has been built."""
    problem = pose(table, options)
    lookup = store.get(model_for(options, problem.wires))
    ends_soon = lookup.model is DEFAULT_MODEL and problem.layouts[0].pattern.mask == EVERY_BIT
    timeout = options.timeout or (None if ends_soon else DEFAULT_TIMEOUT)
    return _solve(problem, lookup, options, store, Control(timeout))


def solve(table: TruthTable, options: Options, store: TableStore, control: Control) -> Result:
    """The deadline is the control's. When it passes, the result is the best found."""
    problem = pose(table, options)
    lookup = store.get(model_for(options, problem.wires), control)
    return _solve(problem, lookup, options, store, control)


def _solve(
    problem: Problem, table: Table, options: Options, store: TableStore, control: Control
) -> Result:
    patterns = problem.patterns
    best = cheapest(table, patterns, _search_control(table, control))
    if best.lower_bound >= UNBOUNDED:
        raise InputError(_OUT_OF_REACH[table.model.library])
    gates = _circuit_for(best, table, patterns, options, store, control)
    if options.objective == "depth":
        gates = layers.thin_out(table.model, gates, patterns)
    lower_bound = best.lower_bound * weight_scale(options)
    cost = _cost(gates, options)
    note = None if cost == lower_bound else _advice(table)
    if options.tie_break and not note:
        ties = all_of_cost(table, patterns, cost, control)
        peres = options.library == "peres"
        broken = cheapest_shortest(table, ties, cost, control, peres=peres) if ties else None
        if broken is None:
            note = "No circuit has fewer gates, but not all that tie with it could be compared."
        else:
            gates = broken

    layout = problem.layout_of(simulate(gates))
    if layout is None or cost < lower_bound:
        raise TableError(
            f"The table {table.model.name} gave a wrong answer, which was withheld. "
            "Run `revsynth verify`."
        )
    return Result(problem, layout, options, gates, lower_bound, note)


def _search_control(table: Table, control: Control) -> Control:
    """Leaves time to fall back. A complete table is so small that it needs no deadline."""
    remaining = control.remaining()
    if remaining is not None and table.complete:
        return control.step(None, probe_budget=control.probe_budget)
    if remaining is None or control.probe_budget is not None:
        return control
    return control.step(remaining - min(_FALLBACK_SHARE * remaining, _MOST_FALLBACK_SECONDS))


def _circuit_for(
    best: Best,
    table: Table,
    patterns: Sequence[Pattern],
    options: Options,
    store: TableStore,
    control: Control,
) -> tuple[Gate, ...]:
    found = best.found
    if found and found.gates is not None and found.cost == best.lower_bound:
        return found.gates
    control.allow_slow_work()

    def cost_of(gates: tuple[Gate, ...]) -> int:
        return _cost(gates, options) // weight_scale(options)

    circuits = []
    if found and table.model.free_affine:
        circuits.append(toffoli.gates_for(table.model, found.path, patterns, control.step(None)))
    elif found:
        circuits.append(found.gates)
    circuits += fallback.first_circuits(table, patterns, options, store, control)
    usable = [gates for gates in circuits if gates is not None]
    if not usable:
        raise InputError(_OUT_OF_REACH[table.model.library])
    usable.sort(key=lambda gates: (cost_of(gates), len(gates)))
    if table.model.free_affine:
        patience = _TOFFOLI_PATIENCE_WITH_TIMEOUT if options.timeout else _TOFFOLI_PATIENCE
        return toffoli.shorten(table, usable[0], patterns, patience, control)
    return min((fallback.polish(table, gates, cost_of, control) for gates in usable), key=cost_of)


def _cost(gates: tuple[Gate, ...], options: Options) -> int:
    if options.objective == "gates":
        return len(gates)
    metrics = measure(gates, peres=options.library == "peres", weights=options.weights)
    return metrics[options.objective]


def _advice(table: Table) -> str:
    advice = "Time ran out before a proof. Allow a longer timeout"
    if table.model != DEFAULT_MODEL:
        return (
            f"{advice}, or build a table deeper than this one (depth {table.depth}) with "
            f"`{table.model.build_command}`, adding --depth if need be."
        )
    if table.depth >= _DEEPEST_DEFAULT:
        return f"{advice}."
    return f"{advice}, or build a deeper table with `revsynth build --depth {table.depth + 1}`."
