"""The fewest Toffolis on five wires: S-boxes, proofs by cost, oracles, and random functions.

python benchmarks/synthesis/five_toffolis.py sboxes [--timeout S] [NAME ...]
python benchmarks/synthesis/five_toffolis.py proofs [--count N] [FAMILY ...]
python benchmarks/synthesis/five_toffolis.py oracles|random [--count N] [--timeout S]
"""

import argparse
import random
import statistics
import time
from collections import Counter, defaultdict
from typing import Any

import revsynth
from revsynth.circuits import Gate, permutation_of_gates
from revsynth.engine import Control, model_for
from revsynth.options import SynthesisOptions
from revsynth.tables import AffineTable, default_store

SBOXES = ("Keccak_chi", "Ascon", "Sycon", "ICEPOLE", "SC2000", "Fides")
MODEL = model_for(SynthesisOptions.parse({"objective": "toffoli"}), 5)


def timed(spec: Any, **options: Any) -> tuple[revsynth.Result, float]:
    start = time.perf_counter()
    result = revsynth.synthesize(spec, objective="toffoli", **options)
    return result, time.perf_counter() - start


def show(label: str, result: revsynth.Result, seconds: float) -> None:
    print(
        f"{label:24} {result.metrics['toffoli']:3} Toffolis, at least {result.lower_bound:2}; "
        f"{result.size:3} gates; {seconds:5.2f} s",
        flush=True,
    )


def sboxes(arguments: argparse.Namespace) -> None:
    for name in arguments.names or SBOXES:
        result, seconds = timed(name, timeout=arguments.timeout)
        show(name, result, seconds)
        print(f"  {' '.join(result.to_dict()['circuit'].split())}")
        if result.optimal:
            show("  relabelled", *timed(name, timeout=arguments.timeout, relabel_outputs=True))


def proofs(arguments: argparse.Namespace) -> None:
    """The proof alone, up to 8. Functions with simple components are the hardest."""
    table, chance = default_store().get_as(AffineTable, MODEL), random.Random(0)
    for family, between, targets in (("mixed", 20, 5), ("sparse", 2, 5), ("controlled", 20, 4)):
        if arguments.names and family not in arguments.names:
            continue
        allowed = [gate for gate in MODEL.gates if gate.target < targets]
        linear = [gate for gate in allowed if len(gate.controls) < 2]
        toffolis = [gate for gate in allowed if len(gate.controls) == 2]
        times = defaultdict(list)
        for length in [7, 8, 24] * arguments.count:
            gates: list[Gate] = []
            for _ in range(length):
                gates += [chance.choice(toffolis), *chance.choices(linear, k=between)]
            start = time.perf_counter()
            found = table.search([permutation_of_gates(gates, 5)], Control(), range(9))
            times[found.lower_bound].append(time.perf_counter() - start)
        for cost, label in ((7, "7"), (8, "8"), (9, "over 8")):
            if seconds := times[cost]:
                print(
                    f"{family}, cost {label}: {len(seconds)} functions, median "
                    f"{statistics.median(seconds):.3f} s, slowest {max(seconds):.3f} s",
                    flush=True,
                )


def oracles(arguments: argparse.Namespace) -> None:
    chance = random.Random(0)
    specs = [[chance.getrandbits(1) for _ in range(16)] for _ in range(arguments.count)]
    for label, option in (("oracles", "oracle"), ("embedded", "embed")):
        runs = [timed(spec, timeout=arguments.timeout, **{option: True}) for spec in specs]
        runs = [(result, seconds) for result, seconds in runs if result.wires == 5]
        counts = Counter(result.metrics["toffoli"] for result, _ in runs)
        print(
            f"{label}: {sum(result.optimal for result, _ in runs)} of {len(runs)} proven; "
            f"Toffolis {dict(sorted(counts.items()))}; "
            f"mean {statistics.mean(result.size for result, _ in runs):.1f} gates; "
            f"median {statistics.median(seconds for _, seconds in runs):.2f} s, "
            f"slowest {max(seconds for _, seconds in runs):.2f} s"
        )


def random_functions(arguments: argparse.Namespace) -> None:
    chance = random.Random(0)
    for number in range(arguments.count):
        result, seconds = timed(chance.sample(range(32), 32), timeout=arguments.timeout)
        is_odd = sum(len(gate.controls) == 4 for gate in result.gates) % 2
        show(f"{number}, {'odd' if is_odd else 'even'}", result, seconds)


def main() -> None:
    parts = {"sboxes": sboxes, "proofs": proofs, "oracles": oracles, "random": random_functions}
    parser = argparse.ArgumentParser(description=__doc__, allow_abbrev=False)
    parser.add_argument("part", choices=parts)
    parser.add_argument("names", nargs="*")
    parser.add_argument("--count", type=int, default=20)
    parser.add_argument("--timeout", type=float)
    arguments = parser.parse_intermixed_args()
    default_store().get_as(AffineTable, MODEL)
    parts[arguments.part](arguments)


if __name__ == "__main__":
    main()
