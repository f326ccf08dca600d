"""How the writer declares and names the classical bits of which it has no text."""

from ....circuits import Bit, Circuit, Conditional, bit_registers_of, needs_source, statements_in
from .classical import early_bits
from .kept_text import KeptText, is_usable, new_name
from .standard_gates import standard_gate


class BitNames:
    """New names are added to `taken`."""

    def __init__(self, circuit: Circuit, form: str, kept: KeptText, taken: set[str]) -> None:
        self._form, self._sizes = form, bit_registers_of(circuit)
        self._names: dict[str | Bit, str] = {}
        self.declarations: list[str] = []
        own = dict(circuit.bit_registers).keys() - dict(circuit.registers)
        tested = {
            each.condition.register
            for each in statements_in(circuit.operations)
            if isinstance(each, Conditional) and isinstance(each.condition, Bit)
        }
        for name, size in self._sizes.items():
            if name in own:
                self._names[name] = kept.name_of(name)
                if name not in kept.declared:
                    self._declare(self._names[name], size)
            elif form == "qasm2" and name in tested and size and size > 1:
                # Version 2 can test only a whole register, so each new bit gets its own.
                for at in range(size):
                    self._names[Bit(name, at)] = self._declare(self._free(f"{name}{at}", taken), 1)
            else:
                self._names[name] = self._declare(self._free(name, taken), size)

    def measurement(self, qubit: str, bit: Bit) -> str:
        if self._form == "qasm2":
            return f"measure {qubit} -> {self._bit(bit)};"
        return f"{self._bit(bit)} = measure {qubit};"

    def test(self, conditional: Conditional) -> str:
        """What stands in the brackets after `if`."""
        tested, value = conditional.condition, conditional.value
        if self._form == "qasm2":
            return f"{self._whole_register(conditional)}=={value}"
        if isinstance(tested, Bit):
            return "!" * (not value) + self._bit(tested)
        return f"{self._names[tested.name]} == {value}"

    def can_guard_each_line(self, conditional: Conditional) -> bool:
        """As version 2 must: with one test of a whole register, which only the last may change."""
        name, steps = self._whole_register(conditional), conditional.operations
        if not name or any(isinstance(each, Conditional) or needs_source(each) for each in steps):
            return False
        return name not in map(self._register, early_bits(steps))

    def _whole_register(self, conditional: Conditional) -> str | None:
        tested = conditional.condition
        if not isinstance(tested, Bit):
            return self._names.get(tested.name)
        is_alone = tested in self._names or (self._sizes[tested.register] or 1) == 1
        return self._register(tested) if is_alone else None

    def _register(self, bit: Bit) -> str:
        return self._names.get(bit) or self._names[bit.register]

    def _bit(self, bit: Bit) -> str:
        if self._form == "qasm3" and self._sizes[bit.register] is None:
            return self._register(bit)
        return f"{self._register(bit)}[{0 if bit in self._names else bit.index}]"

    def _free(self, name: str, taken: set[str]) -> str:
        if name in taken or not is_usable(name, self._form) or standard_gate(name, 0):
            return new_name(name, self._form, taken)
        taken.add(name)
        return name

    def _declare(self, name: str, size: int | None) -> str:
        if self._form == "qasm2":
            self.declarations.append(f"creg {name}[{size or 1}];")
        else:
            self.declarations.append(f"bit {name};" if size is None else f"bit[{size}] {name};")
        return name
