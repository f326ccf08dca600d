"""CX of Cliffords and linear maps on lines, grids and heavy-hex, beside Qiskit and pytket.

    python benchmarks/clifford/wide_graphs.py random [--qubits 8 16 64 256] [--patience SECONDS]
    python benchmarks/clifford/wide_graphs.py structured [--qubits 25]

Each cell has the CX with the qubits in place, and then with the outputs on any wires. A peer's is
the best of its methods. One that runs out of patience is not tried again on as many qubits, and
leaves a `*`.
"""

import argparse
import itertools
import math
import multiprocessing
import random
import time
from collections.abc import Callable, Iterator
from typing import Any

from qiskit import QuantumCircuit
from qiskit.circuit.library import LinearFunction
from qiskit.quantum_info import Clifford, random_clifford
from qiskit.synthesis import synth_cnot_count_full_pmh, synth_permutation_basic
from qiskit.synthesis.linear import random_invertible_binary_matrix
from qiskit.transpiler import CouplingMap
from routed_peers import METHODS, Edges, Method, counts

import revsynth

Problem = tuple[str, QuantumCircuit, bool]
"""Its name, a circuit, and whether that is linear."""


def line(qubits: int) -> Edges:
    return list(itertools.pairwise(range(qubits)))


def grid(qubits: int) -> Edges:
    """Numbered back and forth, so that Qiskit's methods for lines apply."""
    width = math.isqrt(qubits)
    below = ((node, 2 * width * (node // width + 1) - 1 - node) for node in range(qubits))
    return sorted({*line(qubits), *(edge for edge in below if edge[1] < qubits)})


def heavy_hex(qubits: int) -> Edges:
    """The nodes that are nearest to the middle of a large lattice."""
    lattice = CouplingMap.from_heavy_hex(15)
    distances = lattice.distance_matrix
    from_middle = distances[distances.sum(axis=0).argmin()]
    nodes = sorted(from_middle.argsort(kind="stable")[:qubits].tolist())
    return sorted({(min(edge), max(edge)) for edge in lattice.reduce(nodes).get_edges()})


GRAPHS: dict[str, Callable[[int], Edges]] = {"line": line, "grid": grid, "heavy-hex": heavy_hex}


def random_problems(qubits: int, edges: Edges) -> Iterator[Problem]:
    yield "Clifford", random_clifford(qubits, 0).to_circuit(), False
    yield "linear map", synth_cnot_count_full_pmh(random_invertible_binary_matrix(qubits, 0)), True


def structured_problems(qubits: int, edges: Edges) -> Iterator[Problem]:
    chance, wires = random.Random(0), range(qubits)

    def of_pairs(pairs: Any, *, linear: bool = False) -> tuple[QuantumCircuit, bool]:
        circuit = QuantumCircuit(qubits)
        for pair in pairs:
            for wire in () if linear else pair:
                for name in chance.choices(("h", "s"), k=chance.randrange(4)):
                    getattr(circuit, name)(wire)
            circuit.cx(*pair)
        return circuit, linear

    yield "3n gates on edges", *of_pairs(chance.choices(edges, k=3 * qubits))
    yield "n/4 gates anywhere", *of_pairs(chance.sample(wires, 2) for _ in range(qubits // 4))
    yield "n gates anywhere", *of_pairs(chance.sample(wires, 2) for _ in wires)
    yield "fan-out", *of_pairs(((0, wire) for wire in wires[1:]), linear=True)
    half = qubits // 2
    yield "transversal CX", *of_pairs(((wire, half + wire) for wire in range(half)), linear=True)
    yield "permutation", synth_permutation_basic(chance.sample(wires, qubits)), True


def ours(circuit: QuantumCircuit, linear: bool, edges: Edges) -> str:
    """It is given the matrix alone, and never the circuit."""
    target = Clifford(circuit)
    matrix = LinearFunction(circuit).linear if linear else target
    cells, slowest = [], 0.0
    for relabels in (False, True):
        start = time.perf_counter()
        result = revsynth.synthesize_clifford(
            matrix,
            library="linear" if linear else "clifford",
            connectivity=edges,
            relabel_outputs=relabels,
        )
        slowest = max(slowest, time.perf_counter() - start)
        assert relabels or result.to_qiskit_clifford() == target
        cells.append(result.cx)
    return f"{cells[0]:,} / {cells[1]:,} in {slowest:.1f} s"


class Peers:
    """Each method runs in a process that can be stopped."""

    def __init__(self, patience: float) -> None:
        self._patience, self._pool = patience, self._new_pool()
        self._too_slow: dict[tuple[Method, str], int] = {}

    @staticmethod
    def _new_pool() -> Any:
        pool = multiprocessing.get_context("spawn").Pool(1)
        pool.apply(line, (2,))  # Its imports are no part of the first method's time.
        return pool

    def best(self, tool: str, problem: Problem, edges: Edges) -> str:
        name, circuit, linear = problem
        found, mark = [], ""
        for method in METHODS[tool]:
            if circuit.num_qubits >= self._too_slow.get((method, name), math.inf):
                mark = "*"
                continue
            job = self._pool.apply_async(counts, (method, circuit, linear, edges))
            try:
                found += job.get(self._patience)
            except multiprocessing.TimeoutError:
                self._pool.terminate()
                self._pool, mark = self._new_pool(), "*"
                self._too_slow[method, name] = circuit.num_qubits
            except RuntimeError:  # pytket gives up its search for a path through a large grid.
                mark = "*"
        return " / ".join(f"{min(each):,}" for each in zip(*found, strict=True)) + mark


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("what", choices=["random", "structured"])
    parser.add_argument("--qubits", type=int, nargs="+")
    parser.add_argument("--graphs", choices=GRAPHS, nargs="+", default=GRAPHS)
    parser.add_argument("--patience", type=float, default=5, help="seconds for each method")
    arguments = parser.parse_args()
    is_random, peers = arguments.what == "random", Peers(arguments.patience)
    print("| Graph | Qubits | Input | revsynth | Qiskit | pytket |")
    for qubits in arguments.qubits or ([8, 16, 64, 256] if is_random else [25]):
        for graph in arguments.graphs:
            edges = GRAPHS[graph](qubits)
            for problem in (random_problems if is_random else structured_problems)(qubits, edges):
                cells = [
                    ours(*problem[1:], edges),
                    *(peers.best(t, problem, edges) for t in METHODS),
                ]
                print(f"| {graph} | {qubits} | {problem[0]} | {' | '.join(cells)} |", flush=True)


if __name__ == "__main__":
    main()
