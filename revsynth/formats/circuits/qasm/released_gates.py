"""Release 0.1's definitions of multi-controlled gates, so that its files are still understood.

They are lemmas 7.2, 7.3 and 7.5 of Barenco et al., "Elementary gates for quantum computation"
(1995).
"""

from functools import cache

from .mcx_definitions import formal_wires


@cache
def toffoli_body(wires: int) -> tuple[str, ...]:
    """A sign flip on all ones, between Hadamards on the target."""
    *controls, target = formal_wires(wires)
    steps = [f"h {target}"]
    divisor = 1
    while len(controls) > 1:
        divisor *= 2
        last = controls.pop()
        flip = _flip(controls, last, [target])
        half = f"pi/{divisor}) {last},{target}"
        steps += [f"cu1({half}", *flip, f"cu1(-{half}", *flip]
    return (*steps, f"cu1(pi/{divisor}) {controls[0]},{target}", f"h {target}")


@cache
def fredkin_body(wires: int) -> tuple[str, ...]:
    names = formal_wires(wires)
    outer = f"cx {names[-1]},{names[-2]}"
    middle = toffoli_body(wires) if wires > 3 else _flip(names[:-1], names[-1], [])
    return (outer, *middle, outer)


def _flip(controls: list[str], target: str, borrowed: list[str]) -> list[str]:
    """A multiple-control NOT from Toffolis. Borrowed wires may hold anything, and get it back."""
    count = len(controls)
    if count <= 2:
        return [f"{'c' * count}x {','.join([*controls, target])}"]
    if len(borrowed) < count - 2:
        first, second = controls[: (count + 1) // 2], controls[(count + 1) // 2 :]
        spare = borrowed[0]
        return 2 * (_flip(first, spare, [*second, target]) + _flip([*second, spare], target, first))
    chain = [*borrowed[: count - 2], target]
    down = [f"ccx {controls[at + 1]},{chain[at - 1]},{chain[at]}" for at in range(count - 2, 0, -1)]
    return 2 * [*down, f"ccx {controls[0]},{controls[1]},{chain[0]}", *down[:0:-1]]
