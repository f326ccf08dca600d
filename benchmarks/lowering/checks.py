"""How far the verifier reaches, and how late a lowering ends.

python benchmarks/lowering/checks.py reach FOLDER [FOLDER ...]
python benchmarks/lowering/checks.py deadlines
"""

import random
import time
from collections import Counter
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path
from typing import Any

import typer
from corpus import circuit_files

import revsynth
from revsynth.circuits import Opaque
from revsynth.engine import Control
from revsynth.lowering.verify import Promise, verify

BASES = ("cx", "clifford_t")
NARROW, MOST_GATES, SECONDS = 14, 5_000, 2.0

app = typer.Typer(add_completion=False, pretty_exceptions_enable=False)


def _wide_circuits(folders: list[Path]) -> Iterator[tuple[str, revsynth.Circuit]]:
    paths = (path for folder in folders for path in circuit_files(folder))
    for path in sorted(paths):
        try:
            circuit = revsynth.read_circuit(path.read_bytes(), filename=path.name)
        except revsynth.InputError:
            continue
        if circuit.width > NARROW and len(circuit.operations) <= MOST_GATES:
            yield path.name, circuit


@app.command()
def reach(folders: list[Path]) -> None:
    """The check that each wide circuit gets; and whether it sees a gate dropped, or a T added."""
    checks, faults, chance = Counter[str | None](), Counter[str](), random.Random(0)
    for name, circuit in _wide_circuits(folders):
        for basis in BASES:
            try:
                lowered = revsynth.optimize(circuit, basis=basis, timeout=SECONDS).lowered
            except (revsynth.InputError, revsynth.ResourceError):
                continue
            assert lowered
            checks[lowered.check] += 1
            gates = lowered.circuit.operations
            at, extra = chance.randrange(len(gates)), Opaque("t", chance.choice(gates).wires[:1])
            for wrong in ([*gates[:at], *gates[at + 1 :]], [*gates[:at], extra, *gates[at:]]):
                try:
                    missed_by = verify(circuit.operations, wrong, Promise(), Control()).check
                    faults[f"missed by {missed_by}"] += 1
                except revsynth.RevsynthError:
                    faults["caught"] += 1
            print(name, basis, lowered)
    print("Checks:", dict(checks), "Planted faults:", dict(faults))


@app.command()
def deadlines() -> None:
    chance = random.Random(0)
    drawn = (chance.sample(range(32), chance.randint(1, 3)) for _ in range(200_000))
    gates = tuple(revsynth.Gate(tuple(wires[1:]), wires[0]) for wires in drawn)
    text = revsynth.write_circuit(revsynth.Circuit(tuple(map(str, range(32))), gates), "qasm2")
    oracle, permutation = chance.choices(range(4096), k=4096), chance.sample(range(1024), 1024)
    tasks: dict[str, Callable[..., Any]] = {
        "200,000 gates": partial(revsynth.optimize, text),
        "12 by 12 oracle": partial(revsynth.synthesize, oracle, oracle=True),
        "10 wires": partial(revsynth.synthesize, permutation, ancillas=1),
    }
    for basis in BASES:
        revsynth.optimize("TOF(a,b,c) TOF(c,d,e)", basis=basis)  # Builds the tables.
        for name, task in tasks.items():
            for timeout in (0.1, 1, 3, 10):
                started = time.perf_counter()
                try:
                    outcome = task(basis=basis, timeout=timeout).lowered
                except revsynth.ResourceError:
                    outcome = "refused"
                late = time.perf_counter() - started - timeout
                print(f"{name}, {basis}, timeout {timeout}: {late:+.2f} s, {outcome}")


if __name__ == "__main__":
    app()
