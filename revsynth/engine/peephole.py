"""The bindings of the optimiser's loops, which shorten a circuit of any width."""

from collections.abc import Callable, Iterable, Sequence
from itertools import pairwise
from typing import Any, NamedTuple, Protocol, cast

from .._native import ffi, lib
from ..algebra import IDENTITY, bits_of, inverse_permutation, move_bits
from ..circuits import CostName, CouplingGraph, Gate, Gates, Operation
from ..errors import DamagedTable, RevsynthError
from .control import Control
from .four_wires import Mapping
from .models import DEFAULT_MODEL, GateModel, Library, model_for
from .native import NO_BUDGET, in_time, offer_to_c, run_watched
from .wide_circuits import Words

WINDOW_PROBES = 300_000
BLOCK_PROBES = 20_000_000
PROOF_PROBES = 1_000_000_000
ENDS_SOON_DEPTH = 7
"""From this depth on, the default table answers any question within about a minute."""

_EDGES_BY_BIT = [(low, high) for high in range(4) for low in range(high)]
_OBJECTIVES: dict[CostName, int] = {
    "gates": lib.RS_BY_GATES,
    "quantum_cost": lib.RS_BY_QUANTUM_COST,
    "toffoli": lib.RS_BY_TOFFOLIS,
}
_LIBRARIES: dict[Library, int] = {
    "linear": lib.RS_LINEAR_GATES,
    "nct": lib.RS_NCT_GATES,
    "mct": lib.RS_MCT_GATES,
    "peres": lib.RS_PERES_GATES,
}


class OpenTable(Protocol):
    mapping: Mapping

    @property
    def depth(self) -> int: ...
    def search(self, targets: Sequence[int], control: Control) -> object: ...


TableSource = Callable[[GateModel, Control], OpenTable | None]
"""Without a table, the windows that need it stay as they are."""


class Rules(NamedTuple):
    """`max_controls`, from 1 to 3, is the most that a gate brought in may have.

    Such a gate lies on a connected set of `graph`, as the circuit's own must.
    """

    objective: CostName
    library: Library
    max_controls: int
    graph: CouplingGraph | None = None


class _ModelOptions(NamedTuple):
    objective: CostName
    library: Library
    connectivity: CouplingGraph
    weights: None = None


def differs_from_input() -> RevsynthError:
    return RevsynthError(
        "the optimised circuit differs from the input and was discarded; "
        "this is a fault in revsynth, so please report it with the circuit"
    )


class _Tables:
    """Opens tables for C, and keeps them open."""

    def __init__(self, source: TableSource, control: Control, proof_probes: float) -> None:
        self._source, self._control, self._proof_probes = source, control, proof_probes
        self.in_use: list[OpenTable] = []

    def fill(self, options: _ModelOptions, entry: Any) -> None:
        graph = options.connectivity
        model = model_for(options, graph.wires)
        if (table := self._source(model, self._control)) is None:
            return
        self.in_use.append(table)
        ends_soon = model == DEFAULT_MODEL and table.depth >= ENDS_SOON_DEPTH
        # At the shallowest such depth, a block needs more probes to get as far.
        block = BLOCK_PROBES * (8 if ends_soon and table.depth == ENDS_SOON_DEPTH else 1)
        proof = NO_BUDGET if ends_soon else int(min(self._proof_probes, NO_BUDGET))
        order = (*graph.shape[1], *range(graph.wires, 4))
        renaming = move_bits(IDENTITY, inverse_permutation(order))
        entry[0] = (table.mapping.c, (WINDOW_PROBES, block, proof), renaming)


def _open_table(
    handle: Any, objective: int, library: int, wires: int, edges: int, entry: Any
) -> bool:
    graph = CouplingGraph.of(wires, (_EDGES_BY_BIT[bit] for bit in bits_of(edges)))
    options = _ModelOptions(
        next(name for name, number in _OBJECTIVES.items() if number == objective),
        next(name for name, number in _LIBRARIES.items() if number == library),
        graph,
    )
    ffi.from_handle(handle).fill(options, entry)
    return True


offer_to_c("rs_open_for_peephole", _open_table, on_error=False)


