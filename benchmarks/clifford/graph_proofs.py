"""Proven Cliffords and linear maps by the graph's shape: builds, times and mean CX.

    python benchmarks/clifford/graph_proofs.py [--samples N]
    python benchmarks/clifford/graph_proofs.py --every clifford-5 | linear-6
    python benchmarks/clifford/graph_proofs.py --graphs clifford:0-1,1-2,2-3,3-4,3-5 --keep-tables

Each table is built anew, as on first use, unless those in REVSYNTH_DATA are kept. Qiskit's level 3
starts from the same qubits and lets them end anywhere, so it stands beside `relabel_outputs`.
"""

import argparse
import itertools
import os
import statistics
import tempfile
import time
from collections.abc import Sequence
from typing import Any

from qiskit import transpile
from qiskit.quantum_info import random_clifford
from qiskit.synthesis import synth_clifford_full, synth_cnot_count_full_pmh
from qiskit.synthesis.linear import random_invertible_binary_matrix
from qiskit.transpiler import CouplingMap

import revsynth
from revsynth.circuits import CouplingGraph, named_graph
from revsynth.clifford import clifford_table
from revsynth.engine import Control
from revsynth.tables import default_store

USUAL = (
    "clifford:0-1,1-2,2-3,3-4",
    "clifford:0-1,1-2,2-3,2-4",
    "clifford:0-1,1-2,2-3,3-4,0-4",
    "clifford:0-1,1-2,2-3,3-4,4-5",
    "linear:0-1,1-2,2-3,3-4,4-5",
    "linear:0-1,1-2,2-3,3-4,2-5",
    "linear:0-1,1-2,2-3,3-4,4-5,0-5",
    "linear:0-1,1-2,3-4,4-5,0-3,1-4,2-5",
)


def every_shape(qubits: int) -> list[CouplingGraph]:
    """Each comes from one with an edge more."""
    shapes = [named_graph("all", qubits)]
    for graph in shapes:
        for edges in itertools.combinations(graph.edges, len(graph.edges) - 1):
            thinner = CouplingGraph.of(qubits, edges)
            if thinner.connects(range(qubits)) and thinner.shape[0] not in shapes:
                shapes.append(thinner.shape[0])
    return shapes[::-1]


def parsed(text: str) -> tuple[str, CouplingGraph]:
    library, _, listed = text.partition(":")
    edges = [(int(a), int(b)) for a, b in (edge.split("-") for edge in listed.split(","))]
    return library, CouplingGraph.of(1 + max(map(max, edges)), edges)


def ours(problems: Sequence[Any], **options: Any) -> str:
    results, ms = [], []
    for problem in problems:
        start = time.perf_counter()
        results.append(revsynth.synthesize_clifford(problem, **options))
        ms.append(1000 * (time.perf_counter() - start))
    return (
        f"CX {statistics.mean(result.cx for result in results):.2f}, "
        f"{sum(result.optimal for result in results)} of {len(results)} proven, "
        f"median {statistics.median(ms):.1f} ms, most {max(ms):.0f} ms"
    )


def by_qiskit(problem: Any, library: str, graph: CouplingGraph) -> int:
    synthesize = synth_cnot_count_full_pmh if library == "linear" else synth_clifford_full
    routed = transpile(
        synthesize(problem),
        coupling_map=CouplingMap([*graph.edges, *(edge[::-1] for edge in graph.edges)]),
        initial_layout=list(range(graph.wires)),
        basis_gates=["cx", "u"],
        optimization_level=3,
        seed_transpiler=0,
    )
    return int(routed.count_ops().get("cx", 0))


def measure(library: str, graph: CouplingGraph, samples: int) -> None:
    draw = random_invertible_binary_matrix if library == "linear" else random_clifford
    problems = [draw(graph.wires, seed) for seed in range(samples)]
    start = time.perf_counter()
    table = clifford_table(graph.wires, library == "linear", default_store(), Control(), graph)
    seconds, size = time.perf_counter() - start, table.file_bytes / 1e6
    print(f"{table.model.name}: table depth {table.depth}, {size:.1f} MB, ready in {seconds:.1f} s")
    options = {"library": library, "connectivity": graph}
    print(f"  in place:  {ours(problems, **options)}")
    peer = statistics.mean(by_qiskit(problem, library, graph) for problem in problems)
    relabelled = ours(problems, relabel_outputs=True, **options)
    print(f"  any order: {relabelled}; Qiskit {peer:.2f}", flush=True)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--samples", type=int, default=50)
    parser.add_argument("--graphs", nargs="+", default=USUAL, metavar="LIBRARY:EDGES")
    parser.add_argument("--every", metavar="LIBRARY-QUBITS", help="every connected shape")
    parser.add_argument("--keep-tables", action="store_true")
    arguments = parser.parse_args()
    cases = list(map(parsed, arguments.graphs))
    if arguments.every:
        kind, _, width = arguments.every.partition("-")
        cases = [(kind, shape) for shape in every_shape(int(width))]
    with tempfile.TemporaryDirectory() as folder:
        if not arguments.keep_tables:
            os.environ["REVSYNTH_DATA"] = folder
        for case in cases:
            measure(*case, arguments.samples)
