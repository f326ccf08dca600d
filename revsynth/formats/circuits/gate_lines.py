"""What `.real`, `.tfc`, `.qc` and our text share: a gate's name, then its wires by name."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from ...circuits import (
    Bit,
    Conditional,
    Fredkin,
    Opaque,
    Operation,
    Peres,
    controlled,
    controlled_not,
    rewired,
    written_out,
)
from ...errors import InputError
from ..limits import MAX_REMEMBERED, Budget, check_nesting, check_width
from ..messages import counted, shown


class Operands(NamedTuple):
    wires: tuple[int, ...]
    negated: frozenset[int]


class Block(NamedTuple):
    """A sub-circuit on wires 0..width-1, with its calls not yet written out.

    `gates` and `operands` count what it comes to, and `depth` the definitions nested in it.
    """

    width: int
    steps: "tuple[Operation | BlockCall, ...]"
    gates: int
    operands: int
    depth: int


class BlockCall(NamedTuple):
    block: Block
    wires: tuple[int, ...]
    controls: tuple[int, ...]
    negated: frozenset[int]
    repeats: int


# Given a gate's name and operands, makes the gate or raises InputError.
GateMaker = Callable[[str, Operands], Operation]


def number_wires(names: Sequence[str]) -> dict[str, int]:
    check_width(len(names))
    numbers: dict[str, int] = {}
    for name in names:
        if name in numbers:
            raise InputError(f"two wires are named {shown(name)}")
        numbers[name] = len(numbers)
    return numbers


def find_operands(words: Sequence[str], numbers: dict[str, int]) -> Operands:
    """A negative control is `-a` or `a'`, unless a wire has that very name."""
    wires, negated = [], []
    for word in words:
        wire = numbers.get(word)
        if wire is None:
            wire = numbers.get(word.removesuffix("'"), numbers.get(word.removeprefix("-")))
            if wire is None:
                raise InputError(f"there is no wire {shown(word)}")
            negated.append(wire)
        wires.append(wire)
    if len(set(wires)) != len(wires):
        seen: set[int] = set()
        for word, wire in zip(words, wires, strict=True):
            if wire in seen:
                raise InputError(f"wire {shown(word)} appears twice in one gate")
            seen.add(wire)
    return Operands(tuple(wires), frozenset(negated))


def check_count(name: str, operands: Operands, count: int) -> None:
    if len(operands.wires) != count:
        raise InputError(f"{shown(name)} takes {counted(count, 'wire')}, not {len(operands.wires)}")


def _split(name: str, operands: Operands, targets: int) -> tuple[tuple[int, ...], tuple[int, ...]]:
    wires = operands.wires
    if len(wires) < targets:
        raise InputError(f"{shown(name)} needs at least {counted(targets, 'wire')}")
    if not operands.negated.isdisjoint(wires[-targets:]):
        raise InputError(f"a target of {shown(name)} is negated, which only a control can be")
    return wires[:-targets], wires[-targets:]


def toffoli(name: str, operands: Operands) -> Operation:
    controls, (target,) = _split(name, operands, 1)
    return controlled_not(controls, target, operands.negated)


def fredkin(name: str, operands: Operands) -> Operation:
    controls, (first, second) = _split(name, operands, 2)
    return Fredkin(controls, (first, second), operands.negated)


def peres(name: str, operands: Operands, *, inverse: bool) -> Operation:
    check_count(name, operands, 3)
    if operands.negated:
        raise InputError("a Peres gate with a negative control is not supported")
    a, b, c = operands.wires
    return Peres((a, b, c), inverse)


def quantum(standard_name: str, name: str, operands: Operands) -> Operation:
    controls, targets = _split(name, operands, 1)
    return Opaque(standard_name, targets, controls, operands.negated, spelling=name)


class Body:
    """Gathers a circuit or sub-circuit. Calls are counted first, and written out last."""

    def __init__(
        self, names: Sequence[str], make: GateMaker, blocks: dict[str, Block], budget: Budget
    ) -> None:
        self._numbers = number_wires(names)
        self._make, self._blocks, self._budget = make, blocks, budget
        self._steps: list[Operation | BlockCall] = []
        self._gates = self._operands = self._depth = 0
        self._made: dict[tuple[str, ...], Operation] = {}  # Long circuits repeat themselves.

    def add(self, name: str, words: Sequence[str], repeats: int = 1) -> None:
        """Operands beyond a sub-circuit's own come first, and control all of it."""
        block = self._blocks.get(name)
        if block is None:
            if (gate := self._made.get(key := (name, *words))) is None:
                gate = self._make(name, find_operands(words, self._numbers))
                if len(self._made) < MAX_REMEMBERED:
                    self._made[key] = gate
            self._count(repeats, repeats * len(words))
            self._steps += [gate] * repeats
            return
        operands = find_operands(words, self._numbers)
        controls, wires = _split(name, operands, block.width)
        gates = max(1, repeats) * max(1, block.gates)
        self._count(gates, repeats * block.operands + gates * len(controls) + len(words))
        self._depth = max(self._depth, block.depth)
        if repeats:
            self._steps.append(BlockCall(block, wires, controls, operands.negated, repeats))

    def _count(self, gates: int, operands: int) -> None:
        self._budget.spend(gates, operands)
        self._gates += gates
        self._operands += operands

    def block(self) -> Block:
        check_nesting(self._depth + 1)
        if not self._numbers:
            raise InputError("a sub-circuit needs at least one wire")
        steps = tuple(self._steps)
        return Block(len(self._numbers), steps, self._gates, self._operands, self._depth + 1)

    def operations(self) -> tuple[Operation, ...]:
        operations: list[Operation] = []
        for step in self._steps:
            operations += _called(step) if isinstance(step, BlockCall) else (step,)
        return tuple(operations)


