"""The operations that are no gates: measurements, resets, barriers, conditionals and the rest."""

import operator
from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from dataclasses import KW_ONLY, dataclass, field, replace
from typing import Any, TypeGuard

from ..errors import InputError
from .circuit import Circuit, Opaque, Operation, Register

Run = tuple[Operation, ...]
"""Gates that follow one another inside a condition, loop or box."""
Sections = tuple[str | Run, ...]


@dataclass(frozen=True, slots=True)
class Bit:
    """The classical bit `register[index]`.

    A register that is not among `Circuit.bit_registers` is declared when the circuit is written,
    under another name if this one is taken.
    """

    register: str
    index: int = 0

    def __post_init__(self) -> None:
        if type(self.index) is not int:  # A bool would be written as a word.
            object.__setattr__(self, "index", operator.index(self.index))

    def __str__(self) -> str:
        return f"{self.register}[{self.index}]"


@dataclass(frozen=True, slots=True, eq=False)
class Statement(Opaque):
    """An operation that is no gate. `targets` are all the wires that it may act on.

    Unless it is of a subclass, only its text in `statement` says what it does: a loop, classical
    code, noise, or one of Stim's measurements in another basis. It keeps its place, and is
    written back in its own format.

    The text and the fields never disagree. A copy by `dataclasses.replace` with other bits, wires
    or gates has no text. In one with other text, that alone counts: a Measurement loses its
    `bits`, and a Conditional becomes a plain Statement.
    """

    name: str = field(default="statement", kw_only=True)
    controls: tuple[int, ...] = field(default=(), kw_only=True, repr=False)
    negated: frozenset[int] = field(default=frozenset(), kw_only=True, repr=False)
    parameters: tuple[float, ...] = field(default=(), kw_only=True, repr=False)
    _: KW_ONLY
    # An OpenQASM condition, loop or box, cut into lines of text and the runs between them. A part
    # that could not be read as gates is a run of one Statement.
    _sections: Sections = field(default=(), repr=False)
    # A line of Stim, as gates and subclasses of this one, where it can be said so.
    _parts: tuple[Operation, ...] | None = field(default=None, repr=False)
    # Whether its source says more than its subclass's fields.
    _needs_source: bool = field(default=False, repr=False)
    # Its text and `_meaning` as they were made. `replace` copies this, which shows an edit.
    _as_read: tuple[str, Hashable] | None = field(default=None, repr=False)

    def __post_init__(self) -> None:
        # A barrier may stand in the body of a gate that is put under controls.
        if (self.controls or self.negated) and not isinstance(self, Barrier):
            raise InputError(f"a {type(self).__name__} is no gate, and cannot have controls")
        object.__setattr__(self, "targets", tuple(self.targets))
        meaning = self._meaning()
        if self._as_read and self._as_read != (self.statement, meaning):
            text = "" if self.statement == self._as_read[0] else self.statement
            name = self.name if text else self.__dataclass_fields__["name"].default
            self._set(name=name, statement=text, _needs_source=bool(text))
            self._set(_foreign=None, _sections=(), _parts=None, _as_read=None)
        if self.statement or self._foreign:
            object.__setattr__(self, "_as_read", (self.statement, meaning))

    def _meaning(self) -> Hashable:
        """The fields that its text stands for. Most may hold up more wires than they act on."""
        return self._details()

    def _set(self, **fields: object) -> None:
        for name, value in fields.items():
            object.__setattr__(self, name, value)


@dataclass(frozen=True, slots=True, eq=False)
class Measurement(Statement):
    """Measures each of `targets` in the Z basis, into the bit at the same place in `bits`.

    `bits` is empty where the source says more than that, as with a slice or a computed index.

    >>> Measurement((2,), (Bit("m"),)).wires
    (2,)
    """

    name: str = field(default="measure", kw_only=True)
    bits: tuple[Bit, ...] = field()

    def __post_init__(self) -> None:
        object.__setattr__(self, "bits", tuple(self.bits))
        Statement.__post_init__(self)
        if self._as_read and (self._needs_source or not self.bits):
            self._set(bits=(), _needs_source=True, _as_read=(self.statement, (self.targets, ())))
        elif [*map(type, self.bits)] != [Bit] * len(self.targets):
            raise InputError(
                f"a measurement needs one Bit for each of its wires, not {self.bits!r:.60}"
            )

    def _meaning(self) -> Hashable:
        return self.targets, self.bits

    def _details(self) -> Hashable:
        return self.bits


@dataclass(frozen=True, slots=True, eq=False)
class Reset(Statement):
    """Sets each of `targets` to 0. If `statement` has a slice or a variable index, only those."""

    name: str = field(default="reset", kw_only=True)

    def _meaning(self) -> Hashable:
        return self.targets


@dataclass(frozen=True, slots=True, eq=False)
class Barrier(Statement):
    """Does nothing, but no gate on `targets` moves past it. Stim's TICK is one without targets."""

    name: str = field(default="barrier", kw_only=True)


