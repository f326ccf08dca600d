"""Cancels elementary gates against their inverses, and merges phase gates."""

from collections import defaultdict
from collections.abc import Iterable

from .steps import Step, wrapped

_LOOK_BACK = 12


def cancelled(steps: Iterable[Step]) -> list[Step]:
    """The same unitary, global phase included, and never more CX or T."""
    state = _Canceller()
    take = {"cx": state.cx, "p": state.phase, "h": state.hadamard, "x": state.flip}
    for step in steps:
        kind, wire, more = step
        if kind == "global":
            state.angle += more
        elif kind == "keep":
            state.keep(step)
        else:
            take[kind](wire, more)
    return state.finish()


class _Canceller:
    """X gates are held back and carried through the others, so that they hide no pair."""

    def __init__(self) -> None:
        self.angle = 0.0
        self._out: dict[int, Step] = {}
        self._made = 0
        self._on: defaultdict[int, list[int]] = defaultdict(list)
        self._flipped: set[int] = set()

    def flip(self, wire: int, _: object = None) -> None:
        self._flipped ^= {wire}

    def phase(self, wire: int, angle: float) -> None:
        if wire in self._flipped:
            self.angle, angle = self.angle + angle, -angle
        for at in self._on[wire][: -_LOOK_BACK - 1 : -1]:
            kind, target, earlier = self._out[at]
            if kind == "p":
                angle += earlier
                self._remove(at, wire)
                break
            if kind != "cx" or target == wire:
                break
        if angle := wrapped(angle):
            self._add(("p", wire, angle), wire)

    def hadamard(self, wire: int, _: object = None) -> None:
        was_flipped = wire in self._flipped
        self._flipped.discard(wire)
        on, out = self._on[wire], self._out
        if on and out[on[-1]][0] == "h":
            self._remove(on[-1], wire)
        elif len(on) > 1 and out[on[-1]] == ("p", wire, 1) and out[on[-2]][0] == "h":
            self._remove(on[-1], wire)
            self._remove(on[-1], wire)
            self.flip(wire)
        else:
            self._add(("h", wire, 0), wire)
        if was_flipped:
            self.phase(wire, 1)

    def cx(self, target: int, control: int) -> None:
        if control in self._flipped:
            self.flip(target)
        step = ("cx", target, control)
        for at in self._on[target][: -_LOOK_BACK - 1 : -1]:
            earlier = self._out[at]
            if earlier == step and self._only_read_since(at, control):
                self._remove(at, target, control)
                return
            if earlier[0] != "cx" or earlier[1] != target:
                break
        self._add(step, target, control)

    def keep(self, step: Step) -> None:
        self._release(self._flipped.intersection(step[2].wires))
        self._add(step, *step[2].wires)

    def finish(self) -> list[Step]:
        self._release(set(self._flipped))
        angle = wrapped(self.angle)
        return [*self._out.values(), *[("global", 0, angle)] * bool(angle)]

    def _only_read_since(self, since: int, wire: int) -> bool:
        for at in self._on[wire][: -_LOOK_BACK - 1 : -1]:
            if at == since:
                return True
            kind, target, _ = self._out[at]
            if kind != "p" and (kind != "cx" or target == wire):
                break
        return False

    def _release(self, wires: set[int]) -> None:
        self._flipped -= wires
        for wire in sorted(wires):
            self._add(("x", wire, 0), wire)

    def _add(self, step: Step, *wires: int) -> None:
        at = self._made = self._made + 1
        self._out[at] = step
        for wire in wires:
            self._on[wire].append(at)

    def _remove(self, at: int, *wires: int) -> None:
        del self._out[at]
        for wire in wires:
            on = self._on[wire]
            del on[on.index(at, -_LOOK_BACK)]
