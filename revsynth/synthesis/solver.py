"""From a problem to a checked circuit."""

from ..circuits import Gate, TruthTable, graph_for
from ..engine import DEFAULT_MODEL, Control, model_for
from ..errors import InputError, TableError
from ..options import SynthesisOptions
from ..tables import DEEPEST, Table, TableStore
from .methods import METHODS, Method, Solution, Task, lacked_time
from .problem import Problem, pose
from .renumbering import numbered_back, renumbered
from .shortcut import try_shortcut
from .solved import Solved

DEFAULT_TIMEOUT = 30.0
"""Seconds, for any problem whose search is not known to end soon."""
TIMEOUT_BEYOND_FOUR = 4.5
"""Seconds, on five wires and more. With reading and checking, the answer comes within 5."""

_WIDEST_GATE = {"linear": 2, "nct": 3}


def prepare_and_solve(table: TruthTable, options: SynthesisOptions, store: TableStore) -> Solved:
    """Without the shortcut, on a clock that starts once the tables have been built."""
    problem = pose(table, options)
    prepare(problem, options, store)
    return _solve(Task(problem, options, store, options.control(timeout_for(problem, options))))


def prepare(problem: Problem, options: SynthesisOptions, store: TableStore) -> None:
    """Builds the tables that the problem needs."""
    if problem.is_packed:
        model = model_for(options, problem.wires)
        store.get(model, Control(options.timeout if model is DEFAULT_MODEL else None))
    elif get_tables := _method_for(problem, options).prepare:
        get_tables(problem, options, store)


def timeout_for(problem: Problem, options: SynthesisOptions) -> float | None:
    # Whoever names a seed or an effort wants that work done, however busy the machine is.
    if not problem.is_packed and not options.names_its_work:
        return options.time_limit(TIMEOUT_BEYOND_FOUR)
    ends_soon = problem.is_whole and model_for(options, problem.wires) is DEFAULT_MODEL
    return None if ends_soon and not options.timeout else options.time_limit(DEFAULT_TIMEOUT)


def solve(
    table: TruthTable, options: SynthesisOptions, store: TableStore, control: Control | None = None
) -> Solved:
    """At the deadline, the best found. Without a control, as `prepare_and_solve`."""
    if control is None:
        quick = None if options.timeout else try_shortcut(table, options, store, Control())
        return quick or prepare_and_solve(table, options, store)
    # Only the general way keeps back time for a circuit without proof.
    ends_in_time = control.probe_budget is not None or control.remaining() is None
    if ends_in_time and (result := try_shortcut(table, options, store, control)):
        return result
    return _solve(Task(pose(table, options), options, store, control))


def _method_for(problem: Problem, options: SynthesisOptions) -> Method:
    for method in METHODS:
        if problem.wires in method.wires and method.takes(problem, options):
            return method
    raise InputError(f"no method solves a problem on {problem.wires} wires with these options")


def _solve(task: Task) -> Solved:
    problem, options, store, control = task
    if not problem.is_packed:
        control.allow_slow_work()
    gates, lower_bound, note, advice = _search(task)
    is_plain = problem.is_packed and options.connectivity == "all"
    is_allowed = is_plain or _allows(task, set(gates))
    placement = problem.placement_of(gates) if is_allowed else None
    if placement is None or (cost := task.cost_of(gates)) < lower_bound:
        source = f"The search on {problem.wires} wires"
        if problem.is_packed:
            source = f"The table {model_for(options, problem.wires).name}"
        raise TableError(
            f"{source} gave a wrong answer, which was withheld. Run `revsynth verify`."
        )
    if cost > lower_bound and not (note := note or advice):
        if problem.is_packed:
            note = _advice(store.get(model_for(options, problem.wires), control))
        else:
            more = "A longer timeout" if lacked_time(control) else "More effort"
            note = f"No proof was in reach. {more} may give a better circuit."
    # A batch keeps every result, and an embedding can have thousands of layouts.
    return Solved(problem._replace(layouts=()), placement, gates, lower_bound, note)


def _search(task: Task) -> Solution:
    problem, connectivity = task.problem, task.options.connectivity
    method = _method_for(problem, task.options)
    if connectivity == "all" or not problem.is_packed:
        return method.solve(task)
    order = graph_for(connectivity, problem.wires).shape[1]
    found = method.solve(task._replace(problem=renumbered(problem, order)))
    return found._replace(gates=numbered_back(found.gates, order))


def _allows(task: Task, gates: set[Gate]) -> bool:
    graph = graph_for(task.options.connectivity, task.problem.wires)
    widest = _WIDEST_GATE.get(task.options.library, graph.wires)
    return all(
        len(set(wires)) == len(wires) <= widest
        and 0 <= min(wires) <= max(wires) < graph.wires
        and (graph.is_complete or graph.connects(wires))
        for wires in (gate.wires for gate in gates)
    )


def _advice(table: Table) -> str:
    advice = "Time ran out before a proof. Allow a longer timeout"
    if table.model != DEFAULT_MODEL:
        return (
            f"{advice}, or build a table deeper than this one (depth {table.depth}) with "
            f"`{table.model.build_command}`, adding --depth if need be."
        )
    if table.depth >= DEEPEST:
        return f"{advice}."
    return f"{advice}, or build a deeper table with `revsynth build --depth {table.depth + 1}`."
