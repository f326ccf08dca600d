"""What the readers of truth tables share: cubes of input bits, and the finished table."""

from collections.abc import Callable, Sequence

from ....algebra import lowest_bit, values_of
from ....circuits import LETTERS, TruthTable
from ....errors import InputError
from ...limits import check_table_shape
from ...messages import at_line, shown


def covered_inputs(cube: str) -> int:
    """Bit x is set if input x matches this row of 0, 1 and -, where column j is bit j."""
    covered = 1
    for column, symbol in enumerate(cube):
        if symbol != "0":
            covered = covered << (1 << column) | covered * (symbol != "1")
    return covered


def first_input(covered: int, width: int) -> str:
    """The least of these inputs, as columns."""
    return f"{lowest_bit(covered):0{width}b}"[::-1]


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
        tuple(input_names or LETTERS[:inputs]),
        tuple(output_names or (f"f{column}" for column in range(outputs))),
    )


class Rows:
    """Collects rows that each fix some output bits. What no row fixes stays free."""

    def __init__(self, inputs: int, outputs: int, spell: Callable[[str], str] = str) -> None:
        """`spell` turns an input's columns into the file's way of writing it."""
        check_table_shape(inputs, outputs)
        self.inputs, self.outputs = inputs, outputs
        self._spell = spell
        self.every_input = (1 << (1 << inputs)) - 1
        self.covered = 0
        # For each output, the inputs on which it is 1, and those on which it is 0.
        self.ones = [0] * outputs
        self.zeros = [0] * outputs

    @property
    def missing(self) -> int:
        """How many inputs no row covers."""
        return (self.every_input ^ self.covered).bit_count()

    def add(self, cube: str, outputs: str) -> None:
        """Any symbol but 0 and 1 says nothing of its output."""
        covered, clashes = covered_inputs(cube), 0
        self.covered |= covered
        for output, symbol in enumerate(outputs):
            if symbol in "01":
                (self.ones if symbol == "1" else self.zeros)[output] |= covered
                clashes |= self.ones[output] & self.zeros[output]
        if clashes:
            given = self._spell(first_input(clashes, self.inputs))
            raise InputError(f"input {given} was given another output before")

    def table(
        self, input_names: Sequence[str] = (), output_names: Sequence[str] = ()
    ) -> TruthTable:
        cares = [ones | zeros for ones, zeros in zip(self.ones, self.zeros, strict=True)]
        values, cared = (values_of(columns, 1 << self.inputs) for columns in (self.ones, cares))
        return named_table(self.inputs, self.outputs, values, cared, input_names, output_names)


def collect(
    cubes: list[tuple[int, str]], inputs: int, outputs: int, spell: Callable[[str], str] = str
) -> Rows:
    """Each cube is a numbered line's inputs and outputs, as one string of 0, 1 and -."""
    rows = Rows(inputs, outputs, spell)
    for number, cube in cubes:
        try:
            rows.add(cube[:inputs], cube[inputs:])
        except InputError as error:
            raise at_line(number, error) from None
    return rows
