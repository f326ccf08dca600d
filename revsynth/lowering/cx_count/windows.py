"""Lowers a wide circuit's runs of gates on a few wires as functions, where that is cheaper."""

from collections import Counter
from collections.abc import Sequence

from ...circuits import Gate
from ...circuits.elementary import ElementaryGate, cx_count
from ...circuits.elementary.simulating import rows_after
from ...engine import Control
from ...mcx import Decomposition, Piece, exact_mcx
from ...pacing import paced
from ..functions.permutations import NARROW_BEAMS, as_oracle, lower_function, with_phase_correction
from ..gatewise.checks import check_decomposition
from ..gatewise.gate_lists import paired
from ..gatewise.pairing import Paired, Source, cx_of
from ..self_checks import require
from ..target import Target

_LOOK_AHEAD = 48
# By wires: the CX below which a window is hardly ever beaten by a search, and a search's work.
_SEARCHES = {8: (1700, 30), 7: (700, 10), 6: (250, 5), 5: (44, 4), 4: (15, 1), 3: (8, 0.1)}
_WORK = 120


def with_windows(source: Source, target: Target, control: Control) -> Source:
    """The same circuit, with some gates gathered into finished pieces."""
    finder = _Finder(control)
    for size in _SEARCHES:
        if size <= target.width and not control.expired():
            source = finder.sweep(source, paired(source, target), size)
    return source


class _Finder:
    def __init__(self, control: Control) -> None:
        self._control = control
        self._work = control.open_work(_WORK)
        self._searched: dict[tuple[int, ...], list[ElementaryGate] | None] = {}

    def sweep(self, source: Source, made: Paired, size: int) -> Source:
        result: list[Gate | Piece] = []
        order: list[int] = []
        taken: set[int] = set()
        tried_until = 0
        for at, item in enumerate(paced(source)):
            if at in taken:
                continue
            members = [at]
            if isinstance(item, Gate) and at >= tried_until and not self._control.expired():
                gathered, wires = _gather(source, at, size, taken)
                if piece := self._lowered(source, gathered, wires, _share(made, gathered), size):
                    item, members = piece, gathered
                else:
                    tried_until = gathered[len(gathered) // 3]
            taken.update(members)
            order += members
            result.append(item)
        require(_timing(source, order) == _timing(source, range(len(source))))
        return result

    def _lowered(
        self, source: Source, members: Sequence[int], wires: Sequence[int], share: int, size: int
    ) -> Piece | None:
        if len(members) < 2 or len(wires) != size:
            return None
        local = {wire: at for at, wire in enumerate(wires)}
        gates = tuple(
            Gate(tuple([local[wire] for wire in gate.controls]), local[gate.target])
            for gate in map(source.__getitem__, members)
            if isinstance(gate, Gate)
        )
        ways = [with_phase_correction(gates, Target(size), share)]
        least, work = _SEARCHES[size]
        values = tuple(rows_after(gates, size).tolist())
        if least > share > 1 << size - 1:
            ways += as_oracle(values, Target(size))
        elif share >= least:
            if values not in self._searched and self._work >= work:
                self._work -= work
                self._searched[values] = lower_function(
                    values, False, share, self._control, NARROW_BEAMS
                )
            ways.append(self._searched.get(values))
        lowered = min((way for way in ways if way is not None), key=cx_count, default=None)
        if lowered is None or cx_count(lowered) >= share:
            return None
        check_decomposition(decomposition := Decomposition(size, tuple(lowered), gates))
        return Piece(decomposition, tuple(wires))


def _gather(source: Source, first: int, size: int, taken: set[int]) -> tuple[list[int], list[int]]:
    """Gates on at most `size` wires that can move back to the first, and those wires."""
    members: list[int] = []
    wires: set[int] = set()
    read: set[int] = set()  # By the gates that are left behind.
    written: set[int] = set()
    at = last = first
    while at < min(len(source), last + _LOOK_AHEAD) and not (wires and wires <= written):
        item = source[at]
        if at in taken:
            pass
        elif not isinstance(item, Gate):
            written.update(item.wires)
        elif (
            item.target not in read
            and written.isdisjoint(item.wires)
            and len(wires.union(item.wires)) <= size
            and (at == first or not wires.isdisjoint(item.wires))
        ):
            members.append(last := at)
            wires.update(item.wires)
        elif at == first:
            return [first], []
        else:
            read.update(item.controls)
            written.add(item.target)
        at += 1
    return members, sorted(wires)


def _share(made: Paired, members: Sequence[int]) -> int:
    """The CX that the circuit would lose with these gates: less, if partners are left alone."""
    share, inside = 0, set(members)
    for at in members:
        own = made.own[at].decomposition
        share += cx_of(own)
        partner = made.partners.get(at)
        if partner is None:
            share += bool(own.phases) * ((1 << own.width - 1) - 2)  # For those on its controls.
        elif partner not in inside:
            count = len(own.gates[0].controls)
            share -= cx_of(exact_mcx(count, 1)) - cx_of(own)
    return share


def _timing(source: Source, order: Sequence[int]) -> dict[int, list[int]]:
    """For each item, how often its wires were written before. Only reads can trade places."""
    writes, timing = Counter[int](), {}
    for at in order:
        item = source[at]
        timing[at] = [writes[wire] for wire in item.wires]
        writes.update((item.target,) if isinstance(item, Gate) else item.wires)
    return timing
