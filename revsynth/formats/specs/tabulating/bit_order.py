"""The one place that decides which bit is on which wire.

Numbers follow `bit_order`. In a table's columns, and in a tuple, position j is wire j. A string of
bits is a number in a list or beside an arrow, and a run of columns in a table. Only the sign
between input and output tells which: never a header, a free cell, or what the other cells hold.
"""

from collections.abc import Sequence
from typing import Literal

from ....circuits import TruthTable, mirror_bits

Notation = Literal["numbers", "columns", "tuples"]
"""The last is a dict of tuples, which are columns too."""


class Reading:
    """The options that one input is read under, and what had to be chosen on the way."""

    def __init__(
        self, bit_order: str, embed: bool | None, oracle: bool = False, outputs: int | None = None
    ) -> None:
        self.bit_order = bit_order
        self.embed = embed
        self.oracle = oracle
        self.outputs = outputs
        self.takes_expressions = True
        self.remarks: list[str] = []

    @property
    def has_own_outputs(self) -> bool:
        """Whether a list's values may be wider or narrower than its inputs."""
        return self.oracle or self.outputs is not None

    @property
    def may_repeat(self) -> bool:
        return bool(self.embed) or self.has_own_outputs

    def remark(self, *sentences: str) -> None:
        self.remarks += [sentence for sentence in sentences if sentence not in self.remarks]

    def on_wires(self, number: int, bits: int) -> int:
        """The number with bit i on wire i. It is its own inverse."""
        return number if self.bit_order == "lsb" else mirror_bits(number, bits)

    def columns(self, bits: str, notation: Notation) -> str:
        """A string of 0, 1 and - with wire 0 first."""
        return bits[::-1] if notation == "numbers" and self.bit_order == "lsb" else bits

    def tell_order(self, notation: Notation) -> None:
        if notation != "numbers":
            what = "Tuples" if notation == "tuples" else "Strings of bits"
            self.remark(
                f"{what} were read as columns: the first bit is the first wire, "
                "under either bit_order."
            )
            return
        end, other = ("last", "msb") if self.bit_order == "lsb" else ("first", "lsb")
        self.remark(
            f"Strings of bits were read as binary numbers: the {end} bit is the first wire. "
            f"For the other order, use bit_order {other}."
        )

    def table_of(self, entries: Sequence[int | None], outputs: int) -> TruthTable:
        """The table of f(0), f(1), ..., where None is a free row."""
        inputs = len(entries).bit_length() - 1
        if self.bit_order == "msb":
            rows = [entries[mirror_bits(row, inputs)] for row in range(len(entries))]
            entries = [value and mirror_bits(value, outputs) for value in rows]
        values = tuple([value or 0 for value in entries])
        cares = tuple([0 if value is None else (1 << outputs) - 1 for value in entries])
        return TruthTable(inputs, outputs, values, cares)
