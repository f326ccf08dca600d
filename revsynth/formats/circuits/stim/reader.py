"""Reads Stim's circuit files.

Unitary gates become operations. Every other instruction is kept word for word, as a statement on
the qubits that it names; the two ends of a REPEAT block stand on every qubit.
"""

import re
from collections import defaultdict
from dataclasses import replace
from typing import NamedTuple

from ....circuits import Circuit, Opaque, Operation, Statement, rewired
from ....errors import InputError
from ....pacing import paced
from ...limits import Budget, check_nesting, check_width
from ...messages import at_line, shown
from ...source import whole_number
from ..marks import with_marks
from .comments import ORDER_MARK
from .gates import ALIASES, ANNOTATIONS, GATES, NOT_UNITARY, pauli_root
from .statements import Statements

_ROOTS = ("SPP", "SPP_DAG")
_NAMES = frozenset({*GATES, *ALIASES, *ANNOTATIONS, *NOT_UNITARY, *_ROOTS, "REPEAT"})
# An instruction ends with its line, at a comment, or after the { of a block.
_INSTRUCTION = re.compile(r"\}|(\w++)(\[[^\]]*+\])?(\([^)#]*+\))?(?![^\s{#])([^#{\n]*+\{?)")
_BLANKS = re.compile(r"\s*+")
_FIRST_WORD = re.compile(r"(?:\s++|#.*+)*+(\w++)(?:[\[(]|[ \t]++[\w!]|[ \t]*+(?:#|$))", re.M)
_TARGET = re.compile(r"!?[XYZxyz]?([0-9]+)|rec\[-[0-9]+\]|sweep\[[0-9]+\]")
_REPEAT = re.compile(r"\s*+0*+([1-9][0-9]{0,18})\s*+\{")
_PAULIS = "IXYZ"


class Instruction(NamedTuple):
    name: str
    tag: str
    arguments: str
    targets: str


def looks_like_stim(text: str) -> bool:
    first = _FIRST_WORD.match(text)
    return bool(first and first[1].upper() in _NAMES)


def read_stim(text: str, budget: Budget) -> Circuit:
    reader = _Reader(budget)
    for number, line in enumerate(paced(text.split("\n")), 1):
        try:
            reader.read_line(number, line)
        except InputError as error:
            raise at_line(number, error) from None
    # The other marks stay comments. This one is the circuit's, and is written anew.
    marks = (line if _is_order_mark(line) else "" for line in text.split("\n"))
    circuit = reader.circuit()
    return with_marks(circuit, "\n".join(marks)) if ORDER_MARK in text else circuit


def _is_order_mark(line: str) -> bool:
    return line.lstrip(" \t").startswith(ORDER_MARK)


def _instruction_of(statement: str) -> Instruction:
    """The first in a statement that the reader has kept."""
    found = _INSTRUCTION.match(statement)
    return _parts(found) if found else Instruction("", "", "", "")


def _parts(found: re.Match[str]) -> Instruction:
    written, *rest = found.groups("")
    return Instruction(ALIASES.get(written.upper(), written.upper() or "}"), *rest)


