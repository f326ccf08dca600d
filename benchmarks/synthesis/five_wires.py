"""The search on five wires, in CPU time on one thread, beside another program.

    python benchmarks/synthesis/five_wires.py FOLDER [--peer FILE.c] [--counts SIZE:COUNT ...]

FOLDER holds a table from `revsynth build --wires 5`. The functions are those of seeded random
circuits that turn out to be shortest. The peer is compiled for this machine and given the greatest
size as its argument. It reads 32 numbers a line, and answers each with the size and its seconds.
"""

import argparse
import contextlib
import random
import statistics
import subprocess
import tempfile
import time
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path

from revsynth.circuits import permutation_of_gates
from revsynth.engine import Control, GateModel
from revsynth.tables import FiveWireTable, TableStore

SEED = 1
MODEL = GateModel(wires=5)
Peer = Callable[[Sequence[int]], tuple[int, float]]


@contextlib.contextmanager
def running_peer(source: Path, greatest_size: int) -> Iterator[Peer]:
    with tempfile.TemporaryDirectory() as folder:
        program = Path(folder, "peer")
        subprocess.run(["cc", "-O3", "-march=native", source, "-o", program], check=True)
        command = [str(program), str(greatest_size)]
        pipe = subprocess.PIPE
        with subprocess.Popen(command, stdin=pipe, stdout=pipe, text=True) as child:

            def ask(function: Sequence[int]) -> tuple[int, float]:
                assert child.stdin
                assert child.stdout
                print(*function, file=child.stdin, flush=True)
                size, seconds = child.stdout.readline().split()
                return int(size), float(seconds)

            ask(range(32))  # It builds its table first.
            yield ask


def measure(table: FiveWireTable, peer: Peer | None, size: int, count: int) -> str:
    chance = random.Random(SEED)
    ours: list[float] = []
    theirs: list[float] = []
    probes = 0
    while len(ours) < count:
        function = permutation_of_gates(chance.choices(MODEL.gates, k=size), 5)
        control, start = Control(threads=1), time.process_time()
        gates, _ = table.search([(function, [31] * 32)], control)
        seconds = time.process_time() - start
        assert gates is not None
        assert permutation_of_gates(gates, 5) == function
        if len(gates) < size:
            continue
        ours.append(seconds)
        probes += control.probes
        if peer:
            their_size, their_seconds = peer(function)
            assert their_size == size, f"the peer finds {their_size} gates for {function}"
            theirs.append(their_seconds)
            if their_seconds > 1:
                print(f"  {seconds:.2f} s, peer {their_seconds:.2f} s", flush=True)
    line = (
        f"size {size}, {count} functions: mean {1000 * statistics.mean(ours):,.2f} ms, "
        f"longest {1000 * max(ours):,.1f} ms, {probes // count:,} probes"
    )
    if not theirs:
        return line
    ratio = sum(theirs) / sum(ours)
    return f"{line}; peer {1000 * statistics.mean(theirs):,.2f} ms, {ratio:.1f} times as long"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--peer", type=Path)
    parser.add_argument("--counts", nargs="+", default=["9:300", "10:50", "11:15"])
    arguments = parser.parse_args()
    counts = {int(size): int(count) for size, count in (c.split(":") for c in arguments.counts)}

    table = TableStore(arguments.folder).get_as(FiveWireTable, MODEL)
    table.verify()
    print(f"depth {table.depth}, {table.file_bytes / 1e9:.2f} GB, kernel {table.mapping.kernel}")
    with contextlib.ExitStack() as stack:
        peer = arguments.peer and stack.enter_context(running_peer(arguments.peer, max(counts)))
        for size, count in counts.items():
            print(measure(table, peer, size, count), flush=True)


if __name__ == "__main__":
    main()
