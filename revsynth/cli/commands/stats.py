"""`revsynth stats`: the distribution of sizes."""

import json
from typing import Any

from ...options import SynthesisOptions
from ...tables import default_store
from .. import flags


@flags.taking(SynthesisOptions, "library", "connectivity")
def stats(given: dict[str, Any], wires: flags.Wires = 4, as_json: flags.AsJson = False) -> None:
    """Show how many functions need each number of gates."""
    from ...studies import distribution

    reply = distribution(default_store(), wires=wires, **given)
    if as_json:
        print(json.dumps(reply))
        return
    width = max(21, len(f"{reply['total']:,}") + 1)
    print(f"{'size':>5}{'functions':>{width}}{'classes':>16}  source")
    for row in reply["rows"]:
        classes = "" if row["classes"] is None else f"{row['classes']:,}"
        margin = f", +/- {row['margin']:,}" if "margin" in row else ""
        print(f"{row['size']:>5}{row['functions']:>{width},}{classes:>16}  {row['source']}{margin}")
    rest = reply["total"] - sum(row["functions"] for row in reply["rows"])
    if rest and all(row["source"] == "counted" for row in reply["rows"]):
        print(f"{'more':>5}{rest:>{width},}{'':>16}  beyond the table")
    print(f"{'all':>5}{reply['total']:>{width},}")