class _Reader:
    def __init__(self, budget: Budget) -> None:
        self._budget = budget
        self._operations: list[Operation] = []
        self._statements = Statements()
        self._open_blocks: list[int] = []  # their lines
        # These three go by places among the operations.
        self._block_ends: dict[int, str] = {}
        self._comments: dict[int, list[str]] = defaultdict(list)
        self._chains: dict[int, list[Opaque]] = {}

    def read_line(self, number: int, line: str) -> None:
        """A comment after an instruction goes above it, since a line of gates may not last."""
        found: list[re.Match[str]] = []
        at = 0
        while (at := _after_blanks(line, at)) < len(line) and line[at] != "#":
            if not (instruction := _INSTRUCTION.match(line, at)):
                raise InputError(f"cannot read {shown(line[at:].strip())}")
            if instruction[0].endswith(("{", "}")):
                self._budget.spend(1)
            found.append(instruction)
            at = instruction.end()
        if (comment := line[at:].rstrip()) and not _is_order_mark(line):
            self._comments[len(self._operations)].append(comment)
        for instruction in found:
            self._read(number, instruction)

    def _read(self, number: int, found: re.Match[str]) -> None:
        instruction, statement = _parts(found), found[0].strip()
        name, place = instruction.name, len(self._operations)
        if name == "}":
            if not self._open_blocks:
                raise InputError("this } closes no REPEAT block")
            self._open_blocks.pop()
        elif name == "REPEAT":
            if not 0 < _iterations(instruction) < 1 << 63:
                raise InputError(
                    f"expected REPEAT, a positive count and {{, not {shown(statement)}"
                )
            self._open_blocks.append(number)
            self._statements.open_block()
            check_nesting(len(self._open_blocks))
        elif name in _NAMES:
            self._add(name, _operations_of(instruction, statement, self._statements, self._budget))
            return
        else:
            raise InputError(f"{shown(found[1])} is not an instruction of Stim")
        self._block_ends[place] = statement
        self._operations.append(Statement(()))

    def _add(self, name: str, operations: list[Operation]) -> None:
        """Stim lets nothing stand inside a chain of correlated errors, so that is one operation."""
        place = len(self._operations)
        links = [each for each in operations[:1] if isinstance(each, Opaque)]
        if name == "ELSE_CORRELATED_ERROR" and (chain := self._chains.get(place - 1)):
            comments = self._comments.pop(place, ())
            chain += [*(Statement((), statement=text) for text in comments), *links]
            return
        if name in ("E", "CORRELATED_ERROR", "ELSE_CORRELATED_ERROR"):
            self._chains[place] = links
        self._operations += operations

    def circuit(self) -> Circuit:
        if self._open_blocks:
            raise at_line(self._open_blocks[-1], "this REPEAT block is never closed")
        operations = self._operations
        for place, chain in paced(self._chains.items()):
            wires = tuple(dict.fromkeys(wire for link in chain for wire in link.wires))
            statement = "\n".join(link.statement for link in chain)
            operations[place] = Statement(wires, statement=statement)
        width = 1 + max((wire for each in paced(operations) for wire in each.wires), default=0)
        every_wire = tuple(range(width))
        for place, statement in self._block_ends.items():
            self._budget.spend(0, width)
            operations[place] = Statement(every_wire, statement=statement)
        return Circuit(
            tuple(f"q[{wire}]" for wire in every_wire),
            tuple(operations),
            bit_registers=self._statements.registers,
            source_format="stim",
            _comments=tuple((place, "\n".join(lines)) for place, lines in self._comments.items()),
        )


def _after_blanks(line: str, at: int) -> int:
    blanks = _BLANKS.match(line, at)
    return blanks.end() if blanks else at


def _iterations(repeat: Instruction) -> int:
    found = _REPEAT.fullmatch(repeat.targets)
    return int(found[1]) if found else 0


