"""What a gate call means: standard gates, the file's own definitions, and modifiers."""

import re
from collections import ChainMap
from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property
from typing import NamedTuple

from ....circuits import Barrier, Fredkin, Gate, Opaque, Operation, controlled, inverted, rewired
from ....errors import InputError
from ....pacing import paced
from ...limits import Budget, check_nesting, check_width
from ...messages import counted, shown
from . import mcx_definitions, released_gates
from .expressions import OPERATORS, NotConstant, Values, evaluate, integer, noting_rounding
from .names import rename_gates, unused_name, words_in
from .recognition import Recogniser
from .standard_gates import ALIASES, INCLUDED, Standard, standard_gate
from .statements import NAME, Call, parse_call, spelled_angles, split_commas, statements

_RESTATED_SIZE = 1000  # The most gates in a file's own version of a standard gate.
_NAMED = re.compile(rf"(?:gate|opaque)\s+({NAME})")
_DEFINITION = re.compile(
    rf"(gate|opaque)\s+({NAME})\s*+(?:\(([^()]*)\))?([^(){{}}]*+)(?:\{{(.*)\}})?", re.DOTALL
)

Operations = tuple[Operation, ...]


class Definition(NamedTuple):
    """`body` is None for `opaque`. Once it is written out, `size` counts its gates and
    `arithmetic` the characters of their parameters."""

    angles: tuple[str, ...]
    wires: int
    body: tuple[tuple[Call, tuple[int, ...]], ...] | None
    size: int
    depth: int
    arithmetic: int = 0


