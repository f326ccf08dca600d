"""What the readers of other libraries' circuits share.

Their circuits count as OpenQASM 3, which can hold a global phase, measurements and delays. The
libraries' own exporters would break a multi-controlled gate into rotations.
"""

import enum
import math
import re
from abc import ABC, abstractmethod
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import Any, ClassVar

from ...circuits import (
    Barrier,
    Bit,
    Circuit,
    Conditional,
    Foreign,
    Fredkin,
    Gate,
    Measurement,
    Opaque,
    Operation,
    Origin,
    Register,
    Reset,
    Statement,
    bit_registers_of,
    bits_in,
    controlled,
    has_matrix,
)
from ...errors import InputError
from ..limits import MAX_NESTING, Budget, check_width
from ..messages import printable, shown

_REGISTER_NAME = re.compile(r"[A-Za-z]\w*", re.ASCII)
_MOST_NAMED = 8
_WAITING_LEFT_OUT = "The waiting was left out: it is no part of what the circuit computes."

Wires = tuple[int, ...]
Parts = list[Operation]


class Purpose(enum.Enum):
    """It decides what becomes of an operation that is more than its matrix."""

    ACTION = "labels and waiting are left out, and loops are written out"
    TEXT = "the same, but waiting is a statement"
    RETURN = "it is kept whole, as is all that cannot be read"


class Unreadable(Exception):
    def __init__(self, name: str, *, is_symbolic: bool = False) -> None:
        cause = "has parameters without values" if is_symbolic else "is not made of gates"
        super().__init__(f"the circuit holds {shown(name)}, which {cause}")
        self.advice = "assign them first" if is_symbolic else ""


