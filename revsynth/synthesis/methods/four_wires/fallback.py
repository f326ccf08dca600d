"""A good circuit, without proof, for when a search runs out of time."""

import contextlib
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace

from ....circuits import Gates, simulate
from ....engine import DEFAULT_MODEL, Control, Pattern, model_for
from ....errors import OverBudget
from ....options import SynthesisOptions
from ....tables import Table, TableStore
from ...problem import EVERY_BIT
from .completions import parts
from .toffoli_chains import gates_for

_MOST_TARGETS = 4096
_PROBES_FOR_FEWEST_GATES = 2_000_000
_PROBES_PER_WINDOW = (2_000, 50_000, 1_000_000)


def first_circuits(
    table: Table,
    patterns: Sequence[Pattern],
    options: SynthesisOptions,
    store: TableStore,
    control: Control,
) -> Iterator[Gates]:
    """Circuits from tables whose searches are always short. At least one, if any exists."""
    model, untimed = table.model, control.step(None)
    by_toffolis = replace(options, objective="toffoli", weights=None)
    toffoli_table = store.get(model_for(by_toffolis, model.wires), untimed)
    targets = next(parts(table, patterns, _MOST_TARGETS))
    # All output orders have the same Toffoli count, so one of them is enough.
    found = toffoli_table.search(targets[:1] if patterns[0].mask == EVERY_BIT else targets, untimed)
    if found.proven:
        gates = gates_for(toffoli_table.model, found.path, patterns, untimed)
        if gates is not None:
            yield gates
    if model.gates == DEFAULT_MODEL.gates and (default := store.get_if_built(DEFAULT_MODEL)):
        with contextlib.suppress(OverBudget):
            budgeted = untimed.budgeted(_PROBES_FOR_FEWEST_GATES)
            if (gates := default.search(targets, budgeted).gates) is not None:
                yield gates


def polish(table: Table, gates: Gates, cost_of: Callable[[Gates], int], control: Control) -> Gates:
    """Replaces runs of gates with optimal ones, with ever more probes, until the deadline."""
    for probes in _PROBES_PER_WINDOW:
        start, end = 0, 2
        while start < len(gates) - 1 and not control.expired():
            window = gates[start:end]
            budgeted = control.budgeted(probes)
            try:
                found = table.search([simulate(window)], budgeted, at_most=cost_of(window) - 1)
            except OverBudget:
                start, end = start + 1, max(end - 1, start + 3)
                continue
            changed = None if found.gates is None else (*gates[:start], *found.gates, *gates[end:])
            if changed is not None and cost_of(changed) < cost_of(gates):
                gates, start, end = changed, 0, 2
            elif end < len(gates):
                end += 1
            else:
                break
    return gates
