"""How many functions there are of each size."""

import math
from functools import cache
from pathlib import Path
from typing import Any

from ..engine import DEFAULT_MODEL, model_for
from ..errors import InputError
from ..options import SynthesisOptions
from ..tables import SHIPPED_LEDGER, TableStore, shipped_levels
from .census import Estimate, Ledger, estimates

ALL_FUNCTIONS = math.factorial(16)

# Golubitsky and Maslov, "A Study of Optimal 4-bit Reversible Toffoli Circuits and Their
# Synthesis", 2012.
_HARDEST_ROW = {"size": 15, "functions": 144, "classes": 5, "source": "published"}


def distribution(
    store: TableStore, *, library: str = "mct", wires: int = 4, connectivity: Any = "all"
) -> dict[str, Any]:
    """The reply of `GET /stats/distribution`."""
    if type(wires) is not int or not 1 <= wires <= 5:
        raise InputError(f"wires must be from 1 to 5, not {wires!r}")
    model = model_for(
        SynthesisOptions.parse({"library": library, "connectivity": connectivity}), wires
    )
    table = store.get_any(model)
    table.mapping.check()
    # The shipped counts go beyond most tables, and a ladder does not count its top.
    levels = shipped_levels() if model == DEFAULT_MODEL else table.levels()
    rows: list[dict[str, Any]] = [
        {"size": size, "functions": functions, "classes": classes, "source": "counted"}
        for size, classes, functions in levels
    ]
    reply = {"total": sum(row["functions"] for row in rows), "depth": table.depth, "rows": rows}
    if not table.complete:
        reply["total"] = _reachable(model.library, wires)
    if model == DEFAULT_MODEL:
        estimated, source = _shipped_estimates()
        for size in range(len(levels), 15):
            functions, margin = estimated[size]
            row = {"size": size, "functions": functions, "classes": None}
            rows.append(row | {"source": "estimated", "margin": margin})
        rows.append(dict(_HARDEST_ROW))
        reply["sample"] = dict(source)
    return reply


def _reachable(library: str, wires: int) -> int:
    rows: int = 2**wires
    if library == "linear":
        return rows * math.prod(rows - 2**bit for bit in range(wires))
    return math.factorial(rows) // (2 if library == "nct" and wires >= 4 else 1)


@cache
def _shipped_estimates() -> tuple[dict[int, Estimate], dict[str, Any]]:
    """From the ledgers that `revsynth census` wrote, and what the reply says of them."""
    paths = Path(__file__).with_name("data").glob("*.json")
    samples = sorted(map(Ledger.read, paths), key=lambda ledger: ledger.census.to)
    source = {
        "count": samples[-1].sums["covered"],
        "seed": samples[-1].census.seed,
        "command": " && ".join(sample.command for sample in samples),
    }
    return estimates(samples, Ledger.read(SHIPPED_LEDGER)), source
