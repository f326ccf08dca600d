"""How often, and how soon, the other objectives and partial specs are proven.

    python benchmarks/synthesis/objectives.py TASK [MODEL...] [--count N] [--timeout S]

Uses the tables in REVSYNTH_DATA: make the deep ones first with `revsynth build`. The task
`graphs` is `random` under the default timeout; in an empty folder, one run includes a build.
"""

import argparse
import random
import statistics
import time
from collections.abc import Iterable
from typing import Any

from revsynth import Result, synthesize
from revsynth.algebra import is_odd, unpack
from revsynth.circuits.truth_table import TruthTable
from revsynth.engine.models import model_for
from revsynth.formats import NAMED
from revsynth.options import SynthesisOptions
from revsynth.studies.sampling import random_functions
from revsynth.synthesis import DEFAULT_TIMEOUT
from revsynth.tables.store import default_store

MODELS: dict[str, dict[str, Any]] = {
    "toffoli": {"objective": "toffoli"},
    "depth": {"objective": "depth"},
    "nct": {"library": "nct"},
    "quantum_cost": {"objective": "quantum_cost"},
    "peres": {"objective": "quantum_cost", "library": "peres"},
    "line": {"connectivity": "line"},
    "star": {"connectivity": "0-1,0-2,0-3"},
    "ring": {"connectivity": "ring"},
    "paw": {"connectivity": "0-1,0-2,1-2,2-3"},
    "diamond": {"connectivity": "0-1,0-2,1-2,1-3,2-3"},
    "gates": {},
}

# The best circuits on D. Maslov's Reversible Benchmarks pages: quantum_cost, then peres.
RECORDS = {
    "hwb4": (23, 19),
    "4_49": (32, 28),
    "nth_prime4_inc": (34, 26),
    "4b15g_1": (43, 39),
    "4b15g_2": (35, 31),
    "4b15g_3": (35, 33),
    "4b15g_4": (39, 35),
    "4b15g_5": (39, 29),
}


def timed(spec: Any, options: dict[str, Any]) -> tuple[Result, float]:
    start = time.perf_counter()
    result = synthesize(spec, **options)
    return result, time.perf_counter() - start


def summary(runs: Iterable[tuple[Result, float]], limit: float) -> str:
    results, times = zip(*runs, strict=True)
    proven = sum(r.optimal and t <= limit for r, t in zip(results, times, strict=True))
    mean = statistics.mean(result.metrics[result.objective] for result in results)
    gates = statistics.mean(result.size for result in results)
    return (
        f"{proven} of {len(results)} proven; median {statistics.median(times):.3f} s, "
        f"slowest {max(times):.3f} s; mean value {mean:.2f} in {gates:.1f} gates"
    )


def report(name: str, result: Result, seconds: float) -> str:
    proof = "proven" if result.optimal else f"at least {result.lower_bound}"
    return f"  {name}: {result.metrics[result.objective]} ({proof}), {seconds:.3f} s"


def partial_tables(count: int) -> dict[str, list[TruthTable]]:
    chance = random.Random(1)
    shapes: dict[str, list[TruthTable]] = {}
    for function in random_functions(1, 0, count).tolist():
        cares = {f"{n} free rows": [0] * n + [15] * (16 - n) for n in (2, 4, 8, 12)}
        for columns in (1, 2, 3):
            kept = sum(1 << bit for bit in chance.sample(range(4), 4 - columns))
            cares[f"{columns} free columns"] = [kept] * 16
        for shape, care in cares.items():
            chance.shuffle(care)
            values = tuple(y & bits for y, bits in zip(unpack(function), care, strict=True))
            shapes.setdefault(shape, []).append(TruthTable(4, 4, values, tuple(care)))
    return shapes


def run(task: str, name: str, count: int, limit: float) -> None:
    # Under toffoli, a timeout is an invitation to spend it on the other gates.
    options = MODELS[name] | ({} if name == "toffoli" else {"timeout": limit})
    table = default_store().get(model_for(SynthesisOptions.parse(options)))
    table.verify()
    print(f"{name}, depth {table.depth}:", flush=True)
    if task in ("random", "graphs"):
        drawn = random_functions(1, 0, 4 * count).tolist()
        specs = [unpack(f) for f in drawn if name != "nct" or not is_odd(unpack(f))][:count]
        print(" ", summary((timed(spec, options) for spec in specs), limit))
    elif task == "partial":
        for shape, tables in partial_tables(count).items():
            print(f"  {shape}: {summary((timed(each, options) for each in tables), limit)}")
    elif task == "sboxes":
        boxes = [function.name for function in NAMED if function.group == "sbox"]
        runs = [timed(box, options | {"relabel_outputs": True}) for box in boxes]
        print(*(report(box, *each) for box, each in zip(boxes, runs, strict=True)), sep="\n")
        print(" ", summary(runs, limit))
    else:
        for function, records in RECORDS.items():
            result, seconds = timed(function, options)
            print(f"{report(function, result, seconds)}; record {records[name == 'peres']}")
            print(f"    {result.circuit}", flush=True)


def main() -> None:
    usual = {
        "random": ["toffoli", "depth", "nct", "quantum_cost", "line"],
        "graphs": ["line", "star", "ring", "paw", "diamond"],
        "sboxes": ["quantum_cost", "toffoli", "depth"],
        "records": ["quantum_cost", "peres"],
        "partial": ["gates"],
    }
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("task", choices=usual)
    parser.add_argument("models", nargs="*", help=", ".join(MODELS))
    parser.add_argument("--count", type=int, default=100)
    parser.add_argument("--timeout", type=float, help="10 s, or for graphs the library's own")
    arguments = parser.parse_args()
    limit = arguments.timeout or (DEFAULT_TIMEOUT if arguments.task == "graphs" else 10)
    for name in arguments.models or usual[arguments.task]:
        run(arguments.task, name, arguments.count, limit)


if __name__ == "__main__":
    main()
