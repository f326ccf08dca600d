"""How fast specs and circuit files are read, beside the reference OpenQASM parser."""

import importlib
import random
import time
import timeit
from collections.abc import Callable
from functools import partial

from revsynth.circuits.circuit import Circuit
from revsynth.circuits.gate import Gate
from revsynth.formats import FORMATS, Holds, read_circuit, write_circuit, written_formats
from revsynth.formats.specs.reading import read_problem

WIRES = 100
SMALL, LARGE = 10_000, 100_000


def random_circuit(gates: int) -> Circuit:
    rng = random.Random(gates)
    picks = (rng.sample(range(WIRES), rng.randint(1, 4)) for _ in range(gates))
    names = tuple(f"x{wire}" for wire in range(WIRES))
    return Circuit(names, tuple(Gate(tuple(wires[1:]), wires[0]) for wires in picks))


def seconds(work: Callable[[], object], runs: int = 3) -> float:
    times = []
    for _ in range(runs):
        start = time.perf_counter()
        work()
        times.append(time.perf_counter() - start)
    return min(times)


def main() -> None:
    digits = "C56B90AD3EF84712"
    for kind, spec in (("list", [int(digit, 16) for digit in digits]), ("hex", digits)):
        best = min(timeit.repeat(partial(read_problem, spec), number=50_000, repeat=5))
        print(f"a permutation as {kind}: {best / 50_000 * 1e6:.2f} microseconds")

    small, large = random_circuit(SMALL), random_circuit(LARGE)
    print(f"\nformat  read {LARGE:,} gates  times {SMALL:,} gates  write")
    for form in written_formats(Holds.TOFFOLIS):
        if FORMATS[form].read:
            few, many = (
                seconds(partial(read_circuit, write_circuit(circuit, form)))
                for circuit in (small, large)
            )
            writing = seconds(partial(write_circuit, large, form))
            print(f"{form:7} {many:16.2f} s {many / few:19.1f} {writing:4.2f} s")

    text = write_circuit(small, "qasm3")
    ours = seconds(partial(read_circuit, text))
    theirs = seconds(partial(importlib.import_module("openqasm3").parse, text), runs=1)
    print(
        f"\n{SMALL:,} gates: openqasm3.parse {theirs:.2f} s, {theirs / ours:.0f} times our reader"
    )


if __name__ == "__main__":
    main()
