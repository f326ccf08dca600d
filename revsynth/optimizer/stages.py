"""The order of the optimiser's stages, and when each stops."""

from collections.abc import Callable, Sequence
from functools import partial

from ..circuits import (
    Circuit,
    CouplingGraph,
    Gate,
    MixedGate,
    Opaque,
    Operation,
    are_classical,
    graph_to_fit,
    metrics_of_operations,
    opened,
    with_spare_wires,
)
from ..engine import Control, GateModel, Library
from ..engine.peephole import PROOF_PROBES, Peephole, Rules
from ..engine.wide_circuits import Words
from ..formats import Holds, written_formats
from ..options import OptimizeOptions
from ..pacing import Stopwatch, interruptible, left_when, paced
from ..tables import Table, TableStore
from . import remarks
from .ancillas import Sharing
from .check import Check, check_fit, check_whole
from .clock import FINISHING_PER_MEASURING
from .constants import without_pointless_gates
from .decomposed import Recognised, recognise_once
from .fanout import fan_out
from .hadamards import unmask
from .result import Progress, Shortened

TABLE_WIRES = 4
# Rounds of exchanges. A short circuit can afford more, and its result depends more on luck.
FEWEST_ROUNDS, MOST_ROUNDS, ROUNDS_TIMES_GATES = 8, 64, 64_000
CONSTANT_ROUNDS = 4
ANCILLAS_SHARE = 0.3  # of a timeout
CHECK_GRACE = 0.05  # Seconds in which a check may try every input, however late it is.
SECONDS_WORTH_BUILDING = 25


def shorten(
    circuit: Circuit,
    options: OptimizeOptions,
    store: TableStore,
    control: Control,
    progress: Callable[[Progress], None] | None = None,
    *,
    recognise: bool = True,
) -> Shortened:
    """Blocks until nothing improves or `control` expires, and returns the best circuit so far.

    Without `recognise`, Toffoli gates that are spelled out in other gates stay so.
    """
    measure = partial(metrics_of_operations, peres=options.library == "peres")
    with interruptible(control.expired):
        graph = graph_to_fit(options.connectivity, circuit)
        given = opened(circuit.operations)
    stopwatch = Stopwatch()
    before = after = measure(given)
    working = control.reserve(FINISHING_PER_MEASURING * stopwatch.seconds())
    run = _Run(circuit, given, graph, options, store, working, progress)
    with left_when(working.expired):
        run.see_through(recognise)
        run.improve()

    result, operations = circuit, run.operations
    if operations is not given:
        after = measure(operations)
        check_fit(operations, graph)
        before["toffoli"] = max(before["toffoli"], run.toffolis_seen)
        if run.found.phase and circuit.source_format in written_formats(Holds.GLOBAL_PHASE):
            operations = [Opaque("gphase", (), parameters=(run.found.phase,)), *operations]
        result = with_spare_wires(circuit, run.ancillas_used).with_operations(list(operations))
    library: Library = options.library
    if library == "mct" and run.max_controls < 3:
        library = "nct"
    is_provable = run.is_provable()
    needs_advice = is_provable and not run.is_least
    checking = control.share(1, at_least=CHECK_GRACE)
    check = run.check(checking)
    finished = run.is_finished and not (check == "random" and checking.expired())
    return Shortened(
        circuit=result,
        objective=options.objective,
        library=library,
        before=before,
        after=dict(after),
        finished=finished,
        optimal=is_provable and run.is_least,
        check=check,
        note=remarks.on_missing_proof(options, graph, library, run.max_controls, finished)
        if needs_advice
        else None,
        unopened=remarks.unopened_in(run.operations),
        remarks=[
            *remarks.on_reading(circuit, given is not circuit.operations, run.found),
            *remarks.on_wires(circuit, options, run.ancillas_used),
            *remarks.on_metrics(before, after, options),
            *run.table_remarks,
        ],
    )


