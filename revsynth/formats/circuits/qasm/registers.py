"""The wires that a file declares, and the ones that an operand names."""

import re
from collections import Counter
from collections.abc import Sequence

from ....circuits import Register
from ....errors import InputError
from ...limits import Budget, check_width
from ...messages import counted, shown
from .expressions import Values, inclusive_range, integer
from .statements import NAME, split_commas

PHYSICAL = re.compile(r"\$([0-9]{1,9})\b")

_OPERAND = re.compile(rf"({NAME}|\$[0-9]+)\s*+(?:\[(.*)\])?", re.DOTALL)
_MENTION = re.compile(rf"(\b{NAME}|\$[0-9]+)(?:\s*+\[\s*+([0-9]{{1,9}})\s*+\])?")
_MIXED = "physical qubits such as $0 cannot be mixed with declared ones"


class Registers:
    def __init__(self) -> None:
        self.declared: list[Register] = []
        self.wire_names: list[str] = []
        self._wires: dict[str, Sequence[int]] = {}
        self._single: dict[str, int] = {}

    def declare(self, name: str, size: int | None) -> None:
        self._check_new(name)
        if self.wire_names and not self.declared:
            raise InputError(_MIXED)
        if size is not None and size < 1:
            raise InputError(f"register {shown(name)} has no wires")
        start = len(self.wire_names)
        check_width(start + (size or 1))
        self.declared.append(Register(name, size))
        self._wires[name] = range(start, start + (size or 1))
        names = wire_names_of(Register(name, size))
        self.wire_names += names
        self._single.update(zip(names, self._wires[name], strict=True))

    def declare_physical(self, count: int) -> None:
        check_width(count)
        self.wire_names = [f"${wire}" for wire in range(count)]
        self._single = {name: wire for wire, name in enumerate(self.wire_names)}
        self._wires = {name: (wire,) for name, wire in self._single.items()}

    def alias(self, name: str, parts: Sequence[str], values: Values, budget: Budget) -> None:
        """`let name = part ++ part`."""
        self._check_new(name)
        wires: list[int] = []
        for part in parts:
            wires += self.wires(part, values)
            budget.spend(0, len(wires))
        if len(set(wires)) != len(wires):
            raise InputError(f"alias {shown(name)} names a wire twice")
        self._wires[name] = wires

    def __contains__(self, name: object) -> bool:
        return name in self._wires

    def _check_new(self, name: str) -> None:
        if name in self._wires:
            raise InputError(f"register {shown(name)} is declared twice")

    def single_wires(self, operands: Sequence[str]) -> tuple[int, ...]:
        """None at all unless each operand plainly names one wire, and no two the same."""
        try:
            wires = tuple([self._single[operand.strip()] for operand in operands])
        except KeyError:
            return ()
        return wires if len(set(wires)) == len(wires) else ()

    def rows(
        self, operands: Sequence[str], values: Values, budget: Budget
    ) -> list[tuple[int, ...]]:
        """The wires of each gate that a call stands for: a whole register makes one per wire."""
        try:
            rows = [tuple([self._single[operand] for operand in operands])]
        except KeyError:
            groups = []
            for operand in operands:
                groups.append(self.wires(operand, values))
                budget.spend(0, len(groups[-1]) - 1)
            sizes = {len(group) for group in groups} - {1}
            if len(sizes) > 1:
                raise InputError("the registers in one gate differ in size") from None
            count = sizes.pop() if sizes else 1
            budget.spend(0, (count - 1) * len(groups))
            rows = [tuple(group[at % len(group)] for group in groups) for at in range(count)]
        for row in rows:
            if len(set(row)) != len(row):
                twice = self.wire_names[Counter(row).most_common(1)[0][0]]
                raise InputError(f"wire {shown(twice)} appears twice in one gate")
        return rows

    def wires(self, operand: str, values: Values) -> Sequence[int]:
        found = _OPERAND.fullmatch(operand)
        if not found:
            raise InputError(f"{shown(operand)} is not a wire; is a comma or ; missing?")
        if found[1].startswith("$") and self.declared:
            raise InputError(_MIXED)
        if found[1] not in self._wires:
            raise InputError(f"there is no register {shown(found[1])}")
        wires = self._wires[found[1]]
        if found[2] is None:
            return wires
        index = found[2].strip()
        if "]" in index:
            raise InputError(f"{shown(operand)} is not a wire; is a comma or ; missing?")
        chosen: Sequence[int]
        if ":" in index:
            chosen = inclusive_range(index, values, len(wires) - 1)
        else:
            listed = split_commas(index[1:-1]) if index.startswith("{") else (index,)
            chosen = [integer(entry, values) for entry in listed]
        if (
            not chosen
            or len(chosen) > len(wires)
            or not all(-len(wires) <= at < len(wires) for at in chosen)
        ):
            raise InputError(
                f"{shown(operand)} is outside its register of {counted(len(wires), 'wire')}"
            )
        return [wires[at] for at in chosen]

    def mentioned(self, statement: str) -> tuple[int, ...]:
        """Every wire that the statement could touch."""
        wires: set[int] = set()
        for name, index in set(_MENTION.findall(statement)):
            if name in self._wires:
                wires.update(self.wires(f"{name}[{index}]" if index else name, {}))
        return tuple(sorted(wires))


def wire_names_of(register: Register) -> list[str]:
    name, size = register
    return [name] if size is None else [f"{name}[{index}]" for index in range(size)]
