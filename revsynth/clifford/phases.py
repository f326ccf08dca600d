"""The global phase between two circuits of the same Clifford, on any number of qubits."""

import math
from collections.abc import Sequence

from ..algebra import iter_bits
from ..circuits import paced
from ..circuits.elementary import ElementaryGate, inverse


def phase_between_cliffords(
    first: Sequence[ElementaryGate], second: Sequence[ElementaryGate], qubits: int
) -> float:
    """The angle by which `first` is `second` times a phase."""
    state = _State(qubits)
    for gate in paced([*first, *inverse(second)]):
        state.apply(gate)
    return ((state.eighths + 3) % 8 - 3) * math.pi / 4


class _State:
    """A stabilizer state, which starts as all zeros.

    The amplitude of basis state v is, up to a positive factor, the sum over hidden bits u of
    i^Q(v, u), times `eighths` of a turn. Q is the sum of `turns` over the bits that are 1, plus 2
    for each two such bits that are linked. A hidden bit has even turns and is linked to qubits
    alone, so it only fixes their parity.
    """

    def __init__(self, qubits: int) -> None:
        self.eighths = 0
        self._qubits = qubits
        self._turns = [0] * (2 * qubits)
        self._links = [1 << (bit + qubits) % (2 * qubits) for bit in range(2 * qubits)]
        self._unused: list[int] = []

    def apply(self, gate: ElementaryGate) -> None:
        name, a = gate.kind, gate.target
        if name == "h":
            self._hadamard(a)
        elif name == "cx":
            self._cx(gate.control, a)
        elif name == "p":
            self._turns[a] += round(2 * gate.angle)
        else:
            if name == "y":  # Y = iXZ
                self._turns[a] += 2
                self.eighths += 2
            self.eighths += 2 * self._turns[a]
            self._turns[a] *= -1
            for other in iter_bits(self._links[a]):
                self._turns[other] += 2

    def _cx(self, control: int, target: int) -> None:
        """Puts the XOR of the two in place of the target."""
        links, turns = self._links, self._turns[target]
        others = links[target] & ~(1 << control)
        self._turns[control] += turns + 2 * (links[target] >> control & 1)
        links[control] ^= others ^ turns % 2 << target
        links[target] ^= turns % 2 << control
        for other in iter_bits(others):
            links[other] ^= 1 << control

    def _hadamard(self, qubit: int) -> None:
        """Sums over the qubit's old value, to which its new value is linked."""
        linked, turns = self._take_out(qubit)
        linked |= 1 << qubit
        if linked >> self._qubits:
            hidden = linked.bit_length() - 1
            self._unused.append(hidden)
            linked ^= 1 << hidden
            # That bit fixes the old value as a parity p. Also, 2pq = p + q - (p XOR q).
            fixing, its_turns = self._take_out(hidden)
            self._add_parity(fixing, its_turns // 2, turns + 1)
            self._add_parity(linked, 0, 1)
            self._add_parity(fixing ^ linked, its_turns // 2, -1)
        elif turns % 2:
            self.eighths += 2 - turns
            self._add_parity(linked, 0, turns - 2)
        else:
            hidden = self._unused.pop()
            self._turns[hidden], self._links[hidden] = turns, linked
            for other in iter_bits(linked):
                self._links[other] ^= 1 << hidden

    def _take_out(self, bit: int) -> tuple[int, int]:
        linked, turns = self._links[bit], self._turns[bit] % 4
        self._links[bit] = self._turns[bit] = 0
        for other in iter_bits(linked):
            self._links[other] ^= 1 << bit
        return linked, turns

    def _add_parity(self, bits: int, flip: int, times: int) -> None:
        """Adds to Q so many times the XOR of these bits and `flip`."""
        self.eighths += 2 * times * flip
        signed = -times if flip else times
        for bit in iter_bits(bits):
            self._turns[bit] += signed
            if times % 2:
                self._links[bit] ^= bits ^ 1 << bit
