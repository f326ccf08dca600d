"""The order of the optimiser's stages, and when each stops."""

import random
from collections import Counter
from collections.abc import Callable

from ..circuit import Circuit, MixedGate
from ..control import Control
from ..gate import Gate
from ..models import model_for
from ..options import Library, Options
from ..store import TableStore
from .cancel import cancel_pairs
from .check import Check, check_whole
from .costs import measure_operations, total
from .fanout import layers, share_products
from .hadamards import unmask
from .oracle import BLOCK_PROBES, PROOF_PROBES, WINDOW_PROBES, Oracle
from .order import WINDOW_WIRES, blocks, restore_order
from .result import Optimized, Progress
from .rewriter import Rewriter
from .settings import Settings
from .steps import Step, rank, to_operations, to_steps
from .sweep import Sweep

EXCHANGE_ROUNDS = 8
PATIENCE = 4  # Rounds of exchanges in a row that may gain nothing.
MAX_HARD_BLOCKS = 4  # Blocks that may use up their probes before the rest are passed over.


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
    original = to_steps(operations, peres)
    rewriter = Rewriter(Oracle(settings, store, control), settings, max_controls)
    run = _Run(original, rewriter, settings, control, progress)

    classical = all(step.gates for step in original)
    narrow = classical and circuit.width <= WINDOW_WIRES
    if narrow:
        proven = run.solve_narrow(circuit.width)
    else:
        proven = False
        run.solve_wide()
    finished = proven or not control.expired()
    operations = to_operations(restore_order(run.steps))

    check: Check = "replacements"
    result = circuit.with_operations(operations)
    if classical:
        given = [gate for step in original for gate in step.gates]
        check = check_whole(given, result.plain_gates())
    plain = all(isinstance(op, Gate) and len(op.controls) <= max_controls for op in operations)
    library: Library = "nct" if settings.library == "mct" and max_controls < 3 else settings.library
    return Optimized(
        circuit=result,
        objective=settings.objective,
        library=library,
        before=measure_operations(circuit.operations, peres),
        after=measure_operations(operations, peres),
        finished=finished,
        optimal=proven and plain,
        check=check,
        note=_advice(settings, library, max_controls) if narrow and plain and not proven else None,
    )


def _max_controls(circuit: Circuit, settings: Settings) -> int:
    if settings.library in ("linear", "nct"):
        return 1 if settings.library == "linear" else 2
    has_tof4 = any(
        isinstance(operation, Gate | MixedGate) and len(operation.controls) == 3
        for operation in circuit.operations
    )
    return 3 if has_tof4 or settings.allow_tof4 else 2


def _advice(settings: Settings, library: Library, max_controls: int) -> str:
    if library == "peres" and max_controls < 3:
        return "Not proven optimal. A proof for library peres may need TOF4 to be allowed."
    models = (
        model_for(Options(objective=settings.objective, library=each))
        for each in (settings.library, library)
    )
    commands = " and ".join(dict.fromkeys(f"`{model.build_command}`" for model in models))
    return f"Not proven optimal. Allow a long timeout, or build deeper tables with {commands}."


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
        self._rewriter, self._settings = rewriter, settings
        self._control, self._progress = control, progress
        self._sweeps = 0
        self.steps = cancel_pairs(steps, self._in_time)

    def solve_narrow(self, width: int) -> bool:
        """For a classical circuit on at most four wires. Says whether its cost is proven least."""
        if self._solve_whole(width, WINDOW_PROBES):
            return True
        self._shorten()  # Cheap, and a good circuit in hand shortens the proof.
        # Whoever sets a deadline has said how long a proof may take.
        return self._solve_whole(width, None if self._control.remaining() else PROOF_PROBES)

    def solve_wide(self) -> None:
        for stage in (self._share_products, self._shorten, self._solve_blocks, self._settle):
            if self._in_time():
                stage()

    def _share_products(self) -> None:
        self.steps = [
            step
            for layer in layers(self.steps)
            for step in (
                share_products(layer, self._settings.objective) if self._in_time() else layer
            )
        ]

    def _solve_whole(self, width: int, probes: int | None) -> bool:
        rewrite, lower_bound, _ = self._rewriter.search(self.steps, probes, range(width))
        if rewrite:
            self.steps = self._rewriter.apply(self.steps, rewrite)
        return self._rank()[0] <= lower_bound

    def _shorten(self) -> None:
        self.steps = [step for block in blocks(self.steps) for step in block]
        self._descend()
        chance = random.Random(0)
        best, best_rank, idle = self.steps, self._rank(), 0
        for _ in range(EXCHANGE_ROUNDS):
            if idle == PATIENCE or not self._in_time() or not self._sweep(chance):
                break
            self._descend()
            idle += 1
            if (reached := self._rank()) < best_rank:
                best, best_rank, idle = self.steps, reached, 0
        self.steps = best  # Exchanges that led nowhere would only disturb the user's circuit.

    def _solve_blocks(self) -> None:
        """Gives runs on four wires more effort than windows; most to those that stand alone."""
        gates_on = Counter(wire for step in self.steps if step.gates for wire in step.wires)
        steps: list[Step] = []
        given_up = Counter[int]()  # By the number of probes.
        for block in blocks(self.steps):
            rewrite = None
            if len(block) > 2 and self._in_time():
                own = Counter(wire for step in block for wire in step.wires)
                alone = all(gates_on[wire] == count for wire, count in own.items())
                probes = PROOF_PROBES if alone else BLOCK_PROBES
                if given_up[probes] < MAX_HARD_BLOCKS:
                    rewrite, _, gave_up = self._rewriter.search(block, probes)
                    given_up[probes] += gave_up
            steps += self._rewriter.apply(block, rewrite) if rewrite else block
        self.steps = steps

    def _descend(self) -> None:
        while self._in_time() and self._sweep(None):
            pass

    def _settle(self) -> None:
        """Sweeps wake only the gates near a change, so the last word needs a look at them all."""
        while self._in_time():
            self.steps = cancel_pairs(self.steps, self._in_time)
            for step in self.steps:
                step.awake = True
            if not self._sweep(None):
                return
            self._descend()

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
