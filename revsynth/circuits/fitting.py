"""Whether a circuit fits a coupling graph: each gate must lie on a connected set of wires."""

from collections.abc import Iterable, Iterator
from functools import cache

from ..errors import InputError
from ..pacing import paced
from .circuit import Circuit, Opaque, Operation
from .coupling import Connectivity, CouplingGraph, named_graph
from .rewiring import is_wrapper, parts_of, rewired
from .statements import Conditional, Statement, runs_of

_MOST_SHOWN = 8
_LONGEST_NAME = 60


def graph_to_fit(connectivity: Connectivity, circuit: Circuit) -> CouplingGraph | None:
    """The graph on the circuit's wires, or an InputError that names the first gate off it.

    It need not be connected. None if it is complete, since then any gate fits.
    """
    if connectivity == "all":
        return None
    if isinstance(connectivity, str):
        graph = named_graph(connectivity, circuit.width)
    else:
        graph = connectivity.on_first(circuit.width)
    if graph.is_complete:
        return None
    if misfit := first_misfit(circuit.operations, graph):
        raise InputError(_why_not(circuit, *misfit))
    return graph


def first_misfit(
    operations: Iterable[Operation], graph: CouplingGraph
) -> tuple[int, Operation] | None:
    """The index of the first operation that is or holds a gate off the graph, and that gate."""
    connects = cache(graph.connects)
    seen: dict[int, Operation] = {}  # The readers repeat one object for equal gates.
    for at, operation in enumerate(paced(operations)):
        if id(operation) not in seen:
            seen[id(operation)] = operation
            for gate in _gates_in(operation):
                if not connects(gate.wires):
                    return at, gate
    return None


def _gates_in(operation: Operation) -> Iterator[Operation]:
    """A gate that has a body counts as its parts."""
    parts: Iterable[Operation]
    if isinstance(operation, Conditional):
        parts = operation.operations
    elif isinstance(operation, Statement):
        parts = operation._parts or (each for run in runs_of(operation) for each in run)
    elif isinstance(operation, Opaque) and (inside := _control_flow(operation)) is not None:
        parts = (rewired(each, operation.targets) for each in inside)
    elif isinstance(operation, Opaque) and is_wrapper(operation):
        parts = parts_of(operation)
    else:
        yield operation
        return
    for part in paced(parts):
        yield from _gates_in(part)


def _control_flow(operation: Opaque) -> Iterable[Operation] | None:
    return operation._foreign.gates_inside if operation._foreign else None


def _why_not(circuit: Circuit, at: int, gate: Operation) -> str:
    more = ", ..." * (len(gate.wires) > _MOST_SHOWN)
    shown = gate.wires[:_MOST_SHOWN]
    names = ",".join(circuit.wire_names[wire][:_LONGEST_NAME] for wire in shown)
    name = gate.name.removeprefix("gate ")[:_LONGEST_NAME]
    if isinstance(gate, Opaque):
        name = "c" * min(len(gate.controls), _MOST_SHOWN) + name
    place = "operation" if gate is circuit.operations[at] else "inside operation"
    return (
        f"the circuit does not fit connectivity: {name}({names}{more}), {place} {at + 1:,}, lies "
        f"on wires {', '.join(map(str, shown))}{more}, which the edges among them do not join. "
        "Routing is Qiskit's job: see revsynth.qiskit.transpile"
    )
