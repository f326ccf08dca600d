"""What Qiskit and pytket make of a Clifford or a linear map on a coupling graph.

Each method gives its CX, and the node on which each output ends. Inputs stay on their own nodes.
"""

from collections.abc import Callable, Iterator, Sequence
from functools import partial
from typing import Any

from qiskit import QuantumCircuit, qasm2, synthesis, transpile
from qiskit.circuit.library import LinearFunction
from qiskit.quantum_info import Clifford
from qiskit.transpiler import CouplingMap
from qiskit.transpiler.passes.routing.algorithms import ApproximateTokenSwapper

Edges = Sequence[tuple[int, int]]
Routed = tuple[int, list[int]]
Method = Callable[[QuantumCircuit, bool, Edges], Iterator[Routed]]


def counts(
    method: Method, circuit: QuantumCircuit, linear: bool, edges: Edges
) -> list[tuple[int, int]]:
    """Each result's CX with the outputs swapped back into place, and as it is."""
    swapper = ApproximateTokenSwapper(CouplingMap(edges).graph.to_undirected(), seed=0)
    return [
        (cx + 3 * len(swapper.map({end: own for own, end in enumerate(ends)}, 4)), cx)
        for cx, ends in method(circuit, linear, edges)
    ]


def _afresh(circuit: QuantumCircuit, linear: bool) -> QuantumCircuit:
    if linear:
        return synthesis.synth_cnot_count_full_pmh(LinearFunction(circuit).linear)
    return synthesis.synth_clifford_greedy(Clifford(circuit))


def _starts(circuit: QuantumCircuit, linear: bool) -> list[QuantumCircuit]:
    """Qiskit's synthesis, and the input too unless that is far longer."""
    afresh = _afresh(circuit, linear)
    return [afresh, *[circuit] * (circuit.num_nonlocal_gates() < 2 * afresh.num_nonlocal_gates())]


def _holds_line(circuit: QuantumCircuit, edges: Edges) -> bool:
    return all((wire - 1, wire) in edges for wire in range(1, circuit.num_qubits))


def qiskit_for_lines(circuit: QuantumCircuit, linear: bool, edges: Edges) -> Iterator[Routed]:
    wires = list(range(circuit.num_qubits))
    if _holds_line(circuit, edges):
        if linear:
            line = synthesis.synth_cnot_depth_line_kms(LinearFunction(circuit).linear)
        else:
            line = synthesis.synth_clifford_depth_lnn(Clifford(circuit)).decompose()
        yield line.count_ops().get("cx", 0), wires


def qiskit_level_3(circuit: QuantumCircuit, linear: bool, edges: Edges) -> Iterator[Routed]:
    for start in _starts(circuit, linear):
        done = transpile(
            start,
            coupling_map=CouplingMap([*edges, *(edge[::-1] for edge in edges)]),
            basis_gates=["cx", "u"],
            initial_layout=list(range(circuit.num_qubits)),
            optimization_level=3,
            seed_transpiler=0,
        )
        yield done.count_ops().get("cx", 0), done.layout.final_index_layout()


def _on_nodes(circuit: QuantumCircuit) -> Any:
    from pytket.circuit import Node
    from pytket.qasm import circuit_from_qasm_str

    own = circuit_from_qasm_str(qasm2.dumps(circuit), maxwidth=circuit.num_qubits)
    own.rename_units({qubit: Node(qubit.index[0]) for qubit in own.qubits})
    return own


def _routed_by_pytket(circuit: Any, edges: Edges) -> Routed:
    from pytket import Circuit, OpType, passes
    from pytket.architecture import Architecture
    from pytket.predicates import CompilationUnit

    wire_of = {output: wire for wire, output in circuit.implicit_qubit_permutation().items()}
    plain = Circuit()
    for qubit in circuit.qubits:
        plain.add_qubit(qubit)
    for command in circuit:  # Commands name the wires by their inputs.
        plain.add_gate(command.op, command.args)
    unit, device = CompilationUnit(plain), Architecture(edges)
    for step in (
        passes.AutoRebase({OpType.CX, OpType.TK1}),
        passes.RoutingPass(device),
        passes.DecomposeSwapsToCXs(device),
        passes.KAKDecomposition(allow_swaps=False),
        passes.RemoveRedundancies(),
    ):
        step.apply(unit)
    ends = [unit.final_map[wire_of[qubit]].index[0] for qubit in circuit.qubits]
    return unit.circuit.n_2qb_gates(), ends


def _simplified(name: str, circuit: QuantumCircuit, linear: bool, edges: Edges) -> Iterator[Routed]:
    from pytket import passes

    for start in _starts(circuit, linear):
        own = _on_nodes(start)
        getattr(passes, name)().apply(own)
        yield _routed_by_pytket(own, edges)


def pytket_aware(circuit: QuantumCircuit, linear: bool, edges: Edges) -> Iterator[Routed]:
    """Its architecture-aware synthesis, which is for CNOT circuits, and best along a path."""
    from pytket import passes
    from pytket.architecture import Architecture

    if linear:
        own, kinds = _on_nodes(_afresh(circuit, linear)), passes.CNotSynthType
        kind = kinds.HamPath if _holds_line(circuit, edges) else kinds.Rec
        passes.AASRouting(Architecture(edges), cnotsynthtype=kind).apply(own)
        yield own.n_2qb_gates(), list(range(circuit.num_qubits))


METHODS: dict[str, tuple[Method, ...]] = {
    "Qiskit": (qiskit_for_lines, qiskit_level_3),
    "pytket": (
        pytket_aware,
        partial(_simplified, "GreedyPauliSimp"),
        partial(_simplified, "CliffordSimp"),
    ),
}
