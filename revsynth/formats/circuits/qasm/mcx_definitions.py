"""Definitions of multi-controlled X and Fredkin gates, which OpenQASM 2's library lacks.

They use no spare wire and only gates of the original qelib1.inc, and are exact in phase.
"""

from collections.abc import Sequence
from functools import cache

from ....circuits.elementary import ElementaryGate
from ....mcx import exact_mcx

MAX_WIRES = 33


@cache
def toffoli_body(wires: int) -> tuple[str, ...]:
    names = formal_wires(wires)
    if wires <= 3:
        return (f"{'c' * (wires - 1)}x {','.join(names)}",)
    return tuple(line for gate in exact_mcx(wires - 1).elementary for line in _spelled(gate, names))


@cache
def fredkin_body(wires: int) -> tuple[str, ...]:
    names = formal_wires(wires)
    outer = f"cx {names[-1]},{names[-2]}"
    return (outer, *toffoli_body(wires), outer)


def formal_wires(wires: int) -> list[str]:
    return [f"w{wire}" for wire in range(wires)]


def definition(name: str, wires: int, body: Sequence[str]) -> str:
    lines = "".join(f"  {line};\n" for line in body)
    return f"gate {name} {','.join(formal_wires(wires))} {{\n{lines}}}"


def _spelled(gate: ElementaryGate, names: Sequence[str]) -> list[str]:
    operands = ",".join(names[wire] for wire in gate.wires)
    if gate.kind not in ("p", "global"):
        return [f"{gate.kind} {operands}"]
    count, parts = gate.angle.as_integer_ratio()
    angle = f"{'-' * (count < 0)}{f'{abs(count)}*' * (abs(count) > 1)}pi{f'/{parts}' * (parts > 1)}"
    if gate.kind == "global":  # Version 2 has no such gate, but a user's compiler may control ours.
        return 2 * [f"u1({angle}) w0", "x w0"]
    return [f"u1({angle}) {operands}"]
