"""Two-qubit gates and their depth on a device, beside Qiskit's level 3 and pytket.

    python benchmarks/qiskit/devices.py programs [FOLDER] [--device heavy-hex|all|FakeTorino|...]
    python benchmarks/qiskit/devices.py permutations [--count N]

FOLDER adds its `.qc` files to the dozen programs. The fake backends need qiskit-ibm-runtime.
"""

import random
import time
from collections.abc import Callable
from functools import partial
from importlib import import_module
from pathlib import Path
from statistics import geometric_mean, mean
from typing import Any

import qiskit
import typer
from programs import PROGRAMS
from qiskit.circuit import ForLoopOp, IfElseOp
from qiskit.transpiler import CouplingMap, Target

import revsynth
import revsynth.qiskit
from revsynth.formats import to_qiskit
from revsynth.qiskit.control_flow import two_qubit_gates

QISKIT, OURS = "Qiskit", "transpile"
MOST_BESIDE_QISKIT = 0.43  # On heavy-hex.
MOST_ON_A_LINE = 32

Counts = tuple[int, int]
"""Two-qubit gates, and their depth outside control flow."""

app = typer.Typer(add_completion=False, pretty_exceptions_enable=False)


def _target(device: str) -> Any:
    if device.startswith("Fake"):
        return getattr(import_module("qiskit_ibm_runtime.fake_provider"), device)().target
    coupling = {"heavy-hex": CouplingMap.from_heavy_hex(5), "all": None}[device]
    gates = ["rz", "sx", "x", "cz", "measure", "reset"]
    target = Target.from_configuration(gates, coupling_map=coupling)
    target.add_instruction(IfElseOp, name="if_else")
    target.add_instruction(ForLoopOp, name="for_loop")
    return target


def _counts(circuit: Any) -> Counts:
    depth = circuit.depth(lambda each: len(each.qubits) == 2 and not each.is_directive())
    return two_qubit_gates(circuit), depth


def _by_qiskit(circuit: Any, target: Any, **methods: str) -> Counts:
    options = {"target": target, "optimization_level": 3, "seed_transpiler": 0}
    return _counts(qiskit.transpile(circuit, **options, **methods))


def _by_us(circuit: Any, target: Any) -> Counts:
    return _counts(revsynth.qiskit.transpile(circuit, target=target, seed_transpiler=0))


def _by_pytket(circuit: Any, target: Any) -> Counts | None:
    """The better of its peephole and its greedy Pauli synthesis, routed and cleaned up.

    It gets the circuit as Qiskit opens it, with angles bound, and cannot take control flow so.
    """
    from pytket import OpType, passes, qasm
    from pytket.architecture import Architecture

    if circuit.has_control_flow_op():
        return None
    bound = circuit.assign_parameters([0.3 + at / 7 for at in range(circuit.num_parameters)])
    gates = ["h", "x", "z", "s", "sdg", "t", "tdg", "rz", "ry", "u3", "cx", "cz", "ccx", "swap"]
    bound.remove_final_measurements()
    opened = qiskit.transpile(bound, basis_gates=gates, optimization_level=0)
    results, coupling = [], target.build_coupling_map()
    rebase = passes.AutoRebase({OpType.CX, OpType.TK1})
    for first in ([], [passes.GreedyPauliSimp()]):
        steps = [rebase, *first, passes.FullPeepholeOptimise()]
        if coupling is not None:
            edges = sorted({(min(edge), max(edge)) for edge in coupling.get_edges()})
            steps += [passes.DefaultMappingPass(Architecture(edges)), rebase]
            steps += [passes.KAKDecomposition(allow_swaps=False), passes.CliffordSimp(False)]
        made = qasm.circuit_from_qasm_str(qiskit.qasm2.dumps(opened))
        for step in (*steps, passes.SynthesiseTket()):
            step.apply(made)
        results.append((made.n_2qb_gates(), made.depth_2q()))
    return min(results)


CONTENDERS: dict[str, Callable[[Any, Any], Counts | None]] = {
    QISKIT: _by_qiskit,
    "pytket": _by_pytket,
    "optimization": partial(_by_qiskit, optimization_method="revsynth"),
    "init": partial(_by_qiskit, init_method="revsynth"),
    "both": partial(_by_qiskit, init_method="revsynth", optimization_method="revsynth"),
    OURS: _by_us,
}


@app.command()
def programs(
    folder: Path | None = typer.Argument(None),  # noqa: B008
    device: str = "heavy-hex",
    pytket: bool = True,
) -> None:
    """Each contender's two-qubit gates, depth and seconds, and their ratios to Qiskit's."""
    target, circuits = _target(device), {name: make() for name, make in PROGRAMS.items()}
    for path in sorted(folder.glob("*.qc")) if folder else ():
        circuits[path.stem] = to_qiskit(revsynth.read_circuit(path.read_bytes()))
    names = [name for name in CONTENDERS if pytket or name != "pytket"]
    ratios: dict[str, list[list[float]]] = {name: [] for name in names}
    print(" " * 16, *(f"{name:>18}" for name in names))
    for title, circuit in circuits.items():
        row: dict[str, tuple[float, ...]] = {}
        try:
            for name in names:
                started = time.perf_counter()
                if counts := CONTENDERS[name](circuit, target):
                    row[name] = (*counts, time.perf_counter() - started)
        except qiskit.transpiler.TranspilerError as error:
            print(f"{title} is left out: {error}")
            continue
        for name, figures in row.items():
            ratios[name].append([a / b for a, b in zip(figures, row[QISKIT], strict=True)])
        cells = ("{:6}{:6}{:6.1f}".format(*row[n]) if n in row else " " * 18 for n in names)
        print(f"{title:16}", *cells, flush=True)
    for name, rows in ratios.items():
        gates, depth, seconds = map(geometric_mean, zip(*rows, strict=True))
        worse = sum(row[0] > 1 for row in rows)
        print(f"{name}: gates {gates:.3f}, depth {depth:.3f}, time {seconds:.1f}, worse on {worse}")
    share = geometric_mean(row[0] for row in ratios[OURS])
    raise typer.Exit(device == "heavy-hex" and share > MOST_BESIDE_QISKIT)


@app.command()
def permutations(count: int = 20) -> None:
    """Random four-bit permutations on a line, with every qubit ending in its place."""
    chance, counts = random.Random(4), []
    for _ in range(count):
        result = revsynth.synthesize(chance.sample(range(16), 16), basis="cx", connectivity="line")
        assert result.lowered
        counts.append(result.lowered.cx)
    print(*counts, f"\nmean {mean(counts):.1f}, target {MOST_ON_A_LINE}")
    raise typer.Exit(mean(counts) > MOST_ON_A_LINE)


if __name__ == "__main__":
    app()
