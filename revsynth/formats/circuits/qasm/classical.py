"""Reads classical registers, and the measurements, resets and conditions among the statements."""

import re

from ....circuits import (
    Bit,
    Conditional,
    Measurement,
    Register,
    Reset,
    Run,
    Sections,
    Statement,
    bits_in,
    needs_source,
)
from ....errors import InputError
from .registers import Registers
from .sections import COMPOUND
from .statements import DECLARED, NAME, keyword_of

_SIZE = r"\[\s*(?P<size>[0-9]{1,6})\s*\]"
_CREG = re.compile(rf"creg\s+(?P<name>{NAME})\s*{_SIZE}\s*;")
_BIT = re.compile(rf"bit\b\s*(?:{_SIZE})?\s*(?P<name>{NAME})\s*(?:=\s*measure\b[^;]*)?;")
_BITS = rf"\s*+(?P<name>{NAME})\s*+(?:\[\s*+(?P<index>[0-9]{{1,6}})\s*+\]\s*+)?"
_OPERAND = re.compile(_BITS)
_WITH_ARROW = re.compile(r"measure\b(?P<qubits>[^;]*?)(?:->(?P<bits>[^;]*))?;")
_ASSIGNED = re.compile(
    r"(?:bit\b\s*+(?:\[[^\]]*+\])?)?+(?P<bits>[^=;{}]*+)=\s*+measure\b(?P<qubits>[^;]*+);"
)
_COMPUTED_INDEX = re.compile(r"\[(?!\s*[0-9]+\s*\])")
_IF = re.compile(
    rf"if\s*+\(\s*+(?P<negation>!)?{_BITS}"
    r"(?:==\s*+(?P<value>[0-9]{1,4000}+|true|false)\s*+)?\)(?: \{)?"
)
_TRUTH = {"false": "0", "true": "1"}


def bit_register_in(declaration: str) -> Register | None:
    """None unless it declares bits that start at 0 or are measured at once, with a plain size."""
    found = _CREG.fullmatch(declaration) or _BIT.fullmatch(declaration)
    size = int(found["size"]) if found and found["size"] else None
    return Register(found["name"], size) if found and size != 0 else None


def early_bits(operations: Run) -> list[Bit]:
    """Those that are measured into while more is to come."""
    bits = [bit for each in operations if isinstance(each, Measurement) for bit in each.bits]
    return bits[:-1] if bits and isinstance(operations[-1], Measurement) else bits


class ClassicalBits:
    """Slices, aliases of bits and computed indices are left to the text."""

    def __init__(self, qubits: Registers) -> None:
        self._qubits = qubits
        self.registers: dict[str, Register] = {}

    def declare(self, declaration: str) -> None:
        if register := bit_register_in(declaration):
            self.registers[register.name] = register

    def measurement_or_reset(self, text: str, wires: tuple[int, ...]) -> Statement | None:
        """`wires` are those that the text mentions."""
        keyword = keyword_of(text)
        if keyword == "reset":
            return Reset(wires, statement=text, _needs_source=bool(_COMPUTED_INDEX.search(text)))
        found = (_WITH_ARROW if keyword == "measure" else _ASSIGNED).fullmatch(text)
        if keyword in COMPOUND or not (found or keyword == "measure"):
            return None
        is_plain = found and wires and self._wires(found["qubits"]) == wires
        bits = self._bits(found["bits"] or "", len(wires)) if found and is_plain else ()
        return Measurement(wires, bits, statement=text)

    def conditional(
        self, text: str, wires: tuple[int, ...], sections: Sections
    ) -> Conditional | None:
        """For an `if` without `else`, on a bit or a register, around gates or one statement."""
        match sections:
            case (str(head), body) | (str(head), body, "}") if found := _IF.fullmatch(head):
                condition, operations = self._operand(found), self._operations(body)
            case _:
                return None
        if isinstance(condition, Register) and condition.size is None:
            condition = Bit(condition.name)
        number, is_negated = found["value"], bool(found["negation"])
        value = int(_TRUTH.get(number, number) or not is_negated)
        # Other tests convert between types, by rules that are left to the text.
        is_known = value < 2 if isinstance(condition, Bit) else number and number.isdigit()
        if condition is None or operations is None or not is_known or (number and is_negated):
            return None
        # Readers of version 2 differ on whether a broadcast is tested once, or for each qubit.
        if len(sections) == 2 and any(b.register == found["name"] for b in early_bits(operations)):
            return None
        return Conditional(
            condition,
            operations,
            value,
            name="statement",
            targets=wires,
            statement=text,
            _sections=sections,
        )

    def _operations(self, body: str | Run) -> Run | None:
        if not isinstance(body, str):
            return None if any(map(needs_source, body)) else body
        if DECLARED.match(body):  # That bit would be the block's own.
            return None
        statement = self.measurement_or_reset(body, self._qubits.mentioned(body))
        return None if not statement or needs_source(statement) else (statement,)

    def _wires(self, operand: str) -> tuple[int, ...]:
        try:
            is_computed = _COMPUTED_INDEX.search(operand)
            return () if is_computed else tuple(self._qubits.wires(operand.strip(), {}))
        except InputError:
            return ()

    def _bits(self, operand: str, count: int) -> tuple[Bit, ...]:
        """None at all unless they are so many."""
        named = self._operand(_OPERAND.fullmatch(operand))
        if isinstance(named, Register) and (named.size or 1) == count:
            return tuple(bits_in(named))
        return (named,) if isinstance(named, Bit) and count == 1 else ()

    def _operand(self, found: re.Match[str] | None) -> Bit | Register | None:
        if not found or not (register := self.registers.get(found["name"])):
            return None
        if found["index"] is None:
            return register
        index = int(found["index"])
        return Bit(register.name, index) if index < (register.size or 1) else None
