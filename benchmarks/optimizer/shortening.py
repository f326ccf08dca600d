"""The optimiser's speed beside Qiskit's, its gains on a folder of circuits, and its deadlines.

python benchmarks/optimizer/shortening.py speed [--million]
python benchmarks/optimizer/shortening.py objectives FOLDER
python benchmarks/optimizer/shortening.py deadlines
"""

import random
import sys
import time
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path
from typing import Any, TypeVar

import typer

import revsynth
from revsynth.circuits import Circuit, Gate
from revsynth.errors import InputError, ResourceError
from revsynth.formats import formats_with_ending, read_circuit, to_qiskit, write_circuit

T = TypeVar("T")


app = typer.Typer(add_completion=False, pretty_exceptions_enable=False)


def circuits_in(folder: Path) -> Iterator[tuple[str, Circuit]]:
    for path in sorted(folder.rglob("*")):
        if not any(each.read for each in formats_with_ending(path.suffix)):
            continue
        name = str(path.relative_to(folder))
        try:
            yield name, read_circuit(path.read_bytes(), filename=path.name)
        except InputError as error:
            print(f"not read: {name}: {error}", file=sys.stderr)


def random_circuit(gates: int, wires: int = 16) -> Circuit:
    chance = random.Random(gates)
    drawn = (chance.sample(range(wires), chance.randint(1, 3)) for _ in range(gates))
    operations = tuple(Gate(tuple(each[1:]), each[0]) for each in drawn)
    return Circuit(tuple(f"w{wire}" for wire in range(wires)), operations)


def timed(call: Callable[[], T]) -> tuple[T, float]:
    started = time.perf_counter()
    return call(), time.perf_counter() - started


def verdict(target: str, measured: str, met: bool) -> bool:
    print(f"{'met   ' if met else 'MISSED'} {target}: {measured}")
    return met


@app.command()
def speed(million: bool = False, wires: int = 16) -> None:
    """Random NOT, CNOT and Toffoli circuits, beside Qiskit's level 3 to the basis u, cx."""
    from qiskit import transpile

    level_3 = partial(transpile, basis_gates=["u", "cx"], optimization_level=3, seed_transpiler=0)
    revsynth.optimize(random_circuit(1000, 5))  # Opens the tables.
    level_3(to_qiskit(random_circuit(100)))
    met, seconds = [], {}
    for gates in (10_000, 100_000, 1_000_000)[: 2 + million]:
        circuit = random_circuit(gates, wires)
        result, seconds[gates] = timed(partial(revsynth.optimize, circuit))
        left = result.after["gates"]
        print(f"{gates:,} gates: {left:,} left in {seconds[gates]:.2f} s")
        if gates == 1_000_000:
            slower = seconds[gates] / seconds[gates // 10]
            met.append(
                verdict("10 times the gates in 12 times the time", f"{slower:.1f}", slower <= 12)
            )
            continue
        _, theirs = timed(partial(level_3, to_qiskit(circuit)))
        ratio = f"{theirs / seconds[gates]:.1f} times; it took {theirs:.2f} s"
        met.append(verdict("faster than Qiskit", ratio, seconds[gates] < theirs))
    raise typer.Exit(not all(met))


@app.command()
def objectives(folder: Path) -> None:
    """The totals under each objective and option, for the circuits on more than four wires."""
    circuits = [circuit for _, circuit in circuits_in(folder) if circuit.width > 4]
    choices: list[dict[str, Any]] = [
        {"objective": "gates"},
        {"objective": "gates", "use_constants": True},
        {"objective": "quantum_cost"},
        {"objective": "quantum_cost", "ancillas": 4},
        {"objective": "toffoli"},
        {"objective": "toffoli", "ancillas": 4},
        {"objective": "toffoli", "use_constants": True},
    ]
    for settings in choices:
        runs = [timed(partial(revsynth.optimize, circuit, **settings)) for circuit in circuits]
        name = settings["objective"]
        costs = [(result.before[name], result.after[name]) for result, _ in runs]
        before, after = map(sum, zip(*costs, strict=True))
        print(
            f"{settings}: {before:,} -> {after:,} in {sum(seconds for _, seconds in runs):.1f} s; "
            f"{sum(new < old for old, new in costs)} of {len(circuits)} cheaper"
        )


def outcome(text: str, timeout: float) -> str:
    try:
        result = revsynth.optimize(text, timeout=timeout)
    except ResourceError:
        return "refused"
    result.text()
    return f"{result.after['gates']:,} left"


@app.command()
def deadlines() -> None:
    """From a file of 200,000 gates to the written result."""
    revsynth.optimize(random_circuit(1000, 5))
    latest = -1e9
    for wires, form in ((16, "qasm2"), (20, "real"), (1000, "text")):
        text = write_circuit(random_circuit(200_000, wires), form)
        for timeout in (0.1, 1, 1.5, 2, 3):
            said, seconds = timed(partial(outcome, text, timeout))
            latest = max(latest, seconds - timeout)
            print(f"{wires} wires, {form}, timeout {timeout} s: {seconds:.2f} s, {said}")
    raise typer.Exit(not verdict("at most 0.25 s late", f"{latest:.2f} s", latest <= 0.25))


if __name__ == "__main__":
    app()