class Reader(ABC):
    """Made from a circuit, or from the `blank` of one, whose operations it can then read."""

    library: ClassVar[str]
    advice: ClassVar[str] = "only optimize passes such an operation through"

    def __init__(
        self, circuit: Any, purpose: Purpose, max_operations: int, opens_unbound: bool = False
    ) -> None:
        self.purpose, self.opens_unbound = purpose, opens_unbound
        self.budget = Budget(max_operations)
        self.remarks: list[str] = []
        self.bit_registers: dict[str, int] = {}
        self.registers: tuple[Register, ...] = ()
        self._new_registers: set[str] = set()  # of bits that a pass or a program has brought in
        self._old_registers: dict[str, int | None] = {}  # of bits, as they were first read
        self.wire_names: tuple[str, ...] = ()
        self.declare(circuit)

    @staticmethod
    @abstractmethod
    def circuit_of(given: Any) -> Any:
        """The library's circuit for what was given, or None if that is not the library's."""

    @abstractmethod
    def declare(self, circuit: Any) -> None:
        """Names the wires and the bits."""

    @abstractmethod
    def blank(self, circuit: Any) -> object:
        """All but the operations, safe from the user's later changes to the circuit."""

    @abstractmethod
    def instructions(self, circuit: Any) -> Iterable[Any]:
        """The library's operations in their order, with one for any global phase."""

    @abstractmethod
    def parts(self, instruction: Any) -> Parts:
        """Raises Unreadable, unless the purpose allows for passing it through."""

    def read(self, circuit: Any) -> Circuit:
        operations = [
            part for instruction in self.instructions(circuit) for part in self.parts(instruction)
        ]
        return Circuit(
            self.wire_names,
            tuple(operations),
            registers=self.registers,
            bit_registers=self.declared_bits(),
            source_format="qasm3",
            declarations=self.declarations(),
            remarks=(*self.remarks, *_on_passing(operations)),
            _origin=Origin(self.library, self.blank(circuit)),
        )

    def go_by(self, circuit: Circuit) -> None:
        """Statements will name the wires as this circuit does."""
        self.registers, self.wire_names = circuit.registers, circuit.wire_names
        self._old_registers = dict(circuit.bit_registers)
        self._new_registers = bit_registers_of(circuit).keys() - self._old_registers

    def in_new_bits(self, operation: Operation) -> Operation:
        """One of ours among instructions that are read again, on the bits as now named."""
        return operation

    def declared_bits(self) -> tuple[Register, ...]:
        return tuple(Register(name, size) for name, size in self.bit_registers.items() if size)

    def declarations(self) -> tuple[str, ...]:
        return tuple(f"bit[{size}] {name};" for name, size in self.declared_bits())

    def name_wires(self, width: int, registers: Sequence[tuple[str, int]] = ()) -> None:
        """The registers are kept if they hold all wires and OpenQASM can name them."""
        if not width:
            raise InputError("the circuit has no qubits")
        check_width(width)
        if self.purpose is Purpose.ACTION or not _can_name(registers, width):
            registers = [("q", width)]
        self.registers = tuple(Register(name, size) for name, size in registers if size)
        self.wire_names = tuple(f"{name}[{at}]" for name, size in registers for at in range(size))

    def name_bits(self, count: int, registers: Sequence[tuple[str, int]]) -> list[Bit]:
        """Results go by these names. Bits that OpenQASM cannot group so make one register."""
        for name, size in registers if _can_name(registers, count) else [("c", count)]:
            self.add_bits(name, size)
        return [bit for register in self.declared_bits() for bit in bits_in(register)]

    def add_bits(self, name: str, size: int) -> str:
        """The new register's name, which is as near to this one as can be."""
        stem = re.sub(r"\W", "_", name, flags=re.ASCII)
        stem = name = stem if _REGISTER_NAME.fullmatch(stem) else f"m_{stem}"
        number = len(self.bit_registers)
        taken = self._new_registers.union(each.name for each in self.registers)
        while name in self.bit_registers or name in taken:
            name, number = f"{stem}_{number}", number + 1
        self.bit_registers[name] = size
        return name

    def counted(self, parts: Parts) -> Parts:
        self.budget.spend(len(parts), sum(len(part.wires) for part in parts))
        return parts

    def gate(self, name: str, wires: Wires, angles: Iterable[float] = ()) -> Parts:
        """A standard gate without controls."""
        parameters = tuple(map(float, angles))
        if not all(map(math.isfinite, parameters)):
            raise InputError(f"the circuit holds {name} with an angle that is not finite")
        if name == "x":
            return self.counted([Gate((), wires[0])])
        if name == "swap":
            return self.counted([Fredkin((), (wires[0], wires[1]))])
        return self.counted([Opaque(name, wires, parameters=parameters)])

    def under(self, name: str, controls: Wires, values: Iterable[int], parts: Parts) -> Parts:
        """The parts of the gate `name`, acting only where the controls have these values."""
        if not are_gates(parts):
            raise Unreadable(name)
        self.budget.spend(0, len(controls) * len(parts))
        negated = frozenset(wire for wire, value in zip(controls, values, strict=True) if not value)
        return [controlled(part, controls, negated) for part in parts]

    def measure(self, wire: int, bit: Bit) -> Parts:
        statement = f"measure {self.wire_names[wire]} -> {bit};"
        return self.counted([Measurement((wire,), (bit,), statement=statement)])

    def reset(self, wire: int) -> Parts:
        statement = f"reset {self.wire_names[wire]};"
        return self.counted([Reset((wire,), statement=statement, _may_use_bits=False)])

    def barrier(self, wires: Wires) -> Parts:
        return self.counted([Barrier(wires)])

    def conditional(self, name: str, bits: Sequence[Bit], value: int, parts: Parts) -> Conditional:
        """The parts of the operation `name`, acting if the bits, lowest first, hold the value."""
        if self.purpose is Purpose.ACTION or not bits or value >> len(bits):
            raise Unreadable(name)
        whole = Register(bits[0].register, self.bit_registers[bits[0].register])
        tests: list[tuple[Bit | Register, int]] = [
            (bit, value >> at & 1) for at, bit in enumerate(bits)
        ]
        if 1 < len(bits) == whole.size and list(bits) == bits_in(whole):
            tests = [(whole, value)]
        if len(tests) > MAX_NESTING:
            raise Unreadable(name)
        for tested, wanted in tests:
            parts = self.counted([outermost := Conditional(tested, tuple(parts), wanted)])
        return outermost

    def delay(self, duration: str, wires: Wires) -> Parts:
        if self.purpose is Purpose.ACTION:
            self.remarks += [_WAITING_LEFT_OUT] * (_WAITING_LEFT_OUT not in self.remarks)
            return []
        statement = f"delay[{duration}] {','.join(self.wire_names[wire] for wire in wires)};"
        return self.counted([Statement(wires, statement=statement, _may_use_bits=False)])

    def kept(
        self,
        instruction: Any,
        meaning: Opaque,
        may_use_bits: bool,
        gates_inside: tuple[Operation, ...] | None = None,
    ) -> Parts:
        """The instruction goes back as it came. `meaning` is as much as is known of it."""
        foreign = Foreign(instruction, gates_inside=gates_inside)
        return self.counted([replace(meaning, _foreign=foreign, _may_use_bits=may_use_bits)])


def are_gates(parts: Iterable[Operation]) -> bool:
    return all(not isinstance(part, Opaque) or has_matrix(part) for part in parts)


def _can_name(registers: Sequence[tuple[str, int]], count: int) -> bool:
    are_named = all(_REGISTER_NAME.fullmatch(name) for name, _ in registers)
    return are_named and sum(size for _, size in registers) == count


def _on_passing(operations: Sequence[Operation]) -> list[str]:
    names = Counter(
        each.name.removeprefix("gate ")
        for each in operations
        if isinstance(each, Opaque) and each._foreign and each.name.startswith("gate ")
    )
    if not names:
        return []
    listed = [f"{printable(name[:60])} ({n:,})" for name, n in names.most_common(_MOST_NAMED)]
    return [
        f"Passed through unchanged: {', '.join(listed)}{', ...' * (len(names) > _MOST_NAMED)}. "
        "Each counts as one gate. None is lowered, and the counts of Toffoli, CX and T gates "
        "leave out what they hold."
    ]