class GateSet:
    def __init__(self, code: str, form: str, constants: dict[str, float], budget: Budget) -> None:
        self.remarks: dict[str, None] = {}
        self.has_library = False
        self.new_names = dict(ALIASES[form])
        self._code, self._form = code, form
        self._operators = noting_rounding(OPERATORS[form], self.remarks)
        self._constants = constants
        self._budget = budget
        self._scratch = budget.twin()  # for writing out definitions, once for each set of angles
        self._defined: dict[str, Definition] = {}
        self._names: set[str] = set()  # also of those that only restate the library
        self._called: set[str] = set()  # in definitions, which look their gates up only when used
        self._used_undefined: set[str] = set()
        self._written_out: dict[tuple[str, tuple[float, ...]], Operations] = {}
        # By the identity of a body, which is held on to so that no other can take its place.
        self._weights: dict[int, tuple[int, Operations]] = {}
        self._recogniser = Recogniser(self.remarks)
        self._toffolis: dict[str, int] = {}

    def define(self, statement: str) -> tuple[str, str] | None:
        """The gate's name and text from now on; None if it only restates a gate of the library."""
        if (named := _NAMED.match(statement)) and named[1] not in self._names:
            self.new_names.pop(named[1], None)
        statement = rename_gates(statement, self.new_names)
        found = _DEFINITION.fullmatch(statement)
        if not found or (found[1] == "gate") != (found[5] is not None):
            raise InputError(f"cannot read the definition {shown(statement)}")
        name, angles, formal = found[2], split_commas(found[3] or ""), split_commas(found[4])
        names = (*angles, *formal)
        if not formal or len(set(names)) != len(names) or not all(map(str.isidentifier, names)):
            raise InputError(f"gate {shown(name)} needs wires, and a different name for each")
        if name in self._names:
            raise InputError(f"gate {shown(name)} is defined twice")
        self._names.add(name)
        check_width(len(formal))
        if found[5] is None:
            self._defined[name] = Definition(angles, len(formal), None, 1, 1)
        elif not angles and (own := _own_wide_gate(len(formal), found[5])):
            self._defined[name] = Definition((), len(formal), None, 1, 1)
            self._written_out[name, ()] = (own,)
        else:
            try:
                self._defined[name] = self._definition(angles, formal, found[5])
            except InputError as error:
                raise InputError(f"in gate {shown(name)}: {error}") from None
        if name in self._called:
            raise InputError(
                f"gate {shown(name)} is used in a definition before its own has ended; "
                "define it earlier, or give it another name"
            )
        # Definitions are written first, where this one would give earlier calls a new meaning.
        if name not in INCLUDED[self._form] and name not in self._used_undefined:
            return name, statement
        if name in INCLUDED[self._form] and self._restates(name):
            del self._defined[name]
            return None
        # In our output the name means the standard gate.
        new_name = self.new_names[name] = unused_name(name, self._words)
        self._names.add(new_name)
        self._defined[new_name] = self._defined.pop(name)
        self._written_out.pop((name, ()), None)
        return new_name, statement[: found.start(2)] + new_name + statement[found.end(2) :]

    @cached_property
    def _words(self) -> set[str]:
        return words_in(self._code)

    def toffoli_wires(self, name: str) -> int:
        """If the definition was found to equal a Toffoli gate, its number of wires; else 0."""
        return self._toffolis.get(name, 0)

    def _definition(
        self, angles: tuple[str, ...], formal: tuple[str, ...], text: str
    ) -> Definition:
        numbers = {name: wire for wire, name in enumerate(formal)}
        body, size, depth, arithmetic = [], 0, 0, 0
        for _, statement, is_simple in statements(text):
            self._scratch.spend(1)
            call = parse_call(statement) if is_simple else None
            if call is None:
                raise InputError(f"expected a gate call and its ; not {shown(statement)}")
            if unknown := [operand for operand in call.operands if operand not in numbers]:
                raise InputError(f"there is no wire {shown(unknown[0])}")
            wires = tuple(numbers[operand] for operand in call.operands)
            if call.name == "barrier" and not wires:
                call, wires = call._replace(operands=formal), tuple(numbers.values())
            if len(set(wires)) != len(wires):
                raise InputError(f"a wire appears twice in {shown(statement)}")
            gate = None if call.name == "barrier" else self._find(call.name, len(wires))
            self._called.add(call.name)
            size += gate.size if isinstance(gate, Definition) else 1
            depth = max(depth, gate.depth if isinstance(gate, Definition) else 0)
            arithmetic += _arithmetic(call)
            arithmetic += gate.arithmetic if isinstance(gate, Definition) and gate.angles else 0
            body.append((call, wires))
        check_nesting(depth + 1)
        return Definition(angles, len(formal), tuple(body), max(size, 1), depth + 1, arithmetic)

    def _restates(self, name: str) -> bool:
        """Whether the library's gate can stand for the file's own of that name."""
        from ....circuits.simulators.unitary import phase_between  # numpy is slow to import

        own, usual = self._defined[name], standard_gate(name, 0)
        phase = None
        if usual and (len(own.angles), own.wires) == usual[:2] and own.size <= _RESTATED_SIZE:
            if own.body is None:
                return True
            angles = (0.3, 0.7, 1.3, 1.9)[: usual.angles]
            steps = self._write_out(name, angles)
            phase = phase_between(steps, [usual.build(*angles)], own.wires)
        if phase is None and (self.has_library or name in ("U", "CX", "gphase")):
            raise InputError(
                f"gate {shown(name)} differs from the standard gate; give it another name"
            )
        # Version 2 has no global phase, nor the `ctrl` that would make it a relative one.
        return phase == 0 or (phase is not None and self._form == "qasm2" and "@" not in self._code)

    def _find(self, name: str, operands: int) -> Definition | Standard:
        gate = self._defined.get(name) or standard_gate(name, operands)
        if gate is None:
            raise InputError(f"gate {shown(name)} is not defined")
        return gate

    def knows(self, name: str) -> bool:
        return name in self._defined or standard_gate(name, 0) is not None

    def resolve(self, call: Call, values: Values, spell_values: bool = False) -> Operations:
        """The call's operations on wires 0, 1, ..., which stand for its operands.

        With `spell_values` their spelling holds no names, which mean nothing outside a definition.
        """
        wires = len(call.operands)
        if call.name == "barrier":
            return (Barrier(tuple(range(wires))),)
        check_nesting(len(call.modifiers))
        counts = [_control_count(modifier, values) for modifier in call.modifiers]
        own_wires = wires - sum(counts)
        if call.name not in self._defined:
            if standard_gate(call.name, 0):
                self._used_undefined.add(call.name)
            # PennyLane lists any number of wires for these two, which act on none.
            if call.name == "gphase" and own_wires > 0:
                wires, own_wires = sum(counts), 0
            elif call.head == "id" and wires != 1:
                return tuple(Opaque("id", (wire,)) for wire in range(wires))
        gate = self._find(call.name, own_wires)
        angles = len(gate.angles) if isinstance(gate, Definition) else gate.angles
        if own_wires != gate.wires:
            needed = counted(gate.wires + sum(counts), "wire")
            raise InputError(f"{shown(call.head)} takes {needed}, not {wires}")
        if angles != len(call.arguments):
            needed = counted(angles, "parameter")
            raise InputError(f"{shown(call.name)} takes {needed}, not {len(call.arguments)}")
        if values is not self._constants:
            self._scratch.calculate(_arithmetic(call))
        spelling = "" if spell_values else call.head
        try:
            given = tuple(self._evaluate(argument, values) for argument in paced(call.arguments))
            if spell_values and not call.modifiers:
                spelling = call.name + spelled_angles(given)
            if isinstance(gate, Definition):
                steps = self._write_out(call.name, given)
            else:
                steps = (gate.build(*given),)
            width = gate.wires
            for (kind, argument), count in zip(call.modifiers[::-1], counts[::-1], strict=True):
                steps = self._modified(
                    steps, width, kind, count or self._evaluate(argument or "-1", values)
                )
                width += count
        except NotConstant:
            steps = (Opaque(f"gate {call.name}", tuple(range(wires))),)
        if not any(isinstance(step, Opaque) for step in steps):
            return steps
        if self._form == "qasm2" and not wires and steps[0].name == "gphase":
            return steps  # Version 2 has no spelling for it.
        # What is not classical stays one operation, so that it can be written back as it was.
        whole = steps[0]
        if len(steps) > 1 or not isinstance(whole, Opaque) or whole.wires != tuple(range(wires)):
            whole = Opaque(f"gate {call.name}", tuple(range(wires)), body=steps)
        return (replace(whole, spelling=spelling),)

    def _evaluate(self, text: str, values: Values) -> float:
        return evaluate(text, values, self._operators)

    def _modified(self, steps: Operations, width: int, kind: str, amount: float) -> Operations:
        count = int(amount)
        self._scratch.spend(0, sum(len(step.wires) + 1 for step in steps))
        if kind in ("ctrl", "negctrl"):
            self._scratch.spend(0, count * len(steps))
            controls, moved = tuple(range(count)), range(count, count + width)
            negated = frozenset(controls if kind == "negctrl" else ())
            return tuple(
                controlled(rewired(step, moved), controls, negated) for step in paced(steps)
            )
        if abs(amount) == 0.5 and steps == (Gate((), 0),):
            return (Opaque("sx" if amount > 0 else "sxdg", (0,)),)
        if count != amount:
            raise NotConstant("only whole powers are worked out")
        if len(steps) == 1 and not isinstance(steps[0], Opaque):
            return steps * (count % 2)
        self._scratch.spend(abs(count) * max(1, self.weight(steps)))
        return (inverted(steps) if count < 0 else steps) * abs(count)

    def _write_out(self, name: str, angles: tuple[float, ...]) -> Operations:
        if (known := self._written_out.get((name, angles))) is not None:
            return known
        gate = self._defined[name]
        allowance = self._budget.twin()
        allowance.spend(gate.size)
        allowance.calculate(gate.arithmetic)
        values = ChainMap(dict(zip(gate.angles, angles, strict=True)), self._constants)
        steps: list[Operation] = []
        for call, wires in gate.body or ():
            uses_angles = "(" in call.head and not words_in(call.head).isdisjoint(values.maps[0])
            inner = self.resolve(call, values, uses_angles)
            self._scratch.spend(len(inner) or 1, sum(len(step.wires) for step in inner))
            steps += [rewired(step, wires) for step in paced(inner)]
        written = tuple(steps)
        self._budget.twin().spend(self.weight(written))
        if gate.body is None or any(isinstance(step, Opaque) for step in steps):
            body = None if gate.body is None else written
            whole = Opaque(f"gate {name}", tuple(range(gate.wires)), parameters=angles, body=body)
            written = (self._recognised(name, whole, gate) or whole,)
        self._written_out[name, angles] = written
        return written

    def _recognised(self, name: str, whole: Opaque, gate: Definition) -> Operation | None:
        if gate.angles or not gate.body:
            return None
        known = self._recogniser.gate_equal_to(name, whole, self.weight([whole]))
        if isinstance(known, Gate):
            self._toffolis[name] = gate.wires
        return known

    def weight(self, steps: Sequence[Operation]) -> int:
        """The number of gates once every body is written out."""
        total = 0
        for step in steps:
            if isinstance(step, Opaque) and step.body:
                if id(step.body) not in self._weights:
                    self._weights[id(step.body)] = (self.weight(step.body), step.body)
                total += self._weights[id(step.body)][0]
            else:
                total += 1
        return total


def _arithmetic(call: Call) -> int:
    return len(call.head) - len(call.name)


def _control_count(modifier: tuple[str, str], values: Values) -> int:
    kind, argument = modifier
    if kind in ("inv", "pow"):
        if bool(argument) != (kind == "pow"):
            raise InputError("pow takes an exponent, and inv takes nothing")
        return 0
    count = integer(argument, values) if argument else 1
    if count < 1:
        raise InputError(f"{kind} needs at least one control")
    return count


def _own_wide_gate(wires: int, body: str) -> Operation | None:
    """Knows our own definitions by their text, since most are too wide to simulate."""
    if not 2 <= wires <= mcx_definitions.MAX_WIRES or "w0" not in body:
        return None
    *controls, first, second = range(wires)
    steps = ["".join(step.split()) for step in body.split(";")]
    for source in (released_gates, mcx_definitions):
        for known, gate in (
            (source.toffoli_body(wires), Gate((*controls, first), second)),
            (source.fredkin_body(wires), Fredkin(tuple(controls), (first, second))),
        ):
            if len(steps) == len(known) + 1 and steps == [*(s.replace(" ", "") for s in known), ""]:
                return gate
    return None
