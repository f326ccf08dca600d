"""Optimises a circuit that came from Stim. It holds no Toffoli gate, so only its CX can fall."""

from dataclasses import replace

from ...circuits import (
    Circuit,
    LoweredCircuit,
    Opaque,
    Statement,
    graph_to_fit,
    metrics_of_operations,
)
from ...circuits.elementary import counts_of
from ...clifford import count_cx, shorten_cliffords, spelled_in_cx
from ...engine import Control
from ...formats import comments_among_operations, with_comments_apart
from ...optimizer import on_comments, unopened_in
from ...options import OptimizeOptions
from ...tables import TableStore
from ..results import Optimized, with_check

# As in OpenQASM, plain measurements, resets and annotations hide no gate.
_HIDE_NOTHING = frozenset(
    "M MX MY MZ MR MRX MRY MRZ R RX RY RZ TICK REPEAT DETECTOR OBSERVABLE_INCLUDE "  # noqa: SIM905
    "QUBIT_COORDS SHIFT_COORDS".split()
)


def optimize_stim(
    circuit: Circuit, options: OptimizeOptions, store: TableStore, control: Control
) -> Optimized:
    """Every line that is no gate stays as it is, and in its order."""
    graph = graph_to_fit(options.connectivity, circuit)
    shorter = shorten_cliffords(comments_among_operations(circuit), store, control, graph)
    shorter = [each for each in shorter if each.name != "gphase"]  # Stim has no global phase.
    result = with_comments_apart(circuit, shorter)
    cx = count_cx(result.operations)
    remark = (
        f"A Stim circuit is optimised for CX, whatever the objective: "
        f"{count_cx(circuit.operations):,} before and {cx:,} after, counting a REPEAT block once."
    )
    lines = unopened_in(
        [
            Statement((), statement=line)
            for each in result.operations
            if isinstance(each, Opaque)
            for line in each.statement.split("\n")
            if line[:1].isalpha()
        ]
    )
    optimized = Optimized(
        circuit=result,
        objective=options.objective,
        library=options.library,
        before=metrics_of_operations(circuit.operations, False),
        after=metrics_of_operations(result.operations, False),
        finished=not control.was_cut_short(),
        optimal=False,
        check="replacements",
        note=None,
        unopened={name: n for name, n in lines.items() if name.upper() not in _HIDE_NOTHING},
        remarks=[remark, *on_comments(circuit)],
    )
    if not options.basis:
        return optimized
    from ...lowering.verify import Promise, verify  # NumPy is slow to import.

    in_cx = with_comments_apart(circuit, spelled_in_cx(shorter))
    check, _ = verify(circuit.operations, in_cx.operations, Promise(), control)
    *_, depth = counts_of(in_cx.operations)
    return replace(
        optimized, circuit=in_cx, lowered=with_check(LoweredCircuit(in_cx, cx, 0, 0, depth, check))
    )
