"""What the readers of truth tables share: cubes of input bits, and the finished table."""

from collections.abc import Sequence

from ..errors import InputError
from ..gate import WIRE_NAMES
from ..truth_table import TruthTable
from .limits import check_table_shape
from .source import shown


def bits_at(row: str, symbols: str) -> int:
    """A number whose bit j is set where column j holds one of the symbols."""
    return sum(1 << column for column, symbol in enumerate(row) if symbol in symbols)


def covered_inputs(cube: str) -> list[int]:
    """The inputs that match a row of 0, 1 and -, where column j is bit j."""
    ones, fixed = bits_at(cube, "1"), bits_at(cube, "01")
    return [row for row in range(1 << len(cube)) if row & fixed == ones]


def columns_of(value: int, width: int) -> str:
    return f"{value:0{width}b}"[::-1]


def named_table(
    inputs: int,
    outputs: int,
    values: Sequence[int],
    cares: Sequence[int],
    input_names: Sequence[str] = (),
    output_names: Sequence[str] = (),
) -> TruthTable:
    """The table, with the names a, b, ... and f0, f1, ... where the file has none."""
    check_table_shape(inputs, outputs)
    for side, names, count in (("input", input_names, inputs), ("output", output_names, outputs)):
        if names and len(names) != count:
            raise InputError(f"there are {len(names)} {side} names for {count} {side}s")
    for position, name in enumerate(input_names):
        if name in input_names[:position]:
            raise InputError(f"two inputs are named {shown(name)}")
    return TruthTable(
        inputs,
        outputs,
        tuple(value & care for value, care in zip(values, cares, strict=True)),
        tuple(cares),
        tuple(input_names or WIRE_NAMES[:inputs]),
        tuple(output_names or (f"f{column}" for column in range(outputs))),
    )


class Rows:
    """Collects rows that each fix some output bits. What no row fixes stays free."""

    def __init__(self, inputs: int, outputs: int) -> None:
        check_table_shape(inputs, outputs)
        self.inputs, self.outputs = inputs, outputs
        self.ones = [0] * (1 << inputs)
        self.zeros = [0] * (1 << inputs)

    def add(self, cube: str, ones: int, zeros: int) -> None:
        for row in covered_inputs(cube):
            self.ones[row] |= ones
            self.zeros[row] |= zeros
            if self.ones[row] & self.zeros[row]:
                raise InputError(
                    f"input {columns_of(row, self.inputs)} was given another output before"
                )

    def table(
        self, input_names: Sequence[str] = (), output_names: Sequence[str] = ()
    ) -> TruthTable:
        cares = [ones | zeros for ones, zeros in zip(self.ones, self.zeros, strict=True)]
        return named_table(self.inputs, self.outputs, self.ones, cares, input_names, output_names)
