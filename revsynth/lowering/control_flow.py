"""Lowers the gates inside conditions, loops and boxes, each run as a circuit of its own."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from itertools import islice

from ..circuits import (
    Circuit,
    CouplingGraph,
    Gate,
    LoweredCheck,
    LoweredCircuit,
    Operation,
    Run,
    Statement,
    rewired,
    runs_of,
    with_spare_wires,
    written_out,
)
from ..engine import Control
from ..formats import respeller_for
from ..options import OptimizeOptions
from ..pacing import paced
from .deadline import LAST_CHANCE, too_long
from .target import MAX_GATE_WIRES, Target, check_size
from .verify import Promise, verify

Lower = Callable[[Sequence[Circuit], Target], LoweredCircuit]

_MOST_SEARCHES = 100  # Of a tenth of a second or so. Later runs follow their own gates.
_FEW_BLOCKS = 100  # So many are finished however late it is.
_WIDEST_UNAIDED = 3  # A gate can use one borrowed wire for each of its wires beyond these.


def with_wires_to_borrow(
    circuit: Circuit, options: OptimizeOptions
) -> tuple[Circuit, OptimizeOptions]:
    """Lists among each statement's wires those that its multi-controlled gates may borrow.

    This comes before optimising, which would move gates past a statement on any other wire. An
    ancilla that a statement must borrow becomes one of the circuit's own wires.
    """
    widest = {block: max(map(_widest_gate, runs_of(block))) for block in _blocks_in(circuit)}
    most = max(widest.values(), default=0)
    if most <= _WIDEST_UNAIDED:
        return circuit, options
    if most == circuit.width and options.ancillas and options.basis == "clifford_t":
        circuit = with_spare_wires(circuit, 1)
        options = replace(options, ancillas=options.ancillas - 1)
    widened: dict[Statement, Statement | None] = {}
    for block, wires in paced(widest.items()):
        spare = _others(block.targets, range(circuit.width), _wires_wanted(wires))
        widened[block] = replace(block, targets=tuple(sorted([*block.targets, *spare])))
    return _replaced(circuit, widened), options


def with_blocks_lowered(
    forms: Sequence[Circuit], target: Target, lower: Lower, control: Control
) -> tuple[Sequence[Circuit], set[LoweredCheck]]:
    """The forms, all with the same new statements, and the checks that their runs passed.

    A run may lose its global phase.
    """
    circuit, runs = forms[0], _Runs(target, lower, control)
    lowered: dict[Statement, Statement | None] = {}
    respeller, cx = respeller_for(circuit), 0
    given: list[Operation] = []
    placed: list[Operation] = []
    last_chance = control.extend(LAST_CHANCE)
    for block, count in paced(_blocks_in(circuit).items(), every=16):
        new = [runs.lowered(run, block.targets) for run in runs_of(block)]
        cx += count * sum(
            isinstance(each, Gate) and len(each.controls) for run in new for each in run
        )
        check_size(cx)
        if len(lowered) > _FEW_BLOCKS and last_chance.expired():
            raise too_long()
        lowered[block] = respeller.with_runs(block, new)
        for old_run, new_run in zip(runs_of(block), new, strict=True):
            given += old_run
            placed += new_run
    if given:
        # Each run was verified on wires of its own numbering. This is for where it was put.
        verify(given, placed, Promise(), control)
    return [_replaced(form, lowered) for form in forms] if lowered else forms, runs.checks


class _Runs:
    """Lowers runs that differ only in their wires once."""

    def __init__(self, target: Target, lower: Lower, control: Control) -> None:
        self._lower, self._control = lower, control
        # What holds at the circuit's start or end says nothing about a body.
        self._target = Target(0, target.basis, resynthesises=target.resynthesises)
        self._graph, self._searches = target.graph, 0
        self._on_wires: dict[tuple[int, ...], Operation] = {}
        self.checks: set[LoweredCheck] = set()
        self._known: dict[tuple[Run, int, CouplingGraph | None], Sequence[Operation]] = {}

    def lowered(self, run: Run, available: Sequence[int]) -> Sequence[Operation]:
        if not run or isinstance(run[0], Statement):
            return run
        is_late = self._control.expired()
        wires = list(dict.fromkeys(wire for each in run for wire in each.wires))
        if self._graph and (_widest_gate(run) > _WIDEST_UNAIDED):
            available = [*self._graph.distances_from(wires[0], available), *available]
        wires += _others(wires, list(dict.fromkeys(available)), _wires_wanted(_widest_gate(run)))
        place = {wire: at for at, wire in enumerate(wires)}
        gates, width = tuple(rewired(each, place) for each in paced(run)), len(wires)
        key = gates, width, (graph := self._graph.among(wires) if self._graph and wires else None)
        if key not in self._known:
            if is_late and len(run) > 1:  # Single gates soon repeat themselves.
                return [new for each in paced(run) for new in self.lowered((each,), available)]
            self._searches += width > 2
            if is_late or self._searches > _MOST_SEARCHES:
                self._target = self._target._replace(resynthesises=False)
            circuit = Circuit(tuple(map(str, range(width or 1))), gates)
            result = self._lower([circuit], self._target._replace(width=circuit.width, graph=graph))
            self._known[key] = result.circuit.operations
            self.checks.add(result.check or "pieces")
        return [self._placed(each, wires) for each in paced(self._known[key])]

    def _placed(self, gate: Operation, wires: Sequence[int]) -> Operation:
        """Lowered gates are of few kinds, and `_known` keeps them, so their ids stay theirs."""
        key = (id(gate), *[wires[wire] for wire in gate.wires])
        return self._on_wires.get(key) or self._on_wires.setdefault(key, rewired(gate, wires))


def _blocks_in(circuit: Circuit) -> dict[Statement, int]:
    """The statements that hold runs, and how often each occurs."""
    blocks: dict[Statement, int] = {}
    for each in () if circuit.is_classical else paced(circuit.operations):
        if isinstance(each, Statement) and runs_of(each):
            blocks[each] = blocks.get(each, 0) + 1
    return blocks


def _replaced(circuit: Circuit, blocks: dict[Statement, Statement | None]) -> Circuit:
    operations = (
        blocks.get(each, each) if isinstance(each, Statement) else each
        for each in paced(circuit.operations)
    )
    return circuit.with_operations([each for each in operations if each is not None])


def _widest_gate(run: Run) -> int:
    """A gate whose parts are known counts as those; any other needs no borrowed wire."""
    gates = (each for each in written_out(run) if getattr(each, "controls", ()))
    return max((len(gate.wires) for gate in paced(gates)), default=0)


def _wires_wanted(widest: int) -> int:
    return min(2 * widest, 2 * MAX_GATE_WIRES) - _WIDEST_UNAIDED if widest > _WIDEST_UNAIDED else 0


def _others(taken: Sequence[int], available: Sequence[int], total: int) -> list[int]:
    """The first of the available wires that bring the taken ones up to the total."""
    if total <= len(taken):
        return []
    busy = set(taken)
    return list(islice((wire for wire in available if wire not in busy), total - len(taken)))