@dataclass(frozen=True, slots=True, eq=False)
class Conditional(Statement):
    """Applies `operations` if `condition` equals `value`. A register's first bit is its lowest.

    The operations are on the circuit's own wires, and those are added to `targets`.

    >>> Conditional(Bit("m"), (Opaque("z", (1,), (0,)),)).wires
    (0, 1)
    """

    name: str = field(default="conditional", kw_only=True)
    targets: tuple[int, ...] = field(default=(), kw_only=True)
    condition: Bit | Register = field()
    operations: tuple[Operation, ...] = field()
    value: int = 1

    def __new__(cls, *_: Any, **given: Any) -> Any:
        if given.get("_as_read") and given["statement"] not in ("", given["_as_read"][0]):
            return Statement(given["targets"], statement=given["statement"])
        return object.__new__(cls)

    def __post_init__(self) -> None:
        is_bit = isinstance(self.condition, Bit)
        if not (is_bit or isinstance(self.condition, Register)):
            raise InputError(f"a condition is a Bit or a Register, not {self.condition!r:.60}")
        if not isinstance(self.value, int) or self.value < 0 or (is_bit and self.value > 1):
            raise InputError(f"{self.condition} cannot have the value {self.value!r:.60}")
        self._set(operations=tuple(self.operations), value=int(self.value))  # It may be a bool.
        wires = {wire for each in self.operations for wire in each.wires}
        if not wires.issubset(self.targets):
            self._set(targets=sorted(wires.union(self.targets)))
        Statement.__post_init__(self)

    def _details(self) -> Hashable:
        return self.condition, self.value, self.operations


def needs_source(operation: Operation) -> TypeGuard[Statement]:
    """Whether only the format or library that it came from can say what it does."""
    return isinstance(operation, Statement) and (
        type(operation) is Statement or operation._needs_source
    )


def bits_in(register: Register) -> list[Bit]:
    return [Bit(register.name, at) for at in range(register.size or 1)]


def are_classical(operations: Iterable[Operation]) -> bool:
    """Whether none is `Opaque`, at a few nanoseconds each."""
    return not any(issubclass(kind, Opaque) for kind in set(map(type, operations)))


def statements_in(operations: Iterable[Operation]) -> Iterator[Statement]:
    """Those inside conditionals too, and once those in each body, which many gates may share."""
    bodies: set[int] = set()

    def among(operations: Iterable[Operation]) -> Iterator[Statement]:
        for each in operations:
            if isinstance(each, Statement):
                yield each
                if isinstance(each, Conditional):
                    yield from among(each.operations)
            elif isinstance(each, Opaque) and each.body and id(each.body) not in bodies:
                bodies.add(id(each.body))
                yield from among(each.body)

    return among(operations)


def bit_registers_of(circuit: Circuit) -> dict[str, int | None]:
    """The sizes of the circuit's registers, and then of those that only its operations name."""
    declared = dict(circuit.bit_registers)
    sizes = dict(declared)
    whole: dict[Register, None] = {}
    for each in statements_in(circuit.operations):
        for used in _classical_operands(each):
            if isinstance(used, Register):
                whole[used] = None
                used = Bit(used.name, (used.size or 1) - 1)
            size = sizes.get(used.register, 0)
            if used.index < 0 or (used.register in declared and used.index >= (size or 1)):
                raise InputError(f"bit {used!s:.60} is outside its register")
            if used.register not in declared:
                sizes[used.register] = max(size or 0, used.index + 1)
    for name, size in whole:
        if (size or 1) != (sizes[name] or 1):
            raise InputError(f"register {name:.60} has {sizes[name]} bits, not {size or 1}")
    return sizes


def _classical_operands(statement: Statement) -> Sequence[Bit | Register]:
    if isinstance(statement, Conditional):
        return (statement.condition,)
    return statement.bits if isinstance(statement, Measurement) else ()


def with_bits_renamed(operation: Operation, renamed: Callable[[Bit], Bit]) -> Operation:
    """A register must stay one, and is taken to go where its first bit goes."""
    if isinstance(operation, Measurement):
        return replace(operation, bits=tuple(map(renamed, operation.bits)))
    if not isinstance(operation, Conditional):
        return operation
    old = operation.condition
    new = renamed(old) if isinstance(old, Bit) else old._replace(name=renamed(Bit(old[0])).register)
    inner = tuple(with_bits_renamed(each, renamed) for each in operation.operations)
    return replace(operation, condition=new, operations=inner)


def runs_of(operation: Operation) -> list[Run]:
    """The gates inside it that may be replaced. Another library's object goes back as it came."""
    if not isinstance(operation, Statement) or operation._foreign:
        return []
    if operation.statement or not isinstance(operation, Conditional):
        return [section for section in operation._sections if not isinstance(section, str)]
    runs: list[Run] = []
    for group in grouped(operation.operations):
        runs += runs_of(group) if isinstance(group, Statement) else [group]
    return runs


def with_runs_inline(operations: Iterable[Operation]) -> Iterator[Operation]:
    """The operations with each condition, loop or box replaced by its runs, once each."""
    for operation in operations:
        if isinstance(operation, Statement) and (
            (runs := runs_of(operation)) or operation._sections
        ):
            for run in runs:
                yield from run
        else:
            yield operation


def grouped(operations: Iterable[Operation]) -> Iterator[Statement | Run]:
    """Each statement, and the runs of gates between them."""
    run: list[Operation] = []
    for each in operations:
        if not isinstance(each, Statement):
            run.append(each)
            continue
        yield from (tuple(run), each) if run else (each,)
        run.clear()
    if run:
        yield tuple(run)
