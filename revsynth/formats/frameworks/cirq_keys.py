"""Our bits as Cirq's measurement keys. Each has its own, unless it came as part of a key."""

import importlib
from typing import Any

from ...circuits import Bit, Circuit, Conditional, bit_registers_of, bits_in
from ...errors import InputError
from ..circuits.qasm.names import unused_name


class Keys:
    """Follows the operations in their order. `returns` says that the circuit came from Cirq."""

    def __init__(self, cirq: Any, circuit: Circuit, returns: bool) -> None:
        self._cirq, self._sizes = cirq, bit_registers_of(circuit)
        self._given = dict(circuit.bit_registers) if returns else {}
        self._keys: dict[Bit, str] = {}
        self._measured: set[str] = set()
        kept = (getattr(each, "_foreign", None) for each in circuit.operations) if returns else ()
        self._taken = set(self._given)
        for each in filter(None, kept):
            self._taken.update(map(str, cirq.measurement_keys_touched(each.operation)))

    def note(self, operation: Any) -> None:
        """One of Cirq's own, which goes back as it came."""
        self._measured |= self._cirq.measurement_key_names(operation)

    def for_result(self, bit: Bit) -> str:
        """`c_2` for c[2], and `c` if that is the whole register."""
        name, is_alone = bit.register, (self._sizes[bit.register] or 1) == 1
        if name in self._given and not is_alone:
            raise InputError(f"Cirq cannot measure into {bit!s:.60} apart from the rest of its key")
        if name not in self._given and bit not in self._keys:
            key = (name if is_alone else f"{name}_{bit.index}").replace(":", "_")
            self._keys[bit] = unused_name(key, self._taken) if key in self._taken else key
            self._taken.add(self._keys[bit])
        self._measured.add(key := self._keys.get(bit, name))
        return key

    def tests(self, conditional: Conditional) -> list[Any] | None:
        """Cirq's conditions; None if they never hold. A bit that was never measured is 0."""
        tested, value = conditional.condition, conditional.value
        bits = [tested] if isinstance(tested, Bit) else bits_in(tested)
        tests = []
        for at, bit in enumerate(bits):
            key = bit.register if bit.register in self._given else self._keys.get(bit)
            if key in self._measured:
                tests.append(self._test(key, bit, value >> at & 1))
            elif value >> at & 1:
                return None
        return None if value >> len(bits) else tests

    def _test(self, key: str, bit: Bit, value: int) -> Any:
        sympy = importlib.import_module("sympy")  # Cirq needs it too.
        if (self._given.get(bit.register) or 1) > 1:
            return sympy.Eq(sympy.IndexedBase(key)[bit.index], value)
        if value:
            return self._cirq.MeasurementKey.parse_serialized(key)
        return sympy.Eq(sympy.Symbol(key), 0)
