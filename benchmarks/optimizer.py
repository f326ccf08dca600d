"""The optimiser on a folder of circuits, beside Qiskit, and how it scales. Times are CPU time.

python benchmarks/optimizer.py compare FOLDER [--template-limit SECONDS] [--keep FILE]
python benchmarks/optimizer.py objectives FOLDER
python benchmarks/optimizer.py scaling
"""

import json
import random
import sys
import time
from collections.abc import Iterator
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor, wait
from pathlib import Path
from typing import Annotated, Any

import typer

import revsynth
from revsynth.circuit import Circuit, Opaque
from revsynth.errors import InputError
from revsynth.formats import read_circuit
from revsynth.gate import Gate
from revsynth.interop import to_qiskit
from revsynth.peephole import Optimized

SUFFIXES = (".real", ".tfc", ".qc", ".qasm")
app = typer.Typer(add_completion=False, pretty_exceptions_enable=False)


def circuits_in(folder: Path) -> Iterator[tuple[str, Circuit]]:
    for path in sorted(path for path in folder.rglob("*") if path.suffix in SUFFIXES):
        name = str(path.relative_to(folder))
        try:
            yield name, read_circuit(path.read_bytes(), filename=path.name)
        except InputError as error:
            print(f"not read: {name}: {error}", file=sys.stderr)


def for_qiskit(circuit: Circuit) -> Any:
    """Measurements, resets and statements become barriers, which `to_qiskit` can convert."""
    operations = [
        Opaque("barrier", operation.wires)
        if operation.name in ("measure", "reset", "statement")
        else operation
        for operation in circuit.operations
    ]
    return to_qiskit(circuit.with_operations(operations))


def timed(circuit: Circuit, **options: Any) -> tuple[Optimized, float]:
    started = time.process_time()
    result = revsynth.optimize(circuit, **options)
    return result, time.process_time() - started


def verdict(target: str, measured: str, met: bool) -> bool:
    print(f"{'met   ' if met else 'MISSED'} {target}: {measured}")
    return met


@app.command()
def compare(
    folder: Path,
    template_limit: Annotated[float, typer.Option(help="Qiskit's seconds a circuit.")] = 4.0,
    keep: Annotated[
        Path | None, typer.Option(help="Keeps Qiskit's results, so a stopped run can go on.")
    ] = None,
) -> None:
    """Gate counts and times beside Qiskit's. All gates are counted as Qiskit counts them."""
    from optimizer_qiskit import QiskitRun, act_alike, gate_count, run_qiskit

    kept = json.loads(keep.read_text()) if keep and keep.exists() else {}
    rows, runs, unequal = [], [], []
    print(f"{'circuit':52}{'before':>7}{'qiskit':>7}{'ours':>7}{'qiskit s':>10}{'our s':>8}")
    for name, circuit in circuits_in(folder):
        try:
            given = for_qiskit(circuit)
        except InputError as error:
            print(f"not converted: {name}: {error}", file=sys.stderr)
            continue
        key = f"{name} {template_limit}"
        if key not in kept:
            kept[key] = run_qiskit(given, template_limit)
            if keep:
                keep.write_text(json.dumps(kept))
        run = QiskitRun(*kept[key])
        result, seconds = timed(circuit)
        ours = for_qiskit(result.circuit)
        if not act_alike(given, ours):
            unequal.append(name)
        runs.append(run)
        rows.append((gate_count(given), run.after_templates, gate_count(ours), seconds))
        print(
            f"{name:52}{rows[-1][0]:7}{rows[-1][1]:7}{rows[-1][2]:7}"
            f"{run.cancellation_seconds + run.template_seconds:9.2f}{' *'[run.timed_out]}"
            f"{seconds:8.2f}"
        )
    if not rows:
        raise typer.BadParameter(f"{folder} holds no circuits")

    before, theirs, mine, my_time = map(sum, zip(*rows, strict=True))
    cancelled, cancel_time, _, template_time, time_outs = map(sum, zip(*runs, strict=True))
    their_time = cancel_time + template_time
    longer = sum(row[2] > row[1] for row in rows)
    largest = max(rows)
    print(f"\n{len(rows)} circuits, {before} gates; * {time_outs} reached the template limit")
    print(f"cancellation alone removed {before - cancelled} in {cancel_time:.1f} s")
    print(f"with templates {before - theirs} in {their_time:.1f} s")
    print(f"revsynth removed {before - mine} in {my_time:.1f} s")
    print(f"the largest circuit, of {largest[0]} gates, took {largest[3]:.2f} s")
    gain = (before - mine) / max(1, before - theirs)
    met = [
        verdict("every circuit equivalent", f"{len(unequal)} differ {unequal}", not unequal),
        verdict("none longer than Qiskit's", f"{longer} longer", not longer),
        verdict("10 times the gates removed", f"{gain:.1f} times", gain >= 10),
        verdict("a tenth of the time", f"{my_time / their_time:.3f}", my_time <= their_time / 10),
    ]
    raise typer.Exit(not all(met))


