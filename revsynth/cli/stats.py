"""`revsynth stats`: the distribution of sizes."""

import json

from ..models import DEFAULT_MODEL, model_for
from ..options import parse_options
from ..stats import distribution
from ..store import default_store
from . import flags


def stats(
    library: flags.Library = "mct", wires: flags.Wires = 4, as_json: flags.AsJson = False
) -> None:
    """Show how many functions need each number of gates."""
    from .console import ensure_default_table

    store = default_store()
    if model_for(parse_options({"library": library}), wires) == DEFAULT_MODEL:
        ensure_default_table(store)
    reply = distribution(store, library=library, wires=wires)
    if as_json:
        print(json.dumps(reply))
        return
    print(f"{'size':>5}{'functions':>21}{'classes':>16}  source")
    for row in reply["rows"]:
        classes = "" if row["classes"] is None else f"{row['classes']:,}"
        margin = f", +/- {row['margin']:,}" if "margin" in row else ""
        print(f"{row['size']:>5}{row['functions']:>21,}{classes:>16}  {row['source']}{margin}")
    rest = reply["total"] - sum(row["functions"] for row in reply["rows"])
    if rest and all(row["source"] == "counted" for row in reply["rows"]):
        print(f"{'more':>5}{rest:>21,}{'':>16}  beyond the table")
    print(f"{'all':>5}{reply['total']:>21,}")
