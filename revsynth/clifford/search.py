"""The fewest controlled Paulis for a Clifford or a linear map, or as few as can be found."""

from ..algebra import ControlledPauli
from ..circuits import CouplingGraph, named_graph
from ..engine import Control
from ..engine.cliffords import EXACT_QUBITS, Placed, Rows
from ..tables import TableStore
from .lower_bounds import least_cx
from .on_graphs import good_circuit_on, quick_circuit_on, tables_for_good_circuit
from .proofs import BoundedCircuit, proven_circuit, proven_with_order
from .tables import clifford_table

# For each pair of qubits, to check the circuit and write it out. A graph's is longer.
_FINISHING_SECONDS, _FINISHING_SECONDS_ON_GRAPH = 1.5e-5, 5e-5
_SHARE_FOR_BOUND = 0.1
_SHARE_BEFORE_PROOF = 0.5
_PROBES_FOR_DOUBTFUL_PROOF = 100_000_000


def prepare_tables(
    qubits: int, linear: bool, store: TableStore, control: Control, graph: CouplingGraph | None
) -> None:
    """Builds those that `fewest_controlled_paulis` needs."""
    graph = graph or named_graph("all", qubits)
    if qubits <= EXACT_QUBITS:
        clifford_table(qubits, linear, store, control, graph)
    if qubits > EXACT_QUBITS or _is_proof_doubtful(graph, linear):
        tables_for_good_circuit(graph, linear, store, control)


def fewest_controlled_paulis(
    rows: Rows,
    linear: bool,
    store: TableStore,
    control: Control,
    known: list[ControlledPauli] | None = None,
    graph: CouplingGraph | None = None,
    relabels: bool = False,
) -> BoundedCircuit:
    """Never longer than `known`, which is a circuit for the same rows, if that fits the graph.

    The graph is connected. With `relabels`, the outputs may end on any wires.
    """
    qubits = len(rows) // 2
    if qubits == 1:
        return BoundedCircuit([], 0)
    graph = graph or named_graph("all", qubits)
    if qubits <= EXACT_QUBITS:
        return _by_table(rows, linear, store, control, known, graph, relabels)
    control.allow_slow_work()
    finishing = _FINISHING_SECONDS if graph.is_complete else _FINISHING_SECONDS_ON_GRAPH
    bound = least_cx(rows, graph, linear, relabels, control.share(_SHARE_FOR_BOUND))
    control = control.reserve(finishing * qubits**2)
    paulis, output_wires = good_circuit_on(rows, graph, linear, relabels, store, control, known)
    return BoundedCircuit(paulis, bound, 0, output_wires)


def _is_proof_doubtful(graph: CouplingGraph, linear: bool) -> bool:
    """Then the good circuit is often the answer, and no search should take all the time unasked."""
    return graph.wires == EXACT_QUBITS and not linear and not graph.is_complete


def _by_table(
    rows: Rows,
    linear: bool,
    store: TableStore,
    control: Control,
    known: list[ControlledPauli] | None,
    graph: CouplingGraph,
    relabels: bool,
) -> BoundedCircuit:
    table = clifford_table(graph.wires, linear, store, control, graph)
    if graph.is_complete and not relabels:
        return proven_circuit([rows], table, control, known)

    def quick() -> Placed:
        found = quick_circuit_on(rows, graph, linear, relabels, control)
        if known is None or any(b not in graph.neighbours[a] for a, b, _, _ in known):
            return found
        return min(Placed(known, tuple(range(graph.wires))), found, key=Placed.size)

    def good() -> Placed:
        own = control.share(_SHARE_BEFORE_PROOF)
        return good_circuit_on(rows, graph, linear, relabels, store, own, known)

    if _is_proof_doubtful(graph, linear):
        probes = control.open_work(_PROBES_FOR_DOUBTFUL_PROOF)
        return proven_with_order(rows, table, control, graph, relabels, good, probes)
    return proven_with_order(rows, table, control, graph, relabels, quick)
