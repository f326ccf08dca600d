"""The global phase between two circuits of the same Clifford, on any number of qubits.

A tableau loses it, so this simulates a stabilizer state as a sum over paths, with a quadratic form.
"""

import math
from collections.abc import Sequence

from ..algebra import iter_bits
from ..circuits.elementary import ElementaryGate, inverse
from ..pacing import paced


def phase_between_cliffords(
    first: Sequence[ElementaryGate], second: Sequence[ElementaryGate], qubits: int
) -> float:
    """The angle by which `first` is `second` times a phase."""
    state = _State(qubits)
    for gate in paced([*first, *inverse(second)]):
        state.apply(gate)
    return ((state.phase + 3) % 8 - 3) * math.pi / 4


class _State:
    """A stabilizer state, which starts as all zeros.

    The amplitude of basis state v is, up to a positive factor, the sum over hidden bits u of
    i^Q(v, u), times e^(i pi `phase` / 4). Q is the sum of `linear` over the bits that are 1, plus 2
    for each two such bits that are linked. A hidden bit has an even coefficient and is linked to
    qubits alone, so it only fixes their parity.
    """

    def __init__(self, qubits: int) -> None:
        self.phase = 0
        self._qubits = qubits
        self._linear = [0] * (2 * qubits)
        self._links = [1 << (bit + qubits) % (2 * qubits) for bit in range(2 * qubits)]
        self._unused: list[int] = []

    def apply(self, gate: ElementaryGate) -> None:
        name, a = gate.kind, gate.target
        if name == "h":
            self._hadamard(a)
        elif name == "cx":
            self._cx(gate.control, a)
        elif name == "p":
            self._linear[a] += round(2 * gate.angle)
        else:
            if name == "y":  # Y = iXZ
                self._linear[a] += 2
                self.phase += 2
            self.phase += 2 * self._linear[a]
            self._linear[a] *= -1
            for other in iter_bits(self._links[a]):
                self._linear[other] += 2

    def _cx(self, control: int, target: int) -> None:
        """Puts the XOR of the two in place of the target."""
        links, linear = self._links, self._linear[target]
        others = links[target] & ~(1 << control)
        self._linear[control] += linear + 2 * (links[target] >> control & 1)
        links[control] ^= others ^ linear % 2 << target
        links[target] ^= linear % 2 << control
        for other in iter_bits(others):
            links[other] ^= 1 << control

    def _hadamard(self, qubit: int) -> None:
        """Sums over the qubit's old value, to which its new value is linked."""
        linked, linear = self._take_out(qubit)
        linked |= 1 << qubit
        if linked >> self._qubits:
            hidden = linked.bit_length() - 1
            self._unused.append(hidden)
            linked ^= 1 << hidden
            # That bit fixes the old value as a parity p. Also, 2pq = p + q - (p XOR q).
            fixing, its_linear = self._take_out(hidden)
            self._add_parity(fixing, its_linear // 2, linear + 1)
            self._add_parity(linked, 0, 1)
            self._add_parity(fixing ^ linked, its_linear // 2, -1)
        elif linear % 2:
            self.phase += 2 - linear
            self._add_parity(linked, 0, linear - 2)
        else:
            hidden = self._unused.pop()
            self._linear[hidden], self._links[hidden] = linear, linked
            for other in iter_bits(linked):
                self._links[other] ^= 1 << hidden

    def _take_out(self, bit: int) -> tuple[int, int]:
        linked, linear = self._links[bit], self._linear[bit] % 4
        self._links[bit] = self._linear[bit] = 0
        for other in iter_bits(linked):
            self._links[other] ^= 1 << bit
        return linked, linear

    def _add_parity(self, bits: int, constant: int, times: int) -> None:
        """Adds to Q so many times the XOR of these bits and `constant`."""
        self.phase += 2 * times * constant
        signed = -times if constant else times
        for bit in iter_bits(bits):
            self._linear[bit] += signed
            if times % 2:
                self._links[bit] ^= bits ^ 1 << bit
