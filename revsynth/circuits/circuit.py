"""A circuit of any width, with all that a file says about it.

Synthesis returns plain `Gate`s. Files also hold `MixedGate`, `Fredkin` and `Peres`, which
`expand` turns into plain gates, and `Opaque` operations, among which are those of `statements`.
Every operation has `.name` and `.wires`. Wires are numbered from 0 in the file's order.
"""

import os
from collections.abc import Callable, Hashable
from dataclasses import KW_ONLY, dataclass, field, replace
from typing import Any, ClassVar, Literal, NamedTuple, TypeAlias

from ..errors import InputError
from .gate import Gate

Axis = Literal["", "x", "y", "z"]
DIAGONAL_GATES = frozenset({"id", "z", "s", "sdg", "t", "tdg", "p", "rz", "rzz", "gphase"})


@dataclass(frozen=True, slots=True)
class MixedGate:
    """Flips `target` when the controls in `negated` are 0 and the other controls are 1."""

    controls: tuple[int, ...]
    target: int
    negated: frozenset[int]

    @property
    def name(self) -> str:
        return Gate(self.controls, self.target).name

    @property
    def wires(self) -> tuple[int, ...]:
        return (*self.controls, self.target)


@dataclass(frozen=True, slots=True)
class Fredkin:
    """Swaps the two `targets` when the controls hold; with no controls, a plain swap."""

    controls: tuple[int, ...]
    targets: tuple[int, int]
    negated: frozenset[int] = frozenset()

    @property
    def name(self) -> str:
        return "FRED" if self.controls else "SWAP"

    @property
    def wires(self) -> tuple[int, ...]:
        return (*self.controls, *self.targets)


@dataclass(frozen=True, slots=True)
class Peres:
    """On wires (a, b, c): TOF(a,b,c) then CNOT(a,b), or the other way round if `inverse`."""

    wires: tuple[int, int, int]
    inverse: bool = False

    @property
    def name(self) -> str:
        return "IPERES" if self.inverse else "PERES"


@dataclass(frozen=True, slots=True)
class Foreign:
    """Another library's own object, on its way through. Equal only to itself and its copies."""

    operation: object = field(compare=False)
    token: bytes = field(default_factory=lambda: os.urandom(16), repr=False)
    gates_inside: "tuple[Operation, ...] | None" = field(default=None, compare=False, repr=False)
    """Of control flow: its gates on several wires, numbered as in `Opaque.body`, by name alone."""


@dataclass(frozen=True, slots=True, eq=False)
class Opaque:
    """Anything but a classical reversible gate: a quantum gate, or else a `Statement`.

    It acts on `targets` when the controls in `negated` are 0 and the other `controls` are 1.
    A gate's `name` is either

    - that of an uncontrolled standard gate in OpenQASM: h, y, z, s, sdg, t, tdg, sx, sxdg, p, rx,
      ry, rz, u, id or gphase, with its angles in `parameters`. So CCZ is
      `Opaque("z", (c,), (a, b))`, and a controlled V is `Opaque("sx", (t,), (c,))`; or
    - "gate NAME", for any other. `body` is its action on wires 0, 1, ..., which stand for
      `targets`, or None if that is unknown.

    `spelling` is the gate without its operands, and `statement` a whole statement, as the source
    wrote them. In that format they are what is written back, so leave them empty in a new or
    changed gate.
    """

    name: str
    targets: tuple[int, ...]
    controls: tuple[int, ...] = ()
    negated: frozenset[int] = frozenset()
    parameters: tuple[float, ...] = ()
    _: KW_ONLY
    spelling: str = ""
    statement: str = ""
    body: "tuple[Operation, ...] | None" = field(default=None, repr=False)
    # What it stands for in a Qiskit or Cirq circuit, to be put back as it was.
    _foreign: Foreign | None = field(default=None, repr=False)
    # False where the source shows that it neither reads nor writes classical state.
    _may_use_bits: bool = field(default=True, repr=False)
    # Of a rotation on one wire by an angle that has no value yet. It may move to another wire.
    _axis: Axis = field(default="", repr=False)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Opaque):
            return NotImplemented
        bodies_agree = self.body is None or other.body is None or self.body == other.body
        return bodies_agree and self._identity() == other._identity()

    def __hash__(self) -> int:
        return hash(self._identity())

    def _identity(self) -> tuple[object, ...]:
        """Only its spelling tells rx(a) from rx(b), or an unknown gate from its inverse."""
        is_unknown = self.spelling and self.body is None and self.name.startswith("gate ")
        action = self.name, self.targets, self.controls, self.negated, self.parameters
        source = self.spelling if is_unknown else "", self.statement, self._foreign
        return type(self), action, source, self._details()

    def _details(self) -> Hashable:
        """What else a subclass knows of its action."""
        return None

    @property
    def wires(self) -> tuple[int, ...]:
        return self.controls + self.targets

    @property
    def diagonal_wires(self) -> tuple[int, ...]:
        """The wires it only reads or gives a phase: it commutes with a control on any of them."""
        return self.wires if self.name in DIAGONAL_GATES else self.controls


Classical: TypeAlias = Gate | MixedGate | Fredkin | Peres
Operation: TypeAlias = Classical | Opaque


class Register(NamedTuple):
    """Wires or bits in a row, under one name. `size` is None for a lone `qubit a;` or `bit b;`."""

    name: str
    size: int | None


class Origin(NamedTuple):
    """The library that a circuit came from, and what it needs to go back there.

    `blank` is the library's circuit without its operations. `lost_phase` is the global phase
    that lowering is known to have taken out.
    """

    library: str
    blank: Any
    lost_phase: float = 0.0


