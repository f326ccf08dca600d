"""Cliffords and CNOT circuits: time to a proof, and CX beside Qiskit and pytket.

    python benchmarks/clifford/cliffords.py proofs [--samples N] [--qubits 4 5 6]
    python benchmarks/clifford/cliffords.py linear [--samples N]
    python benchmarks/clifford/cliffords.py peers [--samples N]
    python benchmarks/clifford/cliffords.py counts

Uses the tables in REVSYNTH_DATA. Needs stim and Qiskit; `peers` also needs pytket.
"""

import argparse
import math
import random
import statistics
import time
from collections import Counter
from collections.abc import Callable, Sequence
from typing import Any

import stim
from qiskit import QuantumCircuit, qasm2, transpile
from qiskit.quantum_info import Clifford, random_clifford
from qiskit.synthesis import synth_clifford_full, synth_cnot_count_full_pmh
from qiskit.synthesis.linear import random_invertible_binary_matrix

import revsynth
from revsynth.engine import Control
from revsynth.engine.cliffords import LONGEST_PATH, CliffordModel
from revsynth.tables import CliffordTable

ENCODERS = {
    "5-qubit code": (
        "H 0 1 2 3\nS 0 3\nCY 0 4\nCX 1 4\nCZ 2 0 2 1\nCX 2 4\nCZ 3 0 3 2\nCY 3 4",
        4,
        "XZZXI IXZZX XIXZZ ZXIXZ",
    ),
    "Steane code": (
        "CX 2 4 2 5\nH 0 1 3\nCX 0 2 0 4 0 6 1 2 1 5 1 6 3 4 3 5 3 6",
        2,
        "XIXIXIX IXXIIXX IIIXXXX ZIZIZIZ IZZIIZZ IIIZZZZ",
    ),
    "Shor code": (
        "CX 0 3 0 6\nH 0 3 6\nCX 0 1 0 2 3 4 3 5 6 7 6 8",
        0,
        "ZZIIIIIII IZZIIIIII IIIZZIIII IIIIZZIII IIIIIIZZI IIIIIIIZZ XXXXXXIII IIIXXXXXX",
    ),
}
"""Each code's encoder in standard form, its data qubit, and its stabilizers."""


def timed(solve: Callable[[Any], Any], problems: Sequence[Any]) -> tuple[list[Any], str]:
    solve(problems[0])  # This opens the table, or builds it.
    results, seconds = [], []
    for problem in problems:
        start = time.perf_counter()
        results.append(solve(problem))
        seconds.append(time.perf_counter() - start)
    ms = sorted(1000 * each for each in seconds)
    return results, (
        f"{sum(result.optimal for result in results)} of {len(results)} proven; ms: median "
        f"{statistics.median(ms):.2f}, 90% {ms[len(ms) * 9 // 10]:.2f}, most {ms[-1]:.2f}"
    )


def level_3(circuit: Any) -> int:
    """With routing off, Qiskit may not drop swaps by renaming the qubits."""
    done = transpile(
        circuit,
        basis_gates=["cx", "u"],
        optimization_level=3,
        routing_method="none",
        seed_transpiler=0,
    )
    assert done.layout is None
    return int(done.count_ops().get("cx", 0))


def proofs(samples: int, widths: Sequence[int]) -> None:
    for qubits in widths:
        cliffords = [random_clifford(qubits, seed) for seed in range(samples)]
        results, summary = timed(revsynth.synthesize_clifford, cliffords)
        assert all(r.to_qiskit_clifford() == c for r, c in zip(results, cliffords, strict=True))
        counts = [result.cx for result in results]
        peer = statistics.mean(level_3(synth_clifford_full(each)) for each in cliffords)
        print(f"{qubits} qubits: {summary}")
        print(f"  mean CX {statistics.mean(counts):.2f}, Qiskit {peer:.2f}", end="; ")
        print(sorted(Counter(counts).items()))


