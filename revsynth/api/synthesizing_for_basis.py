"""Synthesis with a `basis`: finds the circuits that are worth lowering, and keeps the best."""

from collections.abc import Sequence
from contextlib import nullcontext, suppress
from dataclasses import replace

from ..circuits import TruthTable
from ..engine import Control, Objective
from ..errors import InputError, ResourceError
from ..lowering.functions.beam import MAX_WIRES as SEARCHED_WIRES
from ..lowering.pipeline import lower
from ..lowering.target import Target, target_for
from ..options import SynthesisOptions
from ..synthesis import Problem, pose, prepare, solve, timeout_for
from ..tables import TableStore
from .results import Result, with_check

# Synthesis's share of the work and the time. It is less where the search for CX needs no circuit.
_SHARE, _SHARE_BESIDE_A_SEARCH, _LEAST_SHARE = 0.7, 0.25, 0.1
_WORK_ON_T = 0.1  # Beyond four wires, so that it takes no longer than synthesis.
_MOST_BITS_TRIED_TWICE = 45_000  # Of an oracle's table.
_SECONDS_PER_BIT = 5e-5  # Of a table: what lowering it takes, whatever the circuit.
_PERMUTATION_BESIDE_ORACLE = 4


def synthesize_and_lower(
    table: TruthTable, options: SynthesisOptions, store: TableStore, control: Control | None
) -> Result:
    problem = pose(table, options)
    target = target_for(options, problem.wires)
    attempts = _attempts(problem, options)
    if control is None:
        for at, each in enumerate(attempts):
            with suppress(InputError) if at else nullcontext():
                prepare(problem, each, store)
        control = options.control(timeout_for(problem, options))
    control.allow_slow_work()
    results = _synthesized(problem, attempts, store, control)
    return _best_lowered(
        problem, results, target._replace(is_firm=options.timeout is not None), store, control
    )


def _synthesized(
    problem: Problem, attempts: Sequence[SynthesisOptions], store: TableStore, control: Control
) -> list[Result]:
    table, first = problem.table, attempts[0]
    is_searched = first.basis == "cx" and first.any_objective and problem.wires <= SEARCHED_WIRES
    work = time = _SHARE_BESIDE_A_SEARCH if is_searched else _SHARE
    if problem.wires > SEARCHED_WIRES:
        bits = len(table.values) * table.outputs
        needed = bits * _SECONDS_PER_BIT
        if first.timeout and not problem.is_oracle:
            needed *= _PERMUTATION_BESIDE_ORACLE
        if remaining := control.remaining():
            time = max(_LEAST_SHARE, min(time, 1 - needed / remaining))
        if (
            problem.is_oracle
            and len(attempts) > 1
            and (
                bits > control.open_work(_MOST_BITS_TRIED_TWICE)
                or control.reserve(2 * needed).expired()
            )
        ):
            attempts = [each for each in attempts if each.objective != "quantum_cost"]
    results, searching = (
        [],
        control.share(time, of_work=_beyond_four(problem, work / len(attempts))),
    )
    for at, each in enumerate(attempts):
        with suppress(InputError) if at else nullcontext():
            solved = solve(table, each, store, searching.share(1 / (len(attempts) - at)))
            results.append(Result(each, *solved))
    return results


def _best_lowered(
    problem: Problem,
    results: Sequence[Result],
    target: Target,
    store: TableStore,
    control: Control,
) -> Result:
    work = 1.0
    if problem.is_oracle:
        target = target._replace(oracle_inputs=problem.table.inputs)
    if target.for_t and not control.fills_time:
        work = _beyond_four(problem, _WORK_ON_T)
    # Where the spec leaves choices, circuits may differ in their function or their wires' roles.
    alike: dict[object, list[Result]] = {}
    for result in results:
        alike.setdefault(None if _is_fixed(problem) else result.gates, []).append(result)
    refusal, done = None, list[tuple[tuple[int, int], Result]]()
    for at, group in enumerate(alike.values()):
        if done and problem.wires > SEARCHED_WIRES and control.expired():
            break
        forms = [result.to_circuit() for result in group]
        share = control.share(1 / (len(alike) - at), of_work=work)
        try:
            lowered = lower(forms, target, store, share)
        except (InputError, ResourceError) as error:
            refusal = error
            continue
        group[0].lowered = with_check(lowered)
        counts = (lowered.t, lowered.cx) if target.for_t else (lowered.cx, lowered.t)
        done.append((counts, group[0]))
    if refusal and not done:
        raise refusal
    return min(done, key=lambda each: each[0])[1]


def _beyond_four(problem: Problem, share: float) -> float:
    """On up to four wires, all the work is soon done."""
    return share if problem.wires > 4 else 1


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
    elif _is_fixed(problem) and problem.wires <= SEARCHED_WIRES:
        objectives = ("gates",)
    attempts = [replace(options, objective=objective) for objective in objectives]
    has_no_spare = options.basis == "clifford_t" and not (options.ancillas or options.up_to_phase)
    if has_no_spare and problem.wires > 3 and not _is_fixed(problem):
        # Only the even ones among the functions that fit can be lowered.
        attempts.append(replace(attempts[0], library="nct"))
    return attempts
