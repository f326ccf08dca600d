"""Cancels elementary gates against their inverses, and merges phase gates."""

from collections import defaultdict
from collections.abc import Iterable

from .gate import ElementaryGate, global_phase, pauli_x, phase, wrapped

_LOOK_BACK = 12


def cancelled(gates: Iterable[ElementaryGate]) -> list[ElementaryGate]:
    """The same unitary, global phase included, and never more CX or T."""
    state = _Canceller()
    take = {
        "cx": state.cx,
        "h": state.hadamard,
        "x": state.pauli_x,
        "y": state.pauli_y,
        "p": state.phase,
        "global": state.global_phase,
        "keep": state.keep,
    }
    for gate in gates:
        take[gate.kind](gate)
    return state.finish()


class _Canceller:
    """X gates are held back and carried through the others, so that they hide no pair."""

    def __init__(self) -> None:
        self._angle = 0.0
        self._out: dict[int, ElementaryGate] = {}
        self._made = 0
        self._on: defaultdict[int, list[int]] = defaultdict(list)
        self._negated: set[int] = set()

    def global_phase(self, gate: ElementaryGate) -> None:
        self._angle += gate.angle

    def pauli_x(self, gate: ElementaryGate) -> None:
        self._negated ^= {gate.target}

    def pauli_y(self, gate: ElementaryGate) -> None:
        """Y = iXZ."""
        self.phase(phase(gate.target, 1))
        self.pauli_x(gate)
        self._angle += 0.5

    def phase(self, gate: ElementaryGate) -> None:
        wire, angle = gate.target, gate.angle
        if wire in self._negated:
            self._angle, angle = self._angle + angle, -angle
        for at in self._on[wire][: -_LOOK_BACK - 1 : -1]:
            earlier = self._out[at]
            if earlier.kind == "p":
                angle += earlier.angle
                self._remove(at, wire)
                break
            if earlier.control != wire:
                break
        if (gate := phase(wire, angle)).angle:
            self._add(gate, wire)

    def hadamard(self, gate: ElementaryGate) -> None:
        wire = gate.target
        was_negated = wire in self._negated
        self._negated.discard(wire)
        on, out = self._on[wire], self._out
        if on and out[on[-1]] == gate:
            self._remove(on[-1], wire)
        elif len(on) > 1 and out[on[-2]] == gate and out[on[-1]] == phase(wire, 1):
            self._remove(on[-1], wire)
            self._remove(on[-1], wire)
            self._negated.add(wire)
        else:
            self._add(gate, wire)
        if was_negated:
            self.phase(phase(wire, 1))

    def cx(self, gate: ElementaryGate) -> None:
        control, target = gate.control, gate.target
        if control in self._negated:
            self._negated ^= {target}
        for at in self._on[target][: -_LOOK_BACK - 1 : -1]:
            earlier = self._out[at]
            if earlier == gate and self._only_read_since(at, control):
                self._remove(at, target, control)
                return
            if earlier.kind != "cx" or earlier.target != target:
                break
        self._add(gate, target, control)

    def keep(self, gate: ElementaryGate) -> None:
        self._release(self._negated.intersection(gate.wires))
        self._add(gate, *gate.wires)

    def finish(self) -> list[ElementaryGate]:
        self._release(set(self._negated))
        return [*self._out.values(), *[global_phase(self._angle)] * bool(wrapped(self._angle))]

    def _only_read_since(self, since: int, wire: int) -> bool:
        for at in self._on[wire][: -_LOOK_BACK - 1 : -1]:
            if at == since:
                return True
            if self._out[at].kind != "p" and self._out[at].control != wire:
                break
        return False

    def _release(self, wires: set[int]) -> None:
        self._negated -= wires
        for wire in sorted(wires):
            self._add(pauli_x(wire), wire)

    def _add(self, gate: ElementaryGate, *wires: int) -> None:
        at = self._made = self._made + 1
        self._out[at] = gate
        for wire in wires:
            self._on[wire].append(at)

    def _remove(self, at: int, *wires: int) -> None:
        del self._out[at]
        for wire in wires:
            on = self._on[wire]
            del on[on.index(at, -_LOOK_BACK)]
