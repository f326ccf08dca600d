"""The order of the optimiser's stages, and when each stops."""

import random
from collections.abc import Callable

from ..circuit import Circuit, MixedGate
from ..control import Control
from ..gate import Gate
from ..store import TableStore
from .cancel import cancel_pairs
from .check import Check, check_whole
from .costs import measure_operations, total
from .hadamards import unmask
from .oracle import BLOCK_PROBES, Oracle
from .order import WINDOW_WIRES, blocks, restore_order
from .result import Optimized, Progress
from .rewriter import MAX_EXCHANGED, Rewriter
from .settings import Settings
from .steps import Step, rank, to_operations, to_steps
from .sweep import Sweep

EXCHANGE_ROUNDS = 8
PATIENCE = 4  # Rounds of exchanges in a row that may gain nothing.
MAX_HARD_BLOCKS = 2


def optimize_circuit(
    circuit: Circuit,
    settings: Settings,
    store: TableStore,
    control: Control,
    progress: Callable[[Progress], None] | None = None,
) -> Optimized:
    """Blocks until nothing improves or `control` expires, and returns the best circuit so far."""
    peres = settings.library == "peres"
    max_controls = _max_controls(circuit, settings)
    operations = unmask(circuit.operations, lambda controls: controls <= max_controls)
    original = to_steps(operations, circuit.width, peres)
    rewriter = Rewriter(Oracle(settings, store, control), settings, max_controls)
    run = _Run(original, rewriter, settings, control, progress)

    classical = all(step.gates for step in original)
    run.steps = cancel_pairs(original)
    optimal = classical and circuit.width <= WINDOW_WIRES and run.solve_whole(circuit.width)
    if not optimal:
        run.shorten()
    finished = optimal or not control.expired()
    operations = to_operations(restore_order(run.steps))

    check: Check = "replacements"
    result = circuit.with_operations(operations)
    if classical:
        given = [gate for step in original for gate in step.gates]
        check = check_whole(given, result.plain_gates())
    plain = all(isinstance(op, Gate) and len(op.controls) <= max_controls for op in operations)
    return Optimized(
        circuit=result,
        objective=settings.objective,
        library="nct" if settings.library == "mct" and max_controls < 3 else settings.library,
        before=measure_operations(circuit.operations, peres),
        after=measure_operations(operations, peres),
        finished=finished,
        optimal=optimal and plain,
        check=check,
    )


def _max_controls(circuit: Circuit, settings: Settings) -> int:
    if settings.library in ("linear", "nct"):
        return 1 if settings.library == "linear" else 2
    has_tof4 = any(
        isinstance(operation, Gate | MixedGate) and len(operation.controls) == 3
        for operation in circuit.operations
    )
    return 3 if has_tof4 or settings.allow_tof4 else 2


class _Run:
    """`steps` is at all times a whole circuit, equal to the input and no worse."""

    def __init__(
        self,
        steps: list[Step],
        rewriter: Rewriter,
        settings: Settings,
        control: Control,
        progress: Callable[[Progress], None] | None,
    ) -> None:
        self.steps = steps
        self._rewriter, self._settings = rewriter, settings
        self._control, self._progress = control, progress
        self._sweeps = 0

    def solve_whole(self, width: int) -> bool:
        """Takes a narrow circuit as one window, and says whether its cost is proven least."""
        rewrite, lower_bound, _ = self._rewriter.search(self.steps, BLOCK_PROBES, range(width))
        if rewrite:
            self.steps = self._rewriter.apply(self.steps, rewrite)
        return self._rank()[0] <= lower_bound

    def shorten(self) -> None:
        self._solve_blocks()
        self._descend()
        chance = random.Random(0)
        best, best_rank, idle = self.steps, self._rank(), 0
        for _ in range(EXCHANGE_ROUNDS):
            if idle == PATIENCE or not self._sweep(chance):
                break
            self._descend()
            idle += 1
            if (reached := self._rank()) < best_rank:
                best, best_rank, idle = self.steps, reached, 0
        self.steps = best  # Exchanges that led nowhere would only disturb the user's circuit.

    def _solve_blocks(self) -> None:
        """Long runs on four wires get more effort than a window does."""
        steps: list[Step] = []
        given_up = 0
        for block in blocks(self.steps):
            rewrite = None
            if len(block) > MAX_EXCHANGED and given_up < MAX_HARD_BLOCKS and self._in_time():
                rewrite, _, gave_up = self._rewriter.search(block, BLOCK_PROBES)
                given_up += gave_up
            steps += self._rewriter.apply(block, rewrite) if rewrite else block
        self.steps = steps

    def _descend(self) -> None:
        while self._sweep(None):
            self.steps = cancel_pairs(self.steps)

    def _sweep(self, chance: random.Random | None) -> bool:
        self._sweeps += 1
        cost = self._rank()[0] if self._progress else 0

        def go_on(share: float) -> bool:
            if self._progress:
                self._progress(Progress(self._sweeps, min(share, 1.0), cost))
            return self._in_time()

        sweep = Sweep(self._rewriter, chance)
        self.steps = sweep.run(self.steps, go_on)
        return sweep.changes > 0

    def _in_time(self) -> bool:
        return not self._control.expired()

    def _rank(self) -> tuple[int, int]:
        return rank(total([step.cost for step in self.steps]), self._settings.objective)
