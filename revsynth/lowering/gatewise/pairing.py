"""Lowers each gate of a circuit of any width, sharing phases among gates that see the same values.

A Toffoli gate is three CX on its target, a CZ from one control, and a controlled S between the
controls. The last two are diagonal. They go into one phase polynomial, as angles on parities, where
they may cancel, or be given for free on a wire that holds that parity at some other time. A gate
and its later undoing become a relative-phase gate and its inverse.
"""

from collections import Counter, defaultdict
from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

from ...algebra import combination
from ...circuits import Gate
from ...circuits.elementary import price, wrapped
from ...mcx import (
    MAX_RELATIVE_PHASE_CONTROLS,
    Decomposition,
    Piece,
    exact_mcx,
    inverse_decomposition,
    relative_phase_mcx,
)
from ...pacing import paced
from ..target import Target
from .phased_gates import common_phase, parity_phases, tof4, toffoli
from .values import PhasePolynomial, Values

Source = Sequence[Gate | Piece]
"""A partly lowered circuit: classical gates to lower, among pieces that are finished."""


class Paired(NamedTuple):
    """`own[i]` stands for `source[i]`; `partners` holds the gates whose phases cancel."""

    pieces: list[Piece]
    own: list[Piece]
    partners: dict[int, int]

    @property
    def cx(self) -> int:
        """Before any cancel."""
        return sum(cx_of(decomposition) for decomposition, _ in self.pieces)


def cx_of(decomposition: Decomposition) -> int:
    return _price(decomposition, False)[0]


class _Place(NamedTuple):
    """Before gate `at`, a parity is the XOR of those `wires` that the mask has, or its negation."""

    at: int
    wires: tuple[int, ...]
    mask: int
    is_negated: int


class _Seen(NamedTuple):
    """The values on a gate's controls, and on its target before and after."""

    controls: tuple[int, ...]
    before: int
    after: int
    is_idle: tuple[bool, ...]
    """Whether each of the target's zeros holds 0."""


def pair_up(source: Source, target: Target, free_from: int) -> Paired:
    """From `source[free_from]` on, phases do not count."""
    return _Pairing(source, target, free_from).run()


