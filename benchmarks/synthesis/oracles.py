"""The fewest gates of all 65,536 oracles with four inputs, each with proof.

    python benchmarks/synthesis/oracles.py FOLDER

FOLDER holds a table from `revsynth build --wires 5`. Renaming the inputs keeps an oracle's size,
so one of each of the 3,984 classes is searched for.
"""

import argparse
import itertools
import time
from collections import Counter
from collections.abc import Iterator
from pathlib import Path

from revsynth.circuits import permutation_of_gates
from revsynth.engine import Control, GateModel
from revsynth.tables import FiveWireTable, TableStore


def classes() -> Iterator[tuple[int, int]]:
    """The least truth table of each, with f(x) as bit x, and the number of its members."""
    renamings = [
        [sum((x >> wire & 1) << to for wire, to in enumerate(order)) for x in range(16)]
        for order in itertools.permutations(range(4))
    ]
    seen: set[int] = set()
    for bits in range(1 << 16):
        if bits not in seen:
            members = {sum((bits >> x & 1) << y for x, y in enumerate(r)) for r in renamings}
            seen |= members
            yield bits, len(members)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    table = TableStore(parser.parse_args().folder).get_as(FiveWireTable, GateModel(wires=5))
    oracles: Counter[int] = Counter()
    examples: dict[int, list[int]] = {}
    start = time.perf_counter()
    for bits, members in classes():
        oracle = tuple(x ^ (bits >> x % 16 & 1) << 4 for x in range(32))
        gates, _ = table.search([(oracle, [31] * 32)], Control())
        assert gates is not None
        assert tuple(permutation_of_gates(gates, 5)) == oracle
        oracles[len(gates)] += members
        examples.setdefault(len(gates), []).append(bits)
    print("size  oracles  classes  first")
    for size, own in sorted(examples.items()):
        print(f"{size:4}{oracles[size]:9,}{len(own):9,}  {own[0]:#06x}")
    mean = sum(size * count for size, count in oracles.items()) / oracles.total()
    print(f"mean {mean:.3f}; {time.perf_counter() - start:.1f} s at table depth {table.depth}")


if __name__ == "__main__":
    main()
