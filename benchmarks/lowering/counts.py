"""CX and T counts beside the strongest peers. Needs Qiskit, and pytket or tzap where they compete.

python benchmarks/lowering/counts.py permutations WIRES [--count N] [--up-to-phase]
python benchmarks/lowering/counts.py named Ascon hwb6
python benchmarks/lowering/counts.py oracles INPUTS [--count N]
python benchmarks/lowering/counts.py corpus FOLDER [--basis clifford_t]
python benchmarks/lowering/counts.py stage
"""

import random
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path
from statistics import geometric_mean, mean
from typing import Annotated, Any

import peers
import typer
from corpus import circuit_files

import revsynth
from revsynth.formats import read_problem

SECONDS = 2.0
PERMUTATION_TARGETS = {(4, False): 28, (4, True): 20, (5, False): 130}

app = typer.Typer(add_completion=False, pretty_exceptions_enable=False)
Keep = Annotated[Path | None, typer.Option(help="A file that keeps the peers' counts.")]


class Tally:
    def __init__(self) -> None:
        self.ours: list[int] = []
        self.theirs: list[int] = []

    def add(self, name: object, theirs: int, ours: Callable[..., Any], *given: Any) -> None:
        started = time.perf_counter()
        self.ours.append(ours(*given))
        self.theirs.append(theirs)
        seconds, worse = time.perf_counter() - started, " WORSE" * (self.ours[-1] > theirs)
        print(f"{name!s:52}{theirs:8}{self.ours[-1]:8}{seconds:7.2f} s{worse}", flush=True)

    def finish(self, *, most: float | None = None, most_share: float | None = None) -> None:
        pairs = list(zip(self.ours, self.theirs, strict=True))
        share = geometric_mean([ours / theirs for ours, theirs in pairs if ours and theirs])
        worse = sum(ours > theirs for ours, theirs in pairs)
        print(f"{len(pairs)} cases: the peer's mean is {mean(self.theirs):.1f}")
        met = [
            _verdict("cases worse than the peer", worse, 0),
            _verdict("our mean", mean(self.ours), most),
            _verdict(
                "geometric mean of ours over the peer's, where neither is 0", share, most_share
            ),
        ]
        raise typer.Exit(not all(met))


def _verdict(what: str, measured: float, most: float | None) -> bool:
    met = most is None or measured <= most
    target = "" if most is None else f" ({'met' if met else 'MISSED'}: at most {most})"
    print(f"{what}: {measured:.4g}{target}")
    return met


def _synthesised(spec: Any, options: dict[str, Any]) -> int:
    lowered = revsynth.synthesize(spec, basis="cx", timeout=SECONDS, **options).lowered
    assert lowered
    return lowered.cx


@app.command()
def permutations(wires: int, count: int = 20, up_to_phase: bool = False, keep: Keep = None) -> None:
    """Uniformly random ones, beside pytket's ToffoliBox."""
    kept, tally, chance = peers.Kept(keep), Tally(), random.Random(wires)
    for at in range(count):
        values = chance.sample(range(1 << wires), 1 << wires)
        theirs = kept.count(peers.toffoli_box, values)
        tally.add(at, theirs, _synthesised, values, {"up_to_phase": up_to_phase})
    tally.finish(most=PERMUTATION_TARGETS.get((wires, up_to_phase)))


@app.command()
def named(names: list[str], keep: Keep = None) -> None:
    """Named permutations, beside pytket's ToffoliBox."""
    kept, tally = peers.Kept(keep), Tally()
    for name in names:
        theirs = kept.count(peers.toffoli_box, read_problem(name).values)
        tally.add(name, theirs, _synthesised, name, {})
    tally.finish(most=50 if names == ["Ascon"] else None)


@app.command()
def oracles(inputs: int, count: int = 40, keep: Keep = None) -> None:
    """Uniformly random ones with one output, beside Qiskit's diagonal gate between H gates."""
    kept, tally, chance = peers.Kept(keep), Tally(), random.Random(inputs)
    for at in range(count):
        table = [chance.getrandbits(1) for _ in range(1 << inputs)]
        tally.add(
            at, kept.count(peers.diagonal_oracle, table), _synthesised, table, {"oracle": True}
        )
    tally.finish(most=25 if inputs == 4 else None)


@app.command()
def corpus(
    folder: Path,
    basis: str = "cx",
    only: Annotated[str, typer.Option(help="A pattern for the files' names.")] = "*",
    most_gates: Annotated[int, typer.Option(help="Leaves out longer circuits.")] = 10**9,
    keep: Keep = None,
) -> None:
    """`optimize` on circuit files, beside Qiskit's level 3 for CX, or tzap for T.

    For T, both sides get one ancilla for a circuit that has a gate on four wires or more.
    """

    def optimised(circuit: revsynth.Circuit) -> int:
        ancillas = int(basis != "cx" and peers.has_wide_gates(circuit))
        lowered = revsynth.optimize(
            circuit, basis=basis, ancillas=ancillas, timeout=SECONDS
        ).lowered
        assert lowered
        return lowered.cx if basis == "cx" else lowered.t

    kept, tally = peers.Kept(keep), Tally()
    peer = peers.qiskit_alone if basis == "cx" else peers.tzap_alone
    for path in circuit_files(folder, only):
        name = path.relative_to(folder)
        try:
            circuit = revsynth.read_circuit(path.read_bytes(), filename=path.name)
            is_short = len(circuit.operations) <= most_gates
            if is_short and (theirs := kept.count(peer, circuit, name)) is not None:
                tally.add(name, theirs, optimised, circuit)
        except revsynth.InputError as error:
            print(f"{name} is left out: {error}")
    tally.finish(most_share=0.68 if basis == "cx" else 0.85)


@app.command()
def stage() -> None:
    """Qiskit's own gates at level 3, with the default init stage and with ours."""
    from qiskit import QuantumCircuit
    from qiskit.circuit import library

    from revsynth.qiskit import TruthTableGate

    formula = "(a | b | ~c) & (~a | c | d) & (b | ~d | e) & (~b | ~e | a)"
    signs = QuantumCircuit(5)
    signs.append(library.PhaseOracleGate(formula), signs.qubits)
    gates = {
        "FullAdderGate(4)": library.FullAdderGate(4),
        "HalfAdderGate(4)": library.HalfAdderGate(4),
        "ModularAdderGate(4)": library.ModularAdderGate(4),
        "IntegerComparatorGate(5, 11)": library.IntegerComparatorGate(5, 11),
        "MultiplierGate(2)": library.MultiplierGate(2),
        "MultiplierGate(3)": library.MultiplierGate(3),
        "BitFlipOracleGate": library.BitFlipOracleGate(formula),
        "grover_operator": library.grover_operator(signs).to_gate(),
        "TruthTableGate(PRESENT)": TruthTableGate("PRESENT"),
    }
    tally = Tally()
    for name, gate in gates.items():
        circuit = QuantumCircuit(gate.num_qubits)
        circuit.append(gate, circuit.qubits)
        ours = partial(peers.level_3, init_method="revsynth")
        tally.add(name, peers.level_3(circuit), ours, circuit)
    tally.finish()


if __name__ == "__main__":
    app()