class Peephole:
    """A circuit in C. It is at all times whole, equal to the one given, and no dearer.

    Every stage ends at the control's deadline. Its seed picks the exchanges.
    """

    def __init__(
        self,
        words: Words,
        width: int,
        rules: Rules,
        source: TableSource,
        control: Control,
        proof_probes: float = PROOF_PROBES,
    ) -> None:
        self.watch: Callable[[float], None] | None = None
        """Told which share of the present sweep is done."""
        self.sweeps = 0
        self._control = control
        self._tables = _Tables(source, control, proof_probes)
        self._handle = ffi.new_handle(self._tables)
        numbers = (width, _OBJECTIVES[rules.objective], _LIBRARIES[rules.library], rules[2])
        edges = [low << 32 | high for low, high in rules.graph.edges] if rules.graph else []
        self._edges = ffi.new("uint64_t[]", edges) if rules.graph else ffi.NULL
        fields = (
            *numbers,
            control.seed % 2**64,
            self._edges,
            len(edges),
            lib.rs_open_for_peephole,
            self._handle,
        )
        c_rules = ffi.new("rs_peephole_rules *", fields)
        opened = ffi.new("rs_peephole **")
        in_time(lib.rs_peephole_open(c_rules, words.c, control.c, opened))
        self._run = ffi.gc(opened[0], lib.rs_peephole_close)
        self._tally = lib.rs_peephole_tally_of(self._run)

    @property
    def has_gained(self) -> bool:
        return bool(self._tally.gains)

    @property
    def saved(self) -> int:
        """In the objective, by windows and blocks; rounded where it is huge."""
        return int(self._tally.saved)

    def operations(self, given: Iterable[Operation]) -> list[Operation]:
        """The circuit now. What was left alone is still the objects that were `given`."""
        written = ffi.new("rs_peephole_result **")
        in_time(lib.rs_peephole_write(self._run, written))
        result = written[0]
        ends = ffi.unpack(result.ends, result.new_gates + 1)
        wires = tuple(ffi.unpack(result.wires, ends[-1]))
        spelled = [wires[start:end] for start, end in pairwise(ends)]
        gates = {each: Gate(each[:-1], each[-1]) for each in set(spelled)}
        numbered = [*given, *map(gates.__getitem__, spelled)]
        return list(map(numbered.__getitem__, ffi.unpack(result.operations, result.count)))

    def cancel_pairs(self) -> None:
        self._stage(lib.rs_peephole_cancel_pairs)

    def shorten(self, rounds: int) -> None:
        """Descends, and tries rounds of exchanges: half of them from each end of the circuit."""
        self._stage(lib.rs_peephole_form_blocks)
        self._explore(rounds - rounds // 2)
        if rounds and not self._control.expired():
            lib.rs_peephole_mirror(self._run)
            try:
                self._explore(rounds // 2)
            finally:
                lib.rs_peephole_mirror(self._run)

    def _explore(self, rounds: int) -> None:
        """Gives up when half the rounds in a row have gained nothing."""
        self._descend()
        idle = 0
        for _ in range(rounds):
            if 2 * idle >= rounds or self._control.expired():
                break
            if not idle:
                in_time(lib.rs_peephole_mark(self._run))
            gains = self._tally.gains
            if not self._sweep(exchanges=True):
                break
            self._descend()
            idle = 0 if self._tally.gains > gains else idle + 1
        if idle:  # Exchanges that led nowhere would only disturb the user's circuit.
            in_time(lib.rs_peephole_undo(self._run))

    def solve_blocks(self) -> None:
        self._stage(lib.rs_peephole_solve_blocks)

    def settle(self) -> None:
        """Sweeps wake only the gates near a change, so the last word needs a look at them all."""
        while not self._control.expired():
            self.cancel_pairs()
            lib.rs_peephole_wake_all(self._run)
            if not self._sweep(exchanges=False):
                return
            self._descend()

    def solve_whole(self, *, as_proof: bool) -> bool:
        """For a classical circuit on at most four wires. Says whether its cost is proven least."""
        is_least = ffi.new("bool *")
        effort = lib.RS_FOR_PROOF if as_proof else lib.RS_FOR_BLOCK
        self._stage(lambda run: lib.rs_peephole_solve_whole(run, effort, is_least), even_late=True)
        return bool(is_least[0])

    def _descend(self) -> None:
        while not self._control.expired() and self._sweep(exchanges=False):
            pass

    def _sweep(self, *, exchanges: bool) -> bool:
        self.sweeps += 1
        if self.watch:
            self.watch(0.0)
        changes = self._tally.changes
        self._stage(lambda run: lib.rs_peephole_sweep(run, exchanges), is_watched=True)
        return bool(self._tally.changes > changes)

    def _stage(
        self, call: Callable[[Any], int], *, even_late: bool = False, is_watched: bool = False
    ) -> None:
        watch = self.watch if is_watched else None
        listener = (lambda _stage, share: watch(share)) if watch else None
        while not self._control.expired() or even_late:
            try:
                in_time(run_watched(lambda: call(self._run), listener))
                break
            except DamagedTable:
                self._mend_tables()
        if self._tally.is_faulty:
            raise differs_from_input()

    def _mend_tables(self) -> None:
        """A search of its own makes a damaged table get a successor, or say what to do."""
        for table in self._tables.in_use:
            table.search((IDENTITY,), self._control.step(None))
        lib.rs_peephole_forget_tables(self._run)
        self._tables.in_use.clear()


def shortened(
    gates: Gates,
    width: int,
    source: TableSource,
    control: Control,
    objective: CostName = "gates",
    library: Library = "mct",
    max_controls: int = 3,
    rounds: int = 8,
    graph: CouplingGraph | None = None,
) -> Gates:
    """The same function at no greater cost, by cancelling, windows and `rounds` of exchanges."""
    rules = Rules(objective, library, min(max_controls, _LIBRARIES[library], 3), graph)
    run = Peephole(Words(gates), width, rules, source, control)
    run.cancel_pairs()
    run.shorten(rounds)
    return cast(Gates, tuple(run.operations(gates))) if run.has_gained else gates
