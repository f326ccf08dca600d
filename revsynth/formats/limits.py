"""How much the readers accept. Anything past a limit is refused before it is built."""

from ..errors import InputError

MAX_FILE_SIZE = 32 << 20
MAX_TABLE_SIZE = 256 << 10
MAX_TABLE_INPUTS = 4
MAX_TABLE_OUTPUTS = 64
MAX_WIRES = 10_000
MAX_OPERATIONS = 1_000_000
MAX_SPEC_OPERATIONS = 200_000  # for a circuit given as the problem to synthesise or match
MAX_NESTING = 32
OPERANDS_PER_OPERATION = 8


def check_width(wires: int) -> None:
    if wires > MAX_WIRES:
        raise InputError(f"the circuit has {wires:,} wires, and the limit is {MAX_WIRES:,}")


def check_nesting(depth: int) -> None:
    if depth > MAX_NESTING:
        raise InputError(f"definitions or loops are nested more than {MAX_NESTING} deep")


def check_table_shape(inputs: int, outputs: int) -> None:
    if inputs > MAX_TABLE_INPUTS:
        raise InputError(
            f"the table has {inputs} inputs, so it needs at least {inputs} wires; "
            f"optimal synthesis handles at most {MAX_TABLE_INPUTS}"
        )
    if outputs > MAX_TABLE_OUTPUTS:
        raise InputError(f"the table has {outputs} outputs, and the limit is {MAX_TABLE_OUTPUTS}")
    if not inputs or not outputs:
        raise InputError("a table needs at least one input and one output")


class Budget:
    """What one file may still expand to. Operands count too, as one gate can have thousands."""

    def __init__(self, max_operations: int) -> None:
        self._limit = max_operations
        self._operations = max_operations
        self._operands = max_operations * OPERANDS_PER_OPERATION

    def twin(self) -> "Budget":
        """A fresh budget with the same limit, for a second pass."""
        return Budget(self._limit)

    def spend(self, operations: int, operands: int = 0) -> None:
        self._operations -= operations
        self._operands -= operands
        if self._operations < 0:
            raise InputError(
                f"the circuit has more than the limit of {self._limit:,} operations, "
                "counting definitions and loops as written out"
            )
        if self._operands < 0:
            raise InputError(
                "the circuit's gates have more than the limit of "
                f"{self._limit * OPERANDS_PER_OPERATION:,} operands in all"
            )