def _called(call: BlockCall) -> list[Operation]:
    once: list[Operation] = []
    for step in call.block.steps:
        if isinstance(step, BlockCall):
            wires = tuple(call.wires[wire] for wire in step.wires)
            controls = call.controls + tuple(call.wires[wire] for wire in step.controls)
            negated = call.negated.union(call.wires[wire] for wire in step.negated)
            once += _called(BlockCall(step.block, wires, controls, negated, step.repeats))
        else:
            for part in written_out([step]) if call.controls else (step,):
                once.append(controlled(rewired(part, call.wires), call.controls, call.negated))
    return once * call.repeats


def texts_of(operations: Sequence[Operation], text_of: Callable[[Operation], str]) -> list[str]:
    """Long circuits repeat themselves. Opaque operations may be equal and yet spelled apart."""
    known: dict[object, str] = {}
    texts = []
    for operation in operations:
        key = id(operation) if isinstance(operation, Opaque) else operation
        if (text := known.get(key)) is None:
            text = text_of(operation)
            if len(known) < MAX_REMEMBERED:
                known[key] = text
        texts.append(text)
    return texts


def operand_names(operation: Operation, names: Sequence[str], negative: str) -> list[str]:
    """`negative` is the pattern of a negative control, such as "-{}"."""
    negated: frozenset[int] = getattr(operation, "negated", frozenset())
    return [negative.format(names[w]) if w in negated else names[w] for w in operation.wires]


def cannot_write(operation: Opaque, format: str, source_format: str | None) -> InputError:
    what = operation.name
    if operation.statement:
        what = shown(" ".join(operation.statement.split()))
    elif isinstance(operation, Conditional):
        tested = operation.condition
        what = f"a condition on {shown(str(tested) if isinstance(tested, Bit) else tested.name)}"
    elif operation.controls:
        what += f" with {counted(len(operation.controls), 'control')}"
    advice = f"; write it as {source_format}" if source_format not in (None, format) else ""
    return InputError(f"the circuit holds {what}, which format {format} cannot express{advice}")