class _Pairing:
    def __init__(self, source: Source, target: Target, free_from: int) -> None:
        self._source, self._target, self._free_from = source, target, free_from
        self._seen: dict[int, _Seen] = {}
        self._places: dict[int, _Place] = {}
        self._shared: dict[int, int] = {}
        self._own: dict[int, Piece] = {}
        self._partners: dict[int, int] = {}

    def run(self) -> Paired:
        self._follow_values()
        for at in paced([at for at in self._seen if at >= self._free_from]):
            self._own[at] = self._free_piece(at)
            del self._seen[at]
        self._pair_mirrors()
        self._pair_by_controls()
        self._open_tof4s()
        self._choose_toffolis()
        own = [self._own[at] for at in range(len(self._source))]
        due = self._settle()
        pieces = [piece for at, each in enumerate(own) for piece in (*due.get(at, ()), each)]
        return Paired([*pieces, *due.get(len(own), ())], own, self._partners)

    def _gate(self, at: int) -> Gate:
        gate = self._source[at]
        assert isinstance(gate, Gate)
        return gate

    def _follow_values(self) -> None:
        target = self._target
        values = Values(target.width, target.zeros)
        on = values.on
        last_on: dict[int, int] = {}
        for wire in range(target.width):
            self._note(on[wire], 0, (wire,))
        for at, item in enumerate(paced(self._source)):
            if isinstance(item, Piece):
                self._own[at] = item
                values.follow(item)
                changed = item.wires
            else:
                controls, before = tuple([on[wire] for wire in item.controls]), on[item.target]
                values.toggle(*item)
                changed = (item.target,)
                if len(controls) < 2:
                    self._own[at] = Piece(exact_mcx(len(controls)), item.wires)
                else:
                    idle = tuple([on[wire] == 0 for wire in target.zeros])
                    self._seen[at] = _Seen(controls, before, on[item.target], idle)
                    self._note_shared_control(last_on.get(item.target), at)
            for wire in changed:
                self._note(on[wire], at + 1, (wire,))
            last_on.update(dict.fromkeys(item.wires, at))

    def _note(self, value: int, at: int, wires: tuple[int, ...], mask: int = 1) -> None:
        if value & ~1 not in self._places:
            self._places[value & ~1] = _Place(at, wires, mask, value & 1)

    def _note_shared_control(self, earlier: int | None, at: int) -> None:
        """Neighbours on one target cancel two CX if both begin and end with the same control."""
        if earlier in self._seen and self._gate(earlier).target == self._gate(at).target:
            for wire in {*self._gate(earlier).controls} & {*self._gate(at).controls}:
                self._shared.setdefault(earlier, wire)
                self._shared.setdefault(at, wire)

    def _in_order(self, at: int) -> tuple[int, ...]:
        """The gate's wires, with any control that a neighbour shares first."""
        gate = self._gate(at)
        return (*sorted(gate.controls, key=lambda wire: wire != self._shared.get(at)), gate.target)

    def _exact_piece(self, at: int) -> Piece:
        gate, target = self._gate(at), self._target
        idle = [
            wire for wire, is_idle in zip(target.zeros, self._seen[at][3], strict=True) if is_idle
        ]
        spare, clean = target.spare_wires(gate.wires, idle)
        decomposition = exact_mcx(len(gate.controls), len(spare), clean, target.for_t)
        return Piece(decomposition, (*gate.wires, *spare))

    def _cheaper_relative(self, at: int, depends_on_target: bool) -> Decomposition | None:
        count, for_t = len(self._seen[at].controls), self._target.for_t
        if count > MAX_RELATIVE_PHASE_CONTROLS:
            return None
        relative = relative_phase_mcx(count, for_t, depends_on_target)
        return (
            relative
            if _price(relative, for_t) < _price(self._exact_piece(at).decomposition, for_t)
            else None
        )

    def _free_piece(self, at: int) -> Piece:
        relative = self._cheaper_relative(at, depends_on_target=True)
        return Piece(relative, self._in_order(at)) if relative else self._exact_piece(at)

    def _pair(
        self, first: int, second: int, decomposition: Decomposition, undone: Decomposition
    ) -> None:
        """The second gate takes its controls in the order of the first's values."""
        wires = self._in_order(first)
        value_on = dict(zip(self._gate(first).controls, self._seen[first].controls, strict=True))
        holding = defaultdict(list)
        for wire, value in zip(self._gate(second).controls, self._seen[second][0], strict=True):
            holding[value].append(wire)
        controls = [holding[value_on[wire]].pop() for wire in wires[:-1]]
        self._own[first] = Piece(decomposition, wires)
        self._own[second] = Piece(undone, (*controls, self._gate(second).target))
        self._partners.update({first: second, second: first})

    def _pair_mirrors(self) -> None:
        """A gate, and a later one that takes its target back, need no phases at all."""
        waiting: dict[tuple[int, ...], int] = {}
        for at, (controls, before, after, _) in paced(self._seen.items()):
            first = waiting.pop((before, *sorted(controls)), None)
            if first is None:
                waiting[after, *sorted(controls)] = at
            elif len(controls) == 2:
                self._pair(first, at, toffoli(1, "last"), toffoli(-1, "first"))
            elif relative := self._cheaper_relative(at, depends_on_target=True):
                self._pair(first, at, relative, inverse_decomposition(relative))

    def _pair_by_controls(self) -> None:
        """Two gates with the same controls share the phase on those."""
        waiting: dict[tuple[int, ...], int] = {}
        for at, seen in paced(self._seen.items()):
            if at in self._own or len(seen.controls) == 2:
                continue
            self._own[at] = self._exact_piece(at)
            first = waiting.pop(key := tuple(sorted(seen.controls)), None)
            if first is None:
                waiting[key] = at
            elif relative := self._cheaper_relative(at, depends_on_target=False):
                self._pair(first, at, relative, inverse_decomposition(relative))

    def _open_tof4s(self) -> None:
        """The phases on a lone TOF4's controls are owed too, and its parities cost no more."""
        for at, seen in paced(self._seen.items()):
            if len(seen.controls) == 3 and at not in self._partners and not self._target.for_t:
                gate = self._gate(at)
                if not self._own[at].decomposition.clean:
                    self._own[at] = Piece(tof4(), gate.wires)
                    for mask in range(1, 8):
                        self._note(combination(seen.controls, mask), at, gate.controls, mask)

    def _choose_toffolis(self) -> None:
        """Leaves out a Toffoli's CZ where its parity is free, or where another does so too."""
        left = {at: seen for at, seen in self._seen.items() if at not in self._own}
        between = Counter((a ^ b) & ~1 for (a, b), *_ in left.values())
        ends: dict[int, tuple[int, str]] = {}
        waiting: dict[int, tuple[int, int, str]] = {}
        for at, seen in paced(left.items()):
            ways = {
                (control ^ target) & ~1: (which, end)
                for which, control in enumerate(seen.controls)
                for end, target in (("first", seen.before), ("last", seen.after))
            }
            free = [key for key in ways if key in self._places or between[key] % 2]
            met = [key for key in ways if key in waiting and waiting[key][0] not in ends]
            if met:
                other, which, end = waiting[met[0]]
                ends[other] = (which, end)
            if met or free:
                ends[at] = ways[(met or free)[0]]
            else:
                waiting.update((key, (at, *way)) for key, way in ways.items())
        owed: dict[int, int] = {}
        for at, seen in paced(left.items()):
            parity = seen.controls[0] ^ seen.controls[1]
            sense = -1 if parity & 1 else 1
            sign = -owed.pop(parity & ~1, 0) * sense
            if not sign:
                sign, owed[parity & ~1] = 1, sense
            which, open_end = ends.get(at, (1, None))
            controls, target = self._gate(at)
            wires = (controls[1 - which], controls[which], target)
            self._own[at] = Piece(toffoli(sign, open_end), wires)

    def _settle(self) -> dict[int, list[Piece]]:
        """The pieces that take back the Toffolis' phases, by the gate that they go before."""
        owed = PhasePolynomial()
        for at, seen in paced(self._seen.items()):
            decomposition, wires = self._own[at]
            if not decomposition.phases:
                continue
            value_on = dict(zip(self._gate(at).controls, seen.controls, strict=True))
            controls = [value_on[wire] for wire in wires[:-1]]
            before, after = [*controls, seen.before], [*controls, seen.after]
            for early, late, angle in decomposition.phases:
                value = combination(before, early) ^ combination(after, late)
                owed.add(value, angle)
                on = tuple([wire for bit, wire in enumerate(wires) if (early | late) >> bit & 1])
                self._note(value, at + bool(late), on, (1 << len(on)) - 1)
        angles = defaultdict(list)
        for value, angle in paced(owed.angles.items()):
            at, wires, mask, is_negated = self._places[value]
            if angle := wrapped(angle if is_negated else -angle):
                angles[at, wires].append((mask, angle))
                owed.global_angle += angle * is_negated
        due = defaultdict(list)
        for (at, wires), own in paced(angles.items()):
            due[at].append(Piece(parity_phases(len(wires), tuple(own)), wires))
        due[0].append(Piece(common_phase(wrapped(-owed.global_angle)), (0,)))
        return due


@lru_cache(maxsize=4096)
def _price(decomposition: Decomposition, for_t: bool) -> tuple[int, int]:
    return price(decomposition.elementary, for_t)