def linear(samples: int) -> None:
    def solve(spec: Any) -> revsynth.Result:
        return revsynth.synthesize(spec, library="linear")

    chance = random.Random(0)
    for wires in (5, 6):
        matrices = [random_invertible_binary_matrix(wires, seed) for seed in range(samples)]
        results, summary = timed(solve, matrices)
        peer = statistics.mean(synth_cnot_count_full_pmh(each).size() for each in matrices)
        print(f"{wires} wires, matrices: {summary}")
        print(f"  mean gates {statistics.mean(r.size for r in results):.2f}, Qiskit {peer:.2f}")
        flips = [chance.randrange(1 << wires) for _ in results]
        lists = [[y ^ flip for y in r.function] for r, flip in zip(results, flips, strict=True)]
        results, summary = timed(solve, lists)
        print(f"{wires} wires, affine lists: {summary}")
        print(f"  mean gates {statistics.mean(result.size for result in results):.2f}")


def by_pytket(circuit: Any) -> int:
    """The best of three passes for Cliffords, each followed by its peephole optimiser."""
    from pytket import OpType, passes
    from pytket.qasm import circuit_from_qasm_str

    counts = []
    for first in (
        passes.CliffordSimp(allow_swaps=False),
        passes.CliffordResynthesis(allow_swaps=False),
        passes.GreedyPauliSimp(),
    ):
        own = circuit_from_qasm_str(qasm2.dumps(circuit))
        first.apply(own)
        own.replace_implicit_wire_swaps()
        passes.FullPeepholeOptimise(allow_swaps=False).apply(own)
        assert not own.has_implicit_wireswaps
        counts.append(own.n_gates_of_type(OpType.CX))
    return int(min(counts))


def compare(name: str, circuits: Sequence[Any]) -> None:
    """Each tool gets the circuit. Qiskit may also synthesise its Clifford afresh."""

    def ours(circuit: Any) -> int:
        result = revsynth.synthesize_clifford(circuit)
        assert result.to_qiskit_clifford() == Clifford(circuit)
        return result.cx

    def qiskit(circuit: Any) -> int:
        return min(level_3(circuit), level_3(synth_clifford_full(Clifford(circuit))))

    cells = []
    for tool, count in (("revsynth", ours), ("Qiskit", qiskit), ("pytket", by_pytket)):
        start = time.perf_counter()
        mean = statistics.mean(map(count, circuits))
        cells.append(f"{tool} {mean:.1f} in {(time.perf_counter() - start) / len(circuits):.2f} s")
    print(f"{name}: {', '.join(cells)}", flush=True)


def peers(samples: int) -> None:
    for name, (text, data, stabilizers) in ENCODERS.items():
        encoder = stim.Circuit(text)
        decoder = encoder.to_tableau().inverse()
        for stabilizer in stabilizers.split():
            before = decoder(stim.PauliString(stabilizer))
            assert not before[data] and set(before) <= {0, 3}, f"{name} is not encoded"
        compare(name, [QuantumCircuit.from_qasm_str(encoder.to_qasm(open_qasm_version=2))])
    for qubits in (10, 20):
        circuits = [random_clifford(qubits, seed).to_circuit() for seed in range(samples)]
        compare(f"random Cliffords on {qubits} qubits", circuits)


def counts() -> None:
    """Builds complete tables, whose counts must add up to the order of the group."""
    for model in (CliffordModel(3), CliffordModel(4), CliffordModel(5, linear=True)):
        n, plan = model.qubits, CliffordTable.needs(model, LONGEST_PATH).plan
        by_cost = [
            each.functions for each in CliffordTable.in_memory(model, plan, Control()).levels()
        ]
        if model.linear:
            order = math.prod(2**n - 2**j for j in range(n))
        else:
            order = 2 ** (n * n) * math.prod(4**j - 1 for j in range(1, n + 1)) // 6**n
        assert sum(by_cost) == order
        mean = sum(cost * count for cost, count in enumerate(by_cost)) / order
        print(f"{model.name}: mean {mean:.3f} of {order:,}: {by_cost}", flush=True)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("what", choices=["proofs", "linear", "peers", "counts"])
    parser.add_argument("--samples", type=int, default=20)
    parser.add_argument("--qubits", type=int, nargs="+", default=[4, 5, 6])
    arguments = parser.parse_args()
    if arguments.what == "proofs":
        proofs(arguments.samples, arguments.qubits)
    elif arguments.what == "counts":
        counts()
    else:
        (linear if arguments.what == "linear" else peers)(arguments.samples)
