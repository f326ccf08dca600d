"""Circuits beyond exact reach: their sizes beside targets and records, and how the cost grows.

    python benchmarks/synthesis/heuristic.py TASK [NAME...] [--count N] [--timeout S]

`records` reads public circuits from the folder that REVSYNTH_CORPUS names.
"""

import argparse
import os
import random
import resource
import statistics
import time
from array import array
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

from revsynth import Result, synthesize
from revsynth.algebra import is_odd
from revsynth.circuits import Circuit, TruthTable, function_of, metrics_of_gates
from revsynth.engine import Control
from revsynth.engine.heuristic import BeamPlan, Patterns, beam_search
from revsynth.formats import read_circuit
from revsynth.synthesis.methods.heuristic.beams import by_rows

# Timeout and most gates. A number stands for random permutations of so many wires.
TARGETS: dict[str, tuple[float, float]] = {
    "5": (2, 24.5),
    "6": (2, 75),
    "Ascon": (2, 16),
    "hwb5": (60, 22),
    "hwb6": (60, 40),
    "hwb7": (2, 200),
    "hwb8": (2, 500),
}
MEASURES: dict[str, dict[str, Any]] = {
    "gates": {},
    "quantum_cost": {"objective": "quantum_cost"},
    "peres": {"objective": "quantum_cost", "library": "peres"},
    "toffoli": {"objective": "toffoli"},
    "depth": {"objective": "depth"},
    "nct": {"library": "nct"},
    "line": {"connectivity": "line"},
}
RECORD_FILES = (
    "real/mod5adder_127.real",
    "real/sr_DES1_out.real",
    "real/rd53_136.real",
    "tfc/rd53d2.tfc",
    "real/sym6_316.real",
    "real/hwb8_115.real",
    "real/urf2_277.real",
    "real/sr_SM4_out.real",
    "qasm/sliqec_urf1_150.qasm",
)
ORACLES: dict[str, Callable[[], list[int]]] = {
    "random6": lambda: _random_bits(6, 1),
    "random8": lambda: _random_bits(8, 1),
    "random12": lambda: _random_bits(12, 1),
    "random8x8": lambda: _random_bits(8, 8),
    "majority7": lambda: [int(x.bit_count() > 3) for x in range(128)],
    "greater6": lambda: [int(x % 64 > x // 64) for x in range(4096)],
    "sum6": lambda: [x % 64 + x // 64 for x in range(4096)],
}


def _random_bits(inputs: int, outputs: int) -> list[int]:
    chance = random.Random(inputs)
    return [chance.getrandbits(outputs) for _ in range(1 << inputs)]


def specs_of(name: str, count: int, *, even: bool = False) -> Iterator[Any]:
    if not name.isdigit():
        yield name
        return
    chance, rows = random.Random(name), 1 << int(name)
    for _ in range(count):
        values = chance.sample(range(rows), rows)
        yield [values[1], values[0], *values[2:]] if even and is_odd(values) else values


def cost_of(result: Result) -> int:
    return result.metrics[result.objective]


def targets(arguments: argparse.Namespace) -> None:
    for name in arguments.names or TARGETS:
        seconds, target = TARGETS[name]
        seconds = arguments.timeout or seconds
        sizes = [synthesize(spec, timeout=seconds).size for spec in specs_of(name, arguments.count)]
        print(
            f"{name}: {statistics.mean(sizes):.1f} gates in {seconds} s; target {target}; {sizes}"
        )


def objectives(arguments: argparse.Namespace) -> None:
    for name in arguments.names or ("6", "hwb6", "hwb7", "AES"):
        costs = {}
        for title, options in MEASURES.items():
            specs = specs_of(name, arguments.count, even=True)
            try:
                results = [synthesize(s, timeout=arguments.timeout or 2, **options) for s in specs]
            except ValueError:  # An odd permutation under nct.
                continue
            costs[title] = statistics.mean(map(cost_of, results))
        print(name, costs)


def oracles(arguments: argparse.Namespace) -> None:
    for name in arguments.names or ORACLES:
        for title in ("gates", "toffoli"):
            options = {"oracle": True, "timeout": arguments.timeout or 2, **MEASURES[title]}
            result = synthesize(ORACLES[name](), **options)
            print(f"{name}: {title} {cost_of(result)}, at least {result.lower_bound}")


def table_of(circuit: Circuit) -> TruthTable:
    """What a circuit gives on the outputs that are not garbage, with its constants set."""
    function = function_of(circuit)
    free = [wire for wire, constant in enumerate(circuit.constants) if constant is None]
    ones = sum((constant or 0) << wire for wire, constant in enumerate(circuit.constants))
    kept = [wire for wire in range(circuit.width) if not circuit.garbage[wire]]
    rows = (
        ones + sum((x >> at & 1) << wire for at, wire in enumerate(free))
        for x in range(1 << len(free))
    )
    values = [
        sum((function[row] >> wire & 1) << at for at, wire in enumerate(kept)) for row in rows
    ]
    return TruthTable(len(free), len(kept), tuple(values), ((1 << len(kept)) - 1,) * len(values))


def records(arguments: argparse.Namespace) -> None:
    for name in arguments.names or RECORD_FILES:
        circuit = read_circuit(Path(os.environ["REVSYNTH_CORPUS"], name).read_bytes())
        theirs = metrics_of_gates(circuit.plain_gates())["gates"]
        ours = synthesize(table_of(circuit), embed=True, timeout=arguments.timeout or 2)
        print(f"{name}: {theirs} gates on {circuit.width} wires; ours {ours.size} on {ours.wires}")


def timeouts(arguments: argparse.Namespace) -> None:
    """Gates by timeout, and the most that an answer came after its deadline."""
    for name in arguments.names or ("6", "7", "8", "9", "10"):
        sizes, overshoot = {}, -1.0
        for seconds in (0.01, 0.1, 1, arguments.timeout):
            began = time.perf_counter()
            sizes[seconds] = synthesize(next(specs_of(name, 1)), timeout=seconds).size
            overshoot = max(overshoot, time.perf_counter() - began - (seconds or 5))
        print(f"{name}: {sizes}; at most {overshoot:.3f} s late")
        peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss // 1024
        print(f"peak memory so far {peak} MB on Linux")


def scaling(arguments: argparse.Namespace) -> None:
    """The work that every answer needs, and a beam of fixed width, on one core."""
    for wires in range(6, 11):
        patterns = Patterns(wires, array("H", next(specs_of(str(wires), 1))))
        plan = BeamPlan(bytes([1] * (wires << wires)), 0, *by_rows(wires, random.Random(0)))
        for width in (0, 8):
            began = time.process_time()
            codes, _ = beam_search(patterns, plan._replace(width=width, patience=4), Control())
            seconds = time.process_time() - began
            print(f"{wires} wires, width {width}: {len(codes or ())} gates, {1e3 * seconds:.2f} ms")


def main() -> None:
    tasks = {
        task.__name__: task for task in (targets, objectives, oracles, records, timeouts, scaling)
    }
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("task", choices=tasks)
    parser.add_argument("names", nargs="*")
    parser.add_argument("--count", type=int, default=10)
    parser.add_argument("--timeout", type=float)
    arguments = parser.parse_args()
    tasks[arguments.task](arguments)


if __name__ == "__main__":
    main()
