"""`revsynth build`: writes a table."""

import sys
import time
from typing import Annotated, Any

import typer

from ...circuits import graph_for
from ...engine import GateModel, model_for
from ...engine.cliffords import CliffordModel
from ...errors import InputError
from ...options import DEFAULT_OPTIONS, SynthesisOptions
from ...tables import build_table, open_table, table_files
from .. import flags
from ..console import build_progress


@flags.taking(SynthesisOptions, "objective", "weights", "library", "connectivity")
def build(
    given: dict[str, Any],
    depth: Annotated[
        int | None,
        typer.Option(
            help="The table's depth: the greatest cost that it holds. Deeper is larger and faster.",
            show_default="8, or 7 where memory is short; 6 for gates on five wires; "
            "9 for Cliffords on six qubits; for other models, what fits in 2 GB",
        ),
    ] = None,
    threads: flags.Threads = 0,
    wires: Annotated[
        int, typer.Option(min=1, max=6, help="The number of wires; 6 only for library linear.")
    ] = 4,
    clifford: Annotated[
        int | None,
        typer.Option(
            min=2, max=6, metavar="QUBITS", help="The table of Cliffords on these qubits."
        ),
    ] = None,
    keep_existing: Annotated[
        bool, typer.Option("--keep-existing", help="Do nothing if a sound table is already there.")
    ] = False,
) -> None:
    """Build a table in REVSYNTH_DATA, or else in the user's cache."""
    options = SynthesisOptions.parse(given, "cli")
    model = _model(options, wires, clifford)
    start = time.monotonic()
    with build_progress(f"the table {model.name}") as progress:
        path = build_table(
            model, depth=depth, threads=threads, progress=progress, keep_existing=keep_existing
        )
    facts = open_table(path, model).describe()
    counted = facts["counted_depth"]
    so_far = "" if counted == facts["depth"] else f" up to size {counted}"
    # A table of affine classes does not count their members.
    counts = ", ".join(
        f"{facts[name]:,} {name}" for name in ("classes", "functions") if facts[name]
    )
    print(
        f"{path}: depth {facts['depth']}, {counts}{so_far}, {facts['file_bytes'] / 1e6:,.0f} MB, "
        f"{time.monotonic() - start:.1f} s"
    )
    deepest = next(iter(table_files(path.parent, model).values()))
    if deepest != path:
        print(f"{deepest} is deeper, and stays in use until you delete it.", file=sys.stderr)


def _model(options: SynthesisOptions, wires: int, qubits: int | None) -> GateModel | CliffordModel:
    if qubits is not None:
        given = options.given - {"connectivity"}
        if wires != 4 or any(getattr(options, n) != getattr(DEFAULT_OPTIONS, n) for n in given):
            raise InputError("--clifford cannot be combined with the flags of a gate model")
        return CliffordModel.on(graph_for(options.connectivity, qubits))
    if wires > 4 and options.library == "linear":
        return CliffordModel.on(graph_for(options.connectivity, wires), linear=True)
    if wires > 5:
        raise InputError("on six wires, only library linear has a table")
    return model_for(options, wires)
