"""Synthesis as users call it: with a `basis`, the result is lowered too."""

from typing import Any

from ..circuits import TruthTable
from ..engine import Control
from ..formats import plain_table, plain_values
from ..options import DEFAULT_OPTIONS, SynthesisOptions
from ..synthesis import (
    IN_ORDER,
    fewest_gates,
    prepare_and_solve,
    solve,
)
from ..tables import TableStore, default_store
from .results import Result
from .specs import parse_request, read_spec_in_time


def synthesize(spec: Any, **options: Any) -> Result:
    """A circuit for a function on up to 10 wires, or an oracle; proven optimal where in reach.

    `spec` lists f(0), f(1), ...; or it is hex digits, a function's name, Boolean expressions, a
    file's content, a Qiskit or Cirq circuit, or a callable, with `inputs` as its number of bits.
    The options are those of `POST /synthesize`. Bad input raises InputError.

    >>> synthesize([0, 7, 6, 9, 4, 11, 10, 13, 8, 15, 14, 1, 12, 3, 2, 5]).size
    4
    >>> synthesize("a & b", oracle=True).circuit
    'TOF(a,b,c)'
    """
    if not options and (result := synthesize_plain(spec)):
        return result
    spec, parsed = parse_request(spec, options)
    return synthesize_table(*read_spec_in_time(spec, parsed), default_store())


def synthesize_plain(spec: Any) -> Result | None:
    """The answer under the default options, if the spec is a plain four-bit permutation."""
    if (values := plain_values(spec)) is None:
        return None
    store = default_store()
    if (gates := fewest_gates(values, store, Control())) is None:
        solved = prepare_and_solve(plain_table(values), DEFAULT_OPTIONS, store)
        return Result(DEFAULT_OPTIONS, *solved)
    return Result(DEFAULT_OPTIONS, values, IN_ORDER, gates, len(gates), None)


def synthesize_table(
    table: TruthTable, options: SynthesisOptions, store: TableStore, control: Control | None = None
) -> Result:
    """At the deadline, the best found. Without a control, the tables are built off the clock."""
    if not options.basis:
        return Result(options, *solve(table, options, store, control))
    from .synthesizing_for_basis import synthesize_and_lower  # NumPy is slow to import.

    return synthesize_and_lower(table, options, store, control)
