"""Boolean expressions, one for each output, with Python's precedence. They are never run."""

import re
from collections.abc import Sequence
from functools import reduce
from operator import and_, or_, xor

from ....algebra import values_of, variables
from ....circuits import TruthTable
from ....errors import InputError
from ...limits import MAX_ORACLE_INPUTS, check_table_shape
from ...messages import shown
from ..tabulating.bit_order import Reading
from ..tabulating.entries import listed
from ..tabulating.rows import named_table
from .finding import CONSTANTS, Source, is_name

_MOST_NESTING = 50
_WORD_OPERATORS = (("or", or_), ("xor", xor), ("and", and_))
_SIGN_OPERATORS = (("|", or_), ("^", xor), ("&", and_))
_INDEXED = re.compile(r"[A-Za-z]_?[0-9₀-₉]+")
_RUN_OF_LETTERS = re.compile(r"a?b?c?d?|A?B?C?D?|w?x?y?z?|W?X?Y?Z?|p?q?r?")
_ADVICE = {
    "+": "+ may mean OR or XOR; write | or ^",
    "*": "write & for AND",
    "'": "write ~ in front for NOT",
    "-": "write ~ for NOT",
}


def read_expressions(source: Source, reading: Reading) -> TruthTable:
    used = [*dict.fromkeys(t for _, tokens in source.outputs for t in tokens if is_name(t))]
    if not source.inputs:
        _refuse_unclear_names(source, used)
    reading.remark(*source.remarks)
    inputs = source.inputs or sorted(used, key=_natural_order)
    check_table_shape(len(inputs), len(source.outputs))
    if unknown := [name for name in used if name not in inputs]:
        raise InputError(f"{shown(unknown[0])} is not among the inputs {listed(inputs)}")
    assigned: set[str] = set()
    for name, tokens in source.outputs:
        if again := assigned & {name, *tokens}:
            raise InputError(
                f"{shown(min(again))} is an output and appears again, where it may mean its old "
                "or its new value; write each output in the inputs alone, under a name of its own"
            )
        assigned |= {name} - {""}
    outputs = source.outputs
    if assigned == set(inputs) and len(outputs) == len(inputs):
        outputs = sorted(outputs, key=lambda output: inputs.index(output[0]))
    parser = _Parser(inputs, reading)
    truth_tables = [parser.truth_table_of(tokens) for _, tokens in outputs]
    reading.remark(_order_remark(inputs, used, is_declared=bool(source.inputs)))
    rows = 1 << len(inputs)
    return named_table(
        len(inputs),
        len(outputs),
        values_of(truth_tables, rows),
        [(1 << len(outputs)) - 1] * rows,
        inputs,
        [name or f"f{at}" for at, (name, _) in enumerate(outputs)],
    )


def _refuse_unclear_names(source: Source, used: list[str]) -> None:
    """Papers write a product with no sign, which would pass for one more input."""
    declare = "if it is one input, list the inputs in front, as in 'lambda a, b:'"
    for name in used[: MAX_ORACLE_INPUTS + 1]:
        factors = _INDEXED.findall(name)
        if len(factors) < 2 or "".join(factors) != name:
            is_run = _RUN_OF_LETTERS.fullmatch(name) or set(name) <= set(used)
            factors = list(name) if is_run else []
        if len(factors) > 1 and len(set(factors)) == len(factors):
            product = shown(" & ".join(factors))
            raise InputError(f"{shown(name)} may be a product, which is {product}; {declare}")
    uses = sum(tokens.count(source.heading) for _, tokens in source.outputs)
    if uses == 1 and source.outputs[0] == ("", [source.heading]):
        raise InputError(f"{shown(source.heading)} may be a title, which needs a #; {declare}")


def _natural_order(name: str) -> tuple[list[str], str]:
    """x2 comes before x10."""
    parts = re.split(r"([0-9]+)", name.lower())
    return [part.zfill(40) if part.isdigit() else part for part in parts], name