@dataclass(frozen=True, slots=True)
class Circuit:
    """Operations on named wires; the first listed acts first. Immutable.

    The per-wire tuples may be left empty, and are then filled with their defaults.

    output_wires: output i ends on wire `output_wires[i]`; always a permutation of the wires.
    constants: per wire, the value it starts with, or None for a free input.
    garbage: per wire, whether the file marks its final value as unused. Kept, never trusted.
    input_labels, output_labels: per wire, free text or None.
    registers: the OpenQASM registers, which cover the wires in order; or none.
    bit_registers: the classical registers that the source declares. Stim's record is `rec`, with
        a REPEAT block counted once, and each key of Cirq is one. Not compared.
    source_format: the name of the format, such as "real" or "qasm3", if it was read from a file.
    declarations: header text that only the source format understands (gate definitions,
        classical registers, buses), written back when the format stays the same.
    remarks: what the reader had to choose or skip, in sentences for the user. Not compared.
    """

    wire_names: tuple[str, ...]
    operations: tuple[Operation, ...] = ()
    _: KW_ONLY
    output_wires: tuple[int, ...] = ()
    constants: tuple[int | None, ...] = ()
    garbage: tuple[bool, ...] = ()
    input_labels: tuple[str | None, ...] = ()
    output_labels: tuple[str | None, ...] = ()
    registers: tuple[Register, ...] = ()
    source_format: str | None = None
    declarations: tuple[str, ...] = ()
    remarks: tuple[str, ...] = field(default=(), compare=False)
    bit_registers: tuple[Register, ...] = field(default=(), compare=False)
    # Those of a Stim file, each with the number of operations before it.
    _comments: tuple[tuple[int, str], ...] = field(default=(), compare=False, repr=False)
    # Whether its file, in any format, had comments other than marks.
    _had_comments: bool = field(default=False, compare=False, repr=False)
    _origin: Origin | None = field(default=None, compare=False, repr=False)
    # Drawing belongs to `formats`, which is built on this folder and so fills this in.
    _picture: ClassVar[Callable[["Circuit"], str | None]]

    def __post_init__(self) -> None:
        width = len(self.wire_names)
        lists = "wire_names", "operations", "registers", "bit_registers", "declarations", "remarks"
        for name in lists:
            object.__setattr__(self, name, tuple(getattr(self, name)))
        defaults = {
            "output_wires": tuple(range(width)),
            "constants": (None,) * width,
            "garbage": (False,) * width,
            "input_labels": (None,) * width,
            "output_labels": (None,) * width,
        }
        for name, default in defaults.items():
            given = tuple(getattr(self, name) or default)
            if len(given) != width:
                raise InputError(f"{name} has {len(given)} entries for {width} wires")
            object.__setattr__(self, name, given)
        self._check()

    def _check(self) -> None:
        every_wire = set(range(self.width))
        if not every_wire or len(set(self.wire_names)) != self.width:
            raise InputError("a circuit needs at least one wire, and a different name for each")
        if set(self.output_wires) != every_wire:
            raise InputError("output_wires must list every wire once")
        covered = sum(register.size or 1 for register in self.registers)
        if self.registers and covered != self.width:
            raise InputError(f"the registers hold {covered} wires, not {self.width}")
        # The readers repeat one object for equal gates.
        for operation in dict(zip(map(id, self.operations), self.operations, strict=True)).values():
            wires = operation.wires
            if len(every_wire.intersection(wires)) != len(wires):
                raise InputError(
                    f"an operation on wires {wires} repeats a wire "
                    f"or goes past the circuit's {self.width} wires"
                )

    @property
    def width(self) -> int:
        """The number of wires."""
        return len(self.wire_names)

    @property
    def is_classical(self) -> bool:
        """Whether no operation is `Opaque`."""
        return not any(isinstance(operation, Opaque) for operation in self.operations)

    @property
    def permutes_outputs(self) -> bool:
        """Whether some output ends on another wire than its own."""
        return self.output_wires != tuple(range(self.width))

    def plain_gates(self) -> tuple[Gate, ...]:
        """Every operation expanded; an InputError if one is not classical."""
        gates: list[Gate] = []
        for operation in self.operations:
            if isinstance(operation, Opaque):
                raise InputError(f"the circuit holds {operation.name}, which is not classical")
            gates += expand(operation)
        return tuple(gates)

    def with_operations(self, operations: "tuple[Operation, ...] | list[Operation]") -> "Circuit":
        """The same wires, marks and format around other operations."""
        return replace(self, operations=tuple(operations))

    def _repr_svg_(self) -> str | None:
        """Jupyter's picture."""
        return self._picture()


def controlled_not(
    controls: tuple[int, ...], target: int, negated: frozenset[int] = frozenset()
) -> Gate | MixedGate:
    """A plain `Gate` where no control is negated."""
    return MixedGate(controls, target, negated) if negated else Gate(controls, target)


def expand(operation: Classical) -> tuple[Gate, ...]:
    """Plain gates with the same action. A negative control becomes a NOT on either side."""
    if isinstance(operation, Gate):
        return (operation,)
    if isinstance(operation, Peres):
        a, b, c = operation.wires
        pair = (Gate((a, b), c), Gate((a,), b))
        return pair[::-1] if operation.inverse else pair
    nots = tuple(Gate((), wire) for wire in operation.controls if wire in operation.negated)
    if isinstance(operation, MixedGate):
        return (*nots, Gate(operation.controls, operation.target), *nots)
    first, second = operation.targets
    outer = Gate((second,), first)
    return (*nots, outer, Gate((*operation.controls, first), second), outer, *nots)
