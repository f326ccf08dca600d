"""The instructions that are no gates, as measurements, resets and conditionals if they can be."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from ....circuits import (
    Barrier,
    Bit,
    Conditional,
    Gate,
    Measurement,
    Operation,
    Register,
    Reset,
    Statement,
    inverted,
    rewired,
)
from .gates import ANNOTATIONS, COLLAPSING, FEEDBACK, GATES, to_z
from .record import RECORD

_ONE_RESULT_A_TARGET = ("HERALDED_ERASE", "HERALDED_PAULI_CHANNEL_1")


class Statements:
    """Makes those of one file, in order. Result k of the text is bit k, however often it runs."""

    def __init__(self) -> None:
        self._results = 0
        self._first_in_reach = 0

    @property
    def registers(self) -> tuple[Register, ...]:
        return (Register(RECORD, self._results),) if self._results else ()

    def open_block(self) -> None:
        """What a look back past this place finds depends on the iteration."""
        self._first_in_reach = self._results

    def made(
        self, name: str, targets: str, wires: tuple[int, ...], text: str, is_plain: bool
    ) -> Statement:
        """It is plain if it has neither a tag nor noise."""
        words = targets.replace("*", " ").split()
        parts = self._parts(name, words) if is_plain and "*" not in targets else None
        self._results += _result_count(name, len(words), targets.count("*"))
        if name == "TICK":
            return Barrier(wires, name="statement", statement=text)
        match parts:
            case (Measurement() | Reset() | Conditional() as only,):
                return replace(only, name="statement", statement=text, _parts=parts)
        parts = () if name in ANNOTATIONS else parts
        return Statement(wires, statement=text, _parts=parts)

    def _parts(self, name: str, words: list[str]) -> tuple[Operation, ...] | None:
        if name in FEEDBACK and not len(words) % 2:
            pairs = [self._pair(name, *words[at : at + 2]) for at in range(0, len(words), 2)]
            return tuple(filter(None, pairs)) if all(pairs) else None
        if name not in COLLAPSING or not all(word.removeprefix("!").isdigit() for word in words):
            return None
        wires = tuple([_wire(word.removeprefix("!")) for word in words])
        bits = tuple([Bit(RECORD, self._results + at) for at in range(len(words))])
        is_simple = len(set(wires)) == len(wires) > 0 and "!" not in "".join(words)
        if is_simple and name in ("M", "MZ", "R", "RZ"):
            return (Measurement(wires, bits) if name[0] == "M" else Reset(wires),)
        return tuple(_one_by_one(name, words, wires, bits))

    def _pair(self, name: str, first: str, second: str) -> Operation | None:
        """A two-qubit gate, of which one side may be an earlier result."""
        if first.isdigit() and second.isdigit():
            wires = _wire(first), _wire(second)
            return rewired(GATES[name], wires) if len(set(wires)) == 2 else None
        for control, target, pauli in zip(
            (first, second), (second, first), FEEDBACK[name], strict=True
        ):
            if pauli and control.startswith("rec") and target.isdigit() and len(control) < 20:
                index = self._results + int(control[4:-1])
                if self._first_in_reach <= index < self._results:
                    gate = rewired(GATES[pauli], (_wire(target),))
                    return Conditional(Bit(RECORD, index), (gate,))
        return None


def _wire(digits: str) -> int:
    return int(digits.lstrip("0") or "0")


def _one_by_one(
    name: str, words: Sequence[str], wires: Sequence[int], bits: Sequence[Bit]
) -> Iterator[Operation]:
    pauli, measures, resets = COLLAPSING[name]
    for word, wire, bit in zip(words, wires, bits, strict=True):
        basis, flip = to_z(pauli, wire), [Gate((), wire)] * word.startswith("!")
        if measures:
            yield from (*basis, *flip, Measurement((wire,), (bit,)))
        if resets:
            yield Reset((wire,))
        yield from inverted(basis if resets else basis + flip)


def _result_count(name: str, targets: int, combiners: int) -> int:
    if name in ("MXX", "MYY", "MZZ"):
        return targets // 2
    gives_results = name in _ONE_RESULT_A_TARGET or name.startswith("M")
    return targets - combiners if gives_results else 0