def _operations_of(
    instruction: Instruction, statement: str, statements: Statements, budget: Budget
) -> list[Operation]:
    name, tag, arguments, targets = instruction
    words = targets.replace("*", " ").split()
    budget.spend(max(1, len(words) // 2), len(words))
    qubits = [qubit for word in paced(words) if (qubit := _qubit(word)) is not None]
    wires = () if name == "MPAD" else tuple(dict.fromkeys(qubits))
    check_width(max(wires, default=0) + 1)
    if name in GATES or name in _ROOTS:
        if arguments:
            raise InputError(f"{name} takes no arguments, not {shown(arguments)}")
        # Other tools give tags a meaning, and a gate under classical control is no fixed gate.
        if not tag and len(qubits) == len(words):
            return (
                _roots(name, targets, budget) if name in _ROOTS else _gates(name, targets, qubits)
            )
    is_plain = not tag and not arguments.strip("(0. )")
    return [statements.made(name, targets, wires, statement, is_plain)]


def _qubit(word: str) -> int | None:
    if not (found := _TARGET.fullmatch(word)):
        raise InputError(f"{shown(word)} is not a target")
    return None if found[1] is None else whole_number(found[1].lstrip("0") or "0", "a qubit")


def _gates(name: str, targets: str, qubits: list[int]) -> list[Operation]:
    gate = GATES[name]
    size = len(gate.wires)
    if re.search(r"[^\s0-9]", targets):
        raise InputError(f"{name} takes plain qubits, not {shown(targets.strip())}")
    if len(qubits) % size:
        raise InputError(f"{name} takes pairs of qubits, and this line has {len(qubits)}")
    groups = [qubits[at : at + size] for at in range(0, len(qubits), size)]
    if twice := [group[0] for group in groups if len(set(group)) < size]:
        raise InputError(f"{name} has qubit {twice[0]} twice in one pair")
    return [rewired(gate, group) for group in paced(groups)]


def _roots(name: str, targets: str, budget: Budget) -> list[Operation]:
    roots: list[Operation] = []
    for product in "*".join(part.strip() for part in targets.upper().split("*")).split():
        factors = [factor.removeprefix("!") for factor in product.split("*")]
        if not all(factor[:1].isalpha() for factor in factors):
            raise InputError(f"{name} takes products such as X0*Z1, not {shown(product)}")
        paulis, power_of_i = _multiplied(factors)
        if power_of_i % 2:
            raise InputError(f"the product {shown(product)} is not Hermitian")
        signs = (name == "SPP_DAG") + product.count("!") + power_of_i // 2
        body = pauli_root([_PAULIS[pauli] for pauli in paulis.values()], signs % 2 == 1)
        budget.spend(len(body))
        statement = f"{name} {product}"
        roots.append(Opaque(f"gate {name}", tuple(paulis), statement=statement, body=body))
    return roots


def _multiplied(factors: list[str]) -> tuple[dict[int, int], int]:
    """Each qubit's Pauli as its place in IXYZ, and the power of i in front."""
    paulis: dict[int, int] = {}
    power_of_i = 0
    for factor in paced(factors):
        qubit, right = _qubit(factor) or 0, _PAULIS.index(factor[0])
        left = paulis.get(qubit, 0)
        if left not in (0, right):
            power_of_i += 1 if (right - left) % 3 == 1 else 3
        paulis[qubit] = left ^ right
    return paulis, power_of_i


def unrolled_stim(circuit: Circuit, budget: Budget) -> Circuit:
    """With REPEAT blocks written out, and without annotations or comments."""
    blocks: list[tuple[int, list[Operation]]] = [(1, [])]
    for operation in paced(circuit.operations):
        instruction = _instruction_of(text) if (text := _kept_text(operation)) else None
        if instruction is None:
            budget.spend(*_size(operation))
            blocks[-1][1].append(operation)
        elif instruction.name == "REPEAT":
            blocks.append((_iterations(instruction), []))
        elif instruction.name == "}":
            iterations, body = blocks.pop()
            if iterations > 1 and body and not any(map(_kept_text, body)):
                gates, operands = map(sum, zip(*map(_size, paced(body)), strict=True))
                budget.spend((iterations - 1) * gates, (iterations - 1) * operands)
                body *= iterations
            blocks[-1][1].extend(body)  # One iteration shows that a block is not unitary.
        elif instruction.name not in ANNOTATIONS:
            blocks[-1][1].append(operation)
    return replace(circuit, operations=tuple(blocks[0][1]), _comments=())


def _kept_text(operation: Operation) -> str:
    return operation.statement if isinstance(operation, Statement) else ""


def _size(operation: Operation) -> tuple[int, int]:
    """In operations and operands. The root of a product counts as the gates that make it."""
    body = operation.body if isinstance(operation, Opaque) and operation.statement else None
    return len(body or ()) or 1, len(operation.wires)