def _order_remark(inputs: Sequence[str], used: Sequence[str], *, is_declared: bool) -> str:
    remark = f"The inputs, from the first wire on, are {listed(inputs)}."
    if is_declared or inputs == used:
        return remark
    return (
        f"{remark} That is by name; for the order in which they appear, as in Qiskit, "
        f"put 'lambda {', '.join(used)}:' in front."
    )


class _Parser:
    """Recursive descent. The value of each part is its truth table: a bit for every input."""

    def __init__(self, inputs: Sequence[str], reading: Reading) -> None:
        self._reading = reading
        self._ones = (1 << (1 << len(inputs))) - 1
        self._truth_tables = dict(zip(inputs, variables(len(inputs)), strict=True))
        self._truth_tables |= {word: bit * self._ones for word, bit in CONSTANTS.items()}
        self._tokens: list[str] = []
        self._at = self._depth = 0
        self._has_bare_sign = False  # in the operand of a word or comparison that was last read

    def truth_table_of(self, tokens: list[str]) -> int:
        self._tokens, self._at = [*tokens, ""], 0
        truth_table = self._conditional()
        self._expect("", "an operator")
        return truth_table

    def _take(self, *wanted: str) -> str | None:
        token = self._tokens[self._at]
        if token not in wanted:
            return None
        self._at += 1
        return token

    def _expect(self, token: str, what: str) -> None:
        if self._take(token) is None:
            raise self._unexpected(what)

    def _unexpected(self, what: str) -> InputError:
        found = self._tokens[self._at]
        before = " ".join(self._tokens[max(0, self._at - 6) : self._at])
        place = f"after {shown(before)}" if before else "at its start"
        advice = f"; {_ADVICE[found]}" if found in _ADVICE else ""
        return InputError(
            f"the expression needs {what} {place}, but has {shown(found) if found else 'ended'}"
            + advice
        )

    def _conditional(self) -> int:
        self._depth += 1
        if self._depth > _MOST_NESTING:
            raise InputError(f"the expression is nested more than {_MOST_NESTING} deep")
        truth_table = self._words(0)
        if self._take("if"):
            condition = self._words(0)
            self._expect("else", "else")
            truth_table = truth_table & condition | self._conditional() & ~condition
        self._depth -= 1
        return truth_table

    def _words(self, level: int) -> int:
        if level == len(_WORD_OPERATORS):
            return self._negation()
        word, operation = _WORD_OPERATORS[level]
        operands = [self._words(level + 1)]
        while self._take(word):
            self._tell_if_mixed(word)
            operands.append(self._words(level + 1))
            self._tell_if_mixed(word)
        return reduce(operation, operands)

    def _negation(self) -> int:
        count = 0
        while self._take("not"):
            count += 1
        truth_table = self._comparison()
        if count:
            self._tell_if_mixed("not")
        return truth_table ^ self._ones * (count % 2)

    def _tell_if_mixed(self, word: str) -> None:
        if self._has_bare_sign:
            self._reading.remark(f"As in Python, &, ^ and | were applied before '{word}'.")

    def _comparison(self) -> int:
        truth_table = self._signs(0)
        if sign := self._take("==", "!="):
            is_unclear = self._has_bare_sign
            truth_table ^= self._signs(0) ^ self._ones * (sign == "==")
            if is_unclear or self._has_bare_sign or self._take("==", "!="):
                raise InputError(
                    f"put brackets around each side of {sign}: languages differ on what it takes in"
                )
        return truth_table

    def _signs(self, level: int) -> int:
        if level == len(_SIGN_OPERATORS):
            return self._operand()
        sign, operation = _SIGN_OPERATORS[level]
        truth_table = self._signs(level + 1)
        while self._take(sign):
            truth_table = operation(truth_table, self._signs(level + 1))
            self._has_bare_sign = True
        return truth_table

    def _operand(self) -> int:
        flips = 0
        while self._take("~"):
            flips ^= self._ones
        if self._take("("):
            truth_table = self._conditional()
            self._expect(")", "an operator or )")
        elif (token := self._tokens[self._at]) in self._truth_tables:
            truth_table = self._truth_tables[token]
            self._at += 1
        else:
            raise self._unexpected("a name, 0, 1 or (")
        self._has_bare_sign = False
        return truth_table ^ flips
