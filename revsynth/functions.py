"""The function that a circuit computes, as a list of values."""

from collections.abc import Sequence

from .circuit import Circuit, Opaque, expand
from .errors import InputError

MAX_CLASSICAL_WIRES = 16


def mirror_bits(number: int, bits: int) -> int:
    return int(f"{number:0{bits}b}"[::-1], 2)


def mirrored(values: Sequence[int]) -> tuple[int, ...]:
    """The same function with wire 0 as the highest bit instead of the lowest, or back."""
    mirror = [0]
    while len(mirror) < len(values):
        mirror = [2 * row for row in mirror] + [2 * row + 1 for row in mirror]
    return tuple([mirror[values[row]] for row in mirror])


def function_of(circuit: Circuit, output_wires: Sequence[int] | None = None) -> tuple[int, ...]:
    """f(0), f(1), ... with wire 0 as the lowest bit, and output i read from `output_wires[i]`.

    Constants and garbage marks play no part. Gates that are not classical are fine if the whole
    is a permutation; if it is not, an InputError says on which input.
    """
    order = circuit.output_wires if output_wires is None else output_wires
    if circuit.width > MAX_CLASSICAL_WIRES:
        raise InputError(
            f"the circuit has {circuit.width} wires, and truth tables stop at {MAX_CLASSICAL_WIRES}"
        )
    if all(op.name in ("barrier", "id") for op in circuit.operations if isinstance(op, Opaque)):
        return _classical_function(circuit, order)
    from .unitary import permutation_of  # numpy is slow to import, and seldom needed

    return tuple(
        sum((value >> wire & 1) << bit for bit, wire in enumerate(order))
        for value in permutation_of(circuit.operations, circuit.width)
    )


def _classical_function(circuit: Circuit, order: Sequence[int]) -> tuple[int, ...]:
    """Runs all inputs at once: bit x of a wire's integer is its value on input x."""
    rows = 1 << circuit.width
    ones = (1 << rows) - 1
    state = [
        int(("1" * (1 << wire) + "0" * (1 << wire)) * (rows >> wire + 1), 2)
        for wire in range(circuit.width)
    ]
    for operation in circuit.operations:
        if isinstance(operation, Opaque):
            continue
        for controls, target in expand(operation):
            fires = ones
            for control in controls:
                fires &= state[control]
            state[target] ^= fires
    columns = [f"{state[wire]:0{rows}b}"[::-1] for wire in reversed(order)]
    return tuple(int("".join(bits), 2) for bits in zip(*columns, strict=True))
