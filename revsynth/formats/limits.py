"""How much the readers accept. Anything past a limit is refused before it is built."""

from ..errors import InputError
from ..pacing import look_at_clock

MAX_FILE_SIZE = 32 << 20
MAX_TABLE_SIZE = 512 << 10
MAX_TABLE_WIRES = 10
MAX_ORACLE_INPUTS = 12
MAX_ORACLE_OUTPUTS = 12
MAX_TABLE_OUTPUTS = 64
MAX_WIRES = 10_000
MAX_OPERATIONS = 1_000_000
MAX_SPEC_OPERATIONS = 200_000  # for a circuit given as the problem to synthesise or match
MAX_NESTING = 32
MAX_REMEMBERED = 1 << 16  # gates that a reader knows again by their text
OPERANDS_PER_OPERATION = 8
ARITHMETIC_PER_OPERATION = 8  # in characters
_SPENT_PER_LOOK = 1024


def check_width(wires: int) -> None:
    if wires > MAX_WIRES:
        raise InputError(f"the circuit has {wires:,} wires, and the limit is {MAX_WIRES:,}")


def check_nesting(depth: int) -> None:
    if depth > MAX_NESTING:
        raise InputError(f"definitions or loops are nested more than {MAX_NESTING} deep")


def check_table_width(inputs: int, most: int = MAX_TABLE_WIRES) -> None:
    if inputs > most:
        raise InputError(
            f"the table has {inputs} inputs; the limit is {MAX_TABLE_WIRES} wires, "
            f"or {MAX_ORACLE_INPUTS} inputs with the option oracle"
        )


def check_table_shape(inputs: int, outputs: int) -> None:
    check_table_width(inputs, MAX_ORACLE_INPUTS)
    if outputs > MAX_TABLE_OUTPUTS:
        raise InputError(f"the table has {outputs} outputs, and the limit is {MAX_TABLE_OUTPUTS}")
    if not inputs or not outputs:
        raise InputError("a table needs at least one input and one output")


class Budget:
    """What one file may still expand to. Operands count too, as one gate can have thousands.

    Spending also looks at the caller's clock; see `interruptible`.
    """

    def __init__(self, max_operations: int) -> None:
        self._limit = max_operations
        self._operations = max_operations
        self._operands = max_operations * OPERANDS_PER_OPERATION
        self._arithmetic = max_operations * ARITHMETIC_PER_OPERATION
        self._until_look = _SPENT_PER_LOOK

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
        self._pass_time(operations + operands)

    def calculate(self, characters: int) -> None:
        """For expressions that a definition or loop has worked out again and again."""
        self._arithmetic -= characters
        if self._arithmetic < 0:
            raise InputError(
                "the gates' parameters hold more than the limit of "
                f"{self._limit * ARITHMETIC_PER_OPERATION:,} characters, "
                "counting definitions and loops as written out"
            )
        self._pass_time(characters)

    def _pass_time(self, work: int) -> None:
        self._until_look -= 1 + work
        if self._until_look < 0:
            self._until_look = _SPENT_PER_LOOK
            look_at_clock()