class _Run:
    """`operations` is at all times a whole circuit, equal to the input and no worse.

    It stays the very sequence that was given for as long as nothing has been gained.
    """

    def __init__(
        self,
        circuit: Circuit,
        given: Sequence[Operation],
        graph: CouplingGraph | None,
        options: OptimizeOptions,
        store: TableStore,
        control: Control,
        progress: Callable[[Progress], None] | None,
    ) -> None:
        self._graph = graph
        self._circuit, self._options, self._store = circuit, options, store
        self._control, self._progress = control, progress
        self._peres = options.library == "peres"
        self._constants = circuit.constants if options.use_constants else (None,) * circuit.width
        self._has_constants = any(bit is not None for bit in self._constants)
        self._sweeps = 0
        self._words: tuple[Sequence[Operation], Words] | None = None
        # What the result is compared with: the input, once its Toffoli gates are plain to see.
        self.operations = self._original = self._given = given
        self._original_words: Words | None = None
        self.found = Recognised(given)
        self.max_controls = self._find_max_controls()
        self.toffolis_seen = self.ancillas_used = 0
        self.is_finished = self.is_least = False
        self.table_remarks: dict[str, None] = {}

    def see_through(self, recognise: bool) -> None:
        while recognise and not are_classical(self.operations):
            found = recognise_once(
                self.found, self._circuit, self._graph, self._options, self._control
            )
            if found is self.found:
                break
            self.found = found
            self.operations = self._original = found.operations
            self.max_controls = self._find_max_controls()
            self.toffolis_seen = metrics_of_operations(self.operations, False)["toffoli"]
        if not are_classical(self.operations):
            unmasked = unmask(self.operations, lambda controls: controls <= self.max_controls)
            if len(unmasked) < len(self.operations):
                self.operations = self._original = unmasked

    def improve(self) -> None:
        self._original_words = self._words_now()
        options = self._options
        shares = options.ancillas and options.objective != "gates" and options.connectivity == "all"
        restarts = self._control.restarts()
        usual = next(restarts)
        with usual.share(1 - ANCILLAS_SHARE if shares else 1) as first:
            self._drop_pointless_gates()
            self._shorten(first)
            for _ in range(CONSTANT_ROUNDS):
                if not self._drop_pointless_gates():
                    break
                self._shorten(first)
        if shares and self._share_controls():
            self._shorten(usual)
        if not self._is_narrow():  # There the effort has gone to the proof.
            for restart in restarts:
                self._shorten(restart)
        self.is_finished = self.is_least or not self._control.was_cut_short()

    def is_provable(self) -> bool:
        """Whether a proof would be about this very circuit, and all that it may be traded for."""
        return (
            self._circuit.width <= TABLE_WIRES
            and not self.ancillas_used
            and not self._has_constants
            and are_classical(self._original)
            and all(
                isinstance(each, Gate) and len(each.controls) <= self.max_controls
                for each in self.operations
            )
        )

    def check(self, control: Control) -> Check:
        if not are_classical(self._original):
            return "replacements"
        check: Check = "exhaustive"
        if self._original_words is not None and self.operations is not self._original:
            starts = (*self._constants, *(0,) * self.ancillas_used)
            check = check_whole(self._original_words, Words(self.operations), starts, control)
        # What was recognised in the input is itself a replacement.
        return check if self._original is self._given else "replacements"

    def _find_max_controls(self) -> int:
        if self._options.library in ("linear", "nct"):
            return 1 if self._options.library == "linear" else 2
        has_tof4 = self._options.allow_tof4 or any(
            isinstance(each, (Gate, MixedGate)) and len(each.controls) == 3
            for each in self.operations
        )
        return 3 if has_tof4 else 2

    def _drop_pointless_gates(self) -> bool:
        known = self.operations
        if self._has_constants:
            self.operations = without_pointless_gates(known, self._constants, self._graph)
        return self.operations is not known

    def _share_controls(self) -> bool:
        options, objective = self._options, self._options.objective
        keeps_wide_gates = options.library in ("mct", "peres")
        sharing = Sharing(
            self._circuit.width,
            options.ancillas,
            objective,
            lambda controls: controls <= self.max_controls or (controls > 3 and keeps_wide_gates),
        )
        shared = sharing.apply(self.operations, self._control)
        # Sharing knows nothing of Peres pairs, and may part them.
        if not sharing.used or (self._peres and self._cost(shared) >= self._cost(self.operations)):
            return False
        self.operations, self.ancillas_used, self.is_least = shared, sharing.used, False
        return True

    def _width(self) -> int:
        return self._circuit.width + self.ancillas_used

    def _is_narrow(self) -> bool:
        return self._width() <= TABLE_WIRES and are_classical(self.operations)

    def _shorten(self, control: Control) -> None:
        if not (is_narrow := self._is_narrow()):
            self._cancel_and_fan_out(control)
        rounds = ROUNDS_TIMES_GATES // max(1, len(self.operations))
        rounds = control.work(max(FEWEST_ROUNDS, min(rounds, MOST_ROUNDS)))
        loops = self._start_loops(control, is_narrow)
        self._watch(loops)
        try:
            if is_narrow:
                self._solve_narrow(loops)
            else:
                loops.shorten(rounds)
                loops.solve_blocks()
                loops.settle()
        finally:
            loops.watch = None
        self._sweeps += loops.sweeps
        self._take_from(loops)

    def _solve_narrow(self, loops: Peephole) -> None:
        loops.cancel_pairs()
        self.is_least = loops.solve_whole(as_proof=False)
        if not self.is_least:
            loops.shorten(FEWEST_ROUNDS)  # A good circuit in hand shortens the proof.
            self.is_least = loops.solve_whole(as_proof=True)

    def _cancel_and_fan_out(self, control: Control) -> None:
        loops = self._start_loops(control, is_narrow=False)
        loops.cancel_pairs()
        self._take_from(loops)
        if not control.expired():
            self.operations = fan_out(
                self.operations, self._options.objective, self._peres, self._graph
            )

    def _start_loops(self, control: Control, is_narrow: bool) -> Peephole:
        rules = Rules(
            self._options.objective, self._options.library, self.max_controls, self._graph
        )
        source = self._store.get if is_narrow else self._table_in_time
        proof = self._control.open_work(PROOF_PROBES) if is_narrow else control.work(PROOF_PROBES)
        return Peephole(self._words_now(), self._width(), rules, source, control, proof)

    def _table_in_time(self, model: GateModel, control: Control) -> Table | None:
        """A table that serves only some windows is not worth missing a deadline for."""
        is_minor = model.wires == TABLE_WIRES and model.library == "nct" != self._options.library
        if is_minor and (table := self._store.get_if_built(model)):
            return table
        if not is_minor or not control.reserve(SECONDS_WORTH_BUILDING).expired():
            return self._store.get(model, control)
        self.table_remarks[
            "Some windows need a table that there was no time to build. "
            f"A run without a timeout builds it, as does `{model.build_command}`."
        ] = None
        return None

    def _watch(self, loops: Peephole) -> None:
        if progress := self._progress:
            cost = self._cost(self.operations)
            loops.watch = lambda share: progress(
                Progress(self._sweeps + loops.sweeps, share, cost - loops.saved)
            )

    def _words_now(self) -> Words:
        if self._words is None or self._words[0] is not self.operations:
            self._words = self.operations, Words(paced(self.operations))
        return self._words[1]

    def _take_from(self, loops: Peephole) -> None:
        if loops.has_gained:
            self.operations = loops.operations(self.operations)

    def _cost(self, operations: Sequence[Operation]) -> int:
        return metrics_of_operations(operations, self._peres)[self._options.objective]
