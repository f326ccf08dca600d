"""How many functions there are of each size."""

import json
import math
from functools import cache
from importlib import resources
from typing import Any

from .errors import InputError
from .models import DEFAULT_MODEL, model_for
from .options import parse_options
from .store import TableStore

ALL_FUNCTIONS = math.factorial(16)

# Golubitsky and Maslov, "A Study of Optimal 4-bit Reversible Toffoli Circuits and Their
# Synthesis", 2012.
_HARDEST_ROW = {"size": 15, "functions": 144, "classes": 5, "source": "published"}
_Z_95 = 1.96


def distribution(store: TableStore, *, library: str = "mct", wires: int = 4) -> dict[str, Any]:
    """The reply of `GET /stats/distribution`."""
    if type(wires) is not int or not 1 <= wires <= 4:
        raise InputError(f"wires must be 1, 2, 3 or 4, not {wires!r}")
    model = model_for(parse_options({"library": library}), wires)
    table = store.get(model)
    table.mapping.check()
    rows: list[dict[str, Any]] = [
        {"size": size, "functions": functions, "classes": classes, "source": "counted"}
        for size, classes, functions in table.levels()
    ]
    reply = {"total": sum(row["functions"] for row in rows), "depth": table.depth, "rows": rows}
    if not table.complete:
        reply["total"] = _reachable(model.library, wires)
    if model == DEFAULT_MODEL:
        sample = _shipped_sample()
        rows += [
            _estimated_row(size, sample["sizes"].get(str(size), 0), sample["count"])
            for size in range(table.depth + 1, 15)
        ]
        rows.append(dict(_HARDEST_ROW))
        reply["sample"] = {key: sample[key] for key in ("count", "seed", "command")}
    return reply


def _reachable(library: str, wires: int) -> int:
    rows: int = 2**wires
    if library == "linear":
        return rows * math.prod(rows - 2**bit for bit in range(wires))
    return math.factorial(rows) // (2 if library == "nct" and wires == 4 else 1)


@cache
def _shipped_sample() -> Any:
    return json.loads(resources.files("revsynth").joinpath("data/sample.json").read_bytes())


def _estimated_row(size: int, seen: int, count: int) -> dict[str, Any]:
    """The margin reaches the far end of the Wilson interval, which holds for rare sizes too."""
    share = seen / count
    centre = (seen + _Z_95**2 / 2) / (count + _Z_95**2)
    radius = _Z_95 * math.sqrt(seen * (1 - share) + _Z_95**2 / 4) / (count + _Z_95**2)
    return {
        "size": size,
        "functions": round(share * ALL_FUNCTIONS),
        "classes": None,
        "source": "estimated",
        "margin": math.ceil((abs(centre - share) + radius) * ALL_FUNCTIONS),
    }