@app.command()
def objectives(folder: Path) -> None:
    """The totals under each objective, for the circuits on more than four wires."""
    circuits = [circuit for _, circuit in circuits_in(folder) if circuit.width > 4]
    for objective in ("gates", "quantum_cost", "toffoli"):
        results = [timed(circuit, objective=objective) for circuit in circuits]
        before = sum(result.before[objective] for result, _ in results)
        after = sum(result.after[objective] for result, _ in results)
        cheaper = sum(result.after[objective] < result.before[objective] for result, _ in results)
        print(
            f"{objective}: {before} -> {after} in {sum(seconds for _, seconds in results):.1f} s; "
            f"{cheaper} of {len(circuits)} cheaper"
        )


def random_circuit(gates: int, wires: int = 16) -> Circuit:
    chance = random.Random(gates)
    drawn = (chance.sample(range(wires), chance.randint(1, 3)) for _ in range(gates))
    operations = tuple(Gate(tuple(each[1:]), each[0]) for each in drawn)
    return Circuit(tuple(f"w{wire}" for wire in range(wires)), operations)


def own_memory() -> int:
    """Resident bytes, without the mapped tables, which are the same for every circuit."""
    status = Path("/proc/self/status").read_text()
    return 1024 * int(status.partition("RssAnon:")[2].split()[0])


def measure_size(gates: int) -> tuple[int, float, int]:
    """Gates left, seconds, and peak growth in memory. Needs a process of its own."""
    revsynth.optimize(random_circuit(100))  # Opens the tables.
    start = peak = own_memory()
    with ThreadPoolExecutor(1) as pool:
        work = pool.submit(timed, random_circuit(gates))
        while not wait([work], timeout=0.05).done:
            peak = max(peak, own_memory())
    result, seconds = work.result()
    return result.after["gates"], seconds, peak - start


@app.command()
def scaling() -> None:
    """Random NOT, CNOT and Toffoli circuits on 16 wires."""
    seconds, memory = {}, {}
    with ProcessPoolExecutor(1, max_tasks_per_child=1) as pool:
        for gates in (5_000, 10_000, 100_000):
            left, seconds[gates], memory[gates] = pool.submit(measure_size, gates).result()
            print(f"{gates} -> {left} gates, {seconds[gates]:.2f} s, {memory[gates] / 1e6:.0f} MB")
    slower, larger = (each[100_000] / each[10_000] for each in (seconds, memory))
    met = [
        verdict("5,000 gates under 10 s", f"{seconds[5_000]:.2f} s", seconds[5_000] < 10),
        verdict("10 times the gates in 12 times the time", f"{slower:.1f}", slower <= 12),
        verdict("10 times the gates in 12 times the memory", f"{larger:.1f}", larger <= 12),
    ]
    raise typer.Exit(not all(met))


if __name__ == "__main__":
    app()
