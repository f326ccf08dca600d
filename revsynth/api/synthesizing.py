"""Synthesis as users call it: with a `basis`, the result is lowered too."""

from contextlib import nullcontext, suppress
from dataclasses import replace
from typing import Any

from ..circuits import TruthTable
from ..engine import Control, Objective
from ..errors import InputError, ResourceError
from ..formats import plain_table, plain_values
from ..lowering.request import SEARCH_SHARE, Request
from ..options import DEFAULT_OPTIONS, SynthesisOptions
from ..synthesis import (
    IN_ORDER,
    Problem,
    fewest_gates,
    pose,
    prepare,
    prepare_and_solve,
    solve,
    timeout_for,
)
from ..tables import TableStore, default_store
from .results import Result, with_check
from .specs import parse_request, read_spec_in_time

_SEARCHED_WIRES = 5  # Up to here, the search for CX needs no circuit to start from.
_SECONDS_PER_BIT = 5e-5  # Of a table's outputs.
_LAYERS_BESIDE_TOURS = 4  # A permutation takes so many times as long as an oracle of its size.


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
    if control is None:
        problem = pose(table, options)
        for at, each in enumerate(_attempts(problem, options)):
            with suppress(InputError) if at else nullcontext():
                prepare(problem, each, store)
        control = options.control(timeout_for(problem, options))
    return _synthesize_and_lower(table, options, store, control)


def _synthesize_and_lower(
    table: TruthTable, options: SynthesisOptions, store: TableStore, control: Control
) -> Result:
    assert options.basis
    from ..lowering.pipeline import lower  # NumPy is slow to import.

    control.allow_slow_work()
    problem = pose(table, options)
    attempts = _attempts(problem, options)
    request = Request(
        options.basis,
        options.ancillas,
        options.up_to_phase,
        afresh=options.any_objective,
        oracle_inputs=table.inputs if problem.is_oracle else None,
        is_firm=options.timeout is not None,
    )
    searches_on = (
        options.basis == "cx" and options.any_objective and problem.wires <= _SEARCHED_WIRES
    )
    share = 0.25 if searches_on else 0.7
    if (remaining := control.remaining()) and problem.wires > _SEARCHED_WIRES:
        # Lowering so large a table takes this long, whatever the circuit.
        needed = _SECONDS_PER_BIT * len(table.values) * table.outputs
        if request.is_firm and not problem.is_oracle:
            needed *= _LAYERS_BESIDE_TOURS
        share = max(0.1, min(share, 1 - needed / remaining))
        if needed > remaining / 2 and problem.is_oracle and len(attempts) > 1:
            attempts = [each for each in attempts if each.objective != "quantum_cost"]
    results = []
    for at, each in enumerate(attempts):
        with suppress(InputError) if at else nullcontext():
            time = control.share(share / (len(attempts) - at * share))
            results.append(Result(each, *solve(table, each, store, time)))
    # Where the spec leaves choices, circuits may differ in their function or their wires' roles.
    alike: dict[object, list[Result]] = {}
    for result in results:
        alike.setdefault(None if _is_fixed(problem) else result.gates, []).append(result)
    refusal = None
    done: list[tuple[tuple[int, int], int]] = []
    for at, group in enumerate(alike.values()):
        forms = [result.to_circuit() for result in group]
        is_late = control.expired() and problem.wires > _SEARCHED_WIRES
        if is_late and done:
            break
        try:
            lowered = lower(forms, request, store, control.share(SEARCH_SHARE / (len(alike) - at)))
        except (InputError, ResourceError) as error:
            refusal = error
            continue
        group[0].lowered = with_check(lowered)
        done.append((request.rank(lowered), results.index(group[0])))
    if refusal and not done:
        raise refusal
    return results[min(done)[1]]


def _is_fixed(problem: Problem) -> bool:
    """Whether all circuits for it have one function, on the same wires."""
    table = problem.table
    is_whole = set(table.cares) == {(1 << table.outputs) - 1}
    return is_whole and not (problem.moves_outputs or problem.is_embedded)


def _attempts(problem: Problem, options: SynthesisOptions) -> list[SynthesisOptions]:
    """The circuits that are worth lowering. All but the first may turn out not to exist."""
    if not options.any_objective or options.library == "linear":
        return [options]
    objectives: tuple[Objective, ...] = ("quantum_cost", "gates")
    if options.basis == "clifford_t":
        objectives = ("toffoli", "gates")
    elif _is_fixed(problem) and problem.wires <= _SEARCHED_WIRES:
        objectives = ("gates",)
    attempts = [replace(options, objective=objective) for objective in objectives]
    has_no_spare = options.basis == "clifford_t" and not (options.ancillas or options.up_to_phase)
    if has_no_spare and problem.wires > 3 and not _is_fixed(problem):
        # Only the even ones among the functions that fit can be lowered.
        attempts.append(replace(attempts[0], library="nct"))
    return attempts
